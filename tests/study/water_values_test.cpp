#include "study/water_values.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/valley.hpp"

namespace drsddp::study {
namespace {

std::vector<int> every_stage(const Case& study_case) {
  std::vector<int> stages(study_case.settings.horizon.stages);
  std::iota(stages.begin(), stages.end(), 0);
  return stages;
}

class WaterValues : public ::testing::TestWithParam<double> {
 protected:
  static constexpr double kStepMm3 = 1e-3;

  WaterValues() {
    settings.risk.radius = {GetParam()};
    settings.horizon.annual_discount = 0.1;
  }

  std::vector<StageValues> values() const {
    const Case study_case = make_case(testing::valley_system(), settings);
    return water_values(study_case, testing::train_case(study_case).state.policy,
                        {5, every_stage(study_case)});
  }

  /// The optimum of the tree that starts at `step` with this storage.
  double optimum(int step, double upper_mm3, double lower_mm3) const {
    hydro::System system = testing::valley_system();
    system.reservoirs[0].initial_storage = upper_mm3;
    system.reservoirs[1].initial_storage = lower_mm3;
    Settings rest = settings;
    rest.horizon.start.season += step;
    rest.horizon.stages -= step;
    rest.training.stop.iterations = 300;
    return testing::train_case(make_case(system, rest)).lower_bound;
  }

  /// The fall in the optimum per unit moved along (upper, lower).
  double saving(int step, const std::vector<double>& from, double upper, double lower) const {
    return (optimum(step, from[0] - kStepMm3 * upper, from[1] - kStepMm3 * lower) -
            optimum(step, from[0] + kStepMm3 * upper, from[1] + kStepMm3 * lower)) /
           (2 * kStepMm3);
  }

  void expect_finite_difference(const StageValues& week, int step, int reservoir, int level) const {
    const ReservoirValue& value = week.reservoirs[5 * reservoir + level];
    EXPECT_EQ(value.storage, (reservoir == 0 ? 15 : 5) * level);
    std::vector<double> storage = week.typical_storage;
    storage[reservoir] = value.storage;
    const double per_stored = saving(step, storage, 1 - reservoir, reservoir);
    EXPECT_GT(per_stored, 100);
    EXPECT_NEAR(value.per_stored.value_or(0), per_stored, 1e-4 * per_stored);
    const double per_mwh = per_stored / (reservoir == 0 ? 350 : 100);
    EXPECT_NEAR(value.per_mwh.value_or(0), per_mwh, 1e-4 * per_mwh);
  }

