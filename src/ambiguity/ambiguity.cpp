#include "drsddp/ambiguity/ambiguity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::ambiguity {

std::vector<int> dearest_first(Values costs) {
  std::vector<int> order(costs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [costs](int a, int b) { return costs[a] > costs[b]; });
  return order;
}

std::vector<double> worst_case_weights_by(const Set& set, Values nominal, Values costs,
                                          const Distance& distance) {
  if (is_risk_neutral(set)) return {nominal.begin(), nominal.end()};
  const auto reweight = definition_of(set.measure).worst;
  const int size = base::count(nominal);
  if (base::count(costs) != size) throw std::invalid_argument("weights and costs differ in size");
  std::vector<int> possible;
  for (int i = 0; i < size; ++i) {
    if (nominal[i] > 0) possible.push_back(i);
  }
  if (base::count(possible) == size) return reweight(set, nominal, costs, distance);

  std::vector<double> kept_nominal;
  std::vector<double> kept_costs;
  for (const int i : possible) {
    kept_nominal.push_back(nominal[i]);
    kept_costs.push_back(costs[i]);
  }
  const std::vector<double> kept = reweight(set, kept_nominal, kept_costs, [&](int from, int to) {
    return distance(possible[from], possible[to]);
  });
  std::vector<double> weights(size, 0.0);
  for (int k = 0; k < base::count(possible); ++k) weights[possible[k]] = kept[k];
  return weights;
}

std::vector<double> worst_case_weights(const Set& set, Values nominal, Values costs,
                                       Values distances) {
  const std::size_t size = nominal.size();
  return worst_case_weights_by(set, nominal, costs, [=](int from, int to) {
    if (distances.size() != size * size) throw std::invalid_argument("too few or many distances");
    return distances[from * size + to];
  });
}

Distance distance_between(std::vector<Values> points) {
  const auto squared = [](Values a, Values b) {
    double squares = 0;
    for (std::size_t k = 0; k < a.size(); ++k) squares += (a[k] - b[k]) * (a[k] - b[k]);
    return squares;
  };
  double largest = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) largest = std::max(largest, squared(points[i], points[j]));
  }
  return [squared, all = std::move(points), unit = largest > 0 ? std::sqrt(largest) : 1](
             int from, int to) { return std::sqrt(squared(all[from], all[to])) / unit; };
}

std::vector<double> outcome_distances(std::span<const std::vector<double>> points) {
  const Distance distance = distance_between({points.begin(), points.end()});
  std::vector<double> distances;
  distances.reserve(points.size() * points.size());
  for (int from = 0; from < base::count(points); ++from) {
    for (int to = 0; to < base::count(points); ++to) distances.push_back(distance(from, to));
  }
  return distances;
}

bool is_risk_neutral(const Set& set) { return definition_of(set.measure).is_neutral(set); }

bool contains(const Set& outer, const Set& inner) {
  if (is_risk_neutral(inner) || outer.measure == Measure::worst_case) return true;
  return outer.measure == inner.measure && definition_of(outer.measure).contains(outer, inner);
}

void check(const Set& set) {
  if (set.radius >= 0 && set.weight >= 0 && set.weight <= 1 && set.tail > 0 && set.tail <= 1)
    return;
  throw base::InputError({}, "a parameter of the ambiguity set is out of range",
                         "Give a radius of 0 or more, a weight in [0, 1] and a tail in (0, 1]");
}

}  // namespace drsddp::ambiguity
