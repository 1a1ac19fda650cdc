#pragma once

#include <vector>

#include "sddp/approximation.hpp"

namespace drsddp::sddp {

/// A state, and a cost that is at least the true cost-to-go from it.
struct ValuedPoint {
  std::vector<double> state;
  double cost = 0;
};

/// A stage's LP with the cost-to-go replaced by the lower convex hull of `points`, which lies above
/// it because it is convex. The state may also exceed the hull at the next stage's surplus cost.
StageLp inner_lp(const Approximation& approximation, int stage,
                 const std::vector<ValuedPoint>& points);

/// The stage's proven limit on the cost of more incoming state, or kUnlimited.
double surplus_cost(const model::Stage& stage, int state);

}  // namespace drsddp::sddp
