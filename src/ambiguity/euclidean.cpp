#include <algorithm>
#include <cmath>
#include <numeric>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"

namespace drsddp::ambiguity {
namespace {

// Costs on the support, less their mean, as shares of their range. Measuring from the largest first
// keeps ties exact and small differences between large costs intact.
std::vector<double> centred_costs(Values costs, const std::vector<int>& support) {
  std::vector<double> centred;
  centred.reserve(support.size());
  for (const int i : support) centred.push_back(costs[i]);
  const auto [least, most] = std::ranges::minmax(centred);
  double total = 0;
  for (double& cost : centred) {
    cost = most > least ? (cost - most) / (most - least) : 0;
    total += cost;
  }
  for (double& cost : centred) cost -= total / base::count(support);
  return centred;
}

// The optimum is the projection of nominal + step * costs onto the simplex, at the largest step
// that stays in the ball. Along that path weights reach zero one at a time and stay there, and
// between such points the path is straight (Philpott, de Matos and Kapelevich 2018, Lemma 4).
// Where several weights are optimal, these are the nearest to the nominal ones.
std::vector<double> worst_in_euclidean_ball(const Set& set, Values nominal, Values costs,
                                            const Distance& /*distance*/) {
  const double radius = std::min(set.radius, kWholeSimplexRadius);
  std::vector<int> support(nominal.size());
  std::iota(support.begin(), support.end(), 0);
  double dropped_weight = 0;
  double dropped_squares = 0;
  while (true) {
    const std::vector<double> direction = centred_costs(costs, support);
    const double share = dropped_weight / base::count(support);
    const double room = std::max(0.0, radius * radius - dropped_squares - dropped_weight * share);
    const double squared_length =
        std::inner_product(direction.begin(), direction.end(), direction.begin(), 0.0);
    double step = squared_length > 0 ? std::sqrt(room / squared_length) : 0;

    int first_to_vanish = -1;
    for (int k = 0; k < base::count(support); ++k) {
      const double start = nominal[support[k]] + share;
      if (direction[k] < 0 && start + step * direction[k] < 0) {
        step = -start / direction[k];
        first_to_vanish = k;
      }
    }
    if (first_to_vanish < 0) {
      std::vector<double> weights(nominal.size(), 0.0);
      for (int k = 0; k < base::count(support); ++k) {
        weights[support[k]] = nominal[support[k]] + share + step * direction[k];
      }
      return weights;
    }
    const double dropped = nominal[support[first_to_vanish]];
    dropped_weight += dropped;
    dropped_squares += dropped * dropped;
    support.erase(support.begin() + first_to_vanish);
  }
}

bool ball_reaches_every_corner(const Set& set, Values nominal, double least) {
  const double squares = std::inner_product(nominal.begin(), nominal.end(), nominal.begin(), 0.0);
  return set.radius + kRounding >= std::sqrt(squares + 1 - 2 * least);
}

}  // namespace

Definition euclidean() { return {"euclidean", worst_in_euclidean_ball, ball_reaches_every_corner}; }

}  // namespace drsddp::ambiguity
