#pragma once

#include <memory>
#include <span>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
#include "sddp/paths.hpp"
#include "sddp/rounds.hpp"
#include "sddp/warm_start.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// Decides how much of the problem the passes solve. Early cuts are soon buried, so they come from
/// two cheaper relaxations: merged constraints (merged_stage.hpp) and groups of outcomes
/// (stage_values.hpp). Both give valid cuts, and both end, so training converges as it would
/// without them.
///
/// The first iteration is exact, and meets any stage that can never be solved. Small trees, cycles
/// and problems that need feasibility cuts are not relaxed.
class Relaxations {
 public:
  /// Goes on with the merged problem if `warm` was left on it. All arguments must outlive this.
  Relaxations(Approximation& whole, const TrainingOptions& options, const Rounds& rounds,
              const TrainingState& state, WarmStart& warm);

  /// What the passes solve. The steering's bases are its own.
  const Approximation& approximation() const { return merged_ ? merged_->approximation : whole_; }
  /// A basis for each stage of the whole problem.
  const std::vector<lp::Basis>& whole_bases() const {
    return merged_ ? warm_.whole_bases : warm_.steering.bases;
  }
  /// How many of a stage's outcomes to solve for each cut of the round that is under way.
  int groups(int outcomes) const;

  /// After a round, given its paths. At the end of a series it may take up the merged problem, or
  /// leave it.
  void review(std::span<const Path> paths, Workforce& workforce);
  /// Between rounds. False if the problem was whole already.
  bool stop_merging();

  void add_cut(int stage, const Cut& cut);
  void arrange_cuts(int stage);

 private:
  struct Merged {
    Merged(model::MultistageProblem merged, const TrainingOptions& options, const Policy& policy)
        : problem(std::move(merged)),
          approximation(problem, options.risk, policy, options.solver.threads) {}
    model::MultistageProblem problem;
    Approximation approximation;
  };

  bool may_relax() const;
  bool merge();
  double cost_of_merging(std::span<const Path> paths, Workforce& workforce);

  Approximation& whole_;
  const TrainingOptions& options_;
  const Rounds& rounds_;
  const TrainingState& state_;
  WarmStart& warm_;
  bool suits_problem_;
  std::unique_ptr<Merged> merged_;
};

}  // namespace drsddp::sddp
