#include <gtest/gtest.h>

#include <cmath>

#include "components/small_system.hpp"

namespace drsddp::hydro {
namespace {

/// An inflow of 30 cumecs and no storage: every week burns 70 MW of gas.
constexpr double kRunOfRiverWeek = 70 * 100 * 50;

SmallCase run_of_river(int weeks, double annual_discount, Discounting discounting) {
  SmallCase small;
  small.system.reservoirs[0] = {"Lake", 0, Series::constant(0)};
  small.system.catchments[0].inflow = Series::constant(30);
  small.horizon = {{2020, 10}, weeks, false, false, annual_discount, discounting};
  return small;
}

TEST(Weeks, TheWeekAfter52IsWeek1OfTheNextYear) {
  EXPECT_EQ((Date{2008, 45} + 19), (Date{2009, 12}));
  EXPECT_EQ((Date{2009, 1} + -1), (Date{2008, 52}));
  EXPECT_EQ((Date{2010, 1} - Date{2008, 52}), 53);
  EXPECT_EQ(describe_years({1970, 1971, 1972, 1980, 1990, 1991}), "1970-1972, 1980, 1990-1991");
}

TEST(Horizons, TheBoundIsTheMeanOverYearsAtTheirWeights) {
  SmallCase small;
  small.system.reservoirs[0].initial_storage = 0;
  small.record_years({10, 50});
  EXPECT_CLOSE(solve(small).cost, (90 + 50) / 2.0 * 5000);
  small.inflows.year_weights = {{2001, 3}};
  EXPECT_CLOSE(solve(small).cost, (90 + 3 * 50) / 4.0 * 5000);
}

TEST(Horizons, AKnownFirstWeekComesFromTheStartYear) {
  SmallCase small;
  small.system.reservoirs[0].initial_storage = 0;
  small.record_years({10, 50, 25});
  small.inflows.years = {2000, 2001};
  small.inflows.first_stage_known = true;
  small.horizon = {{2002, 1}, 2};
  // Week 1 uses its 25 cumecs at once: water kept is worth no more than gas.
  EXPECT_CLOSE(solve(small).cost, (75 + 70) * 5000);
}

TEST(Discounts, WeeklyDiscountingLeavesTheFirstWeekWhole) {
  const double week = std::pow(0.5, 1.0 / 52);
  EXPECT_CLOSE(solve(run_of_river(3, 0.5, Discounting::each_stage), 2).cost,
               kRunOfRiverWeek * (1 + week + week * week));
}

TEST(Discounts, YearEndDiscountingAppliesAfterEvery52Weeks) {
  EXPECT_CLOSE(solve(run_of_river(107, 0.5, Discounting::year_end), 2).cost,
               kRunOfRiverWeek * (52 + 52 * 0.5 + 3 * 0.25));
}

/// Inflow comes in the first half of the year, at 80 cumecs, and only what the lake holds is left
/// for the second. It starts empty, and holds 100 cumec-weeks.
SmallCase seasonal_lake(Discounting discounting) {
  SmallCase small;
  small.system.reservoirs[0] = {"Lake", 0, Series::constant(100 * kMm3PerCumec)};
  Series& inflow = small.system.catchments[0].inflow;
  inflow = {Series::Kind::yearly, {}, 1, std::vector<double>(26, 80)};
  inflow.values.resize(52, 0);
  small.horizon = {{2020, 1}, 52, false, true, 0.3, discounting};
  return small;
}

/// The Dam runs at 60 MW until week 27, at 40 MW in week 28, and then stops. Every year is alike.
double seasonal_lake_cost(double weekly_factor) {
  double year = 0;
  for (int week = 1; week <= 52; ++week) {
    const double gas_mw = week <= 27 ? 40 : week == 28 ? 60 : 100;
    year += std::pow(weekly_factor, week - 1) * gas_mw * 100 * 50;
  }
  return year / (1 - 0.3);
}

TEST(SteadyState, MatchesTheClosedFormAndALongHorizonUnderBothDiscountings) {
  for (const Discounting discounting : {Discounting::each_stage, Discounting::year_end}) {
    const double expected =
        seasonal_lake_cost(discounting == Discounting::each_stage ? std::pow(0.3, 1.0 / 52) : 1);
    SmallCase small = seasonal_lake(discounting);
    EXPECT_CLOSE(solve(small, 40).cost, expected);
    small.horizon.steady_state = false;
    small.horizon.stages = 15 * 52;  // What follows counts 0.3^15 = 1.4e-8.
    EXPECT_CLOSE(solve(small, 6).cost, expected);
  }
}

TEST(SteadyState, AKnownFirstWeekIsNotKnownInLaterYears) {
  SmallCase small = run_of_river(52, 0.5, Discounting::year_end);
  small.record_years({30, 60});
  small.inflows.years = {2000};
  small.inflows.first_stage_known = true;
  small.horizon.start = {2001, 1};
  small.horizon.steady_state = true;
  EXPECT_CLOSE(solve(small, 30).cost, 52 * kRunOfRiverWeek / (1 - 0.5) - 30 * 100 * 50);
}

}  // namespace
}  // namespace drsddp::hydro
