#include <algorithm>

#include "ambiguity/sets.hpp"

namespace drsddp::ambiguity {

std::vector<double> worst_in_mean_cvar(Values nominal, Values costs, double weight, double tail) {
  std::vector<double> weights(nominal.size());
  double tail_left = tail;
  for (const int i : dearest_first(costs)) {
    const double in_tail = std::min(nominal[i], tail_left);
    tail_left -= in_tail;
    weights[i] = (1 - weight) * nominal[i] + weight * in_tail / tail;
  }
  return weights;
}

}  // namespace drsddp::ambiguity
