#include "sddp/rounds.hpp"

#include <algorithm>
#include <array>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

constexpr int kSingleIterations = 100;
// A round is at most stages / kStagesPerWhole of the iterations before it, and at most half.
constexpr int kStagesPerWhole = 300;
// On a short horizon, wider rounds close the gap no sooner and leave a less steady policy.
constexpr int kMostStagesOfShortHorizon = 60;
constexpr int kLongestOnShortHorizon = 5;
// Round numbers, so that a round ends where a run is likely to.
constexpr std::array kRoundLengths{10000, 5000, 2000, 1000, 500, 200, 100, 50, 25, 10, 5, 2};

}  // namespace

// A cycle needs its passes, as each carries the cost-to-go only once round.
Rounds::Rounds(const model::MultistageProblem& problem)
    : iterations_per_length_(
          problem.cyclic ? 0 : std::max(2, kStagesPerWhole / base::count(problem.stages))),
      longest_(base::count(problem.stages) <= kMostStagesOfShortHorizon ? kLongestOnShortHorizon
                                                                        : kRoundLengths.front()) {}

int Rounds::length_after(int iterations) const {
  if (iterations < kSingleIterations || iterations_per_length_ == 0) return 1;
  const int most = std::min(longest_, iterations / iterations_per_length_);
  for (const int length : kRoundLengths) {
    if (iterations % length == 0 && length <= most) return length;
  }
  return 1;
}

int Rounds::first(int iteration) const {
  if (iteration <= kSingleIterations || iterations_per_length_ == 0) return iteration;
  int done = kSingleIterations;
  for (int length = length_after(done); done + length < iteration; length = length_after(done)) {
    // Once a round is of the longest, all later ones are.
    done += length == longest_ ? (iteration - 1 - done) / length * length : length;
  }
  return done + 1;
}

}  // namespace drsddp::sddp
