#include <algorithm>

#include "ambiguity/measures.hpp"

namespace drsddp::ambiguity {
namespace {

// Weight moves from the cheapest outcomes to the dearest, which share it if they tie.
std::vector<double> worst_in_total_variation_ball(const Set& set, Values nominal, Values costs,
                                                  const Distance& /*distance*/) {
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
    const double taken = std::min(nominal[*cheapest], std::max(0.0, set.radius - moved));
    weights[*cheapest] -= taken;
    moved += taken;
  }
  for (const int i : order) {
    if (costs[i] == most) weights[i] += moved * nominal[i] / dearest_weight;
  }
  return weights;
}

}  // namespace

Definition total_variation() {
  return {"total-variation", worst_in_total_variation_ball,
          [](const Set& set, Values, double least) { return set.radius + kRounding >= 1 - least; }};
}

Definition worst_case() {
  const auto worst = [](const Set&, Values nominal, Values costs, const Distance& distance) {
    return worst_in_total_variation_ball({.radius = kWholeSimplexRadius}, nominal, costs, distance);
  };
  // It is asked for by name, so it needs no warning.
  return {.name = "worst-case",
          .worst = worst,
          .is_worst_case = [](const Set&, Values, double) { return false; },
          .parameters = {},
          .is_neutral = [](const Set&) { return false; }};
}

}  // namespace drsddp::ambiguity
