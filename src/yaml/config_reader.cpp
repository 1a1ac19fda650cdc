#include "yaml/config_reader.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "ambiguity/measures.hpp"
#include "base/text.hpp"
#include "system/inflows.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"
#include "yaml/paths.hpp"
#include "yaml/scalars.hpp"
#include "yaml/series_reader.hpp"
#include "yaml/system_file.hpp"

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

void settle_by_default(Config& config) {
  constexpr double kGap = 0.05;
  constexpr double kTimeLimitSeconds = 600;
  study::TrainingSettings& training = config.settings.training;
  if (config.has_stopping_rule || config.settings.horizon.steady_state || training.gap_paths == 0)
    return;
  training.stop = {
      .iterations = yaml::kMaxIterations, .time_limit_seconds = kTimeLimitSeconds, .gap = kGap};
}

namespace yaml {
namespace {

bool is_from_command_line(const Field& field) { return field.node().where.file.starts_with("--"); }

// Later checks point at the first of these that the user gave.
base::Location origin_among(std::initializer_list<Field> fields) {
  const auto* given = std::ranges::find_if(fields, [](const Field& field) { return bool(field); });
  return given == fields.end() ? base::Location{} : given->node().where;
}

void warn_unused(const Field& field, std::string_view why, std::string remedy) {
  field.diagnostics().warn(field.node().where, base::concat(field.path(), " has no effect ", why),
                           std::move(remedy));
}

/// Reads a field into a member of any type.
struct MemberReader {
  const Field& field;
  const Range& range;
  const std::filesystem::path& file;
  const study::Settings& so_far;

  void operator()(std::monostate /*none*/) const {}
  void operator()(int* value) const { assign(*value, integer()); }
  void operator()(std::optional<int>* value) const { *value = integer(); }
  void operator()(std::uint64_t* value) const { assign(*value, field.seed()); }
  void operator()(bool* value) const { assign(*value, field.boolean()); }
  void operator()(double* value) const { assign(*value, field.number(range)); }
  void operator()(std::optional<double>* value) const { *value = field.number(range); }
  void operator()(std::string* text) const { assign(*text, field.text()); }
  void operator()(const hydro::Choice& choice) const { field.choose(choice); }
  void operator()(std::vector<int>* years) const {
    assign(*years, field.integer_set(1, kLastYear));
  }
  void operator()(study::Radius* radius) const { *radius = radius_in(field); }

  void operator()(std::filesystem::path* path) const {
    if (const std::optional<std::string> text = field.text()) {
      *path = resolve_path(*text, is_from_command_line(field) ? "" : file.parent_path());
    }
  }

  void operator()(Node* tree) const {
    if (!field) return;
    *tree = field.node();
    resolve_csv_paths(*tree);
  }

  void resolve_csv_paths(Node& node) const {
    if (node.kind == Node::Kind::unset) node.kind = Node::Kind::null;
    if (node.kind == Node::Kind::scalar && names_csv_file(node)) {
      std::filesystem::path path;
      MemberReader{Field(&node, "", field.diagnostics()), range, file, so_far}(&path);
      node.text = path.string();
    }
    for (Node& child : node.children) resolve_csv_paths(child);
  }

  void operator()(std::map<int, double>* year_weights) const {
    const std::vector<int>& training_years = so_far.inflows.years;
    for (const Field& entry : field.entries()) {
      const double weight = entry.number(kNotNegative).value_or(1);
      const std::optional<std::vector<int>> years = entry.key_integer_set(1, kLastYear);
      if (!years || training_years.empty()) continue;
      const std::size_t before = year_weights->size();
      for (const int year : *years) {
        if (!std::ranges::binary_search(training_years, year)) continue;
        if (year_weights->emplace(year, weight).second) continue;
        entry.reject(base::concat("gives ", year, " a second weight"), "Give each year once");
        return;
      }
      if (year_weights->size() == before) {
        warn_unused(entry, "as it names no training year", "Check it against inflows.years");
      }
    }
  }

