#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "support/plain_lp.hpp"

/// Each ambiguity set solved from its definition, slowly, by other means than the product's.
namespace drsddp::testing {

using Numbers = std::vector<double>;

/// The projection of q + step * z onto the simplex of the outcomes with q > 0.
inline Numbers project_onto_simplex(const Numbers& q, const Numbers& z, double step) {
  double top = -HUGE_VAL;
  for (std::size_t i = 0; i < q.size(); ++i) top = q[i] > 0 ? std::max(top, z[i]) : top;
  Numbers p(q.size());
  double low = -1;
  double high = 1;
  for (int halving = 0; halving < 55; ++halving) {
    const double level = (low + high) / 2;
    double total = 0;
    for (std::size_t i = 0; i < q.size(); ++i) {
      p[i] = q[i] > 0 ? std::max(0.0, q[i] + step * (z[i] - top) - level) : 0;
      total += p[i];
    }
    (total > 1 ? low : high) = level;
  }
  return p;
}

inline double distance_between(const Numbers& a, const Numbers& b) {
  double squares = 0;
  for (std::size_t i = 0; i < a.size(); ++i) squares += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(squares);
}

inline Numbers euclidean_by_bisection(const Numbers& q, const Numbers& z, double radius) {
  double low = -100;
  double high = 100;
  for (int halving = 0; halving < 55; ++halving) {
    const double middle = (low + high) / 2;
    const bool inside =
        distance_between(project_onto_simplex(q, z, std::exp2(middle)), q) <= radius;
    (inside ? low : high) = middle;
  }
  return project_onto_simplex(q, z, std::exp2(low));
}

/// The polyhedral sets. `fixed`, if given, pins p, to test whether it is in the set at all.
inline std::optional<Numbers> polyhedral_by_lp(const ambiguity::Set& set, const Numbers& q,
                                               const Numbers& z, const Numbers& distances,
                                               const Numbers* fixed = nullptr) {
  using ambiguity::Measure;
  const int m = static_cast<int>(q.size());
  PlainLp lp;
  PlainLp::Terms total;
  PlainLp::Terms budget;
  for (int i = 0; i < m; ++i) total[lp.add_column(0, q[i] > 0 ? 1 : 0, -z[i])] = 1;
  lp.add_row(1, 1, total);
  std::vector<PlainLp::Terms> arriving(m);
  for (int i = 0; i < m; ++i) {
    if (fixed != nullptr) lp.add_row((*fixed)[i] - 1e-12, (*fixed)[i] + 1e-12, {{i, 1}});
    if (set.measure == Measure::cvar) {
      const double mean_part = (1 - set.weight) * q[i];
      lp.add_row(mean_part, mean_part + set.weight * q[i] / set.tail, {{i, 1}});
    } else if (set.measure == Measure::total_variation) {
      const int change = lp.add_column(0, 1, 0);
      lp.add_row(q[i], HUGE_VAL, {{change, 1}, {i, 1}});
      lp.add_row(-q[i], HUGE_VAL, {{change, 1}, {i, -1}});
      budget[change] = 0.5;
    } else if (set.measure == Measure::wasserstein) {
      PlainLp::Terms leaving;
      for (int j = 0; j < m; ++j) {
        const int flow = lp.add_column(0, 1, 0);
        leaving[flow] = arriving[j][flow] = 1;
        budget[flow] = distances[i * m + j];
      }
      lp.add_row(q[i], q[i], leaving);
    }
  }
  for (int j = 0; j < m && set.measure == Measure::wasserstein; ++j) {
    arriving[j][j] = -1;
    lp.add_row(0, 0, arriving[j]);
  }
  if (!budget.empty()) lp.add_row(-HUGE_VAL, set.radius, budget);
  if (!lp.minimise()) return std::nullopt;
  Numbers p(m);
  for (int i = 0; i < m; ++i) p[i] = lp.value(i);
  return p;
}

inline Numbers oracle_weights(const ambiguity::Set& set, const Numbers& q, const Numbers& z,
                              const Numbers& distances) {
  if (set.measure == ambiguity::Measure::euclidean) return euclidean_by_bisection(q, z, set.radius);
  return polyhedral_by_lp(set, q, z, distances).value_or(Numbers{});
}

}  // namespace drsddp::testing
