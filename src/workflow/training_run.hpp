#pragma once

#include "store/checkpoint.hpp"
#include "workflow/workflow.hpp"

/// Training one policy in a folder.
namespace drsddp::workflow {

/// The first process's hold on its assistants, if it has any. They wait until `train` is called or
/// this object ends, so a failure before training leaves none hanging.
class Team {
 public:
  explicit Team(Processes* processes) : processes_(processes) {}
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  int size() const { return processes_ != nullptr ? processes_->size() : 1; }

  /// sddp::train, at most once. Throws base::InputError if an assistant read another case.
  sddp::TrainingResult train(const study::Case& study_case, sddp::TrainingOptions options,
                             sddp::TrainingState start);

 private:
  Processes* processes_;
  bool called_ = false;
};

/// The bracket of Observer::on_saving_work.
class SavingWork {
 public:
  explicit SavingWork(Observer& observer) : observer_(observer) { observer.on_saving_work(true); }
  SavingWork(const SavingWork&) = delete;
  SavingWork& operator=(const SavingWork&) = delete;
  ~SavingWork() { observer_.on_saving_work(false); }

 private:
  Observer& observer_;
};

struct TrainingJob {
  const io::Config& config;  ///< For its paths. The caller has locked the output folder.
  const study::Case& study_case;
  Observer& observer;
  bool resume = false;
  bool force = false;
  /// Whether `resume` gives a run that ended at its time limit that much time again.
  bool renew_time_limit = false;
  std::string label;  ///< Names one policy of several.
  /// Replaces `training.initial_cuts` in a new run. The caller vouches that the cuts are valid.
  const sddp::Policy* initial_cuts = nullptr;
  bool is_scratch = false;  ///< The folder is not for the user, so no message names it.
  std::vector<inflows::FitStatistic> inflow_fit;  ///< Of the case, to save beside its policy.
  Team* team = nullptr;
  bool only_checks = false;  ///< No training follows, so no cut need be made.
};

struct StartingPoint {
  enum class Kind {
    fresh,
    repeat,      ///< Fresh, over a finished policy with the same settings.
    checkpoint,  ///< A run that was killed.
    policy,      ///< A saved policy, to be trained further.
    enough       ///< A saved policy that already is what was asked for.
  };
  Kind kind = Kind::fresh;
  io::SavedRun run;  ///< With the case's record, and its order of reservoirs.
};

/// A run of no iterations, with the job's initial cuts.
io::SavedRun fresh_run(const TrainingJob& job);

/// Where training begins, given what the output folder holds. Writes nothing. Throws
/// base::InputError where it would lose a run with other settings, or go on with one.
StartingPoint find_starting_point(const TrainingJob& job);

/// Trains with checkpoints and saves the policy. After a stop it saves, then throws Interrupted.
TrainedPolicy train_into_folder(const TrainingJob& job);

/// Differs between runs that could give other cuts.
std::string fingerprint_of_run(const io::PolicyRecord& record);

/// A few lines on the case, and on where its training starts.
std::string training_heading(const study::Case& study_case, const io::SavedRun& start,
                             int processes);

}  // namespace drsddp::workflow
