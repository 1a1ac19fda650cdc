#include <algorithm>

#include "ambiguity/sets.hpp"

namespace drsddp::ambiguity {

// Weight moves from the cheapest outcomes to the dearest, which share it if they tie.
std::vector<double> worst_in_total_variation_ball(Values nominal, Values costs, double radius) {
  const std::vector<int> order = dearest_first(costs);
  const double most = costs[order.front()];
  std::vector<double> weights(nominal.begin(), nominal.end());
  double moved = 0;
  double dearest_weight = 0;
  for (auto cheapest = order.rbegin(); cheapest != order.rend(); ++cheapest) {
    if (costs[*cheapest] == most) {
      dearest_weight += nominal[*cheapest];
      continue;
    }
    const double taken = std::min(nominal[*cheapest], std::max(0.0, radius - moved));
    weights[*cheapest] -= taken;
    moved += taken;
  }
  for (const int i : order) {
    if (costs[i] == most) weights[i] += moved * nominal[i] / dearest_weight;
  }
  return weights;
}

}  // namespace drsddp::ambiguity