  void operator()(std::map<int, study::Radius>* by_season) const {
    const hydro::Calendar& calendar = *so_far.horizon.start.calendar;
    for (const Field& entry : field.entries()) {
      const study::Radius radius = radius_in(entry);
      for (const int week :
           entry.key_integer_set(1, calendar.seasons).value_or(std::vector<int>{})) {
        if (by_season->emplace(week, radius).second) continue;
        entry.reject(base::concat("gives ", calendar.stage_word, ' ', week, " a second radius"),
                     base::concat("Give each ", calendar.stage_word, " once"));
        break;
      }
    }
  }

  void operator()(std::map<hydro::Date, double>* by_date) const {
    for (const Field& entry : field.entries()) {
      Node key = entry.node();
      key.kind = Node::Kind::scalar;
      key.text = key.key;
      const auto date =
          Field(&key, entry.path(), field.diagnostics()).date(*so_far.horizon.start.calendar);
      const std::optional<double> value = entry.number(range);
      if (date && value && !by_date->emplace(*date, *value).second)
        entry.reject("repeats a date", "Give each date once");
    }
  }

  void operator()(std::map<std::string, double>* scales) const {
    if (field.is(Node::Kind::scalar)) {
      (*scales)["all"] = field.number(kNotNegative).value_or(1);
      return;
    }
    for (const Field& entry : field.entries()) {
      const std::string& name = entry.node().key;
      (*scales)[name_key(name) == "all" ? "all" : name] = entry.number(kNotNegative).value_or(1);
    }
  }

  std::optional<int> integer() const {
    constexpr double kMost = std::numeric_limits<int>::max();
    return field.integer(static_cast<int>(std::max(range.low, -kMost)),
                         static_cast<int>(std::min(range.high, kMost)));
  }

