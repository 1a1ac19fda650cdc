#pragma once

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
