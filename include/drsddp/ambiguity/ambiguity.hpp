#pragma once

#include <functional>
#include <span>
#include <vector>

namespace drsddp::ambiguity {

enum class Measure { euclidean, cvar, wasserstein, total_variation, worst_case };

/// The distributions that a plan must guard against, around the nominal weights q.
struct Set {
  Measure measure = Measure::euclidean;
  /// euclidean: ||p - q||_2 <= radius. total_variation: at most `radius` of probability moves.
  /// wasserstein: probability moved times distance is at most `radius`.
  double radius = 0;
  /// cvar: (1 - weight) * mean + weight * the mean over the worst share `tail` of the probability.
  double weight = 0;
  double tail = 1;
  bool operator==(const Set&) const = default;
};

/// The p in `set` that maximises p . costs. Outcomes of nominal weight 0 keep weight 0.
/// `distances` is the row-major matrix from `outcome_distances`; only wasserstein reads it.
std::vector<double> worst_case_weights(const Set& set, std::span<const double> nominal,
                                       std::span<const double> costs,
                                       std::span<const double> distances = {});

/// Between two outcomes, by index.
using Distance = std::function<double(int from, int to)>;

/// The same, with no matrix, which for many outcomes would fill the memory.
std::vector<double> worst_case_weights_by(const Set& set, std::span<const double> nominal,
                                          std::span<const double> costs, const Distance& distance);

/// The entries of `outcome_distances`, worked out when asked for. The points' values must outlive
/// it.
Distance distance_between(std::vector<std::span<const double>> points);

/// Euclidean distances between the points, as shares of the largest, so that a Wasserstein radius
/// has no unit and radius 1 is the worst case.
std::vector<double> outcome_distances(std::span<const std::vector<double>> points);

/// Whether the set holds the nominal distribution alone.
bool is_risk_neutral(const Set& set);

/// Whether `outer` is known to contain `inner`, so that cuts trained on `inner` hold for `outer`.
bool contains(const Set& outer, const Set& inner);

/// Throws base::InputError if a parameter is out of range.
void check(const Set& set);

}  // namespace drsddp::ambiguity
