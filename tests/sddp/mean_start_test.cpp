#include <gtest/gtest.h>

#include "sddp/small_problems.hpp"

namespace drsddp::sddp {
namespace {

// An empty lake that can hold nothing serves a demand of 10, with fuel at 1, for ever.
model::MultistageProblem endless_river(const std::vector<double>& inflows) {
  model::MultistageProblem problem =
      testing::lake_problem(0, {testing::lake_stage(10, 1, inflows)});
  problem.stages[0].variables[0].upper = 0;
  problem.stages[0].discount = 0.9;
  problem.cyclic = true;
  return problem;
}

// Inflows of 2 or 14 cost 4 a stage on average, and so 40 in all. Their mean costs 2 a stage.
TEST(MeanStart, GivesTheMeansCostAtOnceAndStaysUnderTheOptimum) {
  const model::MultistageProblem problem = endless_river({2, 14});
  const TrainingResult first = train(problem, testing::quick_options(1));
  EXPECT_NEAR(first.lower_bound, 4 + 0.9 * 20, 1e-3);
  EXPECT_EQ(first.state.policy.cuts[0].size(), 1U);
  EXPECT_NEAR(train(problem, testing::quick_options(200)).lower_bound, 40, 1e-5);
}

// The memory stays at 2 and adds 0 or 4 to the inflows, so their mean is 7 and costs 3 a stage.
TEST(MeanStart, AveragesTheEffectsOfAMemory) {
  model::MultistageProblem problem = endless_river({2, 8});
  problem.state_names.emplace_back("memory");
  problem.initial_state.push_back(2);
  problem.stages[0].memory_rules = {{2}};
  problem.stages[0].outcomes[1].effects = {{0, 0, 2}};
  EXPECT_NEAR(train(problem, testing::quick_options(1)).lower_bound, 4 + 0.9 * 30, 1e-3);
}

}  // namespace
}  // namespace drsddp::sddp
