#include "base/text.hpp"
#include "store/cuts.hpp"
#include "store/folder_lock.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/simulation_run.hpp"
#include "workflow/training_run.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::workflow {
namespace {

constexpr int kOutlookSamples = 500;

Study starting_from(const std::filesystem::path& from, Study request) {
  if (from.empty()) return request;
  if (!io::holds_policy(from)) {
    throw base::InputError({"--from"}, base::concat("there is no policy in ", from.string()),
                           "Name the output folder of an earlier outlook or training");
  }
  request.overrides.push_back(
      {"training.initial_states", io::yaml::scalar_text(from.string()), "--from"});
  return request;
}

void take_outlook_defaults(LoadedCase& loaded, Observer& observer) {
  io::settle_by_default(loaded.config);
  study::SimulationSettings& simulation = loaded.config.settings.simulation;
  simulation.samples = simulation.samples.value_or(kOutlookSamples);
  if (simulation.detail == study::SimulationSettings::Detail::automatic)
    simulation.detail = study::SimulationSettings::Detail::stages;
  note_if_hours_are_unused(loaded, "outlook", observer);
  simulation.hourly = false;
  simulation.hourly_detail.clear();
  loaded.study_case.settings = loaded.config.settings;
  observer.note({{},
                 base::concat("the outlook draws ", *simulation.samples,
                              " sequences from today's conditions, in place of any that the config "
                              "names for `simulate`")});
}

io::EarlierOutlook earlier_outlook(const std::filesystem::path& from, hydro::Date today,
                                   Observer& observer) {
  if (from.empty()) return {};
  io::EarlierOutlook earlier = io::read_earlier_outlook(from, *today.calendar);
  if (!earlier.date) {
    observer.note(
        {{from.string()}, "this has no outlook, so the page cannot say what has changed"});
  } else if (*earlier.date > today) {
    observer.warn({{from.string()},
                   base::concat("this outlook is for ", to_string(*earlier.date),
                                ", which is after ", to_string(today)),
                   "Check --from and the start of the horizon"});
  }
  return earlier;
}

void warn_of_bare_end(const LoadedCase& loaded, Observer& observer) {
  const hydro::Horizon& horizon = loaded.config.settings.horizon;
  if (study::values_water_at_end(loaded.study_case)) return;
  observer.warn({horizon.origin,
                 base::concat("Water is worth nothing after ", to_string(horizon.last()),
                              ", so the plan empties the lakes and today's values may be too low"),
                 "Give the system a terminal_value, or set horizon.terminal_policy"});
}

}  // namespace

Outlook Study::outlook(const std::filesystem::path& from, bool force) const {
  LoadedCase loaded = starting_from(from, sampling_the_model(*this)).load();
  require_a_reservoir(loaded);
  const std::filesystem::path& output = loaded.config.output;
  const study::Case& study_case = loaded.study_case;
  keep_earlier_fit(loaded, force);
  take_outlook_defaults(loaded, observer);
  warn_of_bare_end(loaded, observer);
  const study::Sequences sequences = load_sequences(loaded, observer);
  const io::EarlierOutlook earlier =
      earlier_outlook(from, study_case.settings.horizon.start, observer);

  std::error_code ignored;
  TrainingJob job{loaded.config, study_case, observer, /*resume=*/true,
                  force || std::filesystem::equivalent(from, output, ignored)};
  job.renew_time_limit = true;
  job.inflow_fit = checked_fit(study_case, observer);
  const io::FolderLock lock(output);
  const TrainedPolicy trained = saving_failed_lp(output, [&] { return train_into_folder(job); });
  if (const auto warning = io::unsettled_warning(output, trained.summary)) observer.warn(*warning);

  Outlook result{.folder = output / io::kOutlookFolder,
                 .horizon = study_case.settings.horizon,
                 .training = trained.summary};
  io::Outlook& figures = result.figures;
  figures.policy_fingerprint = io::fingerprint_of(trained.policy, io::state_labels(study_case));
  figures.first = saving_failed_lp(output, [&] {
    return study::first_stage_of(study_case, trained.policy, trained.summary.iterations);
  });
  study::FailedSequences failed;
  const FolderSimulation run =
      simulate_into_folder(loaded, trained.policy, sequences, failed, observer);
  if (run.audit_warning) observer.warn(*run.audit_warning);
  figures.shortage = run.shortage;
  study::RunningMean cost;
  for (const study::SequenceTotals& totals : run.totals) cost.add(totals.total_cost);
  figures.total_cost = cost.estimate();
  io::write_outlook(result.folder, study_case, figures, earlier);
  result.report = write_own_report(output);
  result.failure = failure_of(failed, output);
  return result;
}

}  // namespace drsddp::workflow
