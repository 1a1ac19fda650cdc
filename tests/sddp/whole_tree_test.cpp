// Training and both bounds against the whole scenario tree, on seeded random systems.
#include "support/whole_tree.hpp"

#include <gtest/gtest.h>

#include "drsddp/sddp/simulate.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "sddp/small_problems.hpp"

namespace drsddp::sddp {
namespace {

using ambiguity::Measure;

double tree_cost(const model::MultistageProblem& problem, const ambiguity::Set& set, int stage,
                 const std::vector<double>& state) {
  return testing::WholeTree::solve(problem, set, stage, state).value_or(std::nan(""));
}

double slack_for(double cost) { return 1e-6 * std::max(1.0, std::abs(cost)); }

void expect_cuts_under_cost_to_go(const model::MultistageProblem& problem,
                                  const ambiguity::Set& set, const Policy& policy,
                                  base::Random random) {
  for (int stage = 0; stage + 1 < static_cast<int>(problem.stages.size()); ++stage) {
    std::vector<double> anywhere;
    for (const int index : problem.stages[stage].outgoing_state) {
      anywhere.push_back(random.uniform(0, problem.stages[stage].variables[index].upper));
    }
    for (const std::vector<double>& state : {anywhere, policy.cuts[stage].back().trial_state}) {
      const double truth = tree_cost(problem, set, stage + 1, state);
      for (const Cut& cut : policy.cuts[stage]) {
        ASSERT_LE(value_at(cut.plane, state), truth + slack_for(truth));
      }
    }
  }
}

void expect_whole_tree_optimum(int seed, const ambiguity::Set& set) {
  SCOPED_TRACE(seed);
  model::MultistageProblem problem = testing::random_problem(seed, 1 + seed % 3, 3, 2 + seed % 2);
  if (seed % 4 == 0) problem.opening_outcomes = {{"known", 1, problem.initial_state}};
  if (seed % 5 == 0) {
    // A surplus can be spilled down the whole cascade for at most 0.5 at each lake.
    for (model::Stage& stage : problem.stages) {
      stage.surplus_state_cost.assign(problem.state_names.size(), 1.5);
    }
  }
  const double optimum = tree_cost(problem, set, 0, problem.initial_state);

  TrainingOptions options = testing::quick_options(250, set);
  options.solver.kernel = seed % 7 != 0;
  options.on_iteration = [&](const IterationRecord& record, const TrainingState& state) {
    EXPECT_LE(record.lower_bound, optimum + slack_for(optimum));
    if (record.iteration > 2) return;
    const UpperBound early = certify_upper_bound(problem, state.policy, {{set}, 2, 1, {1}});
    EXPECT_GE(early.value, optimum - slack_for(optimum));
  };
  const TrainingResult result = train(problem, options);
  EXPECT_NEAR(result.lower_bound, optimum, slack_for(optimum));
  EXPECT_NEAR(certify_upper_bound(problem, result.state.policy, {{set}, 100, 1, {1}}).value,
              optimum, slack_for(optimum));
  expect_cuts_under_cost_to_go(problem, set, result.state.policy, base::Random::keyed(seed, 1));
}

TEST(SlowWholeTree, EuclideanBallFromZeroToPastTheCorners) {
  for (int seed = 0; seed < 30; ++seed)
    expect_whole_tree_optimum(seed, {.radius = 0.0018 * seed * seed});
}

TEST(WholeTree, EveryOtherAmbiguitySet) {
  for (int seed = 100; seed < 116; ++seed) {
    base::Random random = base::Random::keyed(seed, 2);
    expect_whole_tree_optimum(seed, {static_cast<Measure>(1 + seed / 4 % 4), random.uniform(0, 0.5),
                                     random.uniform(), random.uniform(0.1, 0.9)});
  }
}

// Every path of the tree, weighted by its probability.
double expected_policy_cost(const model::MultistageProblem& problem, const Policy& policy) {
  const int outcomes = static_cast<int>(problem.stages[0].outcomes.size());
  const auto outcome_of = [&](int sequence, int step) -> const model::Outcome& {
    return problem.stages[step]
        .outcomes[sequence / std::lround(std::pow(outcomes, step)) % outcomes];
  };
  SimulationOptions options;
  options.sequences = static_cast<int>(std::lround(std::pow(outcomes, problem.stages.size())));
  options.noise = [&](int sequence, int step) { return outcome_of(sequence, step).noise; };
  options.solver.threads = 1;
  double expected = 0;
  simulate(problem, policy, options,
           [&](int sequence, std::span<const model::StageSolution> visits) {
             double probability = 1;
             double cost = 0;
             for (const model::StageSolution& visit : visits) {
               probability *= outcome_of(sequence, visit.stage).probability;
               cost += visit.present_value * visit.cost;
             }
             expected += probability * cost;
           });
  return expected;
}

TEST(WholeTree, SimulationDiscountsAsTheBoundDoes) {
  const model::MultistageProblem problem = testing::random_problem(3, 2, 4, 2);
  const double optimum = tree_cost(problem, {}, 0, problem.initial_state);
  const TrainingResult result = train(problem, testing::quick_options(300));
  EXPECT_NEAR(expected_policy_cost(problem, result.state.policy), optimum, slack_for(optimum));
}

TEST(SlowGapEstimate, IntervalCoversTheTrueGapNineteenTimesInTwenty) {
  constexpr int kRepeats = 400;
  const model::MultistageProblem problem = testing::random_problem(11, 3, 6, 4);
  const TrainingResult half_trained = train(problem, testing::quick_options(3));
  const double true_gap =
      expected_policy_cost(problem, half_trained.state.policy) - half_trained.lower_bound;
  ASSERT_GT(true_gap, 1e-3 * std::abs(half_trained.lower_bound));

  TrainingOptions options = testing::quick_options(3);
  options.gap_paths = TrainingOptions{}.gap_paths;
  int covered = 0;
  for (options.seed = 1; options.seed <= kRepeats; ++options.seed) {
    const GapEstimate gap = train(problem, options, half_trained.state).gap.value_or(GapEstimate{});
    covered += std::abs(gap.mean - true_gap) <= gap.margin_95 ? 1 : 0;
  }
  RecordProperty("covered", covered);
  // Three binomial standard deviations either side.
  EXPECT_NEAR(covered, 0.95 * kRepeats, 3 * std::sqrt(kRepeats * 0.95 * 0.05));
}

}  // namespace
}  // namespace drsddp::sddp
