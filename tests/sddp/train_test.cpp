// Training on problems small enough to solve by hand.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "drsddp/sddp/simulate.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "sddp/small_problems.hpp"

namespace drsddp::sddp {
namespace {

using testing::lake_problem;
using testing::lake_stage;
using testing::quick_options;

std::string solve_error_of(const model::MultistageProblem& problem) {
  try {
    train(problem, quick_options(10));
  } catch (const base::SolveError& error) {
    EXPECT_TRUE(error.mps().ends_with("ENDATA\n"));
    return error.what();
  }
  return "no error";
}

TEST(Train, AppliesTheRadiusToARandomFirstStage) {
  // The costs are 100 and 0, and the ball moves r / sqrt(2) of weight to the first.
  const auto problem = lake_problem(0, {lake_stage(10, 10, {0, 10})});
  EXPECT_NEAR(train(problem, quick_options(1, {.radius = 0.2})).lower_bound,
              100 * (0.5 + 0.2 / std::sqrt(2.0)), 1e-9);
}

TEST(Train, IgnoresTheRadiusWhenOutcomesAreAlikeOrAlone) {
  // 20 is demanded and 11 arrives. All 9 of fuel are bought in the first stage, at 2.
  const auto problem = lake_problem(5, {lake_stage(10, 2, {3, 3, 3}), lake_stage(10, 7, {3})});
  for (const double radius : {0.0, 0.3, 5.0}) {
    EXPECT_NEAR(train(problem, quick_options(5, {.radius = radius})).lower_bound, 18, 1e-9);
  }
}

TEST(Train, UsesEachStagesOwnAmbiguitySet) {
  // Nothing can be stored to any profit, so the stages add: the mean 50, then the worst case 10.
  const auto problem = lake_problem(0, {lake_stage(10, 10, {0, 10}), lake_stage(10, 1, {0, 10})});
  TrainingOptions options = quick_options(5);
  options.risk = {{}, {.radius = 1}};
  EXPECT_NEAR(train(problem, options).lower_bound, 60, 1e-9);
}

TEST(Train, PaysTheFinalCostAtTheLastDiscount) {
  // Kept water saves 0.5 * 8 against fuel at 3, so all 5 are kept: 30 + 0.5 * (100 - 40).
  auto problem = lake_problem(5, {lake_stage(10, 3, {0})});
  problem.stages[0].discount = 0.5;
  problem.final_cost = {{100, {-8}}, {0, {0}}};
  EXPECT_NEAR(train(problem, quick_options(1)).lower_bound, 60, 1e-9);
}

TEST(Train, FindsTheSteadyStateOfACycle) {
  // The 6 in store cover the first visit's shortfall; each later one costs 6 * 10.
  auto problem = lake_problem(6, {lake_stage(10, 10, {4})});
  problem.stages[0].discount = 0.5;
  problem.cyclic = true;
  const TrainingResult result = train(problem, quick_options(80));
  EXPECT_NEAR(result.lower_bound, 60 * 0.5 / (1 - 0.5), 1e-6);
  EXPECT_THROW(certify_upper_bound(problem, result.state.policy, {}), base::InputError);
}

TEST(Train, HoldsWaterBackForANegativeInflow) {
  // 4 of the 10 must be kept for the last stage's loss, so 4 are bought at 10.
  const auto problem =
      lake_problem(10, {lake_stage(10, 10, {0}), lake_stage(0, 1, {0}), lake_stage(0, 1, {-4, 5})});
  const TrainingResult result = train(problem, quick_options(10));
  EXPECT_NEAR(result.lower_bound, 40, 1e-7);
  EXPECT_NEAR(certify_upper_bound(problem, result.state.policy, {}).value, 40, 1e-6);
}

TEST(Train, ExplainsAnInfeasibleStageByItsRootCause) {
  EXPECT_EQ(solve_error_of(lake_problem(1, {lake_stage(0, 1, {-3})})),
            "stage 1 with inflow -3 is infeasible: water balance is missed by 2 Mm3, starting from "
            "lake at 1.");
  const std::string later = solve_error_of(
      lake_problem(1, {lake_stage(5, 1, {0}), lake_stage(5, 1, {0}), lake_stage(0, 1, {-3, 5})}));
  EXPECT_TRUE(later.starts_with("stage 3 with inflow -3 is infeasible: water balance")) << later;
  EXPECT_TRUE(later.ends_with("No earlier decisions can prevent this.")) << later;
}

TEST(Train, BlamesAShortageOnTheDemandAndNotOnTheWater) {
  // Fuel gives at most 1000 and the lake 4 * 3.
  auto problem = lake_problem(4, {lake_stage(1020, 1, {0})});
  problem.stages[0].constraints[1].variables[0].coefficient = 3;
  EXPECT_EQ(
      solve_error_of(problem),
      "stage 1 with inflow 0 is infeasible: demand is missed by 8 MW, starting from lake at 4.");
}

TEST(Train, AcceptsAStateAHairOutsideItsBounds) {
  const auto problem = lake_problem(-1e-9, {lake_stage(10, 1, {0}), lake_stage(10, 1, {0})});
  EXPECT_NEAR(train(problem, quick_options(2)).lower_bound, 20, 1e-7);
}

TEST(Train, SimulationCostsTheBoundOnceADeterministicProblemHasConverged) {
  // Such problems are full of ties, and a simulation may break them unlike any forward pass.
  for (int seed = 0; seed < 12; ++seed) {
    const auto problem = testing::random_problem(seed, 3, 12, 1);
    const TrainingResult result = train(problem, quick_options(60));
    double cost = 0;
    simulate(problem, result.state.policy, {},
             [&](int /*sequence*/, std::span<const model::StageSolution> visits) {
               for (const model::StageSolution& visit : visits)
                 cost += visit.present_value * visit.cost;
             });
    EXPECT_NEAR(cost, result.lower_bound, 1e-6 * std::max(1.0, std::abs(cost))) << seed;
  }
}

TEST(Train, RefusesMalformedProblems) {
  auto problem = lake_problem(0, {lake_stage(10, 1, {0, 1})});
  EXPECT_THROW(train(problem, quick_options(1), {.policy = {{{}, {}}}}), base::InputError);
  problem.stages[0].outcomes[0].probability = 0.4;
  EXPECT_THROW(train(problem, quick_options(1)), base::InputError);
  EXPECT_THROW(train(lake_problem(0, {lake_stage(10, std::nan(""), {0})}), quick_options(1)),
               base::InputError);
}

TEST(Stopping, GapAndStallRulesWorkAtZeroAndNegativeCost) {
  for (const double price : {0.0, -2.0}) {
    const auto problem =
        lake_problem(0, {lake_stage(1, price, {0, 5}), lake_stage(1, price, {0, 5})});
    TrainingOptions options = quick_options(100);
    options.stop.stall_iterations = 3;
    const TrainingResult stalled = train(problem, options);
    EXPECT_EQ(stalled.stop_reason, StopReason::stalled);
    EXPECT_EQ(stalled.iterations, 4);
    EXPECT_NEAR(stalled.lower_bound, 2000 * price, 1e-9);
    options.stop = {.iterations = 100, .gap = 1e-6};
    options.gap_paths = 5;
    EXPECT_EQ(train(problem, options).stop_reason, StopReason::gap);
  }
}

TEST(Stopping, TimeLimitAndInterruptLeaveWholeIterations) {
  const auto problem = testing::random_problem(1, 2, 3, 3);
  TrainingOptions options = quick_options(100);
  options.stop.time_limit_seconds = 0;
  EXPECT_EQ(train(problem, options).stop_reason, StopReason::time_limit);
  options.interrupted = [] { return true; };
  const TrainingResult result = train(problem, options);
  EXPECT_EQ(result.stop_reason, StopReason::interrupted);
  EXPECT_EQ(result.state.policy.cuts[0].size(), 1U);
}

TEST(Evaluate, GivesCostSlopeAndWeights) {
  const auto problem = lake_problem(0, {lake_stage(10, 10, {0, 20})});
  const std::vector<StatePoint> points{{0, {3}}, {0, {-1}}};
  const auto valuations = evaluate(problem, {}, {{.radius = std::sqrt(0.02)}}, points);
  const Valuation valuation = valuations[0].value_or(Valuation{0, {0}, {0}});
  EXPECT_NEAR(valuation.weights[0], 0.6, 1e-12);
  EXPECT_NEAR(valuation.cost, 0.6 * 70, 1e-9);
  EXPECT_NEAR(valuation.slopes[0], -6, 1e-9);
  EXPECT_FALSE(valuations[1]);
}

TEST(Simulate, DrawsFromTheWorstCaseDistribution) {
  const auto problem = lake_problem(0, {lake_stage(10, 10, {0, 20})});
  int dry = 0;
  simulate(problem, {}, {.sequences = 2000, .risk = {{.radius = std::sqrt(0.18)}}},
           [&](int /*sequence*/, std::span<const model::StageSolution> visits) {
             dry += visits[0].noise[0] == 0 ? 1 : 0;
           });
  EXPECT_NEAR(dry, 1600, 4 * std::sqrt(2000 * 0.8 * 0.2));
}

}  // namespace
}  // namespace drsddp::sddp
