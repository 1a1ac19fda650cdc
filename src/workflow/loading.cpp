#include "workflow/loading.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "jade/sddp_jl_cuts.hpp"
#include "store/cuts.hpp"
#include "store/memory_json.hpp"
#include "store/settling.hpp"
#include "store/summary.hpp"
#include "store/terminal_policy.hpp"
#include "study/inflow_memory.hpp"
#include "system/lookup.hpp"
#include "text/names.hpp"
#include "workflow/messages.hpp"

namespace drsddp::workflow {
namespace {

void warn_of_other_currency(const std::filesystem::path& policy, const hydro::System& system,
                            base::Diagnostics& diagnostics) {
  std::string theirs;
  try {
    theirs = io::read_summary(policy).currency;
  } catch (const base::InputError&) {
    return;  // Cuts need no summary.
  }
  if (theirs == system.currency) return;
  diagnostics.warn(
      {policy.string()},
      base::concat("horizon.terminal_policy is in ", io::in_quotes(theirs), ", and this system in ",
                   io::in_quotes(system.currency), "; no cost is converted"),
      "Give both systems one currency");
}

/// From a policy's folder, or from a file of JADE's cuts.
io::FinalCost terminal_policy_cost(const LoadedCase& loaded, base::Diagnostics& diagnostics) {
  const std::filesystem::path& source = loaded.config.terminal_policy;
  std::error_code ignored;
  if (std::filesystem::equivalent(source, loaded.config.output, ignored)) {
    throw base::InputError({source.string()},
                           "this is both horizon.terminal_policy and the output folder",
                           "Choose another folder with --output");
  }
  warn_of_other_currency(source, loaded.study_case.system, diagnostics);
  if (const auto warning = io::unsettled_warning(source)) diagnostics.warnings.push_back(*warning);
  return std::filesystem::is_regular_file(source, ignored)
             ? io::FinalCost{io::read_end_of_horizon_cuts(source, loaded.study_case, diagnostics)}
             : io::final_cost_from(io::read_policy(source), loaded.study_case, {source.string()},
                                   diagnostics);
}

void warn_if_jade_repeats_the_first_week(const io::Config& config, base::Diagnostics& diagnostics) {
  const study::Settings& settings = config.settings;
  std::error_code ignored;
  if (!settings.inflows.first_stage_known ||
      settings.horizon.stages <= settings.horizon.start.calendar->seasons ||
      !std::filesystem::is_directory(config.system, ignored)) {
    return;
  }
  diagnostics.warn(settings.horizon.origin,
                   "only the first week is known, where JADE gives that week the same known inflow "
                   "in every later year too",
                   "To compare with JADE, use at most 52 weeks or inflows.first_week_known=false");
}

std::optional<io::PolicyRecord> stored_record(const std::filesystem::path& folder, bool resuming) {
  try {
    const bool unfinished =
        resuming && io::has_checkpoint(folder) && !io::checkpoint_has_failed(folder);
    return io::holds_policy(folder) && !unfinished ? io::read_manifest(folder).record
                                                   : io::read_checkpoint(folder).record;
  } catch (const base::InputError&) {
    return std::nullopt;  // The command that needs it says what is wrong.
  }
}

/// The ways in which release 1.0.0 misread JADE's files for this policy.
void mark_misreadings(const io::PolicyRecord& saved, bool is_run_file, LoadedCase& loaded,
                      Observer& observer) {
  const study::Settings& settings = loaded.config.settings;
  std::set<std::string>& corrected = loaded.study_case.corrected_readings;
  if (std::filesystem::is_regular_file(loaded.config.terminal_policy) &&
      saved.discounts.back() != 1)
    corrected.insert(io::kJadeCutsCorrection);
  if (!is_run_file) return;
  io::Part horizon = saved.trained_on.at(io::Fit::system).at("horizon");
  if (settings.horizon.terminal_value && horizon["terminal_value"] == "false" && !saved.cyclic &&
      !horizon.contains("terminal_policy"))
    corrected.insert(io::kRunFileEndCorrection);
  // Its cuts hold only for the ambiguity set that it was trained on.
  const auto [measure, radius, weight, tail] = saved.risk.front();
  const bool is_swapped =
      weight != settings.risk.weight && std::abs(weight + settings.risk.weight - 1) < 1e-12;
  if (measure != ambiguity::Measure::cvar || !is_swapped) return;
  const std::string misread = "release 1.0.0 took Risk lambda for the weight of the mean";
  observer.warn({settings.risk.origin, base::concat(misread, ", so CVaR has ", weight, " here"),
                 "For lambda to be CVaR's weight, as in JADE, train again with --force"});
  loaded.study_case.risk = saved.risk;
  loaded.study_case.settings.risk = loaded.config.settings.risk = {measure, {}, {}, weight, tail};
}

/// A policy's cuts mean nothing under another fit than its own.
void adopt_memory(const std::filesystem::path& folder, const io::PolicyRecord& saved,
                  study::Case& study_case) {
  std::optional<inflows::MemoryModel> memory =
      io::reordered(saved.memory, hydro::names_of(study_case.system.catchments));
  if (!memory) {
    throw base::InputError({folder.string()},
                           "the policy remembers the inflows of other catchments than this case's",
                           "Train it again with --force, or use its own settings");
  }
  if (*memory != study_case.memory) study::remember(study_case, std::move(*memory));
}

/// The case has taken the policy's fit, and its own settings, though the same, now give another.
bool has_earlier_fit(const io::PolicyRecord& saved, const study::Case& study_case) {
  return study_case.settings.inflows.is_fitted() &&
         io::differs_at_most_in_fit(saved, io::record_of(study_case)) &&
         io::fingerprint_of(study_case.memory) !=
             io::fingerprint_of(study::fit_memory(study_case.system, study_case.settings.inflows));
}

}  // namespace

LoadedCase Study::load() const {
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(config, overrides, diagnostics);
  observer.report(diagnostics);
  return load_case(std::move(inputs), observer);
}

LoadedCase load_case(io::Inputs inputs, Observer& observer) {
  const io::Config& config = inputs.config;
  observer.set_wording({inputs.system.currency, inputs.system.calendar});
  LoadedCase loaded{config, study::make_case(std::move(inputs.system), config.settings)};
  base::Diagnostics diagnostics;
  warn_if_jade_repeats_the_first_week(config, diagnostics);
  if (!config.terminal_policy.empty()) {
    io::FinalCost cost = terminal_policy_cost(loaded, diagnostics);
    study::set_final_cost(loaded.study_case, std::move(cost.planes));
    if (cost.is_corrected) loaded.study_case.corrected_readings.insert(io::kFinalCostCorrection);
  }
  observer.report(diagnostics);
  return loaded;
}

void note_if_hours_are_unused(const LoadedCase& loaded, const char* command, Observer& observer) {
  if (!loaded.config.settings.simulation.hourly) return;
  observer.note(
      {{},
       base::concat('`', command, "` works in blocks, so it does not use simulation.hourly"),
       "For results by the hour, run `drsddp simulate` with a policy"});
}

void require_a_reservoir(const LoadedCase& loaded) {
  if (loaded.study_case.reservoirs() > 0) return;
  throw base::InputError(loaded.study_case.system.origin,
                         "the system has no reservoir, so there is no stored water to plan with",
                         "Add one, or run `drsddp simulate` for the dispatch and the prices");
}

LoadedCase load_case_of_policy(const Study& request, const std::filesystem::path& policy,
                               bool resuming) {
  LoadedCase loaded = request.load();
  const std::filesystem::path folder = policy_folder(policy, loaded.config);
  const std::optional<io::PolicyRecord> saved = stored_record(folder, resuming);
  if (saved && resuming) adopt_memory(folder, *saved, loaded.study_case);
  if (saved && saved->model_version == 1)
    mark_misreadings(*saved, io::name_key(request.config.extension().string()) == ".csv", loaded,
                     request.observer);
  return loaded;
}

void keep_earlier_fit(LoadedCase& loaded, bool force) {
  if (!loaded.study_case.settings.inflows.is_fitted()) return;
  std::optional<io::PolicyRecord> saved;
  if (!force) saved = stored_record(loaded.config.output, true);
  if (!saved && std::filesystem::is_directory(loaded.config.initial_cuts)) {
    saved = stored_record(loaded.config.initial_cuts, false);
  }
  if (saved && io::differs_at_most_in_fit(*saved, io::record_of(loaded.study_case))) {
    adopt_memory(loaded.config.output, *saved, loaded.study_case);
  }
}

LoadedCase load_case_to_train(const Study& request, const TrainOptions& options) {
  LoadedCase loaded = options.resume && !options.force
                          ? load_case_of_policy(request, {}, /*resuming=*/true)
                          : request.load();
  keep_earlier_fit(loaded, options.force);
  return loaded;
}

std::vector<inflows::FitStatistic> checked_fit(const study::Case& study_case, Observer& observer) {
  std::vector<inflows::FitStatistic> statistics = study::check_fit(study_case);
  base::Diagnostics diagnostics;
  study::warn_of_poor_fit(study_case, statistics, diagnostics);
  observer.report(diagnostics);
  return statistics;
}

Study seeding_simulation(Study request) {
  std::vector<io::Override>& overrides = request.overrides;
  const auto seed = std::ranges::find(overrides, "--seed", &io::Override::option);
  if (seed == overrides.end()) return request;
  overrides.insert(overrides.begin(), {"simulation.seed", seed->value, seed->option});
  return request;
}

Study sampling_the_model(const Study& request) {
  Study sampling = seeding_simulation(request);
  for (const char* key : {"years", "sequences", "distribution", "cycles"})
    sampling.overrides.push_back({base::concat("simulation.", key), "null"});
  return sampling;
}

std::filesystem::path policy_folder(const std::filesystem::path& policy, const io::Config& config) {
  return policy.empty() ? config.output : policy;
}

void warn_of_corrections(const std::filesystem::path& folder, io::PolicyRecord& saved,
                         const study::Case& study_case, Observer& observer) {
  std::vector<std::string> changes;
  for (const io::Correction& correction : io::corrections_since(saved, study_case)) {
    changes.push_back(correction.what_changed);
    saved.has_foreign_cuts = saved.has_foreign_cuts || !correction.keeps_cuts_valid;
  }
  if (has_earlier_fit(saved, study_case)) {
    changes.emplace_back(
        "the inflow model is now fitted with the usual choice of lags, and by the years' weights; "
        "the policy keeps its own fit");
  }
  if (changes.empty()) return;
  observer.warn({{folder.string()},
                 listed("the model has been corrected since the policy was trained", changes),
                 "Train it again with --force to suit the corrected model"});
}

io::SavedPolicy load_policy(const std::filesystem::path& policy, LoadedCase& loaded, io::Fit fit,
                            Observer& observer) {
  const std::filesystem::path folder = policy_folder(policy, loaded.config);
  const base::Location where{folder.string()};
  io::SavedPolicy saved = io::read_policy(folder);
  adopt_memory(folder, saved.record, loaded.study_case);
  const io::PolicyRecord wanted = io::record_of(loaded.study_case);
  if (const auto misfits = io::differences(saved.record, wanted, fit); !misfits.empty()) {
    throw base::InputError(where, listed("the policy does not fit this case", misfits),
                           "Train it again, or use its own settings, which are in " +
                               io::resolved_config_file(folder).string());
  }
  if (const auto others = io::differences(saved.record, wanted, io::Fit::risk); !others.empty()) {
    observer.warn(
        {where,
         listed("the policy is used as it was trained, on other settings than these", others)});
  }
  warn_of_corrections(folder, saved.record, loaded.study_case, observer);
  if (const auto warning = io::unsettled_warning(folder)) observer.warn(*warning);
  if (io::has_checkpoint(folder) && !io::checkpoint_has_failed(folder)) {
    observer.warn({where, "a later run here has not finished, so this is the policy from before it",
                   "To finish that run, repeat its training with --resume"});
  }
  saved.policy = io::reordered(std::move(saved.policy), saved.record.states(), wanted.states());
  saved.record.decided_states = wanted.decided_states;
  return saved;
}

}  // namespace drsddp::workflow
