// Cuts from merged constraints and grouped outcomes, against hand work and the whole tree.
#include <gtest/gtest.h>

#include "base/count.hpp"
#include "sddp/merged_stage.hpp"
#include "sddp/rounds.hpp"
#include "sddp/small_problems.hpp"
#include "sddp/stage_values.hpp"
#include "sddp/trial_points.hpp"
#include "sddp/warm_start.hpp"
#include "support/whole_tree.hpp"

namespace drsddp::sddp {
namespace {

double tree_optimum(const model::MultistageProblem& problem, const ambiguity::Set& set = {}) {
  return testing::WholeTree::solve(problem, set, 0, problem.initial_state).value_or(std::nan(""));
}

// Demand is 5 for a quarter of the time and 15 for the rest. Coal gives up to 10, and oil at 4 any.
model::Stage day_and_night(double coal_by_night, double coal_by_day) {
  return {
      .variables = {{"coal by night", 0, 10, 0.25 * coal_by_night},
                    {"oil by night", 0, 99, 0.25 * 4},
                    {"coal by day", 0, 10, 0.75 * coal_by_day},
                    {"oil by day", 0, 99, 0.75 * 4},
                    {"idle lake", 0, 1}},
      .constraints = {{"night", "", 5, 5, {{0, 1}, {1, 1}}}, {"day", "", 15, 15, {{2, 1}, {3, 1}}}},
      .outgoing_state = {4},
      .outcomes = {{"", 1, {}}},
      .mergeable_sums = {{{0, 0.25}, {1, 0.75}}}};
}

TEST(MergedStage, MeetsTheMeanDemandWithOneVariableForEachPlant) {
  const model::Stage whole = day_and_night(1, 1);
  const model::Stage merged = merged_stage(whole);
  EXPECT_EQ(merged.constraints.size(), 1U);
  EXPECT_EQ(merged.variables.size(), 3U);
  EXPECT_NEAR(tree_optimum(testing::lake_problem(0, {whole})), 0.25 * 5 + 0.75 * (10 + 20), 1e-9);
  EXPECT_NEAR(tree_optimum(testing::lake_problem(0, {merged})), 10 + 2.5 * 4, 1e-9);
}

// Coal by day is dearer than oil, so only the night's 2.5 on average is burnt.
TEST(MergedStage, KeepsApartVariablesWhosePricesDiffer) {
  const model::Stage merged = merged_stage(day_and_night(1, 6));
  EXPECT_EQ(merged.variables.size(), 4U);
  EXPECT_NEAR(tree_optimum(testing::lake_problem(0, {merged})), 2.5 + 10 * 4, 1e-9);
}

TEST(MergedStage, SumsThatAreMalformedAreRefused) {
  using Sums = std::vector<std::vector<model::Term>>;
  for (const Sums& sums : {Sums{{{2, 1}}}, Sums{{{0, -1}}}, Sums{{{0, 1}}, {{0, 1}}}}) {
    model::MultistageProblem problem = testing::lake_problem(0, {day_and_night(1, 1)});
    problem.stages[0].mergeable_sums = sums;
    EXPECT_THROW(model::check(problem), base::InputError);
  }
}

// No sensible model would add two lakes' balances, yet that too is a relaxation.
model::MultistageProblem with_pooled_lakes(model::MultistageProblem problem, int seed) {
  base::Random random = base::Random::keyed(seed, 5);
  for (model::Stage& stage : problem.stages)
    stage.mergeable_sums = {{{0, random.uniform(1.1, 2)}, {1, random.uniform(0.1, 1)}}};
  return problem;
}

TEST(MergedStage, NeverCostsMoreWhateverItsSums) {
  int cheaper = 0;
  for (int seed = 0; seed < 20; ++seed) {
    const model::MultistageProblem whole =
        with_pooled_lakes(testing::random_problem(seed, 3, 2, 2), seed);
    model::MultistageProblem merged = whole;
    for (model::Stage& stage : merged.stages) stage = merged_stage(stage);
    const double saving = tree_optimum(whole) - tree_optimum(merged);
    EXPECT_GE(saving, -1e-7) << seed;
    cheaper += saving > 1e-3 ? 1 : 0;
  }
  EXPECT_GT(cheaper, 5);
}

TEST(GroupedOutcomes, BoundEveryOutcomeAndMeetThoseThatWereSolved) {
  constexpr int kGroups = 3;
  const model::MultistageProblem problem =
      testing::with_memory(testing::random_problem(3, 3, 3, 16), 3, 1);
  const Approximation approximation(problem, {},
                                    train(problem, testing::quick_options(10)).state.policy);
  Workforce workforce({.threads = 1}, 1);
  const lp::Basis basis = lp::slack_basis(approximation.lp(1).program);
  base::Random random({4});
  std::vector<StartedState> states(25, {{}, &basis});
  for (StartedState& at : states)
    at.state = {random.uniform(0, 8), random.uniform(0, 8), random.uniform(0, 8), random.uniform()};
  const OutcomeSet& outcomes = approximation.outcomes(1);
  const auto exact = values_of_all(approximation.lp(1), outcomes, states, 1, workforce);
  const std::int64_t solves_before = workforce.counts().lp_solves();
  const auto grouped =
      values_from_groups(approximation.lp(1), outcomes, states, kGroups, 0, workforce);
  EXPECT_EQ(workforce.counts().lp_solves() - solves_before, 25 * kGroups);
  for (std::size_t at = 0; at < states.size(); ++at) {
    ASSERT_EQ(grouped[at].outcomes, exact[at].outcomes);
    int met = 0;
    for (std::size_t k = 0; k < exact[at].outcomes.size(); ++k) {
      const double loss = exact[at].primal_costs[k] - grouped[at].lower_bounds[k];
      EXPECT_GE(loss, -1e-6);
      met += loss < 1e-6 ? 1 : 0;
    }
    EXPECT_GE(met, kGroups);
  }
}

// Stages that cost nothing make the tree large, and leave its optimum as it was.
model::MultistageProblem with_large_tree(model::MultistageProblem problem) {
  model::Stage idle{.memory_rules =
                        std::vector<model::MemoryRule>(problem.stages.front().memory_rules.size())};
  for (int k = 0; k < base::count(problem.stages.front().outgoing_state); ++k) {
    idle.variables.push_back({"storage", 0, 1});
    idle.outgoing_state.push_back(k);
  }
  for (int k = 0; k < 4; ++k) idle.outcomes.push_back({"", 0.25, {1.0 * k}});
  while (!has_large_tree(problem)) problem.stages.push_back(idle);
  return problem;
}

bool is_merged(const TrainingState& state) {
  return !unpack_warm_start(state.warm_start, 0).whole_bases.empty();
}

void expect_optimum_through_relaxations(int seed, const ambiguity::Set& set) {
  SCOPED_TRACE(seed);
  model::MultistageProblem small = with_pooled_lakes(testing::random_problem(seed, 3, 3, 2), seed);
  small.stages[1].outcomes = testing::random_problem(seed, 3, 1, 12).stages[0].outcomes;
  if (seed % 2 == 1) small = testing::with_memory(small, seed, 1);
  const double optimum = tree_optimum(small, set);
  const double slack = 1e-6 * std::max(1.0, std::abs(optimum));
  TrainingOptions options = testing::quick_options(1600, set);
  int merged_iterations = 0;
  options.on_iteration = [&](const IterationRecord& record, const TrainingState& state) {
    ASSERT_LE(record.lower_bound, optimum + slack) << record.iteration;
    merged_iterations += is_merged(state) ? 1 : 0;
  };
  const TrainingResult result = train(with_large_tree(small), options);
  EXPECT_NEAR(result.lower_bound, optimum, slack);
  EXPECT_GT(merged_iterations, 10);
  EXPECT_FALSE(is_merged(result.state));
}

TEST(SlowRelaxations, NeverPassTheOptimumAndEndOnIt) {
  for (int seed = 0; seed < 3; ++seed) {
    expect_optimum_through_relaxations(seed, {});
    expect_optimum_through_relaxations(seed + 3, {.radius = 0.1});
    expect_optimum_through_relaxations(
        seed + 6, {.measure = ambiguity::Measure::cvar, .weight = 0.5, .tail = 0.3});
  }
}

TEST(RelaxationsThreads, GiveTheSameCutsHoweverTheyAreSharedOrBrokenOff) {
  const model::MultistageProblem problem =
      with_pooled_lakes(testing::with_memory(testing::random_problem(8, 2, 15, 12), 8, 1), 8);
  TrainingOptions options = testing::quick_options(40, {.radius = 0.1});
  const TrainingResult unbroken = train(problem, options);
  options.solver.threads = 2;
  TrainingState state;
  int merged_stops = 0;
  for (int stop = 1; stop <= 40; ++stop) {
    int done = 0;
    options.on_iteration = [&](const IterationRecord& row, const auto&) { done = row.iteration; };
    options.interrupted = [&] { return done >= stop; };
    state = train(problem, options, state).state;
    merged_stops += is_merged(state) ? 1 : 0;
  }
  EXPECT_TRUE(state.policy == unbroken.state.policy);
  EXPECT_EQ(state.lower_bounds, unbroken.state.lower_bounds);
  EXPECT_GT(merged_stops, 10);
  EXPECT_LT(merged_stops, 40);

  options = testing::quick_options(40, {.radius = 0.1});
  options.relaxations = false;
  EXPECT_GT(train(problem, options).counts.lp_solves(), 1.25 * unbroken.counts.lp_solves());
}

// The second lake is worth nothing, so worth is the first lake's storage. The line that fits best
// then has the second lake at 50 throughout. With one cut the pull is 44/64.
TEST(TrialPoints, AreDrawnTowardsTheUsualStateOfTheirWorthAndListedByIt) {
  const model::Stage before{.variables = {{"", 0, 100}, {"", 0, 100}}, .outgoing_state = {0, 1}};
  const std::vector<Cut> cuts{{{0, {-1, 0}}, {20, 50}}};
  std::vector<TrialPoint> points{{0, {30, 18}}, {1, {30, 82}}, {2, {10, 50}}};
  draw_together(before, cuts, points);
  const std::vector<std::vector<double>> expected{{10, 50}, {30, 40}, {30, 60}};
  for (int k = 0; k < 3; ++k) {
    EXPECT_EQ(points[k].path, (k + 2) % 3);
    EXPECT_NEAR(points[k].state[0], expected[k][0], 1e-9);
    EXPECT_NEAR(points[k].state[1], expected[k][1], 1e-9);
  }
}

}  // namespace
}  // namespace drsddp::sddp
