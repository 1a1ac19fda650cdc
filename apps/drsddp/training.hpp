#pragma once

#include <optional>
#include <string>

#include "drsddp/sddp/policy.hpp"
#include "store/summary.hpp"
#include "study/case.hpp"
#include "yaml/config.hpp"

namespace drsddp::app {

class Team;

struct TrainingRequest {
  bool resume = false;  ///< Go on from the folder's run, if it has one; finished, it may be enough.
  bool force = false;   ///< Start again where the folder holds a run that would be refused.
  /// Replaces `training.initial_cuts` in a new run. The caller vouches that the cuts are valid.
  std::optional<sddp::Policy> initial_cuts;
  /// If given, progress is one status line that starts with this, and not a table.
  std::string label;
  /// Whether `resume` gives a run that ended at its time limit that much time again.
  bool renew_time_limit = false;
  Team* team = nullptr;  ///< Other processes that share the work.
};

struct TrainedPolicy {
  sddp::Policy policy;
  io::RunSummary summary;
};

/// Trains the case, with checkpoints, and saves the policy in `config.output`, which the caller has
/// locked. The settings are the case's, not the config's. After Ctrl-C or SIGTERM it saves the
/// policy and throws Interrupted. A base::SolveError's LP is saved in the folder.
TrainedPolicy train_into_folder(const io::Config& config, const study::Case& study_case,
                                const TrainingRequest& request);

}  // namespace drsddp::app
