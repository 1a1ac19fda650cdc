// States that no decision moves, guided paths and foresight, against the whole tree and by hand.
#include <gtest/gtest.h>

#include "drsddp/sddp/evaluate.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "sddp/small_problems.hpp"
#include "support/whole_tree.hpp"

namespace drsddp::sddp {
namespace {

double whole_tree_cost(const model::MultistageProblem& problem, const ambiguity::Set& set,
                       int stage, const std::vector<double>& state) {
  return testing::WholeTree::solve(problem, set, stage, state).value_or(std::nan(""));
}

model::MultistageProblem remembering_problem(int seed) {
  return testing::with_memory(testing::random_problem(seed, 1 + seed % 2, 3 + seed % 2, 3), seed,
                              1 + seed % 3);
}

void expect_valid_cuts(const model::MultistageProblem& problem, const ambiguity::Set& set,
                       const Policy& policy, int seed) {
  base::Random random = base::Random::keyed(seed);
  for (int stage = 0; stage < 2; ++stage) {
    std::vector<double> state(problem.initial_state.size());
    for (double& value : state) value = random.uniform(0, 8);
    const double truth = whole_tree_cost(problem, set, stage + 1, state);
    ASSERT_FALSE(policy.cuts[stage].empty());
    for (const Cut& cut : policy.cuts[stage]) {
      ASSERT_LE(value_at(cut.plane, state), truth + 1e-6 * std::max(1.0, std::abs(truth)));
    }
  }
}

class MemoryTree : public ::testing::TestWithParam<ambiguity::Set> {};

TEST_P(MemoryTree, TheBoundIsTheWholeTreesAndEveryCutLiesBelowIt) {
  for (int seed = 1; seed <= 6; ++seed) {
    SCOPED_TRACE(seed);
    const model::MultistageProblem problem = remembering_problem(seed);
    const double optimum = whole_tree_cost(problem, GetParam(), 0, problem.initial_state);
    TrainingOptions options = testing::quick_options(400, GetParam());
    options.solver.kernel = seed != 4;
    const TrainingResult result = train(problem, options);
    EXPECT_NEAR(result.lower_bound, optimum, 1e-6 * std::max(1.0, std::abs(optimum)));
    EXPECT_EQ(result.counts.kernel_rejections, 0);
    expect_valid_cuts(problem, GetParam(), result.state.policy, seed);
  }
}

INSTANTIATE_TEST_SUITE_P(Sets, MemoryTree,
                         ::testing::Values(ambiguity::Set{}, ambiguity::Set{.radius = 0.2},
                                           ambiguity::Set{ambiguity::Measure::cvar, 0, 0.5, 0.4},
                                           ambiguity::Set{ambiguity::Measure::wasserstein, 0.15},
                                           ambiguity::Set{ambiguity::Measure::total_variation, 0.2},
                                           ambiguity::Set{ambiguity::Measure::worst_case}));

TEST(Memory, WithNoEffectItGivesTheIndependentBound) {
  model::MultistageProblem problem = remembering_problem(5);
  model::MultistageProblem independent = problem;
  independent.state_names.resize(2);
  independent.initial_state.resize(2);
  for (std::size_t t = 0; t < problem.stages.size(); ++t) {
    for (model::Outcome& outcome : problem.stages[t].outcomes) outcome.effects.clear();
    independent.stages[t] = problem.stages[t];
    independent.stages[t].memory_rules.clear();
  }
  const TrainingOptions options = testing::quick_options(200, {.radius = 0.1});
  EXPECT_NEAR(train(problem, options).lower_bound, train(independent, options).lower_bound, 1e-7);
}

/// Each stage needs 20 at a price of 1, and its inflow is half the last one.
model::MultistageProblem fading_river(int stages) {
  model::Stage stage = testing::lake_stage(20, 1, {0});
  stage.outcomes[0].effects = {{0, 0, 0.5}};
  stage.memory_rules = {{0, {}, {{0, 1}}}};
  return {{"lake", "last inflow"}, {0, 16}, std::vector(stages, stage)};
}

TEST(Memory, ACycleSumsItsDiscountedInflows) {
  model::MultistageProblem problem = fading_river(1);
  problem.cyclic = true;
  problem.stages[0].discount = 0.5;
  // The sum of 0.5^t * (20 - 8 * 0.5^t).
  EXPECT_NEAR(train(problem, testing::quick_options(100)).lower_bound, 40 - 8 / 0.75, 1e-6);
}

TEST(Memory, ASlopeOnItIsTheWaterThatItWillBring) {
  const model::MultistageProblem problem = fading_river(3);
  const Policy policy = train(problem, testing::quick_options(3)).state.policy;
  const std::vector<StatePoint> start{{0, problem.initial_state}};
  const Valuation valuation = evaluate(problem, policy, {}, start).front().value_or(Valuation{});
  EXPECT_NEAR(valuation.cost, 60 - (8 + 4 + 2), 1e-6);
  EXPECT_NEAR(valuation.slopes.at(1), -(0.5 + 0.25 + 0.125), 1e-9);
}

TEST(Memory, FeasibilityCutsReadIt) {
  // The last stage has no fuel, so the first must keep 20 less the half of its inflow that follows.
  model::MultistageProblem problem = fading_river(2);
  problem.initial_state = {15, 0};
  problem.stages[0].outcomes = {{"dry", 0.5, {4}}, {"wet", 0.5, {12}}};
  problem.stages[1].variables[2].upper = 0;
  for (const bool kernel : {true, false}) {
    TrainingOptions options = testing::quick_options(20);
    options.solver.kernel = kernel;
    EXPECT_NEAR(train(problem, options).lower_bound, 40 - 15 - 1.5 * 8, 1e-6);
  }
}

TEST(Memory, WhatCannotBeProvedIsRefused) {
  model::MultistageProblem problem = fading_river(2);
  EXPECT_THROW(certify_upper_bound(problem, {}, {}), base::InputError);
  problem.final_cost = {{0, {0, -1}}};
  EXPECT_THROW(model::check(problem), base::InputError);
  problem = fading_river(2);
  problem.stages[1].variables[1].cost = -1;
  EXPECT_THROW(model::check(problem), base::InputError);
  problem = fading_river(2);
  problem.stages[1].outcomes[0].effects[0].memory = 1;
  EXPECT_THROW(model::check(problem), base::InputError);
}

TEST(GuidedPaths, MoveTheTrialStatesButNotTheOptimum) {
  const model::MultistageProblem problem = remembering_problem(2);
  TrainingOptions options = testing::quick_options(400);
  options.guide = [](int iteration, int) -> std::optional<model::Scenario> {
    // The second kind has no solution, and must leave no feasibility cut behind.
    if (iteration % 3 == 1) return model::Scenario{{1, 0, 0, 0}, {{50}}};
    if (iteration % 3 == 2) return model::Scenario{{}, {{1}, {-500}}};
    return std::nullopt;
  };
  const TrainingResult result = train(problem, options);
  const double optimum = whole_tree_cost(problem, {}, 0, problem.initial_state);
  EXPECT_NEAR(result.lower_bound, optimum, 1e-6 * std::abs(optimum));
  const model::MemoryRule& rule = problem.stages[0].memory_rules[0];
  EXPECT_DOUBLE_EQ(result.state.policy.cuts[0][0].trial_state[1],
                   rule.constant + 50 * rule.noise[0].coefficient);
  EXPECT_TRUE(std::ranges::none_of(result.state.policy.cuts[0], &Cut::feasibility));
}

TEST(CutsAt, AnotherProblemsTrialStatesGiveValidCuts) {
  const Policy other = train(remembering_problem(1), testing::quick_options(30)).state.policy;
  std::vector<std::vector<std::vector<double>>> states(other.cuts.size());
  for (std::size_t stage = 0; stage < states.size(); ++stage) {
    for (const Cut& cut : other.cuts[stage]) states[stage].push_back(cut.trial_state);
  }
  const model::MultistageProblem problem = remembering_problem(7);
  const ambiguity::Set set{.radius = 0.2};
  const Policy seeded = cuts_at(problem, {set}, states, {.threads = 1});
  expect_valid_cuts(problem, set, seeded, 7);
  EXPECT_TRUE(cuts_at(problem, {set}, states, {.threads = 2}) == seeded);
  EXPECT_GT(train(problem, testing::quick_options(1, set), {seeded}).lower_bound,
            train(problem, testing::quick_options(1, set)).lower_bound);
}

TEST(Foresight, IsTheOptimumOfTheSequenceAlone) {
  const model::MultistageProblem problem = remembering_problem(5);
  const Policy policy = train(problem, testing::quick_options(5)).state.policy;
  double foresight = 0;
  int compared = 0;
  SimulationOptions options{.sequences = 12};
  options.on_foresight = [&](int, double cost) { foresight = cost; };
  simulate(problem, policy, options, [&](int, std::span<const model::StageSolution> visits) {
    model::MultistageProblem known = problem;
    for (const auto& visit : visits) known.stages[visit.stage].outcomes = {{"", 1, visit.noise}};
    EXPECT_NEAR(foresight, whole_tree_cost(known, {}, 0, known.initial_state), 1e-6);
    ++compared;
  });
  EXPECT_EQ(compared, 12);
}

TEST(Foresight, PaysTheFinalCostAndInACycleKeepsWhatThePolicyKept) {
  const auto foresight_of = [](const model::MultistageProblem& problem, int steps) {
    double found = std::nan("");
    SimulationOptions options{.steps = steps};
    options.on_foresight = [&](int, double cost) { found = cost; };
    simulate(problem, train(problem, testing::quick_options(60)).state.policy, options,
             [](int, auto) {});
    return found;
  };
  model::MultistageProblem problem = testing::lake_problem(30, {testing::lake_stage(20, 1, {0})});
  // The first 25 left are worth 3 each, so only 5 are used.
  problem.final_cost = {{75, {-3}}, {0, {0}}};
  EXPECT_NEAR(foresight_of(problem, 1), 15, 1e-7);
  // The policy keeps 20 for the dear stage, which a single step would otherwise use.
  problem =
      testing::lake_problem(30, {testing::lake_stage(20, 1, {0}), testing::lake_stage(20, 9, {0})});
  problem.cyclic = true;
  problem.stages[1].discount = 0.05;
  EXPECT_NEAR(foresight_of(problem, 1), 10, 1e-7);
}

}  // namespace
}  // namespace drsddp::sddp
