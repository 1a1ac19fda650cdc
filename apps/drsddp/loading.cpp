#include "loading.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <system_error>
#include <utility>

#include "console.hpp"
#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/io/policy/cuts.hpp"
#include "drsddp/io/policy/sddp_jl_cuts.hpp"
#include "drsddp/io/policy/terminal_policy.hpp"
#include "drsddp/io/text/names.hpp"

namespace drsddp::app {
namespace {

/// From a policy's folder, or from a file of JADE's cuts.
std::vector<model::Plane> terminal_policy_cost(const LoadedCase& loaded,
                                               base::Diagnostics& diagnostics) {
  const std::filesystem::path& source = loaded.config.terminal_policy;
  std::error_code ignored;
  if (std::filesystem::equivalent(source, loaded.config.output, ignored)) {
    throw base::InputError({source.string()},
                           "this is both horizon.terminal_policy and the output folder",
                           "Choose another folder with --output");
  }
  return std::filesystem::is_regular_file(source, ignored)
             ? io::read_end_of_horizon_cuts(source, loaded.study_case, diagnostics)
             : io::final_cost_from(io::read_policy(source), loaded.study_case, {source.string()},
                                   diagnostics);
}

void warn_if_jade_repeats_the_first_week(const io::Config& config, base::Diagnostics& diagnostics) {
  const study::Settings& settings = config.settings;
  std::error_code ignored;
  if (!settings.inflows.first_week_known || settings.horizon.weeks <= hydro::kWeeksPerYear ||
      !std::filesystem::is_directory(config.system, ignored)) {
    return;
  }
  diagnostics.warn(settings.horizon.origin,
                   "only the first week is known, where JADE gives that week the same known inflow "
                   "in every later year too",
                   "To compare with JADE, use at most 52 weeks or inflows.first_week_known=false");
}

std::optional<io::PolicyRecord> stored_record(const std::filesystem::path& folder) {
  try {
    return io::holds_policy(folder) ? io::read_manifest(folder).record
                                    : io::read_checkpoint(folder).record;
  } catch (const base::InputError&) {
    return std::nullopt;  // The command that needs it says what is wrong.
  }
}

/// Some stored policies come from releases that read two of a run file's settings otherwise.
void explain_earlier_readings(const std::filesystem::path& folder, const study::Settings& settings,
                              base::Diagnostics& diagnostics) {
  const std::optional<io::PolicyRecord> saved = stored_record(folder);
  if (!saved) return;
  const io::Part& horizon = saved->trained_on.at(io::Fit::system).at("horizon");
  const auto table = horizon.find("terminal_value");
  if (settings.horizon.terminal_value && table != horizon.end() && table->second == "false" &&
      !saved->cyclic && !horizon.contains("terminal_policy")) {
    diagnostics.warn({folder.string()},
                     "this policy has no terminal value, as earlier releases gave a run file none; "
                     "a run file now uses terminal_water_value.csv",
                     "To use the policy as it was trained, add --set horizon.terminal_value=false");
  }
  const ambiguity::Set& risk = saved->risk.front();
  if (risk.measure == ambiguity::Measure::cvar && risk.weight != settings.risk.weight &&
      std::abs(risk.weight + settings.risk.weight - 1) < 1e-12) {
    diagnostics.warn(
        {folder.string()},
        base::concat("this policy gives CVaR the weight ", risk.weight,
                     ", as earlier releases took Risk lambda for the weight of the mean; it is now "
                     "that of CVaR, as in JADE"),
        base::concat("To use the policy as it was trained, add --set risk.measure=cvar --set "
                     "risk.weight=",
                     risk.weight, " --set risk.tail=", risk.tail));
  }
}

}  // namespace

LoadedCase load_case(const Arguments& arguments) {
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(arguments.config, arguments.overrides, diagnostics);
  console::report(diagnostics);
  return load_case(arguments, std::move(inputs));
}

LoadedCase load_case(const Arguments& arguments, io::Inputs inputs) {
  const io::Config& config = inputs.config;
  LoadedCase loaded{config, study::make_case(std::move(inputs.system), config.settings)};
  base::Diagnostics diagnostics;
  warn_if_jade_repeats_the_first_week(config, diagnostics);
  if (!arguments.force && io::name_key(arguments.config.extension().string()) == ".csv") {
    explain_earlier_readings(policy_folder(arguments, config), config.settings, diagnostics);
  }
  std::vector<model::Plane> final_cost;
  if (!config.terminal_policy.empty()) final_cost = terminal_policy_cost(loaded, diagnostics);
  console::report(diagnostics);
  if (!final_cost.empty()) {
    loaded.study_case =
        study::make_case(loaded.study_case.system, config.settings, std::move(final_cost));
  }
  loaded.warnings = base::count(diagnostics.warnings);
  return loaded;
}

std::filesystem::path policy_folder(const Arguments& arguments, const io::Config& config) {
  return arguments.policy.empty() ? config.output : arguments.policy;
}

io::SavedPolicy load_policy(const std::filesystem::path& folder, const study::Case& study_case,
                            io::Fit fit) {
  io::SavedPolicy saved = io::read_policy(folder);
  const io::PolicyRecord wanted = io::record_of(study_case);
  const std::string own_config = io::resolved_config_file(folder).string();
  if (const auto misfits = io::differences(saved.record, wanted, fit); !misfits.empty()) {
    throw base::InputError(
        {folder.string()}, listed("the policy does not fit this case", misfits),
        base::concat("Train it again, or use its own settings, which are in ", own_config));
  }
  if (const auto others = io::differences(saved.record, wanted, io::Fit::risk); !others.empty()) {
    console::warning(base::concat(
        folder.string(), ": ",
        listed("the policy is used as it was trained, on other settings than these", others), '.'));
  }
  if (io::has_checkpoint(folder) && !io::checkpoint_has_failed(folder)) {
    console::warning(base::concat(folder.string(),
                                  ": a later run here has not finished, so this is the policy from "
                                  "before it. `drsddp train --resume` finishes that run."));
  }
  saved.policy = io::reordered(std::move(saved.policy), saved.record.reservoirs, wanted.reservoirs);
  saved.record.reservoirs = wanted.reservoirs;
  return saved;
}

std::string listed(const std::string& lead, const std::vector<std::string>& differences) {
  constexpr int kMostShown = 8;
  const int shown = std::min(base::count(differences), kMostShown);
  std::string text = lead + ':';
  for (int i = 0; i < shown; ++i) text += base::concat("\n  ", differences[i]);
  if (shown < base::count(differences)) {
    text += base::concat("\n  and ", base::count(differences) - shown, " more");
  }
  return text;
}

}  // namespace drsddp::app
