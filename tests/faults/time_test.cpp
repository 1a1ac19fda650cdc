#include "faults/cases.hpp"

namespace drsddp::testing {
namespace {

/// Trains a monthly policy with this horizon, and gives its bound. Gas is always at the margin.
double train_by_month(WrittenCase& weekly, const std::string& system, const std::string& horizon) {
  weekly.write("monthly.yaml", "calendar: months\n" + system);
  return weekly.lower_bound(300, {{"system", weekly.path_of("monthly.yaml")},
                                  {"output", weekly.path_of("long")},
                                  {"horizon", "{start_year: 2025, " + horizon + "}"}});
}

const std::string kSteadyRiver = kTown + kLake + kDam + "inflows_cumecs: {Lake: 30}\n";
constexpr double kFirstStorageWorth = 300 / 0.0036 * 50;

TEST(ATerminalPolicy, KeepsItsOwnDiscountAcrossCalendars) {
  WrittenCase written(kSteadyRiver, config_of("weeks: 52, terminal_policy: long"));
  train_by_month(written, kSteadyRiver,
                 "steady_state: true, annual_discount: 0.8, discounting: year_end");
  // The first year has 52 weeks, and the later ones are worth 0.8 + 0.64 + ... = 4 years.
  const double cost = 70 * 50 * (52 * 168 + 4 * 12 * 730) - kFirstStorageWorth;
  EXPECT_NEAR(written.lower_bound(30), cost, 1e-5 * cost);
}

TEST(ATerminalPolicy, IsTakenAtItsNearestStage) {
  WrittenCase written(kSteadyRiver, config_of("weeks: 2, terminal_policy: long"));
  train_by_month(written, kSteadyRiver, "months: 24");
  EXPECT_NEAR(written.lower_bound(10), 70 * 50 * (2 * 168 + 23 * 730) - kFirstStorageWorth, kCent);
  EXPECT_TRUE(mentions(written.warnings(),
                       "as at the end of 2025 month 1. End the horizon with 2025 week 4"));
}

// Top meets the demand, and its water is still above Low: 16.8 of the table's 100 GWh.
TEST(WaterInTransit, HasItsTerminalValue) {
  WrittenCase written(kTown + R"(
reservoirs: {Upper: {initial_mm3: 60.48, max_mm3: 100}, Lower: {initial_mm3: 0, max_mm3: 100}}
hydro_stations:
  Top: {from: Upper, to: Lower, capacity_mw: 100, mw_per_cumec: 1, travel_hours: 168}
  Low: {from: Lower, to: SEA, capacity_mw: 100, mw_per_cumec: 1}
terminal_value: [{up_to_gwh: 100, value_per_mwh: 40}]
inflows_cumecs: {Upper: 0}
)",
                      config_of("weeks: 1"));
  EXPECT_NEAR(written.lower_bound(3), (100 - 16.8) * 1000 * 40, kCent);
  written.simulated_cost();
  EXPECT_TRUE(written.results("simulation/audit.csv").empty());
}

TEST(WaterInTransit, KeepsASteadyFlowSteadyThroughUnevenMonths) {
  for (const char* hours :
       {"hours_per_block: [744, 672, 744, 720, 744, 720, 744, 744, 720, 744, 720, 744]",
        "stage_lengths: real"}) {
    for (const int travel_hours : {48, 700, 730, 1500}) {
      SCOPED_TRACE(base::concat(hours, ' ', travel_hours));
      WrittenCase written(
          base::concat("calendar: months\n", hours, "\nnodes: {Town: {demand_mw: 150}}", kGas, R"(
reservoirs: {Upper: {initial_mm3: 0, max_mm3: 0}}
hydro_stations: {Low: {from: Weir, to: SEA, capacity_mw: 200, mw_per_cumec: 1}}
inflows_cumecs: {Upper: 100}
arcs: [{from: Upper, to: Weir, flow_before_cumecs: 100, travel_hours: )",
                       travel_hours, "}]\n"),
          config_of("months: 3"));
      EXPECT_NEAR(written.lower_bound(10), (744 + 672 + 744) * 50 * 50, kCent);
      written.simulated_cost();
      const ResultTable months = written.results("simulation/hydro_stations.csv");
      EXPECT_EQ(months.size(), 3U);
      for (const ResultRow& month : months) EXPECT_NEAR(month["release_cumecs"], 100, 1e-7);
      EXPECT_TRUE(written.results("simulation/audit.csv").empty());
    }
  }
}

TEST(RealStageLengths, HaveALeapDayAndALongLastWeek) {
  const std::string system =
      "stage_lengths: real\n" + kTown + kDam +
      "reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}\ninflows_cumecs: {Lake: 0}\n";
  WrittenCase months("calendar: months\n" + system, config_of("months: 2"));
  EXPECT_NEAR(months.lower_bound(2, {{"horizon.start_year", "2028"}}), (31 + 29) * 24 * 100 * 50,
              kCent);
  WrittenCase weeks(system, config_of("weeks: 52"));
  EXPECT_NEAR(weeks.lower_bound(2), 365 * 24 * 100 * 50, kCent);
}

// With no storage, each year costs what its own inflow leaves to gas.
TEST(Cycles, HaveARowEachInTheirOwnMoney) {
  WrittenCase written("calendar: months\n" + kTown + kDam + R"(
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
inflows_cumecs: {Lake: {years: {2001: 10, 2002: 20, 2003: 60}}}
)",
                      config_of("steady_state: true, annual_discount: 0.5, discounting: year_end") +
                          "simulation: {years: 2001, cycles: 3}\n");
  written.lower_bound(2);
  written.simulated_cost();
  const ResultTable cycles = written.results("simulation/cycles.csv");
  ASSERT_EQ(cycles.size(), 3U);
  EXPECT_EQ(cycles[2]["inflow_year"], 2003);
  EXPECT_NEAR(cycles[1]["total_cost"], 80 * 8760 * 50, kCent);
  EXPECT_NEAR(cycles[2]["total_cost"], 40 * 8760 * 50, kCent);
}

}  // namespace
}  // namespace drsddp::testing
