#include "jade/run_file.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <system_error>
#include <utility>

#include "base/text.hpp"
#include "jade/run_settings.hpp"
#include "jade/sddp_jl_cuts.hpp"
#include "jade/weekly_rows.hpp"
#include "store/policy_folder.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "yaml/config_reader.hpp"

namespace drsddp::io::jade {
namespace {

constexpr int kAnyCount = std::numeric_limits<int>::max();
constexpr double kLargestPenalty = 1e12;
constexpr int kDefaultSamples = 100;
constexpr const char* kSampledShare =
    "Fraction of forward passes using Monte Carlo inflow sequences";

std::vector<std::string> run_keys() {
  return {"Policy name",
          "Simulation name",
          "Problem start year",
          "Problem start week",
          "Number of weeks",
          "Maximum iterations",
          "Steady state",
          "Sample start year",
          "Sample end year",
          "Inflow correlation length",
          "Loss model",
          "Scenario",
          "Simulation type",
          "Simulation sample size",
          "Simulation start year",
          "Simulation end year",
          "Reset initial simulation state",
          "Random seed",
          "LB flow penalty",
          "UB flow penalty",
          "Risk lambda",
          "Risk beta",
          "Use saved cuts from",
          "Load EOH cuts file",
          "Write EOH cuts file",
          "Custom inflow sequences from",
          kSampledShare,
          "Cut selection",
          "Cut selection frequency",
          "Scale reservoirs",
          "Scale objective",
          "System"};
}

// A policy's name is the user's text, and must not lead out of results/.
std::filesystem::path results_folder(std::string policy_name) {
  std::ranges::replace(policy_name, '/', '_');
  if (policy_name.find_first_not_of('.') == std::string::npos) policy_name = "policy";
  return std::filesystem::path("results") / policy_name;
}

std::string folder_name(const std::filesystem::path& folder) {
  std::error_code error;
  return std::filesystem::canonical(folder, error).filename().string();
}

// `kind` is Sample or Simulation; an end that is not given is that of `otherwise`.
std::vector<int> year_range(const RunSettings& run, const std::string& kind,
                            const std::vector<int>& otherwise) {
  std::optional<int> first = run.integer(kind + " start year", 1, kLastYear);
  std::optional<int> last = run.integer(kind + " end year", 1, kLastYear);
  if (!first && !otherwise.empty()) first = otherwise.front();
  if (!last && !otherwise.empty()) last = otherwise.back();
  if (!first || !last) return {};
  if (*last < *first) {
    run.error(kind + " start year",
              base::concat(kind, " start year ", *first, " is after the end year ", *last),
              "Correct one of them");
    return {};
  }
  std::vector<int> years(*last - *first + 1);
  std::iota(years.begin(), years.end(), *first);
  return years;
}

hydro::Horizon run_horizon(const RunSettings& run) {
  hydro::Horizon horizon{.origin = run.where("Problem start year")};
  horizon.start = {run.integer("Problem start year", 1, kLastYear).value_or(1),
                   run.integer("Problem start week", 1, hydro::kWeekly.seasons).value_or(1)};
  horizon.stages = run.integer("Number of weeks", 1, kAnyCount).value_or(1);
  const double discount = run.number("Steady state", 0, 1).value_or(0);
  if (discount == 1) {
    run.error("Steady state", "a steady state needs a discount factor below 1",
              "Give 0 for a finite horizon");
  } else if (discount > 0) {
    horizon.steady_state = true;
    horizon.annual_discount = discount;
  }
  return horizon;
}

hydro::InflowModel run_inflows(const RunSettings& run) {
  return {.years = year_range(run, "Sample", {}),
          .dia_window =
              run.integer("Inflow correlation length", 0, hydro::kWeekly.seasons - 1).value_or(0),
          .dia_all_years = true,
          .origin = run.where("Sample start year")};
}

study::RiskSettings run_risk(const RunSettings& run) {
  study::RiskSettings risk{.origin = run.where("Risk lambda")};
  const std::optional<double> lambda = run.number("Risk lambda", 0, 1);
  const std::optional<double> beta = run.number("Risk beta", 0, 1);
  constexpr double kAsGoodAsOne = 1 - 1e-7;  // JADE's tolerance.
  if (lambda == 0.0 || beta >= kAsGoodAsOne) return risk;
  if (lambda >= kAsGoodAsOne) {
    if (beta) {
      run.note("Risk lambda", "of 1 is the plain mean, as in JADE",
               "For CVaR alone, use --set with risk.measure=cvar, risk.weight=1 and risk.tail");
    }
    return risk;
  }
  if (run.has("Risk lambda") != run.has("Risk beta")) {
    run.warn(lambda ? "Risk lambda" : "Risk beta",
             "Risk lambda and Risk beta count only together, so the plain mean is used",
             "Give both");
  }
  if (!lambda || !beta) return risk;
  if (*beta == 0) {
    run.error("Risk beta", "Risk beta cannot be 0",
              "Give the share of probability in the tail, above 0");
  }
  risk.measure = ambiguity::Measure::cvar;
  risk.weight = *lambda;
  risk.tail = *beta;
  return risk;
}

study::SimulationSettings run_simulation(const RunSettings& run,
                                         const std::vector<int>& training_years,
                                         base::Diagnostics& diagnostics) {
  study::SimulationSettings simulation{.years = training_years,
                                       .origin = run.where("Simulation type")};
  const int size = run.integer("Simulation sample size", 0, kAnyCount).value_or(0);
  if (run.choice("Simulation type", {"Monte Carlo", "historical"}) == 1) {
    simulation.years = year_range(run, "Simulation", training_years);
    if (size > 0 && (size > 1 || simulation.years.size() > 1)) {
      run.warn("Simulation sample size",
               base::concat("the simulation runs each historical year once, where JADE draws ",
                            size, " of them at random"),
               "Remove this line, and JADE too runs each year once");
    }
    return simulation;
  }
  simulation.samples = size > 0 ? size : kDefaultSamples;
  if (size == 0) {
    diagnostics.note(
        run.where("Simulation sample size"),
        base::concat("with no sample size, simulation draws ", kDefaultSamples, " sequences"));
  }
  for (const char* key : {"Simulation start year", "Simulation end year"}) {
    run.note(key, "is not used: as in JADE, Monte Carlo draws from the sample years");
  }
  return simulation;
}

FolderOptions run_folder_options(const RunSettings& run) {
  using Model = FolderOptions::LossModel;
  constexpr std::array kModels{Model::piecewise, Model::piecewise, Model::none, Model::resistive};
  const std::optional<int> model =
      run.choice("Loss model", {"piecewise", "piecewise linear", "none", "resistive"});
  return {model ? kModels[*model] : Model::as_given, run.text("Scenario")};
}

// JADE keeps data in Input/<case> and policies in Output/<case>/<policy>.
std::filesystem::path saved_cuts(const RunSettings& run, const std::filesystem::path& folder) {
  std::string name = run.text("Use saved cuts from");
  if (name.empty()) return {};
  std::ranges::replace(name, '\\', '/');
  std::filesystem::path theirs = folder / ".." / ".." / "Output" / name / "cuts.json";
  std::filesystem::path ours = results_folder(std::filesystem::path(name).filename().string());
  if (is_there(theirs)) return theirs;
  if (is_there(ours / "cuts.csv")) return ours;
  run.warn("Use saved cuts from",
           base::concat("training starts with no cuts: there are none in ", theirs.string(), " or ",
                        ours.string()),
           "To name them, use --set training.initial_cuts=PATH");
  return {};
}

std::filesystem::path end_of_horizon_cuts(const RunSettings& run,
                                          const std::filesystem::path& folder) {
  const std::string name = run.text("Load EOH cuts file");
  if (name.empty()) return {};
  std::filesystem::path theirs = folder / "EOH" / (name + ".eoh");
  std::filesystem::path ours = results_folder(name);
  return !is_there(theirs) && is_there(ours) ? ours : theirs;
}

// Saved cuts hold only under the end value that they were trained with, so it comes from them.
void take_end_value_from_saved_cuts(const RunSettings& run, Config& config) {
  hydro::Horizon& horizon = config.settings.horizon;
  const std::filesystem::path named = config.terminal_policy;
  if (config.initial_cuts.filename() == "cuts.json") {
    const EndValue end = end_value_of_cuts(config.initial_cuts, horizon.stages);
    horizon.terminal_value = end == EndValue::table;
    config.terminal_policy = end == EndValue::cuts ? config.initial_cuts : "";
  } else {
    base::Diagnostics faults;
    const std::filesystem::path file = resolved_config_file(config.initial_cuts);
    const std::optional<yaml::Node> root = yaml::load(file, faults);
    const Config saved = root ? yaml::read_config(*root, file, faults).config : Config{};
    if (!faults.errors.empty()) return;
    horizon.terminal_value = saved.settings.horizon.terminal_value;
    config.terminal_policy = saved.terminal_policy;
  }
  if (std::error_code error;
      !named.empty() && !std::filesystem::equivalent(named, config.terminal_policy, error)) {
    run.warn("Load EOH cuts file",
             "as in JADE, this is not used: the saved cuts give the end value",
             "Remove one of the two lines. A policy that was trained with it needs --set "
             "horizon.terminal_policy=" +
                 named.string());
  } else if (!horizon.terminal_value && config.terminal_policy.empty()) {
    run.warn("Use saved cuts from",
             "these cuts have no end value, so water left at the end is worth nothing",
             "To use terminal_water_value.csv, remove this line");
  }
}

void name_unused_settings(const RunSettings& run, const hydro::Horizon& horizon) {
  for (const char* key :
       {"Cut selection", "Cut selection frequency", "Scale reservoirs", "Scale objective"}) {
    run.note(key, "is not used; it changes no result");
  }
  run.note("System", "is not used: as in JADE, the data is the run file's folder");
  run.note("Simulation name", "is not used: results go to simulation/ in the output folder");
  if (run.choice("Write EOH cuts file", {"false", "true"}) == 1) {
    run.note("Write EOH cuts file", "is not needed: the output folder serves as that file");
  }
  if (run.number(kSampledShare, 0, 1).value_or(1) < 1) {
    run.warn(kSampledShare, "custom inflow sequences are not used: every forward pass is sampled",
             "This changes the path to the optimum, not the optimum");
  } else {
    run.note("Custom inflow sequences from", "is not used: every forward pass is sampled");
  }
  if (run.choice("Reset initial simulation state", {"false", "true"}) != 1 &&
      horizon.steady_state) {
    run.warn("Steady state",
             "each simulated year starts from the initial storage, where JADE carries "
             "storage on from the year before",
             "To carry it on for N years, use --set simulation.cycles=N; or add the line: "
             "Reset initial simulation state, true");
  }
}

Config run_config(const RunSettings& run, const std::filesystem::path& folder,
                  base::Diagnostics& diagnostics) {
  for (const char* key : {"Problem start year", "Problem start week", "Number of weeks",
                          "Sample start year", "Sample end year", "Maximum iterations"}) {
    if (run.has(key)) continue;
    run.error(key, in_quotes(key) + " is missing",
              base::concat("Add the line: ", key, ", <value>"));
  }
  Config config;
  config.system = folder;
  config.folder = run_folder_options(run);
  config.below_min_penalty_per_mwh = run.number("LB flow penalty", 0, kLargestPenalty);
  config.above_max_penalty_per_mwh = run.number("UB flow penalty", 0, kLargestPenalty);
  config.terminal_policy = end_of_horizon_cuts(run, folder);
  config.initial_cuts = saved_cuts(run, folder);
  config.output =
      results_folder(run.has("Policy name") ? run.text("Policy name") : folder_name(folder));

  study::Settings& settings = config.settings;
  settings.horizon = run_horizon(run);
  if (!settings.horizon.steady_state) {
    settings.horizon.terminal_value = config.terminal_policy.empty();
    if (!config.initial_cuts.empty()) take_end_value_from_saved_cuts(run, config);
  }
  settings.inflows = run_inflows(run);
  settings.risk = run_risk(run);
  settings.simulation = run_simulation(run, settings.inflows.years, diagnostics);
  settings.training.stop.iterations = run.integer("Maximum iterations", 1, kAnyCount).value_or(1);
  settings.training.seed = run.integer("Random seed", 0, kAnyCount).value_or(1);
  settings.simulation.seed = settings.training.seed;
  name_unused_settings(run, settings.horizon);
  return config;
}

}  // namespace
}  // namespace drsddp::io::jade

namespace drsddp::io {

Config read_run_file(const std::filesystem::path& file, base::Diagnostics& diagnostics) {
  const std::vector<std::string> keys = jade::run_keys();
  std::optional<CsvFile> rows = read_csv_file(file, keys, diagnostics);
  if (!rows) return {};
  const auto is_setting = [index = NameIndex(keys)](const CsvRow& row) {
    return index.find(row.cell(0)) || index.find(row.cell(1));
  };
  if (std::ranges::none_of(rows->rows, is_setting)) {
    diagnostics.error(
        {file.string()}, "this is not a JADE run file: it has no known setting",
        base::concat("Name a YAML config, or a file of lines such as: Number of weeks, ",
                     hydro::kWeekly.seasons));
    return {};
  }
  diagnostics.note(
      {file.string()},
      "a run file assumes terminal_water_value.csv where a finite horizon has no other "
      "end value, first week not known, and weekly discounting",
      "To change them, use --set with horizon.terminal_value=false, "
      "inflows.first_week_known=true or horizon.discounting=year_end");
  const jade::RunSettings run(std::move(*rows), keys, diagnostics);
  return jade::run_config(run, file.has_parent_path() ? file.parent_path() : ".", diagnostics);
}

}  // namespace drsddp::io
