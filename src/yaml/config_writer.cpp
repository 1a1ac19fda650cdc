#include <map>

#include "base/text.hpp"
#include "yaml/config.hpp"
#include "yaml/paths.hpp"
#include "yaml/scalars.hpp"
#include "yaml/words.hpp"

namespace drsddp::io {
namespace yaml {
namespace {

template <typename Value>
std::string setting(std::string_view key, const Value& value) {
  return base::concat("  ", key, ": ", value, '\n');
}

template <typename Value>
std::string setting(std::string_view key, const std::optional<Value>& value) {
  return value ? setting(key, *value) : "";
}

std::string flag_setting(std::string_view key, bool value) {
  return setting(key, value ? "true" : "false");
}

std::string top_path(std::string_view key, const std::filesystem::path& path,
                     const std::filesystem::path& folder) {
  return path.empty() ? ""
                      : base::concat(key, ": ", scalar_text(path_seen_from(path, folder)), '\n');
}

std::string path_setting(std::string_view key, const std::filesystem::path& path,
                         const std::filesystem::path& folder) {
  return path.empty() ? "" : base::concat("  ", top_path(key, path, folder));
}

std::string group(std::string_view key, const std::string& settings) {
  return settings.empty() ? "" : base::concat(key, ":\n", settings);
}

// Neighbours with one value share a line.
template <typename Value, typename Format>
std::string ranges_setting(std::string_view key, const std::map<int, Value>& values,
                           Format format) {
  std::string lines;
  for (auto next = values.begin(); next != values.end();) {
    const Value& value = next->second;
    std::vector<int> run{next->first};
    for (++next; next != values.end() && next->first == run.back() + 1 && next->second == value;
         ++next) {
      run.push_back(next->first);
    }
    lines += base::concat("  ", setting(integer_set_text(run), format(value)));
  }
  return group(base::concat("  ", key), lines);
}

std::string radius_as_text(const study::Radius& radius) {
  return base::concat(radius.value, radius.per_outcome ? "/m" : "");
}

std::string horizon_settings(const Config& config, const std::filesystem::path& folder) {
  const hydro::Horizon& horizon = config.settings.horizon;
  return base::concat(setting("start_year", horizon.start.year),
                      setting("start_week", horizon.start.season), setting("weeks", horizon.stages),
                      flag_setting("terminal_value", horizon.terminal_value),
                      flag_setting("steady_state", horizon.steady_state),
                      setting("annual_discount", horizon.annual_discount),
                      setting("discounting", word_for(horizon.discounting, discounting_words())),
                      path_setting("terminal_policy", config.terminal_policy, folder));
}

std::string inflow_settings(const hydro::InflowModel& inflows) {
  return base::concat(setting("years", integer_set_text(inflows.years)),
                      flag_setting("first_week_known", inflows.first_stage_known),
                      setting("dia_window", inflows.dia_window),
                      setting("dia_years", word_for(inflows.dia_all_years, dia_all_years_words())),
                      ranges_setting("year_weights", inflows.year_weights, number_text));
}

std::string risk_settings(const study::RiskSettings& risk) {
  const bool is_cvar = risk.measure == ambiguity::Measure::cvar;
  const bool has_radius = !is_cvar && risk.measure != ambiguity::Measure::worst_case;
  std::string text = setting("measure", word_for(risk.measure, measure_words()));
  if (has_radius || risk.radius != study::Radius{})
    text += setting("radius", radius_as_text(risk.radius));
  text += ranges_setting("radius_by_week", risk.radius_by_season, radius_as_text);
  if (is_cvar || risk.weight != 0) text += setting("weight", risk.weight);
  if (is_cvar || risk.tail != 1) text += setting("tail", risk.tail);
  return text;
}

std::string training_settings(const Config& config, const std::filesystem::path& folder) {
  const study::TrainingSettings& training = config.settings.training;
  const sddp::StoppingRules& stop = training.stop;
  return base::concat(
      setting("iterations", stop.iterations), setting("time_limit", stop.time_limit_seconds),
      setting("gap", stop.gap), setting("stall_iterations", stop.stall_iterations),
      setting("stall_tolerance", stop.stall_tolerance), setting("seed", training.seed),
      setting("forward_paths", training.forward_paths), setting("chains", training.chains),
      setting("gap_paths", training.gap_paths),
      path_setting("initial_cuts", config.initial_cuts, folder),
      setting("threads", config.settings.solver.threads));
}

std::string simulation_settings(const Config& config, const std::filesystem::path& folder) {
  const study::SimulationSettings& simulation = config.settings.simulation;
  // Years that the user left to follow the training years go on following them.
  const bool has_own_years =
      !simulation.years.empty() &&
      (simulation.years != config.settings.inflows.years || !simulation.origin.file.empty());
  std::string scales;
  for (const auto& [name, scale] : simulation.inflow_scale) {
    scales += base::concat("  ", setting(scalar_text(name), scale));
  }
  return base::concat(has_own_years ? setting("years", integer_set_text(simulation.years)) : "",
                      setting("samples", simulation.samples), setting("seed", simulation.seed),
                      setting("distribution", word_for(simulation.worst_case, worst_case_words())),
                      setting("cycles", simulation.cycles), group("  inflow_scale", scales),
                      path_setting("sequences", config.sequences, folder),
                      setting("tail", simulation.tail),
                      setting("detail", word_for(simulation.detail, detail_words())));
}

std::string folder_settings(const FolderOptions& options) {
  std::string text;
  if (options.loss_model != FolderOptions::LossModel::as_given) {
    text += setting("loss_model", word_for(options.loss_model, loss_model_words()));
  }
  if (!options.scenario.empty()) text += setting("scenario", scalar_text(options.scenario));
  return text;
}

}  // namespace
}  // namespace yaml

std::string config_text(const Config& config, const std::filesystem::path& folder) {
  using namespace yaml;
  return base::concat(
      "version: ", kFormatVersion, '\n', top_path("system", config.system, folder),
      group("horizon", horizon_settings(config, folder)),
      group("inflows", inflow_settings(config.settings.inflows)),
      group("risk", risk_settings(config.settings.risk)),
      group("training", training_settings(config, folder)),
      group("solver", flag_setting("kernel", config.settings.solver.kernel)),
      group("simulation", simulation_settings(config, folder)),
      group("penalties", setting("below_min_flow_per_mwh", config.below_min_penalty_per_mwh) +
                             setting("above_max_flow_per_mwh", config.above_max_penalty_per_mwh)),
      group("jade", folder_settings(config.folder)), top_path("output", config.output, folder));
}

}  // namespace drsddp::io
