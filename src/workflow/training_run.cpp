#include "workflow/training_run.hpp"

#include <algorithm>

#include "base/platform.hpp"
#include "base/text.hpp"
#include "results/fit_check_file.hpp"
#include "store/fingerprint.hpp"
#include "store/folder_lock.hpp"
#include "store/settling.hpp"
#include "study/water_values.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"

namespace drsddp::workflow {
namespace {

/// The row with the time and the counts of the runs before a resume added.
sddp::IterationRecord counted_from(const sddp::IterationRecord& before, sddp::IterationRecord row) {
  row.seconds += before.seconds;
  row.counts += before.counts;
  return row;
}

/// Trains on from `run`, which it updates and keeps in the checkpoint.
sddp::TrainingResult train_with_checkpoints(const TrainingJob& job, io::Checkpoint& checkpoint,
                                            io::SavedRun& run) {
  const study::Case& study_case = job.study_case;
  Observer& observer = job.observer;
  Team alone(nullptr);
  Team& team = job.team != nullptr ? *job.team : alone;
  if (job.label.empty()) observer.on_progress(training_heading(study_case, run, team.size()));
  observer.on_training_start(job.label, study_case.settings.training.stop.iterations);
  const sddp::IterationRecord before = run.log.empty() ? sddp::IterationRecord{} : run.log.back();
  // A failed write asks for a stop, so that every process of a team ends in step.
  std::exception_ptr write_failure;
  sddp::TrainingOptions options = study::training_options(study_case);
  options.interrupted = [&] { return write_failure || observer.should_stop(); };
  options.on_iteration = [&](const sddp::IterationRecord& row, const sddp::TrainingState& state) {
    run.log.push_back(counted_from(before, row));
    observer.on_iteration(run.log.back());
    try {
      if (!write_failure) checkpoint.save(state, run.log);
    } catch (const base::WriteError&) {
      write_failure = std::current_exception();
    }
  };
  sddp::TrainingResult result = team.train(study_case, options, std::move(run.state));
  if (write_failure) std::rethrow_exception(write_failure);

  run.state = std::move(result.state);
  const sddp::IterationRecord last = counted_from(
      before, {result.iterations, result.lower_bound, result.seconds, result.counts, result.gap});
  result.seconds = last.seconds;
  result.counts = last.counts;
  if (!run.log.empty()) run.log.back() = last;
  observer.on_training_end(last);
  return result;
}

io::RunSummary summary_of(const study::Case& study_case, const io::PolicyRecord& record,
                          const sddp::TrainingResult& result) {
  const study::RiskSettings& risk = study_case.settings.risk;
  const double radius = risk.radius.resolve(hydro::outcome_count(study_case.settings.inflows));
  return {.lower_bound = result.lower_bound,
          .lower_bound_certified = !record.has_foreign_cuts,
          .iterations = result.iterations,
          .stop_reason = result.stop_reason,
          .risk = {risk.measure, radius, risk.weight, risk.tail},
          .seconds = result.seconds,
          .counts = result.counts,
          .peak_memory_mb = base::peak_memory_mb(),
          .cyclic = record.cyclic,
          .gap = result.gap,
          .currency = study_case.system.currency,
          .openings = hydro::openings_in_use(study_case.settings.inflows),
          .gap_target = study_case.settings.training.stop.gap.value_or(io::kUsualGapTarget),
          .water_value_shift = study::water_value_shift(study_case, result)};
}

void save_run(const TrainingJob& job, const io::SavedRun& run, io::RunSummary& summary) {
  io::Config config = job.config;
  config.settings = job.study_case.settings;
  int& iterations = config.settings.training.stop.iterations;
  iterations = std::max(iterations, summary.iterations);
  const std::vector<std::string> moved =
      io::save_finished_run(config.output, run, summary, io::config_text(config, config.output));
  if (!job.is_scratch) {
    io::write_fit_check(config.output, job.inflow_fit, *job.study_case.system.calendar);
  }
  if (moved.empty()) return;
  job.observer.note(
      {{},
       base::concat("results of the earlier policy (", base::join(moved, ", "), ") are now in ",
                    (config.output / io::kSupersededFolder).string())});
}

io::RunSummary train_and_save(const TrainingJob& job, StartingPoint& start) {
  const std::filesystem::path& folder = job.config.output;
  const std::size_t iterations_before = start.run.log.size();
  io::Checkpoint checkpoint(folder, start.run.record);
  sddp::TrainingResult result;
  try {
    result = train_with_checkpoints(job, checkpoint, start.run);
  } catch (const base::SolveError&) {
    checkpoint.mark_failed();
    throw;
  }
  if (result.stop_reason == sddp::StopReason::interrupted &&
      start.kind == StartingPoint::Kind::repeat) {
    throw Interrupted("interrupted. The earlier policy in " + folder.string() + " is kept.");
  }
  // While its files are being replaced, the checkpoint is the only whole copy of a run.
  if (start.run.log.size() == iterations_before && start.kind != StartingPoint::Kind::checkpoint) {
    checkpoint.save(start.run.state, start.run.log);
  }
  io::RunSummary summary = summary_of(job.study_case, start.run.record, result);
  save_run(job, start.run, summary);
  return summary;
}

}  // namespace

TrainedPolicy train_into_folder(const TrainingJob& job) {
  const std::filesystem::path& folder = job.config.output;
  StartingPoint start = find_starting_point(job);
  io::RunSummary summary;
  if (start.kind == StartingPoint::Kind::enough) {
    summary = io::read_summary(folder);
    const std::string finished = base::concat("the run here has already finished, after ",
                                              summary.iterations, " iterations");
    if (!job.is_scratch) job.observer.note({{folder.string()}, finished});
    return {folder, std::move(start.run.state.policy), summary};
  }
  const SavingWork bracket(job.observer);
  try {
    summary = train_and_save(job, start);
  } catch (const base::WriteError& failure) {
    const bool resumable = io::has_checkpoint(folder) || io::holds_policy(folder);
    const char* way_on =
        " Earlier iterations are safe: put this right, then run again with --resume.";
    throw base::WriteError(base::concat(failure.what(), '.', resumable ? way_on : ""));
  }
  if (summary.stop_reason == sddp::StopReason::interrupted || job.observer.should_stop()) {
    if (job.is_scratch) throw Interrupted("interrupted. The same command goes on from here.");
    throw Interrupted(
        base::concat("interrupted after ", summary.iterations, " iterations, at a lower bound of ",
                     job.observer.wording().money(summary.lower_bound), ". The policy in ",
                     folder.string(), " can be used as it is, or trained further with --resume."));
  }
  return {folder, std::move(start.run.state.policy), summary};
}

std::string fingerprint_of_run(const io::PolicyRecord& record) {
  return io::Fingerprint().add(io::policy_json({record})).text();
}

TrainedPolicy Study::train(const TrainOptions& options) const {
  Team team(options.processes);
  const LoadedCase loaded = load_case_to_train(*this, options);
  std::vector<inflows::FitStatistic> inflow_fit = checked_fit(loaded.study_case, observer);
  if (!loaded.config.cases.children.empty())
    observer.note({loaded.config.cases.where, "only the base is trained here",
                   "To train the cases too, run `drsddp compare`"});
  const io::FolderLock lock(loaded.config.output);
  TrainingJob job{loaded.config, loaded.study_case, observer, options.resume, options.force};
  job.renew_time_limit = true;
  job.inflow_fit = std::move(inflow_fit);
  job.team = &team;
  TrainedPolicy trained =
      saving_failed_lp(loaded.config.output, [&] { return train_into_folder(job); });
  if (const auto warning = io::unsettled_warning(trained.folder, trained.summary))
    observer.warn(*warning);
  return trained;
}

}  // namespace drsddp::workflow
