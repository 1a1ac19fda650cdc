#pragma once

#include <vector>

namespace drsddp::model {

/// The decisions of one visit to a stage. Everything is in the problem's own units and in the
/// money of that stage; multiply by `present_value` for the money of the first stage.
struct StageSolution {
  int stage = 0;
  std::vector<double> noise;
  std::vector<double> incoming_state;
  std::vector<double> outgoing_state;
  std::vector<double> variables;
  /// By constraint: the rise in cost, now and later, per unit that both its limits are raised. At
  /// a kink, these are the rates with every one-sided constraint a little looser.
  std::vector<double> duals;
  double cost = 0;         ///< Of the variables.
  double future_cost = 0;  ///< The policy's cost-to-go, or the final cost, at the stage's discount.
  double present_value = 1;
  /// By state: the rise in cost, now and later, from one more unit of it coming in.
  std::vector<double> incoming_slopes = {};
  /// If a simulation's further constraints changed the decision: the one that they replaced.
  std::vector<StageSolution> overruled = {};
};

}  // namespace drsddp::model
