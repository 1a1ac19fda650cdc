#include "yaml/config_reader.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"
#include "yaml/field.hpp"
#include "yaml/paths.hpp"
#include "yaml/penalties.hpp"
#include "yaml/scalars.hpp"
#include "yaml/words.hpp"

namespace drsddp::io {

std::optional<study::Radius> parse_radius(std::string_view text) {
  const std::size_t slash = text.find('/');
  const std::optional<double> top = read_number(text.substr(0, slash)).value;
  if (!top || *top < 0) return std::nullopt;
  if (slash == std::string_view::npos) return study::Radius{*top};
  if (name_key(text.substr(slash + 1)) == "m") return study::Radius{*top, true};
  const std::optional<double> bottom = read_number(text.substr(slash + 1)).value;
  if (!bottom || *bottom <= 0 || !std::isfinite(*top / *bottom)) return std::nullopt;
  return study::Radius{*top / *bottom};
}

namespace yaml {
namespace {

constexpr int kMaxPaths = 10'000;
constexpr int kMaxSamples = 10'000'000;
constexpr int kMaxCycles = 1000;

bool is_from_command_line(const Field& field) { return field.node().where.file.starts_with("--"); }

std::optional<std::filesystem::path> read_path(const Field& field,
                                               const std::filesystem::path& file) {
  const std::optional<std::string> text = field.text();
  if (!text) return std::nullopt;
  return resolve_path(*text, is_from_command_line(field) ? "" : file.parent_path());
}

// Later checks point at the first of these that the user gave.
base::Location origin_among(std::initializer_list<Field> fields) {
  const auto* given = std::ranges::find_if(fields, [](const Field& field) { return bool(field); });
  return given == fields.end() ? base::Location{} : given->node().where;
}

void warn_unused(const Field& field, std::string_view why, std::string remedy) {
  field.diagnostics().warn(field.node().where, base::concat(field.path(), " has no effect ", why),
                           std::move(remedy));
}

void read_horizon(Section& keys, const std::filesystem::path& file, ConfigReading& reading) {
  hydro::Horizon& horizon = reading.config.settings.horizon;
  assign(horizon.start.year, keys.required("start_year", "2025").integer(1, kLastYear));
  assign(horizon.start.season, keys["start_week"].integer(1, hydro::kWeekly.seasons));
  assign(horizon.stages, keys["weeks"].integer(1, hydro::kMostStages));
  assign(horizon.terminal_value, keys["terminal_value"].boolean());
  reading.terminal_value_given = bool(keys["terminal_value"]);
  assign(horizon.steady_state, keys["steady_state"].boolean());
  assign(horizon.annual_discount, keys["annual_discount"].number(kPositiveShare));
  assign(horizon.discounting, keys["discounting"].choice(discounting_words()));
  const Field policy = keys["terminal_policy"];
  assign(reading.config.terminal_policy, read_path(policy, file));
  if (policy && (horizon.terminal_value || horizon.steady_state)) {
    policy.reject(
        base::concat("and horizon.", horizon.steady_state ? "steady_state" : "terminal_value",
                     " both say what follows the last week"),
        "Keep one of the two");
  }
}

void read_year_weights(const Field& field, hydro::InflowModel& inflows) {
  for (const Field& entry : field.entries()) {
    const double weight = entry.number(kNotNegative).value_or(1);
    const std::optional<std::vector<int>> years = entry.key_integer_set(1, kLastYear);
    if (!years || inflows.years.empty()) continue;
    const std::size_t before = inflows.year_weights.size();
    for (const int year : *years) {
      if (!std::ranges::binary_search(inflows.years, year)) continue;
      if (inflows.year_weights.emplace(year, weight).second) continue;
      entry.reject(base::concat("gives ", year, " a second weight"), "Give each year once");
      return;
    }
    if (inflows.year_weights.size() == before) {
      warn_unused(entry, "as it names no training year", "Check it against inflows.years");
    }
  }
}

void read_inflows(Section& keys, hydro::InflowModel& inflows) {
  assign(inflows.years, keys.required("years", "1970-1999").integer_set(1, kLastYear));
  inflows.origin = origin_among({keys["years"]});
  assign(inflows.first_stage_known, keys["first_week_known"].boolean());
  assign(inflows.dia_window, keys["dia_window"].integer(0, hydro::kWeekly.seasons - 1));
  assign(inflows.dia_all_years, keys["dia_years"].choice(dia_all_years_words()));
  read_year_weights(keys["year_weights"], inflows);
  if (const std::optional<double> half_life = keys["half_life_years"].number(kPositive)) {
    for (const int year : inflows.years) {
      inflows.year_weights.emplace(year, 1).first->second *=
          std::exp2((year - inflows.years.back()) / *half_life);
    }
  }
}

std::optional<study::Radius> read_radius(const Field& field) {
  if (!field) return std::nullopt;
  const std::optional<study::Radius> radius = parse_radius(field.node().text);
  if (!radius) {
    field.reject_as_not("a radius of 0 or more",
                        "Write a number such as 0.05, a fraction such as 1/30, or k/m such as 2/m");
  }
  return radius;
}

void read_radius_by_week(const Field& field, study::RiskSettings& risk) {
  for (const Field& entry : field.entries()) {
    const study::Radius radius = read_radius(entry).value_or(study::Radius{});
    for (const int week :
         entry.key_integer_set(1, hydro::kWeekly.seasons).value_or(std::vector<int>{})) {
      if (risk.radius_by_season.emplace(week, radius).second) continue;
      entry.reject(base::concat("gives week ", week, " a second radius"), "Give each week once");
      break;
    }
  }
}

// A parameter of another measure must not look as if it had been applied.
void check_parameters_fit_measure(Section& keys, const study::RiskSettings& risk) {
  const bool is_cvar = risk.measure == ambiguity::Measure::cvar;
  const std::string why =
      base::concat("under the measure ", word_for(risk.measure, measure_words()));
  const auto object = [&](const Field& field, const std::string& remedy) {
    if (!field) return;
    if (keys["measure"] && !is_from_command_line(field)) {
      warn_unused(field, why, remedy);
    } else {
      field.reject(base::concat("has no effect ", why), remedy);
    }
  };
  if (is_cvar) {
    keys.required("weight", "0.5");
    keys.required("tail", "0.1");
  } else {
    object(keys["weight"], "Remove it, or set risk.measure to cvar");
    object(keys["tail"], "Remove it, or set risk.measure to cvar");
  }
  if (is_cvar || risk.measure == ambiguity::Measure::worst_case) {
    const std::string remedy = is_cvar ? "Remove it; CVaR is set by risk.weight and risk.tail"
                                       : "Remove it, or choose another measure";
    if (risk.radius.value != 0) object(keys["radius"], remedy);
    if (!is_cvar) object(keys["radius_by_week"], remedy);
  }
}

void read_risk(Section& keys, study::RiskSettings& risk) {
  const std::optional<ambiguity::Measure> measure = keys["measure"].choice(measure_words());
  assign(risk.measure, measure);
  assign(risk.radius, read_radius(keys["radius"]));
  read_radius_by_week(keys["radius_by_week"], risk);
  assign(risk.weight, keys["weight"].number({0, 1}));
  assign(risk.tail, keys["tail"].number(kPositiveShare));
  risk.origin = origin_among({keys["radius"], keys["radius_by_week"], keys["measure"]});
  if (measure || !keys["measure"]) check_parameters_fit_measure(keys, risk);
}

void read_stopping_rules(Section& keys, sddp::StoppingRules& stop) {
  const std::optional<int> iterations = keys["iterations"].integer(1, kMaxIterations);
  stop.time_limit_seconds = keys["time_limit"].number(kPositive);
  stop.gap = keys["gap"].number({0, 1});
  stop.stall_iterations = keys["stall_iterations"].integer(1, kMaxIterations);
  assign(stop.stall_tolerance, keys["stall_tolerance"].number({0, 1}));
  // Whoever gives only another rule means that rule to end the run.
  if (stop.time_limit_seconds || stop.gap || stop.stall_iterations)
    stop.iterations = kMaxIterations;
  assign(stop.iterations, iterations);
}

void read_training(Section& keys, const std::filesystem::path& file, Config& config) {
  study::TrainingSettings& training = config.settings.training;
  read_stopping_rules(keys, training.stop);
  assign(training.seed, keys["seed"].seed());
  assign(training.forward_paths, keys["forward_paths"].integer(1, kMaxPaths));
  assign(training.chains, keys["chains"].integer(0, hydro::kMostInflowYears));
  assign(training.gap_paths, keys["gap_paths"].integer(0, kMaxPaths));
  assign(config.initial_cuts, read_path(keys["initial_cuts"], file));
  assign(config.settings.solver.threads, keys["threads"].integer(0, kMaxThreads));
  if (training.gap_paths == 1) {
    keys["gap_paths"].reject("is 1, which gives no standard error", "Give 0, or at least 2");
  } else if (training.gap_paths == 0 && training.stop.gap) {
    keys["gap"].reject("needs a gap estimate, but training.gap_paths is 0",
                       "Remove one of the two");
  }
}

void read_inflow_scale(const Field& field, std::map<std::string, double>& scales) {
  if (field.is(Node::Kind::scalar)) {
    scales["all"] = field.number(kNotNegative).value_or(1);
    return;
  }
  for (const Field& entry : field.entries()) {
    const std::string& name = entry.node().key;
    scales[name_key(name) == "all" ? "all" : name] = entry.number(kNotNegative).value_or(1);
  }
}

void read_simulation(Section& keys, const std::filesystem::path& file, Config& config) {
  study::SimulationSettings& simulation = config.settings.simulation;
  simulation.years =
      keys["years"].integer_set(1, kLastYear).value_or(config.settings.inflows.years);
  simulation.origin = origin_among({keys["years"]});
  simulation.samples = keys["samples"].integer(1, kMaxSamples);
  assign(simulation.seed, keys["seed"].seed());
  assign(simulation.worst_case, keys["distribution"].choice(worst_case_words()));
  assign(simulation.cycles, keys["cycles"].integer(1, kMaxCycles));
  read_inflow_scale(keys["inflow_scale"], simulation.inflow_scale);
  assign(config.sequences, read_path(keys["sequences"], file));
  assign(simulation.tail, keys["tail"].number(kPositiveShare));
  assign(simulation.detail, keys["detail"].choice(detail_words()));
}

void read_folder_options(const Field& field, Config& config) {
  field.section([&](Section& keys) {
    assign(config.folder.loss_model, keys["loss_model"].choice(loss_model_words()));
    assign(config.folder.scenario, keys["scenario"].text());
  });
  std::error_code ignored;
  if (config.folder != FolderOptions{} &&
      std::filesystem::is_regular_file(config.system, ignored)) {
    field.reject("applies only when the system is a JADE folder", "Remove it");
  }
}

void read_system_path(const Field& field, const std::filesystem::path& file, Config& config) {
  const std::optional<std::filesystem::path> path = read_path(field, file);
  if (!path) return;
  std::error_code ignored;
  if (std::filesystem::exists(*path, ignored)) {
    config.system = *path;
    return;
  }
  field.reject(base::concat("is ", path->string(), ", which does not exist"),
               base::concat("Name a YAML system file or a JADE folder, relative to ",
                            is_from_command_line(field) ? "the current directory" : "this file"));
}

void redirect_keys_of_sections(Section& top) {
  const std::vector<std::pair<const char*, std::vector<std::string>>> homes{
      {"horizon", {"start_year", "start_week", "weeks", "terminal_value"}},
      {"inflows", {"years", "first_week_known"}},
      {"risk", {"radius", "measure"}},
      {"training", {"iterations", "time_limit", "gap", "seed", "threads"}},
      {"simulation", {"samples"}}};
  for (const auto& [section, keys] : homes) {
    for (const std::string& key : keys) {
      top.redirect(key, base::concat("It belongs under ", section, ", as ", section, '.', key));
    }
  }
}

void read_sections(Section& top, const std::filesystem::path& file, ConfigReading& reading) {
  Config& config = reading.config;
  study::Settings& settings = config.settings;
  redirect_keys_of_sections(top);
  const Field version = top["version"];
  const std::vector<base::Diagnostic>& errors = version.diagnostics().errors;
  read_system_path(top.required("system", "system.yaml"), file, config);

  const std::size_t errors_before = errors.size();
  const Field horizon = top.required("horizon", "{start_year: 2025, weeks: 52}");
  const Field inflows = top.required("inflows", "{years: 1970-1999}");
  horizon.section([&](Section& keys) { read_horizon(keys, file, reading); });
  settings.horizon.origin = origin_among({horizon});
  inflows.section([&](Section& keys) { read_inflows(keys, settings.inflows); });
  reading.has_sound_horizon = horizon && inflows && errors.size() == errors_before;

  top["risk"].section([&](Section& keys) { read_risk(keys, settings.risk); });
  top["training"].section([&](Section& keys) { read_training(keys, file, config); });
  top["solver"].section(
      [&](Section& keys) { assign(settings.solver.kernel, keys["kernel"].boolean()); });
  top["simulation"].section([&](Section& keys) { read_simulation(keys, file, config); });
  read_penalties(top["penalties"], config.below_min_penalty_per_mwh,
                 config.above_max_penalty_per_mwh);
  read_folder_options(top["jade"], config);
  config.output =
      read_path(top["output"], file).value_or(resolve_path("results", file.parent_path()));
}

}  // namespace

ConfigReading read_config(const Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics) {
  ConfigReading reading;
  if (!has_known_version(root, diagnostics)) return reading;
  if (find_key(root, "reservoirs") != nullptr && find_key(root, "system") == nullptr) {
    diagnostics.error({file.string()}, "this is a system file, not a config",
                      "Give the config, which names this file under `system:`");
    return reading;
  }
  const std::size_t first_error = diagnostics.errors.size();
  Field(&root, "", diagnostics).section([&](Section& top) { read_sections(top, file, reading); });
  tidy_errors(diagnostics, first_error);
  return reading;
}

}  // namespace yaml
}  // namespace drsddp::io
