#include "sddp/rounds.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// Round numbers, so that a round ends where a run is likely to.
constexpr std::array kRoundLengths{200, 100, 50, 25, 20, 10, 4, 2};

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

Rounds::Rounds(const model::MultistageProblem& problem)
    : longest_(has_large_tree(problem) ? kRoundLengths.front() : 1) {}

int Rounds::length_after(int iterations) const {
  constexpr int kIterationsPerLength = 3;
  const int most = std::min(longest_, iterations / kIterationsPerLength);
  for (const int length : kRoundLengths) {
    if (iterations % length == 0 && length <= most) return length;
  }
  return 1;
}

int Rounds::first(int iteration) const {
  int done = 0;
  for (int length = 1; done + length < iteration; length = length_after(done)) {
    // Once a round is of the longest, all later ones are.
    done += length == longest_ ? (iteration - 1 - done) / length * length : length;
  }
  return done + 1;
}

}  // namespace drsddp::sddp
