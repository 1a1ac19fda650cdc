#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
#include "sddp/failure.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/paths.hpp"
#include "sddp/rounds.hpp"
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
  bool is_between_rounds() const { return paths_.empty(); }
  /// Adds cuts that were made elsewhere.
  void adopt(const Policy& policy);
  /// The risk-adjusted cost of the first stage, from the initial state.
  double lower_bound();

  const WarmStart& warm_start() const { return warm_; }

 private:
  void start_round(int iteration);
  bool take_up_round(int iteration);
  std::vector<Path> feasible_paths(int iteration);
  void cut_stage(int iteration, int step, std::span<const Path> paths);
  std::vector<OutcomeValues> solve_stage(int step, std::span<const std::vector<double>> states,
                                         std::span<const lp::Basis* const> bases, int chains);
  void add_cut(int step, Cut cut);
  void exclude_state(int iteration, int step, const std::vector<double>& state, int outcome);

  Approximation& approximation_;
  Workforce& workforce_;
  const TrainingOptions& options_;
  const Rounds& rounds_;
  Policy& policy_;
  WarmStart warm_;
  std::vector<Path> paths_;  ///< Of the unfinished round.
  /// By stage and index of a feasibility cut, the infeasible stage that it goes back to.
  std::map<std::pair<int, int>, Failure> root_causes_;
};

}  // namespace drsddp::sddp
