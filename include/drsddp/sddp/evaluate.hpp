#pragma once

#include <optional>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::sddp {

/// A state at the start of a stage, before its outcome is seen.
struct StatePoint {
  int stage = 0;
  std::vector<double> incoming_state;
  bool opening = false;  ///< The first visit to stage 0, which uses the opening outcomes if any.
  /// At a kink, the slopes are those towards more of this state, or else of all together.
  std::optional<int> rising_state = {};
};

/// The risk-adjusted cost from a point on, in that stage's money.
struct Valuation {
  double cost = 0;
  std::vector<double> slopes;   ///< Of `cost`, by state.
  std::vector<double> weights;  ///< The worst-case distribution, by outcome.
};

/// Solves the stage for all its outcomes at each point, with the policy's cuts for what follows.
/// A point from which some outcome is infeasible has no valuation.
std::vector<std::optional<Valuation>> evaluate(const model::MultistageProblem& problem,
                                               const Policy& policy, const Risk& risk,
                                               std::span<const StatePoint> points,
                                               const SolverOptions& solver = {});

}  // namespace drsddp::sddp
