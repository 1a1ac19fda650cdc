#include "system/inflows.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "components/small_system.hpp"

namespace drsddp::hydro {
namespace {

std::vector<double> outcomes_in_week(const SmallCase& small, int week) {
  const auto by_week_of_year = outcomes_by_season(small.system, small.inflows);
  std::vector<double> cumecs;
  for (const model::Outcome& outcome : by_week_of_year[week - 1])
    cumecs.push_back(outcome.noise[0]);
  return cumecs;
}

void expect_outcomes(const SmallCase& small, int week, const std::vector<double>& expected) {
  const std::vector<double> cumecs = outcomes_in_week(small, week);
  ASSERT_EQ(cumecs.size(), expected.size());
  for (std::size_t i = 0; i < cumecs.size(); ++i) EXPECT_CLOSE(cumecs[i], expected[i]);
}

TEST(Adjustment, AWindowOfWWidensALastingDifferenceByRootW) {
  SmallCase small;
  small.record_years({40, 60});
  small.inflows.dia_window = 1;
  expect_outcomes(small, 10, {40, 60});
  small.inflows.dia_window = 4;
  expect_outcomes(small, 10, {30, 70});
  // From week 52, three weeks of the window lie in the other year: totals of 220 and 180.
  expect_outcomes(small, 52, {60, 40});
}

TEST(Adjustment, ValuesCutOffAtZeroAreScaledBackToTheMean) {
  SmallCase small;
  small.record_years({0, 30, 60});
  small.inflows.dia_window = 4;
  // 30 + 2 * (-30, 0, 30) is cut to (0, 30, 90), whose mean is 40.
  expect_outcomes(small, 10, {0, 22.5, 67.5});
  small.record_years({-4, -6});
  expect_outcomes(small, 10, {-5, -5});
}

TEST(Adjustment, AWindowRunsOnIntoTheNextTrainingYearUnlessAllYearsAreAsked) {
  SmallCase small;
  small.record_years({40, 80, 60});
  small.inflows.years = {2000, 2002};
  small.inflows.dia_window = 4;
  expect_outcomes(small, 52, {60, 40});
  // Totals of 280, 260 and 180 about their mean of 240.
  small.inflows.dia_all_years = true;
  expect_outcomes(small, 52, {80, 30});
}

TEST(Adjustment, HeldOutYearsChangeNothingInTheProblem) {
  SmallCase small;
  small.record_years({0, 0, 0, 0, 0});
  small.horizon.stages = 60;
  small.inflows.years = {2001, 2003};
  small.inflows.dia_window = 6;
  base::Random random = base::Random::keyed(1);
  Series& record = small.system.catchments[0].inflow;
  for (double& cumecs : record.values) cumecs = random.uniform(0, 100);
  const auto before = small.formulation().problem;
  for (int row = 0; row < record.rows(); ++row) {
    if ((record.first + row).year % 2 == 0) record.values[row] *= 1000;
  }
  EXPECT_TRUE(small.formulation().problem == before);
}

TEST(Outcomes, AHorizonPastWeek52KeepsTheSameTrainingYears) {
  SmallCase small;
  small.record_years({40, 60});
  small.inflows.years = {2000};
  small.horizon = {{2020, 52}, 2};
  const model::Stage stage = small.formulation().problem.stages[1];
  EXPECT_EQ(stage.name, "2021 week 1");
  EXPECT_EQ(stage.outcomes, (std::vector<model::Outcome>{{"inflow year 2000", 1, {40}}}));
}

TEST(RecordedSequences, RunOnIntoTheNextYearUnadjustedAndShareAKnownFirstWeek) {
  SmallCase small;
  small.record_years({40, 60, 80});
  small.inflows.dia_window = 4;
  small.horizon.start = {2002, 51};
  EXPECT_EQ(recorded_sequence(small.system, small.horizon, small.inflows, 2000, 3),
            (std::vector<Inflows>{{40}, {40}, {60}}));
  small.inflows.first_stage_known = true;
  EXPECT_EQ(recorded_sequence(small.system, small.horizon, small.inflows, 2000, 3),
            (std::vector<Inflows>{{80}, {40}, {60}}));
}

TEST(RecordedSequences, OneThatRunsOffTheRecordIsAnErrorThatSaysSo) {
  SmallCase small;
  small.record_years({40});
  small.horizon.start.season = 45;
  EXPECT_EQ(recorded_sequence(small.system, small.horizon, small.inflows, 2000, 8).size(), 8U);
  try {
    recorded_sequence(small.system, small.horizon, small.inflows, 2000, 9, {"config.yaml", 7});
    FAIL() << "It gave a sequence";
  } catch (const base::InputError& error) {
    EXPECT_TRUE(std::string(error.what())
                    .starts_with("config.yaml:7: The sequence of 2000 runs off the inflow record: "
                                 "it needs 2001 week 1"))
        << error.what();
  }
}

}  // namespace
}  // namespace drsddp::hydro