  static study::Radius radius_in(const Field& given) {
    const auto radius = given ? parse_radius(given.node().text) : study::Radius{};
    if (radius) return *radius;
    given.reject_as_not("a radius of 0 or more",
                        "Write a number such as 0.05, a fraction such as 1/30, or k/m such as 2/m");
    return {};
  }
};

// The rules that span several keys of a section, once it has been read.

void relate_horizon(Section& keys, ConfigReading& reading) {
  const Field steady_state = keys["steady_state"];
  reading.is_steady_by_option = steady_state && is_from_command_line(steady_state);
  hydro::Horizon& horizon = reading.config.settings.horizon;
  horizon.stages += horizon.post_study_stages;
  if (horizon.post_study_stages > 0 &&
      (horizon.steady_state || horizon.stages > hydro::kMostStages)) {
    keys[base::concat("post_study_", horizon.start.calendar->stages_word)].reject(
        horizon.steady_state
            ? "cannot follow a steady state, which has no end"
            : base::concat("takes the horizon beyond ", hydro::kMostStages, " stages"),
        "Lower it, or set it to 0");
  }
  reading.terminal_value_given = bool(keys["terminal_value"]);
  if (keys["terminal_policy"] && (horizon.terminal_value || horizon.steady_state)) {
    keys["terminal_policy"].reject(
        base::concat("and horizon.", horizon.steady_state ? "steady_state" : "terminal_value",
                     " both say what follows the last ", horizon.start.calendar->stage_word),
        "Keep one of the two");
  }
}

void relate_inflows(Section& keys, hydro::InflowModel& inflows) {
  inflows.origin = origin_among({keys["years"]});
  for (const char* key : {"max_order", "annual_term"}) {
    if (keys[key] && inflows.kind != hydro::InflowModel::Kind::parp)
      warn_unused(keys[key], "under the model " + to_string(inflows.kind),
                  "Remove it, or set inflows.model to parp");
  }
  if (const std::optional<double> half_life = keys["half_life_years"].number(kPositive)) {
    for (const int year : inflows.years) {
      inflows.year_weights.emplace(year, 1).first->second *=
          std::exp2((year - inflows.years.back()) / *half_life);
    }
  }
}

// A parameter of another measure must not look as if it had been applied.
void relate_risk(Section& keys, study::RiskSettings& risk, const hydro::Calendar& calendar) {
  const Field by_season = keys[base::concat("radius_by_", calendar.stage_word)];
  risk.origin = origin_among({keys["radius"], by_season, keys["measure"]});
  const ambiguity::Definition& measure = definition_of(risk.measure);
  if (keys["measure"] && keyword(keys["measure"].node().text) != keyword(measure.name)) return;
  const std::string why = base::concat("under the measure ", measure.name);
  const auto object = [&](const Field& field, const std::string& remedy) {
    if (!field) return;
    if (keys["measure"] && !is_from_command_line(field)) {
      warn_unused(field, why, remedy);
    } else {
      field.reject(base::concat("has no effect ", why), remedy);
    }
  };
  for (const auto& [parameter, example] :
       {std::pair{ambiguity::kWeight, "0.5"}, {ambiguity::kTail, "0.1"}}) {
    if (measure.uses(parameter)) {
      keys.required(parameter.key, example);
    } else {
      for (const char* ending : {"", "_from"})
        object(keys[base::concat(parameter.key, ending)], "Remove it, or set risk.measure to cvar");
    }
  }
  if (measure.uses(ambiguity::kRadius)) return;
  if (risk.radius.value != 0) object(keys["radius"], measure.unused_radius_remedy);
  if (measure.parameters.empty()) object(by_season, measure.unused_radius_remedy);
}

// A file's gap gives way to an option that rules out an estimate, since the examples all have one.
void relate_gap(Section& keys, study::Settings& settings, bool steady_by_option) {
  const Field gap = keys["gap"];
  const bool is_steady = settings.horizon.steady_state;
  if (!settings.training.stop.gap || (!is_steady && settings.training.gap_paths > 0)) return;
  const bool by_option =
      is_steady ? steady_by_option : keys["gap_paths"] && is_from_command_line(keys["gap_paths"]);
  const char* obstacle = is_steady ? "a steady state has none" : "training.gap_paths is 0";
  if (!by_option || is_from_command_line(gap)) {
    return gap.reject(base::concat("needs a gap estimate, but ", obstacle),
                      "Remove one of the two");
  }
  warn_unused(gap, base::concat("without a gap estimate, and ", obstacle),
              "The other stopping rules apply");
  settings.training.stop.gap.reset();
}

void relate_training(Section& keys, ConfigReading& reading) {
  study::TrainingSettings& training = reading.config.settings.training;
  relate_gap(keys, reading.config.settings, reading.is_steady_by_option);
  sddp::StoppingRules& stop = training.stop;
  // Whoever gives only another rule means that rule to end the run.
  const bool has_other_rule = stop.time_limit_seconds || stop.gap || stop.stall_iterations;
  if (!keys["iterations"] && has_other_rule) stop.iterations = kMaxIterations;
  reading.config.has_stopping_rule = has_other_rule || keys["iterations"];
  if (keys["initial_cuts"] && keys["initial_states"]) {
    keys["initial_states"].reject("and training.initial_cuts both say where training starts",
                                  "Keep one of the two");
  }
  if (training.gap_paths == 1) {
    keys["gap_paths"].reject("is 1, which gives no standard error", "Give 0, or at least 2");
  }
}

void relate_section(const std::string& name, Section& keys, ConfigReading& reading) {
  study::Settings& settings = reading.config.settings;
  if (name == "horizon") relate_horizon(keys, reading);
  if (name == "inflows") relate_inflows(keys, settings.inflows);
  if (name == "risk") relate_risk(keys, settings.risk, *settings.horizon.start.calendar);
  if (name == "training") relate_training(keys, reading);
  if (name == "simulation") settings.simulation.origin = origin_among({keys["years"]});
}

void relate_top(Section& top, const std::filesystem::path& file, Config& config) {
  study::Settings& settings = config.settings;
  settings.horizon.origin = origin_among({top["horizon"]});
  if (settings.simulation.years.empty()) settings.simulation.years = settings.inflows.years;
  if (config.output.empty()) config.output = resolve_path("results", file.parent_path());
  std::error_code ignored;
  if (!config.system.empty() && !std::filesystem::exists(config.system, ignored)) {
    const Field field = top["system"];
    field.reject(
        base::concat("is ", config.system.string(), ", which does not exist"),
        base::concat("Name a YAML system file, a JADE folder or a NEWAVE deck, relative to ",
                     is_from_command_line(field) ? "the current directory" : "this file"));
    config.system.clear();
  }
  config.system = deck_index(config.system).value_or(config.system);
  if (config.folder != FolderOptions{} &&
      std::filesystem::is_regular_file(config.system, ignored)) {
    top["jade"].reject("applies only when the system is a JADE folder", "Remove it");
  }
}

void redirect_keys_of_sections(Section& top, Config& config) {
  std::set<std::string> seen;
  for (const KeyGroup& group : config_table(config)) {
    for (const Key& key : group.keys) {
      if (group.name.empty() || !seen.insert(key.name).second) continue;
      top.redirect(key.name, base::concat("It belongs under ", group.name, ", as ", group.name, '.',
                                          key.name));
    }
  }
}

void read_sections(Section& top, const std::filesystem::path& file, ConfigReading& reading) {
  redirect_keys_of_sections(top, reading.config);
  const std::vector<base::Diagnostic>& errors = top["version"].diagnostics().errors;
  reading.has_sound_horizon = true;
  for (const KeyGroup& group : config_table(reading.config)) {
    const auto read = [&](Section& keys) {
      for (const Key& key : group.keys) {
        const Field field = keys.find(key.name, key.use);
        std::visit(MemberReader{field, key.range, file, reading.config.settings}, key.member);
      }
      relate_section(group.name, keys, reading);
    };
    if (group.name.empty()) {
      read(top);
      continue;
    }
    const std::size_t errors_before = errors.size();
    const Field section = top.find(group.name, group.use);
    section.section(read);
    const bool is_sound = section && errors.size() == errors_before;
    if (!is_sound && (group.name == "horizon" || group.name == "inflows"))
      reading.has_sound_horizon = false;
  }
  relate_top(top, file, reading.config);
}

/// The system's. If that cannot be read, the config's own words, so that they are no further error.
const hydro::Calendar& calendar_for(const Node& root, const std::filesystem::path& file) {
  base::Diagnostics ignored;
  std::filesystem::path system;
  MemberReader{Field(find_key(root, "system"), "", ignored), {}, file, {}}(&system);
  if (deck_index(system)) return hydro::kMonthly;
  std::error_code missing;
  if (std::filesystem::is_directory(system, missing)) return hydro::kWeekly;
  if (std::filesystem::is_regular_file(system, missing)) {
    if (const hydro::Calendar* stated = calendar_of_system_file(system)) return *stated;
  }
  const Node* const horizon = find_key(root, "horizon");
  const bool says_month = horizon != nullptr && (find_key(*horizon, "months") != nullptr ||
                                                 find_key(*horizon, "start_month") != nullptr);
  return says_month ? hydro::kMonthly : hydro::kWeekly;
}

}  // namespace

ConfigReading read_config(const Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics) {
  ConfigReading reading;
  if (!has_known_version(root, diagnostics)) return reading;
  if ((find_key(root, "reservoirs") != nullptr || find_key(root, "nodes") != nullptr) &&
      find_key(root, "system") == nullptr) {
    diagnostics.error({file.string()}, "this is a system file, not a config",
                      "Give the config, which names this file under `system:`");
    return reading;
  }
  reading.config = default_config(calendar_for(root, file));
  const std::size_t first_error = diagnostics.errors.size();
  Field(&root, "", diagnostics).section([&](Section& top) { read_sections(top, file, reading); });
  tidy_errors(diagnostics, first_error);
  return reading;
}

}  // namespace yaml
}  // namespace drsddp::io
