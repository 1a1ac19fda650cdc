#include <algorithm>

#include "ambiguity/measures.hpp"

namespace drsddp::ambiguity {
namespace {

std::vector<double> worst_in_mean_cvar(const Set& set, Values nominal, Values costs,
                                       const Distance& /*distance*/) {
  std::vector<double> weights(nominal.size());
  double tail_left = set.tail;
  for (const int i : dearest_first(costs)) {
    const double in_tail = std::min(nominal[i], tail_left);
    tail_left -= in_tail;
    weights[i] = (1 - set.weight) * nominal[i] + set.weight * in_tail / set.tail;
  }
  return weights;
}

}  // namespace

Definition mean_cvar() {
  return {.name = "cvar",
          .worst = worst_in_mean_cvar,
          .is_worst_case =
              [](const Set& set, Values, double least) {
                return set.weight == 1 && set.tail <= least + kRounding;
              },
          .parameters = {kWeight, kTail},
          .is_neutral = [](const Set& set) { return set.weight == 0 || set.tail == 1; },
          .contains =
              [](const Set& outer, const Set& inner) {
                return outer.weight >= inner.weight && outer.tail <= inner.tail;
              },
          .extreme_cause = "The tail is so small",
          .extreme_remedy = "Try a larger risk.tail, or a risk.weight below 1",
          .unused_radius_remedy = "Remove it; CVaR is set by risk.weight and risk.tail"};
}

}  // namespace drsddp::ambiguity
