#include "base/count.hpp"
#include "base/text.hpp"
#include "jade/sddp_jl_cuts.hpp"
#include "store/cuts.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/seeding.hpp"
#include "workflow/training_run.hpp"

namespace drsddp::workflow {
namespace {

using StartKind = StartingPoint::Kind;

/// Our own cuts stay valid for the same stages and outcomes, under any risk that contains theirs.
void take_own_cuts(const TrainingJob& job, io::SavedRun& run) {
  const std::filesystem::path& folder = job.config.initial_cuts;
  io::SavedPolicy saved = io::read_policy(folder);
  if (saved.record.start != run.record.start) {
    run.state.policy = seed_from_earlier_start(job, saved);
    return;
  }
  std::vector<std::string> misfits = io::differences(saved.record, run.record, io::Fit::inflows);
  for (int stage = 0; misfits.empty() && stage < base::count(run.record.risk); ++stage) {
    if (ambiguity::contains(run.record.risk[stage], saved.record.risk[stage])) continue;
    misfits.push_back(base::concat("they were trained on ", describe_set(saved.record.risk[stage]),
                                   ", which ", describe_set(run.record.risk[stage]),
                                   " is not known to contain"));
  }
  if (!misfits.empty()) {
    throw base::InputError(
        {folder.string()},
        listed("the cuts of training.initial_cuts are not valid for this case", misfits),
        "Start from a policy of the same case at a radius no larger, or from none");
  }
  run.state.policy =
      io::reordered(std::move(saved.policy), saved.record.states(), run.record.states());
  warn_of_corrections(folder, saved.record, job.study_case, job.observer);
  run.record.has_foreign_cuts = saved.record.has_foreign_cuts;
}

void take_foreign_cuts(const TrainingJob& job, io::SavedRun& run) {
  if (job.study_case.settings.inflows.kind != hydro::InflowModel::Kind::independent) {
    throw base::InputError(
        {job.config.initial_cuts.string()},
        "these cuts are for independent inflows, so not valid under inflows.model",
        "Remove training.initial_cuts or inflows.model");
  }
  base::Diagnostics diagnostics;
  run.state.policy = io::read_sddp_jl_cuts(job.config.initial_cuts, job.study_case, diagnostics);
  job.observer.report(diagnostics);
  run.record.has_foreign_cuts = io::count_cuts(run.state.policy) > 0;
}

/// The saved run under the settings now wanted.
StartingPoint going_on(StartKind kind, io::SavedRun run, const TrainingJob& job) {
  io::PolicyRecord wanted = io::record_of(job.study_case);
  warn_of_corrections(job.config.output, run.record, job.study_case, job.observer);
  wanted.model_version = run.record.model_version;
  run.state.policy =
      io::reordered(std::move(run.state.policy), run.record.states(), wanted.states());
  if (run.record.lp_layout != wanted.lp_layout) run.state.warm_start.clear();
  if (run.state.warm_start.empty() && !run.log.empty() && kind != StartKind::enough) {
    job.observer.note(
        {{},
         "the solver's saved state is lost, or is of a system listed in another order",
         "The cuts to come are valid, but may differ from those of an unbroken run"});
  }
  wanted.initial_cuts = run.record.initial_cuts;
  wanted.has_foreign_cuts = run.record.has_foreign_cuts;
  run.record = std::move(wanted);
  return {kind, std::move(run)};
}

void require_resumable(const std::filesystem::path& folder, const io::PolicyRecord& saved,
                       const io::PolicyRecord& wanted) {
  const std::vector<std::string> misfits = io::differences(saved, wanted, io::Fit::method);
  if (misfits.empty()) return;
  throw base::InputError(
      {folder.string()}, listed("the run here has other settings, so it cannot go on", misfits),
      "Restore them, choose another folder with --output, or start again with --force");
}

void require_same_settings(const std::filesystem::path& folder, const io::PolicyRecord& saved,
                           const io::PolicyRecord& wanted) {
  std::vector<std::string> misfits = io::differences(saved, wanted, io::Fit::run);
  if (saved.initial_cuts != wanted.initial_cuts)
    misfits.emplace_back("training: initial_cuts differ");
  if (misfits.empty()) return;
  const bool resumable = io::differences(saved, wanted, io::Fit::method).empty();
  throw base::InputError(
      {folder.string()}, listed("this holds a policy made with other settings", misfits),
      base::concat(resumable ? "Train it further with --resume, replace" : "Replace",
                   " it with --force, or choose another folder with --output"));
}

bool is_enough(const io::RunSummary& summary, bool same_settings, const TrainingJob& job) {
  if (summary.stop_reason == sddp::StopReason::interrupted) return false;
  if (summary.iterations >= job.study_case.settings.training.stop.iterations) return true;
  const bool renewed = job.renew_time_limit && summary.stop_reason == sddp::StopReason::time_limit;
  return same_settings && !renewed;
}

std::optional<StartingPoint> resumed_point(const TrainingJob& job) {
  const std::filesystem::path& folder = job.config.output;
  const io::PolicyRecord wanted = io::record_of(job.study_case);
  if (io::has_checkpoint(folder)) {
    io::SavedRun run = io::read_checkpoint(folder);
    if (!io::checkpoint_has_failed(folder)) require_resumable(folder, run.record, wanted);
    if (io::differences(run.record, wanted, io::Fit::method).empty()) {
      return going_on(StartKind::checkpoint, std::move(run), job);
    }
  }
  if (!io::holds_policy(folder)) return std::nullopt;
  io::SavedRun run = io::read_finished_run(folder);
  require_resumable(folder, run.record, wanted);
  const bool same_settings = io::differences(run.record, wanted, io::Fit::run).empty();
  const bool enough = is_enough(io::read_summary(folder), same_settings, job);
  return going_on(enough ? StartKind::enough : StartKind::policy, std::move(run), job);
}

/// With both flags, a run goes on only if it can end as the one that was asked for.
std::optional<StartingPoint> resumed_point_or_none(const TrainingJob& job) {
  try {
    std::optional<StartingPoint> point = resumed_point(job);
    if (point && base::count(point->run.log) <= job.study_case.settings.training.stop.iterations)
      return point;
  } catch (const base::InputError&) {
    job.observer.note(
        {{job.config.output.string()}, "the run here cannot go on, so it starts again"});
  }
  return std::nullopt;
}

}  // namespace

io::SavedRun fresh_run(const TrainingJob& job) {
  io::SavedRun run{io::record_of(job.study_case)};
  sddp::Policy& policy = run.state.policy;
  if (job.initial_cuts != nullptr) {
    policy = *job.initial_cuts;
  } else if (!job.config.initial_states.empty()) {
    policy = seed_from_states(job, io::read_policy(job.config.initial_states));
  } else if (std::filesystem::is_directory(job.config.initial_cuts)) {
    take_own_cuts(job, run);
  } else if (!job.config.initial_cuts.empty()) {
    take_foreign_cuts(job, run);
  }
  policy.cuts.resize(run.record.risk.size());
  for (std::vector<sddp::Cut>& cuts : policy.cuts) {
    for (sddp::Cut& cut : cuts) cut.iteration = 0;
  }
  if (io::count_cuts(policy) > 0)
    run.record.initial_cuts = io::fingerprint_of(policy, run.record.states());
  return run;
}

StartingPoint find_starting_point(const TrainingJob& job) {
  if (job.resume) {
    std::optional<StartingPoint> point =
        job.force ? resumed_point_or_none(job) : resumed_point(job);
    if (point) return std::move(*point);
  }
  io::SavedRun fresh = fresh_run(job);
  if (job.force) return {StartKind::fresh, std::move(fresh)};

  // An unfinished run with the same settings goes on: starting again would only repeat its work.
  const std::filesystem::path& folder = job.config.output;
  if (io::has_checkpoint(folder) && !io::checkpoint_has_failed(folder)) {
    io::SavedRun run = io::read_checkpoint(folder);
    require_same_settings(folder, run.record, fresh.record);
    return going_on(StartKind::checkpoint, std::move(run), job);
  }
  if (!io::holds_policy(folder)) return {StartKind::fresh, std::move(fresh)};
  require_same_settings(folder, io::read_manifest(folder).record, fresh.record);
  if (io::read_summary(folder).stop_reason != sddp::StopReason::interrupted) {
    warn_of_corrections(folder, fresh.record, job.study_case, job.observer);
    return {StartKind::repeat, std::move(fresh)};
  }
  return going_on(StartKind::policy, io::read_finished_run(folder), job);
}

}  // namespace drsddp::workflow
