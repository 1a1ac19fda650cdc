#pragma once

#include <map>
#include <span>
#include <utility>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
#include "sddp/failure.hpp"
#include "sddp/paths.hpp"
#include "sddp/relaxations.hpp"
#include "sddp/rounds.hpp"
#include "sddp/stage_values.hpp"
#include "sddp/trial_points.hpp"
#include "sddp/warm_start.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// The two passes of DR-SDDP. New cuts go to both the approximation and the policy.
class Passes {
 public:
  Passes(Approximation& approximation, Workforce& workforce, const TrainingOptions& options,
         const Rounds& rounds, TrainingState& state);

  /// Does an iteration's share of its round: the forward pass if it is the first, and then an equal
  /// part of the backward pass, which adds a cut to each stage at each path's state.
  void iterate(int iteration);
  bool is_between_rounds() const { return warm_.round.iteration == 0; }
  /// Follows a round's last iteration, once its bound is recorded.
  void end_round();
  /// Adds cuts that were made elsewhere.
  void adopt(const Policy& policy);
  /// The risk-adjusted cost of the first stage, from the initial state.
  double lower_bound();

  WarmStart& warm_start() { return warm_; }
  const std::vector<lp::Basis>& whole_bases() const { return relaxations_.whole_bases(); }

 private:
  /// A trial point and its cut; or else the outcome that has no solution.
  struct ValuedPoint {
    TrialPoint trial;
    model::Plane plane;
    int failed_outcome = -1;
  };
  /// Some of one step's points, valued together so that every worker is busy, and handed out to
  /// the iterations one by one. They depend on no cut that they give.
  struct Batch {
    int step = 0;
    int first = 0;
    std::vector<ValuedPoint> points;
    std::vector<double> weights;  ///< Of their worst cases, added up. Empty if all failed.
  };

  void start_round(int iteration);
  bool take_up_round(int iteration);
  std::vector<Path> feasible_paths(int first, int last);
  bool cuts_just_where_it_is(int path) const;
  std::vector<TrialPoint> trial_points(int step) const;
  std::vector<OutcomeValues> values_at(int step, int first, std::span<const StartedState> states);
  Batch value_batch(int step, int first);
  void take_cut(int iteration, int step, int index);
  void add_cut(int step, Cut cut);
  void exclude_state(int iteration, int step, const std::vector<double>& state, int outcome);

  Approximation& approximation_;
  Workforce& workforce_;
  const TrainingOptions& options_;
  const Rounds& rounds_;
  Policy& policy_;
  WarmStart warm_;
  Relaxations relaxations_;
  std::vector<Path> paths_;  ///< Of the unfinished round.
  Batch batch_;
  /// By stage and index of a feasibility cut, the infeasible stage that it goes back to.
  std::map<std::pair<int, int>, Failure> root_causes_;
};

}  // namespace drsddp::sddp
