#include <gtest/gtest.h>

#include "components/small_system.hpp"

namespace drsddp::hydro {
namespace {

using RuleFlow = DecisionRule::Flow;
using RuleSense = DecisionRule::Sense;

SmallCase ruled(RuleFlow flow, RuleSense sense, double intercept_mwh, double slope_mwh_per_mm3) {
  SmallCase small;
  small.system.decision_rules = {
      {"Dam", "Lake", flow, sense, intercept_mwh, slope_mwh_per_mm3, {1}}};
  return small;
}

TEST(DecisionRules, GenerationIsCappedByStartStoragePlusInflow) {
  SmallCase small = ruled(RuleFlow::generation, RuleSense::at_most, 500, 50);
  small.record_years({25});
  // 500 + 50 * (36 + 9) = 2,750 MWh. One more Mm3 allows 50 MWh more.
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, (10'000 - 2750) * 50);
  EXPECT_CLOSE(solved.stages[0].reservoirs[0].water_value, 50 * 50);
}

TEST(DecisionRules, SpillIsCountedAsTheEnergyThatItWouldMake) {
  EXPECT_CLOSE(solve(ruled(RuleFlow::spill, RuleSense::at_least, 7000, 0)).cost, 7000 * 50);
  EXPECT_CLOSE(solve(ruled(RuleFlow::combined, RuleSense::equal, 1000, 0)).cost, 9000 * 50);
  const Solved solved = solve(ruled(RuleFlow::combined, RuleSense::equal, 9000, 0));
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].spill, 30);
}

TEST(DecisionRules, CutsSeeTheStateInARuleOfALaterWeek) {
  SmallCase small = ruled(RuleFlow::generation, RuleSense::at_most, 0, 100);
  small.system.decision_rules[0].seasons = {2};
  small.horizon.stages = 2;
  small.system.thermal_stations[0].last_stage = Date{2020, 1};
  // A Mm3 kept lets week 2 shed 100 MWh less, which beats 278 MWh of gas in week 1.
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].reservoirs[0].end_storage, 36);
  EXPECT_CLOSE(solved.cost, 10'000 * 50 + (10'000 - 3600) * 1000);
}

TEST(DecisionRules, NoLimitOnSurplusCostIsClaimedWhereARuleCouldBreakIt) {
  const auto limit = [](SmallCase small, int stage = 0) {
    small.horizon.stages = 2;
    const Formulation formulation = small.formulation();
    return formulation.problem.stages[stage].surplus_state_cost[0];
  };
  EXPECT_EQ(limit(ruled(RuleFlow::generation, RuleSense::at_most, 0, 1)), 0);
  EXPECT_EQ(limit(ruled(RuleFlow::spill, RuleSense::at_least, 5, 0)), 0);
  EXPECT_EQ(limit(ruled(RuleFlow::generation, RuleSense::at_least, 0, 1)), model::kUnlimited);
  EXPECT_EQ(limit(ruled(RuleFlow::generation, RuleSense::at_most, 99, -1)), model::kUnlimited);
  EXPECT_EQ(limit(ruled(RuleFlow::combined, RuleSense::at_most, 5, 0)), model::kUnlimited);
  EXPECT_EQ(limit(ruled(RuleFlow::combined, RuleSense::at_most, 5, 0), 1), 0);
}

}  // namespace
}  // namespace drsddp::hydro
