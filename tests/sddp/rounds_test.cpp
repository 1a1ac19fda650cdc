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

// It has 2 to the power of `stages` paths.
model::MultistageProblem with_stages(int stages) {
  return testing::lake_problem(50, std::vector(stages, testing::lake_stage(10, 1, {4, 6})));
}

TEST(Rounds, CoverEveryIterationOnceInSeriesThatEndAtRoundNumbers) {
  const Rounds rounds(with_stages(40), 1'000'000);
  for (int first = 1; first < 50'000; first = rounds.last(first) + 1) {
    const int last = rounds.last(first);
    ASSERT_EQ(rounds.last(last), last);
    ASSERT_EQ(rounds.series(last).first, rounds.series(first).first);
    ASSERT_EQ(rounds.is_in_wide_round(last), first == rounds.series(first).first);
    ASSERT_LE(last - first + 1, rounds.is_in_wide_round(last) ? std::max(first / 3, 1) : 4);
  }
  for (const int end : {10, 20, 50, 100, 150, 200, 400, 1000, 2000, 10'000})
    EXPECT_TRUE(rounds.ends_series(end)) << end;
  EXPECT_EQ(rounds.last(801), 950);
}

TEST(Rounds, ALimitShortensTheLastSeriesWhichStillEndsOnNarrowRounds) {
  const Rounds rounds(with_stages(40), 843);
  EXPECT_EQ(rounds.last(801), 820);
  EXPECT_EQ(rounds.last(821), 824);
  EXPECT_EQ(rounds.last(841), 843);
}

TEST(Rounds, AreSingleIterationsOnASmallTreeOrACycle) {
  EXPECT_EQ(Rounds(with_stages(39), 1000).last(801), 801);
  model::MultistageProblem problem = with_stages(52);
  problem.cyclic = true;
  EXPECT_EQ(Rounds(problem, 1000).last(801), 801);
  problem.cyclic = false;
  for (model::Stage& stage : problem.stages) stage.outcomes[1].noise = stage.outcomes[0].noise;
  EXPECT_EQ(Rounds(problem, 1000).last(801), 801);
}

// Iterations 201 to 250 are one series, and 251 to 300 the next.
TEST(Rounds, ABoundThatWaitsForItsRoundHasNotStalled) {
  const Rounds rounds(with_stages(120), 1000);
  const StoppingRules rules{.iterations = 1000, .stall_iterations = 10};
  std::vector<double> bounds;
  for (int iteration = 1; iteration <= 300; ++iteration) {
    bounds.push_back(iteration < 250 ? std::min(iteration, 200) : 250);
    EXPECT_EQ(reason_from_progress(rules, rounds, bounds, {}).has_value(), iteration == 300)
        << iteration;
  }
}

TEST(Rounds, AGapIsTestedAgainSoonerTheNearerItWasToItsTarget) {
  const Rounds rounds(with_stages(52), 1000);
  const auto next_test = [&](double share) {
    std::vector<double> bounds(101);
    while (!gap_is_due({.gap = 0.1}, rounds, bounds, {100, share})) bounds.push_back(0);
    return bounds.size();
  };
  EXPECT_EQ(next_test(0.11), 125U);
  EXPECT_EQ(next_test(0.2), 200U);
  EXPECT_EQ(next_test(3), 400U);
}

// Iterations 101 to 110 are a wide round, and narrow ones follow up to the limit of 120.
TEST(RoundsThreads, AreTheSameHoweverTheyAreSharedOrBrokenOff) {
  const model::MultistageProblem problem =
      testing::with_memory(testing::random_problem(8, 2, 41, 2), 8, 1);
  TrainingOptions options = testing::quick_options(100, {.radius = 0.1});
  const TrainingState before = train(problem, options).state;
  options.forward_paths = 2;
  options.stop.iterations = 120;
  const TrainingState unbroken = train(problem, options, before).state;
  for (int stage = 0; stage < 40; ++stage) EXPECT_EQ(unbroken.policy.cuts[stage].size(), 140U);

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
  EXPECT_EQ(train(problem, options, state).state.policy.cuts[0].size(), 100U + 2 * 16);

  // A limit shortens its round, so that no stage is left behind.
  state = before;
  for (const int limit : {101, 107, 113}) {
    options.stop.iterations = limit;
    state = train(problem, options, interrupted_at(limit - 2, state)).state;
    for (int stage = 0; stage < 40; ++stage)
      EXPECT_EQ(state.policy.cuts[stage].size(), 100 + 2 * (limit - 100)) << limit;
  }
}

// Iterations 301 to 350 are one round. Each makes 40 cuts, so its last two cut the first stage.
TEST(Rounds, StateTheBoundThatTheirCutsGiveWhereverTheyStop) {
  const model::MultistageProblem problem = testing::random_problem(8, 2, 41, 2);
  TrainingState no_cuts;
  no_cuts.lower_bounds.resize(300, -1e9);
  TrainingOptions options = testing::quick_options(400);
  int checked = 0;
  options.on_iteration = [&](const IterationRecord& row, const TrainingState& state) {
    if (state.policy.cuts[0].empty()) return;
    const double given = train(problem, testing::quick_options(0), {state.policy}).lower_bound;
    EXPECT_NEAR(row.lower_bound, given, 1e-8 * std::abs(given)) << row.iteration;
    ++checked;
  };
  train(problem, options, no_cuts);
  EXPECT_EQ(checked, 52);
}

// The last stage loses 60 units or none, so 60 must be kept for it. The other 40 meet a demand of
// 40 * 10, whose rest costs 1 a unit. The last stage's own 10 cost 10 if the water is lost. A noise
// that no constraint reads makes the tree large.
TEST(Rounds, LearnFeasibilityFromPathsThatFail) {
  model::Stage dry = testing::lake_stage(10, 1, {0, 0});
  dry.outcomes[0].noise.push_back(0);
  dry.outcomes[1].noise.push_back(1);
  model::MultistageProblem problem = testing::lake_problem(100, std::vector(41, dry));
  problem.stages.back() = testing::lake_stage(10, 1, {-60, 0});
  ASSERT_TRUE(has_large_tree(problem));
  TrainingState no_cuts;
  no_cuts.lower_bounds.resize(100);
  const TrainingResult result = train(problem, testing::quick_options(400), no_cuts);
  EXPECT_NEAR(result.lower_bound, 400 - 40 + 0.5 * 10, 1e-5);
}

TEST(WarmStart, OfLayoutOneIsStillRead) {
  const std::vector<std::vector<std::uint8_t>> weights{{255}, {7}};
  base::ByteWriter writer;
  writer(std::uint32_t{1}, std::vector<lp::Basis>(2), weights, std::vector<std::vector<double>>{});
  EXPECT_EQ(unpack_warm_start(writer.bytes(), 2).steering.worst_case_weights, weights);
}

}  // namespace
}  // namespace drsddp::sddp
