#include "workflow/inputs.hpp"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <utility>

#include "base/text.hpp"
#include "checks/checks.hpp"
#include "components/system_keys.hpp"
#include "jade/folder.hpp"
#include "jade/run_file.hpp"
#include "newave/reader.hpp"
#include "store/terminal_policy.hpp"
#include "study/case.hpp"
#include "text/names.hpp"
#include "yaml/config_reader.hpp"
#include "yaml/field.hpp"
#include "yaml/inflow_files.hpp"
#include "yaml/initial_storage.hpp"
#include "yaml/paths.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::io {
namespace {

bool config_is_there(const std::filesystem::path& file, base::Diagnostics& diagnostics) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    const bool has_run = std::filesystem::exists(file / "run.csv", ignored);
    diagnostics.error({file.string()}, "this is a folder, not a config",
                      base::concat("Name the file, such as ",
                                   (file / (has_run ? "run.csv" : "config.yaml")).string()));
    return false;
  }
  if (std::filesystem::status(file, ignored).type() != std::filesystem::file_type::not_found)
    return true;
  diagnostics.error({file.string()}, "there is no such config file",
                    "Name a config, a JADE run.csv or a NEWAVE caso.dat, or write a working "
                    "example with `drsddp init DIR`");
  return false;
}

/// What is laid over a config, in this order.
struct Overlay {
  const std::vector<Override>& overrides;
  const std::string& case_name;
};

yaml::ConfigReading read_overridden(yaml::Node root, const std::filesystem::path& file,
                                    const Overlay& overlay, base::Diagnostics& diagnostics) {
  for (const Override& change : overlay.overrides) yaml::apply_override(root, change, diagnostics);
  if (!overlay.case_name.empty()) yaml::apply_case(root, overlay.case_name, diagnostics);
  return yaml::read_config(root, file, diagnostics);
}

// By way of YAML, so that overrides and limits work on a run.csv or a deck exactly as on a config.
std::optional<yaml::Node> tree_of_run(const Config& run, const std::filesystem::path& file) {
  base::Diagnostics ignored;
  std::optional<yaml::Node> root = yaml::parse(config_text(run, file.parent_path()), "", ignored);
  if (!root) return std::nullopt;
  yaml::relocate(*root, {file.string()});
  const study::Settings& settings = run.settings;
  for (const auto& [key, origin] : {std::pair{"horizon", settings.horizon.origin},
                                    {"inflows", settings.inflows.origin},
                                    {"risk", settings.risk.origin},
                                    {"simulation", settings.simulation.origin}}) {
    const auto section = std::ranges::find(root->children, key, &yaml::Node::key);
    if (!origin.file.empty()) yaml::relocate(*section, origin);
  }
  // The table is only a default, so it gives way to an override that names another end value.
  if (settings.horizon.terminal_value) {
    yaml::apply_override(*root, {"horizon.terminal_value", "null"}, ignored);
  }
  return root;
}

yaml::ConfigReading read_run(const std::filesystem::path& file, const Overlay& overlay,
                             base::Diagnostics& diagnostics) {
  const std::size_t first_error = diagnostics.errors.size();
  const Config run = read_run_file(file, diagnostics);
  const std::size_t after_run = diagnostics.errors.size();
  std::optional<yaml::Node> root = tree_of_run(run, file);
  if (!root) throw std::logic_error("a config did not read back");
  yaml::ConfigReading reading = read_overridden(std::move(*root), file, overlay, diagnostics);
  if (after_run > first_error) {
    // The settings that could not be read would each be reported a second time.
    const auto is_repeat = [&](const base::Diagnostic& error) {
      return error.where.file == file.string();
    };
    std::vector<base::Diagnostic>& errors = diagnostics.errors;
    errors.erase(std::remove_if(errors.begin() + after_run, errors.end(), is_repeat), errors.end());
    reading.has_sound_horizon = false;
  }
  return reading;
}

/// Its notes and warnings come later, with its system.
yaml::ConfigReading read_deck_settings(const std::filesystem::path& index, const Overlay& overlay,
                                       base::Diagnostics& diagnostics) {
  base::Diagnostics found;
  const std::optional<DeckCase> deck = read_deck(index, found);
  std::ranges::move(found.errors, std::back_inserter(diagnostics.errors));
  if (!deck) return {};
  std::optional<yaml::Node> root = tree_of_run(deck->config, index);
  if (!root) throw std::logic_error("a config did not read back");
  return read_overridden(std::move(*root), index, overlay, diagnostics);
}

