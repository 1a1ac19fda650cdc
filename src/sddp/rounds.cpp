#include "sddp/rounds.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// Round numbers, so that a series ends where a run is likely to.
constexpr std::array kSeriesLengths{200, 100, 50, 25, 20, 10, 4, 2};

// A narrow round still has a path for each of a few workers.
constexpr int kNarrowLength = 4;

// At least about half of its series, and even so that two workers share it equally.
int wide_length(int series_length) {
  constexpr int kShortestWithNarrowRounds = 10;
  constexpr int kMostNarrowIterations = 50;
  if (series_length < kShortestWithNarrowRounds) return series_length;
  return std::max(series_length / 4 * 2, (series_length - kMostNarrowIterations) / 2 * 2);
}

int distinct_outcomes(const model::Stage& stage) {
  std::set<std::vector<double>> noises;
  for (const model::Outcome& outcome : stage.outcomes) {
    if (outcome.probability > 0) noises.insert(outcome.noise);
  }
  return base::count(noises);
}

}  // namespace

bool has_large_tree(const model::MultistageProblem& problem) {
  constexpr double kMostPathsOfSmallTree = 1e12;
  double paths = 1;
  for (const model::Stage& stage : problem.stages) {
    paths *= distinct_outcomes(stage);
    if (paths > kMostPathsOfSmallTree) return !problem.cyclic;
  }
  return false;
}

Rounds::Rounds(const model::MultistageProblem& problem, int limit_on_iterations)
    : longest_(has_large_tree(problem) ? kSeriesLengths.front() : 1), limit_(limit_on_iterations) {}

int Rounds::length_after(int iterations) const {
  constexpr int kIterationsPerLength = 3;
  const int most = std::min(longest_, iterations / kIterationsPerLength);
  for (const int length : kSeriesLengths) {
    if (iterations % length == 0 && length <= most) return length;
  }
  return 1;
}

Rounds::Series Rounds::series(int iteration) const {
  int done = 0;
  for (int length = 1; done + length < iteration; length = length_after(done)) {
    // Once a series is of the longest, all later ones are.
    done += length == longest_ ? (iteration - 1 - done) / length * length : length;
  }
  return {done + 1, std::min(done + length_after(done), std::max(limit_, iteration))};
}

int Rounds::last(int iteration) const {
  const Series own = series(iteration);
  int end = own.first - 1 + wide_length(own.length());
  while (end < iteration) end += kNarrowLength;
  return std::min(end, own.last);
}

bool Rounds::is_in_wide_round(int iteration) const {
  const Series own = series(iteration);
  return are_pooled() && iteration < own.first + wide_length(own.length());
}

}  // namespace drsddp::sddp
