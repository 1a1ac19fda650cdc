// Series by the hour, the blocks that are made from them, and a policy followed through them.
#include <gmock/gmock.h>

#include "faults/cases.hpp"
#include "support/small_town.hpp"

namespace drsddp::testing {
namespace {

/// `mw` is by the hour of the year, from 0. A row is left out where it is negative.
std::string hours_csv(const std::function<double(int)>& mw, int hours = 8736, int first_hour = 1) {
  std::string text = "week,hour,Town\n";
  for (int hour = 0; hour < hours; ++hour) {
    if (mw(hour) >= 0)
      text += base::concat(hour / 168 + 1, ',', hour % 168 + first_hour, ',', mw(hour), '\n');
  }
  return text;
}

double low_then_high(int hour) { return hour % 24 < 12 ? 50 : 150; }

std::string hourly_town(const std::string& blocks, const std::string& more = "") {
  return "blocks_from_hours: {" + blocks + R"(}
nodes: {Town: {demand_mw: hours.csv}}
thermal_stations:
  Base: {capacity_mw: 100, om_cost_per_mwh: 50}
  Peak: {capacity_mw: 100, om_cost_per_mwh: 200}
)" + more;
}

constexpr double kWeekByTheHour = 84 * (50 * 50) + 84 * (100 * 50 + 50 * 200);

TEST(HourlySeries, GiveEachBlockOfASequenceItsOwnTime) {
  for (const int first_hour : {0, 1}) {
    WrittenCase written(
        "chronological: true\nblocks: [a, b]\nhours_per_block: [10, 158]\n"
        "nodes: {Town: {demand_mw: {csv: hours.csv, times: 2}}}" +
            kGas,
        config_of("weeks: 2"));
    written.write("hours.csv",
                  hours_csv([](int hour) { return hour % 336 / 8.0; }, 8736, first_hour));
    const hydro::Series demand = written.study().load().study_case.system.nodes[0].demand_mw;
    EXPECT_NEAR(demand.at({2025, 1}, 0), 4.5 / 4, 1e-12);
    EXPECT_NEAR(demand.at({2025, 2}, 1), (178 + 335) / 8.0, 1e-12);
  }
}

TEST(HourlySeries, AreNotFlattenedInSilence) {
  for (const std::string order :
       {"", "chronological: true\nblocks_per_day: 2\n", "chronological: true\n"}) {
    WrittenCase written(base::concat(order, "blocks: [a, b]\nhours_per_block: [84, 84]\n",
                                     "nodes: {Town: {demand_mw: hours.csv}}", kGas),
                        config_of("weeks: 1"));
    written.write("hours.csv", hours_csv(low_then_high));
    written.study().load();
    EXPECT_EQ(mentions(written.warnings(), "the peaks in this file are lost"),
              order != "chronological: true\n")
        << order;
  }
}

TEST(HourlySeries, RepeatTheLastDayInALongerLastWeek) {
  WrittenCase written(
      hourly_town("count: 2", "stage_lengths: real"),
      "horizon: {start_year: 2024, start_week: 52, weeks: 1}\ninflows: {years: 2001}");
  written.write("hours.csv", hours_csv(low_then_high));
  EXPECT_NEAR(written.lower_bound(1), kWeekByTheHour * 9 / 7, kCent);
}

TEST(HourlySeries, AreRefusedWithAnyHourMissing) {
  WrittenCase written(hourly_town("count: 2"), config_of("weeks: 1"));
  for (const auto& [missing, words] :
       {std::pair{0, "hours.csv:2: there is no row for week 1 hour 1"},
        {170, "hours.csv:172: there is no row for week 2 hour 3"},
        {8735, "there is no row for week 52 hour 168"}}) {
    written.write("hours.csv",
                  hours_csv([left_out = missing](int hour) { return hour == left_out ? -1 : 9; }));
    EXPECT_TRUE(mentions(written.errors(), words));
  }
  std::string dated = "year,month,day,hour,Town\n";
  for (int hour = 0; hour < 168; ++hour)
    dated += hour == 30 ? "" : base::concat("2025,1,", hour / 24 + 1, ',', hour % 24, ",9\n");
  written.write("hours.csv", dated);
  EXPECT_TRUE(mentions(written.errors(), "hours.csv:32: there is no row for 2025-01-02 06:00"));
  written.write("hours.csv", hours_csv(low_then_high) + "3,7,1\n");
  EXPECT_TRUE(mentions(written.errors(), "week 3 hour 7 was already given on line 344"));
}

TEST(BlocksFromHours, AreExactWhereTheHoursAreOfSoFewKinds) {
  for (const char* blocks : {"count: 2", "kind: in_sequence, count: 14",
                             "kind: typical_days, count: 1, blocks_per_day: 2"}) {
    WrittenCase written(hourly_town(blocks), config_of("weeks: 1"));
    written.write("hours.csv", hours_csv(low_then_high));
    EXPECT_NEAR(written.lower_bound(1), kWeekByTheHour, kCent) << blocks;
  }
}

TEST(BlocksFromHours, KeepWindAndDemandTogether) {
  // Each is high for half the time, but never both at once: Town lacks 150 MW or nothing.
  WrittenCase written(
      hourly_town("count: 2",
                  "renewable_stations: {Wind: {available_mw: {csv: wind.csv, column: Town}}}"),
      config_of("weeks: 1"));
  written.write("hours.csv", hours_csv(low_then_high));
  written.write("wind.csv", hours_csv([](int hour) { return 150 - low_then_high(hour); }));
  EXPECT_NEAR(written.lower_bound(1), 84 * (100 * 50 + 50 * 200), kCent);
}

TEST(BlocksFromHours, RefuseOtherBlocksAndImpossibleCounts) {
  const auto errors = [](const std::string& system) {
    WrittenCase written(system, config_of("weeks: 1"));
    written.write("hours.csv", hours_csv(low_then_high));
    return written.errors();
  };
  EXPECT_TRUE(mentions(errors(hourly_town("count: 2", "blocks: [a]")),
                       "blocks_from_hours makes the blocks"));
  EXPECT_TRUE(mentions(errors(hourly_town("kind: typical_days, count: 8")), "at most 7"));
  EXPECT_TRUE(
      mentions(WrittenCase(kTown, config_of("weeks: 1")).errors({{"simulation.hourly", "true"}}),
               "needs a system that is given by the hour"));
}

TEST(HourlySimulation, ShowsWhatTooFewBlocksHide) {
  WrittenCase written(hourly_town("count: 1"),
                      config_of("weeks: 1") + "simulation: {hourly: true}");
  written.write("hours.csv", hours_csv(low_then_high));
  EXPECT_NEAR(written.lower_bound(1), 168 * 100 * 50, kCent);
  written.simulated_cost();
  EXPECT_TRUE(mentions(written.warnings(), "The cost by the hour differs by 75%"));
  EXPECT_NEAR(written.results("simulation/hourly_costs.csv").at(0)["total_cost"], kWeekByTheHour,
              kCent);
  EXPECT_EQ(written.results("simulation/hours.csv").at(12)["price_per_mwh"], 200);
  const ResultRow fit = written.results("simulation/block_fit.csv").at(0);
  EXPECT_NEAR(fit["error_mw"], 50, 1e-9);
  EXPECT_NEAR(fit["peak_mw"] - fit["block_peak_mw"], 50, 1e-9);
}

TEST(HourlySimulation, KeepsWaterForTheNextWeekAsTheCutsSay) {
  // The lake's 8,400 MWh just replace Peak in both weeks, if none is spent on Base. With a carbon
  // budget that cannot bind, all the stages are made at once.
  for (const char* budget :
       {"", "constraints: {Cap: {terms: [{quantity: co2_tonnes}], over: horizon, at_most: 1}}"}) {
    WrittenCase written(
        hourly_town("count: 2",
                    base::concat(kDam,
                                 "reservoirs: {Lake: {initial_mm3: 30.24, max_mm3: 60}}\n"
                                 "inflows_cumecs: {Lake: 0}\n",
                                 budget)),
        config_of("weeks: 2, annual_discount: 0.5") +
            "simulation: {years: 2001-2003, hourly: true, hourly_detail: 2}");
    written.write("hours.csv", hours_csv(low_then_high));
    written.lower_bound(20);
    written.simulated_cost();
    const ResultTable costs = written.results("simulation/hourly_costs.csv");
    ASSERT_EQ(costs.size(), 3U);
    for (const ResultRow& row : costs)
      EXPECT_NEAR(row["total_cost"], 84 * 150 * 50 * (1 + std::pow(0.5, 1.0 / 52)), kCent);
    EXPECT_EQ(written.results("simulation/hourly_nodes.csv").size(), 3U * 168);
  }
}

TEST(HourlySimulation, NamesAnHourThatHasNoSolution) {
  WrittenCase written(hourly_town("count: 1"),
                      config_of("weeks: 1") + "simulation: {hourly: true}");
  written.write("hours.csv", hours_csv([](int hour) { return hour == 30 ? 250 : 50; }));
  written.lower_bound(1);
  const workflow::Simulation simulation = written.study().simulate();
  EXPECT_FALSE(simulation.hourly);
  EXPECT_THAT(simulation.failure.value().what(),
              ::testing::HasSubstr("Town in block h31 is missed by 50 MW"));
}

}  // namespace
}  // namespace drsddp::testing