yaml::ConfigReading read_settings(const std::filesystem::path& file, const Overlay& overlay,
                                  base::Diagnostics& diagnostics) {
  if (const auto index = yaml::deck_index(file))
    return read_deck_settings(*index, overlay, diagnostics);
  if (!config_is_there(file, diagnostics)) return {};
  if (name_key(file.extension().string()) == ".csv") return read_run(file, overlay, diagnostics);
  std::optional<yaml::Node> root = yaml::load(file, diagnostics);
  if (!root) return {};
  return read_overridden(std::move(*root), file, overlay, diagnostics);
}

bool has_error_at(const base::Location& where, const base::Diagnostics& diagnostics) {
  return std::ranges::any_of(diagnostics.errors, [&](const base::Diagnostic& error) {
    return error.where.file == where.file && error.where.line == where.line;
  });
}

std::vector<std::string> names_of_misread(const hydro::System& system,
                                          const base::Diagnostics& diagnostics) {
  std::vector<std::string> names;
  const auto collect = [&](const auto& things, auto name) {
    for (const auto& thing : things) {
      if (has_error_at(thing.origin, diagnostics)) names.push_back(thing.*name);
    }
  };
  collect(system.hydro_stations, &hydro::HydroStation::name);
  collect(system.thermal_stations, &hydro::ThermalStation::name);
  collect(system.reservoirs, &hydro::Reservoir::name);
  collect(system.lines, &hydro::Line::from);
  return names;
}

// Adds the faults of meaning in a folder that has faults of format, but not those that may merely
// follow from them: none about a thing that was misread, and none at all if a table was lost.
void check_rest_of_folder(const hydro::System& system, base::Diagnostics& diagnostics) {
  if (system.nodes.empty() || system.reservoirs.empty() || system.arcs.empty() ||
      system.hydro_stations.empty() || (system.fuels.empty() && !system.thermal_stations.empty())) {
    return;
  }
  const std::vector<std::string> misread = names_of_misread(system, diagnostics);
  base::Diagnostics of_meaning;
  hydro::check_system(system, of_meaning);
  std::erase_if(of_meaning.errors, [&](const base::Diagnostic& error) {
    const auto is_mentioned = [&](const std::string& name) {
      return error.problem.find(name) != std::string::npos;
    };
    return error.where.line == 0 || has_error_at(error.where, diagnostics) ||
           std::ranges::any_of(misread, is_mentioned);
  });
  std::ranges::move(of_meaning.errors, std::back_inserter(diagnostics.errors));
}

/// A deck's recent inflows, where they are what `inflows.latest` names.
void take_latest_inflows(const DeckCase& deck, Config& config) {
  std::error_code ignored;
  const auto index = yaml::deck_index(config.latest_inflows);
  if (index && std::filesystem::equivalent(*index, config.system, ignored))
    config.settings.inflows.latest = deck.config.settings.inflows.latest;
}

hydro::System read_deck_system(Config& config, base::Diagnostics& diagnostics) {
  std::optional<DeckCase> deck = read_deck(config.system, diagnostics);
  if (!deck) return {};
  take_latest_inflows(*deck, config);
  return std::move(deck->system);
}

/// They are by catchment, and of their own dates, so changes to either leave them unfit.
void check_latest_of_deck(const Inputs& inputs, base::Diagnostics& diagnostics) {
  if (!yaml::deck_index(inputs.config.latest_inflows)) return;
  const study::Settings& settings = inputs.config.settings;
  const auto before = settings.inflows.latest.find(settings.horizon.start + -1);
  if (before != settings.inflows.latest.end() &&
      before->second.size() == inputs.system.catchments.size())
    return;
  diagnostics.error(
      settings.inflows.origin,
      "inflows.latest names a deck that lacks this system's inflows just before the horizon",
      "Name a CSV file of them, or set inflows.latest to null");
}

