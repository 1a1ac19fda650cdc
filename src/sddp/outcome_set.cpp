#include "sddp/outcome_set.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// A change in a large river turns more of a basis than one in a small river, but far less than in
// proportion. So each noise value counts by the root of its spread.
std::vector<double> noise_weights(const std::vector<model::Outcome>& outcomes,
                                  const std::vector<int>& used) {
  std::vector<double> weights;
  for (std::size_t k = 0; k < outcomes.front().noise.size(); ++k) {
    double mean = 0;
    for (const int i : used) mean += outcomes[i].noise[k] / base::count(used);
    double spread = 0;
    for (const int i : used) spread += std::abs(outcomes[i].noise[k] - mean);
    weights.push_back(spread > 0 ? 1 / std::sqrt(spread) : 0);
  }
  return weights;
}

// A short open path: outcomes by total noise, then improved by reversing stretches (2-opt).
std::vector<int> short_tour(const std::vector<model::Outcome>& outcomes) {
  constexpr int kMostPasses = 8;
  constexpr int kLongestReversal = 64;
  std::vector<int> tour;
  for (int i = 0; i < base::count(outcomes); ++i) {
    if (outcomes[i].probability > 0) tour.push_back(i);
  }
  std::ranges::stable_sort(tour, {}, [&](int i) {
    return std::accumulate(outcomes[i].noise.begin(), outcomes[i].noise.end(), 0.0);
  });
  const int size = base::count(tour);
  const std::vector<double> weights = noise_weights(outcomes, tour);
  const auto gap = [&](int a, int b) {
    if (a < 0 || b >= size) return 0.0;
    const std::vector<double>& from = outcomes[tour[a]].noise;
    const std::vector<double>& to = outcomes[tour[b]].noise;
    double sum = 0;
    for (std::size_t k = 0; k < from.size(); ++k) sum += weights[k] * std::abs(from[k] - to[k]);
    return sum;
  };
  bool improved = true;
  for (int pass = 0; pass < kMostPasses && improved; ++pass) {
    improved = false;
    for (int first = 0; first < size; ++first) {
      for (int last = first + 1; last < std::min(size, first + kLongestReversal); ++last) {
        if (gap(first - 1, last) + gap(first, last + 1) <
            gap(first - 1, first) + gap(last, last + 1)) {
          std::reverse(tour.begin() + first, tour.begin() + last + 1);
          improved = true;
        }
      }
    }
  }
  return tour;
}

}  // namespace

OutcomeSet::OutcomeSet(const std::vector<model::Outcome>& outcomes, const ambiguity::Set& ambiguity)
    : outcomes_(&outcomes), ambiguity_(ambiguity), tour_(short_tour(outcomes)) {
  ambiguity::check(ambiguity);
  for (const model::Outcome& outcome : outcomes) nominal_.push_back(outcome.probability);
  if (!definition_of(ambiguity.measure).reads_distances) return;
  // An outcome that is left out must not stretch the scale of distances.
  std::vector<std::span<const double>> points;
  points.reserve(outcomes.size());
  for (const model::Outcome& outcome : outcomes) {
    points.emplace_back((outcome.probability > 0 ? outcome : outcomes[tour_.front()]).noise);
  }
  distance_ = ambiguity::distance_between(std::move(points));
}

int OutcomeSet::chain_count(int wanted) const {
  constexpr int kOutcomesPerPair = 16;
  const int outcomes = base::count(tour_);
  const int chains =
      wanted > 0 ? wanted : 2 * ((outcomes + kOutcomesPerPair - 1) / kOutcomesPerPair);
  return std::min(chains, outcomes);
}

std::span<const int> OutcomeSet::chain(int index, int chains) const {
  const std::size_t first = tour_.size() * index / chains;
  return tour().subspan(first, tour_.size() * (index + 1) / chains - first);
}

}  // namespace drsddp::sddp
