#include <algorithm>
#include <limits>
#include <queue>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"

namespace drsddp::ambiguity {
namespace {

// The weight that began on `source` goes on from one outcome to a dearer one.
struct Move {
  double gain_per_distance = 0;
  int source = 0;
  int from = 0;
  int to = 0;
  auto operator<=>(const Move&) const = default;
};

// The steepest such move; its gain is 0 if nothing is dearer.
Move best_move(int source, int from, Values costs, const Distance& distance) {
  const int size = base::count(costs);
  const double so_far = distance(source, from);
  Move best{0, source, from, from};
  for (int to = 0; to < size; ++to) {
    if (costs[to] <= costs[from]) continue;
    const double further = distance(source, to) - so_far;
    const double gain =
        further > 0 ? (costs[to] - costs[from]) / further : std::numeric_limits<double>::infinity();
    if (gain > best.gain_per_distance) best = {gain, source, from, to};
  }
  return best;
}

// Each outcome's gain is concave in the distance spent on it, so spending the radius on the
// steepest move first is optimal, as in a fractional knapsack.
std::vector<double> worst_in_wasserstein_ball(const Set& set, Values nominal, Values costs,
                                              const Distance& distance) {
  const int size = base::count(costs);
  std::vector<double> weights(nominal.begin(), nominal.end());
  std::priority_queue<Move> moves;
  for (int i = 0; i < size; ++i) moves.push(best_move(i, i, costs, distance));
  double budget = std::min(set.radius, kWholeSimplexRadius);
  while (budget > 0 && moves.top().gain_per_distance > 0) {
    const Move move = moves.top();
    moves.pop();
    const double price =
        nominal[move.source] * (distance(move.source, move.to) - distance(move.source, move.from));
    const double moved = nominal[move.source] * (price > budget ? budget / price : 1);
    weights[move.from] = std::max(0.0, weights[move.from] - moved);
    weights[move.to] += moved;
    budget -= price;
    moves.push(best_move(move.source, move.to, costs, distance));
  }
  return weights;
}

}  // namespace

Definition wasserstein() {
  return {.name = "wasserstein",
          .worst = worst_in_wasserstein_ball,
          .is_worst_case = [](const Set& set, Values, double) { return set.radius >= 1; },
          .reads_distances = true};
}

}  // namespace drsddp::ambiguity