std::optional<hydro::System> read_named_system(Config& config, base::Diagnostics& diagnostics) {
  if (config.system.empty()) return std::nullopt;
  const std::size_t errors_before = diagnostics.errors.size();
  std::error_code ignored;
  const bool is_folder = std::filesystem::is_directory(config.system, ignored);
  hydro::System system = is_folder ? read_jade_folder(config.system, config.folder, diagnostics)
                         : yaml::deck_index(config.system)
                             ? read_deck_system(config, diagnostics)
                             : read_system_file(config.system, diagnostics);
  if (diagnostics.errors.size() > errors_before) {
    if (is_folder) check_rest_of_folder(system, diagnostics);
    return std::nullopt;
  }
  apply_changes(config.changes, system, diagnostics);
  if (diagnostics.errors.size() > errors_before) return std::nullopt;
  return system;
}

// With no blocks, a system is not checked against the horizon, which leaves the horizon's own
// faults.
void check_horizon_alone(const study::Settings& settings, base::Diagnostics& diagnostics) {
  hydro::System unknown{.calendar = settings.horizon.start.calendar};
  unknown.terminal_value.emplace_back();
  hydro::check_horizon(unknown, settings.horizon, settings.inflows, diagnostics);
}

void spell_as_catchments(std::map<std::string, double>& scales, const hydro::System& system) {
  NameIndex catchments;
  for (const hydro::Catchment& catchment : system.catchments) catchments.add(catchment.name);
  std::map<std::string, double> respelt;
  for (const auto& [name, scale] : scales) respelt[catchments.spelling(name)] = scale;
  scales = std::move(respelt);
}

void fit_together(Inputs& inputs, bool terminal_value_given) {
  Config& config = inputs.config;
  hydro::Horizon& horizon = config.settings.horizon;
  if (!terminal_value_given) {
    horizon.terminal_value = !inputs.system.terminal_value.empty() && !horizon.steady_state &&
                             config.terminal_policy.empty();
  }
  try {
    if (!config.terminal_policy.empty())
      horizon.carried_on =
          accounts_carried_on(read_manifest(config.terminal_policy).record, horizon.last());
  } catch (const base::InputError&) {
    // JADE's cuts have no accounts, and loading says what is wrong with a policy.
  }
  yaml::assign(inputs.system.flow_penalties.below_min_per_mwh, config.below_min_penalty_per_mwh);
  yaml::assign(inputs.system.flow_penalties.above_max_per_mwh, config.above_max_penalty_per_mwh);
  if (config.penalty_content != hydro::PenaltyContent::automatic) {
    inputs.system.flow_penalties.energy_content = config.penalty_content;
  }
  spell_as_catchments(config.settings.simulation.inflow_scale, inputs.system);
}

}  // namespace

Inputs read_inputs(const std::filesystem::path& config_file, const std::vector<Override>& overrides,
                   base::Diagnostics& diagnostics, const std::string& case_name) {
  yaml::ConfigReading reading = read_settings(config_file, {overrides, case_name}, diagnostics);
  Inputs inputs{std::move(reading.config)};
  std::optional<hydro::System> system = read_named_system(inputs.config, diagnostics);
  const study::Settings& settings = inputs.config.settings;
  if (!system) {
    if (reading.has_sound_horizon) check_horizon_alone(settings, diagnostics);
    return inputs;
  }
  // Only a system that is not a plain file, or has just changed, can differ from its first reading.
  if (system->calendar != settings.horizon.start.calendar) {
    diagnostics.error(settings.horizon.origin,
                      base::concat("the system plans by ", system->calendar->stage_word,
                                   ", and this horizon does not"),
                      base::concat("Give horizon.", system->calendar->stages_word));
    return inputs;
  }
  inputs.system = std::move(*system);
  fit_together(inputs, reading.terminal_value_given);
  const std::size_t errors_before = diagnostics.errors.size();
  if (reading.has_sound_horizon) {
    if (const int extended = hydro::extend_past_study(inputs.system, settings.horizon)) {
      diagnostics.note(
          settings.horizon.origin,
          base::concat("The last year of ", extended, " series is repeated after the study"));
    }
    check_latest_of_deck(inputs, diagnostics);
    read_inflow_files(inputs.config, inputs.system, diagnostics);
    read_initial_storage(inputs.config, inputs.system, diagnostics);
  }
  if (reading.has_sound_horizon && diagnostics.errors.size() == errors_before) {
    study::check_case(inputs.system, settings, diagnostics);
  } else {
    hydro::check_system(inputs.system, diagnostics);
  }
  return inputs;
}

}  // namespace drsddp::io