  Settings settings = testing::valley_settings();
};

// Cuts are exact only where training has been: at the initial storage, and in the last week, which
// needs none.
TEST_P(WaterValues, AreFiniteDifferencesOfTheOptimalCost) {
  const std::vector<StageValues> weeks = values();
  EXPECT_EQ(weeks[0].typical_storage, (std::vector<double>{30, 10}));
  for (const int reservoir : {0, 1}) {
    expect_finite_difference(weeks[0], 0, reservoir, 2);
    for (const int level : {1, 2, 3}) expect_finite_difference(weeks[2], 2, reservoir, level);
  }
}

TEST_P(WaterValues, AtTheTypicalStorageOfChosenWeeksAreFiniteDifferencesToo) {
  const Case study_case = make_case(testing::valley_system(), settings);
  const std::vector<StageValues> weeks =
      water_values(study_case, testing::train_case(study_case).state.policy, {{}, {0, 2}});
  ASSERT_EQ(weeks.size(), 2U);
  for (const StageValues& week : weeks) {
    ASSERT_EQ(week.reservoirs.size(), 2U);
    EXPECT_EQ(week.reservoirs[0].storage, week.typical_storage[0]);
    const double per_stored = saving(week.stage, week.typical_storage, 1, 0);
    EXPECT_NEAR(week.reservoirs[0].per_stored.value_or(0), per_stored, 1e-4 * per_stored);
  }
  EXPECT_EQ(weeks[1].stage, 2);
}

// The lakes hold 60 and 20. Their worth goes from 60 * 4 + 20 * 3 to 60 * 5 + 20 * 1.
TEST(WaterValueShift, CountsEachLakeByItsCapacity) {
  const Case study_case = make_case(testing::valley_system(), testing::valley_settings());
  const sddp::TrainingResult result{.first_slopes = {-5, -1}, .halfway_slopes = {-4, -3}};
  EXPECT_DOUBLE_EQ(water_value_shift(study_case, result).value_or(0), (60.0 + 40) / 320);
  EXPECT_FALSE(water_value_shift(study_case, {}));
}

TEST_P(WaterValues, TheNationalCurveIsTheSlopeOfCostInStoredEnergy) {
  const std::vector<StageValues> weeks = values();
  for (const auto& [step, level] : {std::pair(0, 2), {2, 1}, {2, 3}}) {
    const NationalValue& value = weeks[step].national[level];
    const std::vector<double> storage{15.0 * level, 5.0 * level};
    EXPECT_NEAR(value.stored_gwh, 0.35 * storage[0] + 0.1 * storage[1], 1e-12);
    const double cost = optimum(step, storage[0], storage[1]);
    EXPECT_NEAR(value.cost_to_go.value_or(0), cost, 1e-7 * cost);
    const double per_mwh = saving(step, storage, 3, 1) / (3 * 350 + 100);
    EXPECT_NEAR(value.per_mwh.value_or(0), per_mwh, 1e-4 * per_mwh);
  }
}

TEST_P(WaterValues, HoldAtStoragesThatTrainingNeverReached) {
  const std::vector<StageValues> weeks = values();
  for (const int level : {0, 1, 3, 4}) {
    const double cost = optimum(0, 15.0 * level, 5.0 * level);
    const double found = weeks[0].national[level].cost_to_go.value_or(0);
    EXPECT_LE(found, cost * (1 + 1e-9)) << level;
    EXPECT_GE(found, cost * 0.99) << level;
  }
}

TEST_P(WaterValues, TheWorstCaseWeightsUpTheDriestYearByTheRadius) {
  settings.inflows.first_stage_known = true;
  const std::vector<StageValues> weeks = values();
  EXPECT_TRUE(weeks[0].years.empty());
  const std::vector<YearWeight>& years = weeks[1].years;
  double squares = 0;
  for (const YearWeight& year : years) {
    squares += std::pow(year.worst_case.value_or(9) - 1.0 / 3, 2);
  }
  EXPECT_NEAR(std::sqrt(squares), GetParam(), 1e-9);
  const YearWeight driest = std::ranges::min(years, {}, &YearWeight::inflow_gwh);
  for (const YearWeight& year : years) EXPECT_GE(driest.worst_case, year.worst_case);
}

TEST(SlowWaterValues, InSteadyStateTheFirstWeekIsWorthTheBound) {
  Settings settings = testing::valley_settings();
  settings.horizon = {.start = {2010, 1}, .steady_state = true, .annual_discount = 0.1};
  settings.inflows.years = {2000};
  settings.training.stop.iterations = 100;
  const Case study_case = make_case(testing::valley_system(), settings);
  const sddp::TrainingResult trained = testing::train_case(study_case);
  const NationalValue half_full =
      water_values(study_case, trained.state.policy, {3, every_stage(study_case)})[0].national[1];
  EXPECT_NEAR(half_full.cost_to_go.value_or(0), trained.lower_bound, 1e-6 * trained.lower_bound);
}

INSTANTIATE_TEST_SUITE_P(AtRadius, WaterValues, ::testing::Values(0.0, 0.2));

TEST(WaterValuesAtTheEdge, ThereIsNoneWhereAWeekHasNoSolution) {
  hydro::System system = testing::valley_system();
  const Settings settings = testing::valley_settings();
  // With no shedding, a dry first week needs water from the upper lake.
  system.shedding.clear();
  system.nodes[0].demand_mw = {
      hydro::Series::Kind::dated, settings.horizon.start, 1, {100, 60, 60}};
  system.catchments[0].inflow.values[settings.horizon.start.season - 1] = 0;
  const Case study_case = make_case(system, settings);
  const StageValues week = water_values(study_case, testing::train_case(study_case).state.policy,
                                        {3, every_stage(study_case)})
                               .front();
  EXPECT_FALSE(week.reservoirs[0].per_stored);
  EXPECT_FALSE(week.national[0].per_mwh);
  EXPECT_TRUE(week.reservoirs[1].per_stored);
}

}  // namespace
}  // namespace drsddp::study
