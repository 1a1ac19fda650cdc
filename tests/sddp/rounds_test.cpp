#include "sddp/rounds.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "base/bytes.hpp"
#include "sddp/small_problems.hpp"
#include "sddp/stopping.hpp"
#include "sddp/warm_start.hpp"

namespace drsddp::sddp {
namespace {

model::MultistageProblem with_stages(int stages) {
  return testing::lake_problem(50, std::vector(stages, testing::lake_stage(10, 1, {5})));
}

TEST(Rounds, CoverEveryIterationOnceAndEndAtRoundNumbers) {
  for (const int stages : {1, 5, 24, 52, 120, 520}) {
    const Rounds rounds(with_stages(stages));
    for (int first = 1; first < 50'000; first = rounds.last(first) + 1) {
      ASSERT_EQ(rounds.first(first), first);
      ASSERT_EQ(rounds.first(rounds.last(first)), first);
      ASSERT_LE(rounds.length(first), first <= 100 ? 1 : stages <= 60 ? 5 : first / 2);
    }
    for (const int end : {100, 150, 200, 400, 1000, 2000, 10'000})
      EXPECT_TRUE(rounds.ends_one(end)) << end;
    EXPECT_GT(rounds.length(1000), 1);
  }
  model::MultistageProblem cycle = with_stages(52);
  cycle.cyclic = true;
  EXPECT_EQ(Rounds(cycle).length(1000), 1);
}

// With 120 stages, iterations 101 to 150 are one round, and 151 to 200 the next.
TEST(Rounds, ABoundThatWaitsForItsRoundHasNotStalled) {
  const Rounds rounds(with_stages(120));
  const StoppingRules rules{.iterations = 1000, .stall_iterations = 10};
  std::vector<double> bounds;
  for (int iteration = 1; iteration <= 200; ++iteration) {
    bounds.push_back(iteration < 150 ? std::min(iteration, 100) : 150);
    EXPECT_EQ(reason_from_progress(rules, rounds, bounds, {}).has_value(), iteration == 200)
        << iteration;
  }
}

// 30 stages have rounds of 5 from iteration 101.
TEST(RoundsThreads, AreTheSameHoweverTheyAreSharedOrBrokenOff) {
  const model::MultistageProblem problem =
      testing::with_memory(testing::random_problem(8, 2, 30, 2), 8, 1);
  TrainingOptions options = testing::quick_options(100, {.radius = 0.1});
  const TrainingState before = train(problem, options).state;
  options.forward_paths = 2;
  options.stop.iterations = 120;
  const TrainingState unbroken = train(problem, options, before).state;
  for (int stage = 0; stage < 29; ++stage) EXPECT_EQ(unbroken.policy.cuts[stage].size(), 140U);

  options.solver.threads = 2;
  const auto interrupted_at = [&](int stop, const TrainingState& start) {
    TrainingOptions stopping = options;
    int done = 0;
    stopping.on_iteration = [&](const IterationRecord& row, const auto&) { done = row.iteration; };
    stopping.interrupted = [&] { return done >= stop; };
    return train(problem, stopping, start).state;
  };
  TrainingState state = before;
  for (const int stop : {101, 102, 109, 110, 116, 120}) state = interrupted_at(stop, state);
  EXPECT_TRUE(state.policy == unbroken.policy);
  EXPECT_EQ(state.lower_bounds, unbroken.lower_bounds);

  // Without its warm start, the rest of a round is a round of its own.
  state = interrupted_at(104, before);
  state.warm_start.clear();
  options.stop.iterations = 110;
  EXPECT_EQ(train(problem, options, state).state.policy.cuts[0].size(), 100U + 2 * 6);

  // A limit shortens its round, so that no stage is left behind.
  state = before;
  for (const int limit : {101, 107, 113}) {
    options.stop.iterations = limit;
    state = train(problem, options, interrupted_at(limit - 2, state)).state;
    for (int stage = 0; stage < 29; ++stage)
      EXPECT_EQ(state.policy.cuts[stage].size(), 100 + 2 * (limit - 100)) << limit;
  }
}

// With 3 stages, iterations 501 to 505 are one round, whose last three cut the first stage.
TEST(Rounds, StateTheBoundThatTheirCutsGiveWhereverTheyStop) {
  const model::MultistageProblem problem = testing::random_problem(8, 2, 3, 2);
  TrainingState no_cuts;
  no_cuts.lower_bounds.resize(500, -1e9);
  TrainingOptions options = testing::quick_options(505);
  int checked = 0;
  options.on_iteration = [&](const IterationRecord& row, const TrainingState& state) {
    if (state.policy.cuts[0].empty()) return;
    const double given = train(problem, testing::quick_options(0), {state.policy}).lower_bound;
    EXPECT_NEAR(row.lower_bound, given, 1e-8 * std::abs(given)) << row.iteration;
    ++checked;
  };
  train(problem, options, no_cuts);
  EXPECT_EQ(checked, 3);
}

// The last stage loses 60 units or none, so 60 must be kept for it. The other 40 meet a demand of
// 29 * 10, whose rest costs 1 a unit. The last stage's own 10 cost 10 if the water is lost.
TEST(Rounds, LearnFeasibilityFromPathsThatFail) {
  model::MultistageProblem problem =
      testing::lake_problem(100, std::vector(30, testing::lake_stage(10, 1, {0})));
  problem.stages.back() = testing::lake_stage(10, 1, {-60, 0});
  TrainingState no_cuts;
  no_cuts.lower_bounds.resize(100);
  const TrainingResult result = train(problem, testing::quick_options(150), no_cuts);
  EXPECT_NEAR(result.lower_bound, 290 - 40 + 0.5 * 10, 1e-5);
}

TEST(WarmStart, OfLayoutOneIsStillRead) {
  const std::vector<std::vector<std::uint8_t>> weights{{255}, {7}};
  base::ByteWriter writer;
  writer(std::uint32_t{1}, std::vector<lp::Basis>(2), weights, std::vector<std::vector<double>>{});
  EXPECT_EQ(unpack_warm_start(writer.bytes(), 2).steering.worst_case_weights, weights);
}

}  // namespace
}  // namespace drsddp::sddp
