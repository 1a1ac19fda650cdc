#include "training.hpp"

#include <algorithm>
#include <fstream>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "failure.hpp"
#include "interrupts.hpp"
#include "starting_point.hpp"
#include "store/policy_folder.hpp"
#include "team.hpp"
#include "training_display.hpp"

namespace drsddp::app {
namespace {

/// Unlike getrusage, this does not count the process that launched this one.
double peak_memory_mb() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024 / 1e6;
}

/// The row with the time and the counts of the runs before a resume added.
sddp::IterationRecord counted_from(const sddp::IterationRecord& before, sddp::IterationRecord row) {
  row.seconds += before.seconds;
  row.counts += before.counts;
  return row;
}

base::WriteError with_way_to_resume(const std::string& failure,
                                    const std::filesystem::path& folder) {
  const bool resumable = io::has_checkpoint(folder) || io::holds_policy(folder);
  return base::WriteError(
      failure +
      (resumable ? ". Earlier iterations are safe: put this right, then run again with --resume."
                 : "."));
}

/// Trains on from `run`, which it updates and keeps in the checkpoint.
sddp::TrainingResult train_with_checkpoints(const study::Case& study_case,
                                            const TrainingRequest& request,
                                            io::Checkpoint& checkpoint, io::SavedRun& run) {
  TrainingDisplay display(study_case, request.label);
  display.begin(run, request.team != nullptr ? request.team->size() : 1);
  const sddp::IterationRecord before = run.log.empty() ? sddp::IterationRecord{} : run.log.back();
  // A failed write asks for a stop, so that every process of a team ends in step.
  std::exception_ptr write_failure;
  sddp::TrainingOptions options = study::training_options(study_case);
  options.interrupted = [&] { return write_failure || InterruptWatch::stop_requested(); };
  options.on_iteration = [&](const sddp::IterationRecord& row, const sddp::TrainingState& state) {
    run.log.push_back(counted_from(before, row));
    display.show(run.log.back());
    try {
      if (!write_failure) checkpoint.save(state, run.log);
    } catch (const base::WriteError&) {
      write_failure = std::current_exception();
    }
  };
  sddp::TrainingResult result =
      request.team != nullptr
          ? request.team->train(study_case, options, std::move(run.state))
          : sddp::train(study_case.formulation.problem, options, std::move(run.state));
  if (write_failure) std::rethrow_exception(write_failure);

  run.state = std::move(result.state);
  const sddp::IterationRecord last = counted_from(
      before, {result.iterations, result.lower_bound, result.seconds, result.counts, result.gap});
  result.seconds = last.seconds;
  result.counts = last.counts;
  if (!run.log.empty()) run.log.back() = last;
  display.end(last);
  return result;
}

io::RunSummary summary_of(const study::Case& study_case, const io::PolicyRecord& record,
                          const sddp::TrainingResult& result) {
  const study::RiskSettings& risk = study_case.settings.risk;
  const double radius = risk.radius.resolve(base::count(study_case.settings.inflows.years));
  return {.lower_bound = result.lower_bound,
          .lower_bound_certified = !record.has_foreign_cuts,
          .iterations = result.iterations,
          .stop_reason = result.stop_reason,
          .risk = {risk.measure, radius, risk.weight, risk.tail},
          .seconds = result.seconds,
          .counts = result.counts,
          .peak_memory_mb = peak_memory_mb(),
          .cyclic = record.cyclic,
          .gap = result.gap};
}

void save_run(io::Config config, const study::Case& study_case, const io::SavedRun& run,
              io::RunSummary& summary) {
  config.settings = study_case.settings;
  int& iterations = config.settings.training.stop.iterations;
  iterations = std::max(iterations, summary.iterations);
  const std::vector<std::string> moved =
      io::save_finished_run(config.output, run, summary, io::config_text(config, config.output));
  if (moved.empty()) return;
  console::note(base::concat("results of the earlier policy (", base::join(moved, ", "),
                             ") are now in ", (config.output / io::kSupersededFolder).string()));
}

io::RunSummary train_and_save(const io::Config& config, const study::Case& study_case,
                              const TrainingRequest& request, StartingPoint& start) {
  const std::size_t iterations_before = start.run.log.size();
  io::Checkpoint checkpoint(config.output, start.run.record);
  sddp::TrainingResult result;
  try {
    result = train_with_checkpoints(study_case, request, checkpoint, start.run);
  } catch (const base::SolveError&) {
    checkpoint.mark_failed();
    throw;
  }
  if (result.stop_reason == sddp::StopReason::interrupted &&
      start.kind == StartingPoint::Kind::repeat) {
    throw Interrupted(
        base::concat("interrupted. The earlier policy in ", config.output.string(), " is kept."));
  }
  // While its files are being replaced, the checkpoint is the only whole copy of a run.
  if (start.run.log.size() == iterations_before && start.kind != StartingPoint::Kind::checkpoint) {
    checkpoint.save(start.run.state, start.run.log);
  }
  io::RunSummary summary = summary_of(study_case, start.run.record, result);
  save_run(config, study_case, start.run, summary);
  return summary;
}

}  // namespace

TrainedPolicy train_into_folder(const io::Config& config, const study::Case& study_case,
                                const TrainingRequest& request) {
  StartingPoint start = find_starting_point(config, study_case, request);
  io::RunSummary summary;
  if (start.kind == StartingPoint::Kind::enough) {
    summary = io::read_summary(config.output);
    console::note(base::concat(config.output.string(),
                               ": the run here has already finished, after ", summary.iterations,
                               " iterations."));
    return {std::move(start.run.state.policy), summary};
  }
  const InterruptWatch watch;
  try {
    saving_failed_lp(config.output,
                     [&] { summary = train_and_save(config, study_case, request, start); });
  } catch (const base::WriteError& failure) {
    throw with_way_to_resume(failure.what(), config.output);
  }
  if (summary.stop_reason == sddp::StopReason::interrupted || InterruptWatch::stop_requested()) {
    throw Interrupted(base::concat(
        "interrupted after ", summary.iterations, " iterations, at a lower bound of ",
        console::dollars(summary.lower_bound), ". The policy in ", config.output.string(),
        " can be used as it is, or trained further with --resume."));
  }
  return {std::move(start.run.state.policy), summary};
}

}  // namespace drsddp::app
