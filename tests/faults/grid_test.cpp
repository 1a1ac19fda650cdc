// Grids, stores and reserve, worked by hand.
#include "faults/cases.hpp"
#include "support/small_town.hpp"

namespace drsddp::testing {
namespace {

const std::string kOneWeek = config_of("weeks: 1");

/// Of what A makes, 2/3 takes the line to C; and of what B makes, 1/3.
std::string triangle(const std::string& third_line = "reactance_pu: 0.1",
                     const std::string& more = "") {
  return R"(
nodes: {A: {}, B: {}, C: {demand_mw: 150})" +
         more + R"(}
thermal_stations:
  Cheap: {node: A, capacity_mw: 200, om_cost_per_mwh: 10}
  Dear: {node: B, capacity_mw: 200, om_cost_per_mwh: 30}
lines:
  - {from: A, to: B, capacity_mw: 500, reactance_pu: 0.1}
  - {from: B, to: C, capacity_mw: 500, reactance_pu: 0.1}
  - {from: C, to: A, capacity_mw: 80, )" +
         third_line + "}\n";
}

TEST(VoltageLaw, MakesAPriceAboveEveryCostAndARent) {
  WrittenCase written(triangle(), kOneWeek);
  EXPECT_NEAR(written.lower_bound(1), 168 * (90 * 10 + 60 * 30), kCent);
  written.simulated_cost();
  // One more MW at C takes 2 more from B and 1 less from A. One more on the line moves 3 to A.
  EXPECT_NEAR(row_with(written.results("simulation/nodes.csv"), {{"node", "C"}})["price_per_mwh"],
              50, 1e-9);
  const ResultTable lines = written.results("simulation/congestion.csv");
  EXPECT_EQ(lines.at(0).text("from"), "C");
  EXPECT_EQ(lines[0]["full_hours"], 168);
  EXPECT_NEAR(lines[0]["value_per_mw"], 168 * 3 * 20, kCent);
  EXPECT_NEAR(lines[0]["rent"] + lines.at(1)["rent"] + lines.at(2)["rent"], 168 * (150 * 50 - 2700),
              kCent);
  EXPECT_EQ(lines[1]["full_hours"], 0);
}

TEST(VoltageLaw, LeavesADcLinkFreeAndAnOpenLineOutOfItsLoop) {
  EXPECT_NEAR(WrittenCase(triangle("name: Link"), kOneWeek).lower_bound(1), 168 * 1500, kCent);
  EXPECT_NEAR(WrittenCase(triangle("reactance_pu: 0.1, outage_mw: 80"), kOneWeek).lower_bound(1),
              168 * 1500, kCent);
}

TEST(VoltageLaw, RefusesWhatNoGridCouldBe) {
  const auto errors = [](const std::string& system) {
    return WrittenCase(system, kOneWeek).errors();
  };
  EXPECT_TRUE(mentions(errors(triangle("reactance_pu: 0")),
                       "system.yaml:9: The line from C to A has a reactance of 0"));
  EXPECT_TRUE(mentions(errors(triangle("tap: 1.1")), "but no reactance"));
  EXPECT_TRUE(
      mentions(errors(triangle("reactance_pu: 0.1, min_angle_deg: 20")), "meets its angle limits"));
  EXPECT_TRUE(mentions(errors(triangle() + "  - {from: A, to: C, capacity_mw: 80}\n"),
                       "listed the other way"));
  EXPECT_TRUE(mentions(errors(triangle("reactance_pu: 0.1", ", D: {demand_mw: 5}") +
                              "shedding: [{node: D, price_per_mwh: 100}]"),
                       "system.yaml:2: Node D has demand in 2025 week 1, but no line joins it"));
}

TEST(VoltageLaw, WarnsOfAnOutageThatShedsATown) {
  WrittenCase written(triangle("reactance_pu: 0.1", ", D: {demand_mw: 5}") +
                          "  - {from: A, to: D, capacity_mw: 9, outage_mw: 9}\n"
                          "shedding: [{node: D, price_per_mwh: 100}]",
                      kOneWeek);
  EXPECT_NEAR(written.lower_bound(1), 168 * (2700 + 500), kCent);
  EXPECT_TRUE(mentions(written.warnings(), "Its load is shed"));
}

/// Power is free in the first block, and costs $50 in the second.
std::string day_and_night(const std::string& order) {
  return order + R"(
blocks: [noon, dusk]
hours_per_block: [84, 84]
renewable_stations: {Sun: {kind: solar, available_mw: [300, 0]}}
batteries: {Cell: {power_mw: 50, energy_mwh: 100, initial_mwh: 20, round_trip_efficiency: 0.8}}
)" + kTown;
}

TEST(Batteries, ShiftNoMoreThanTheyHoldEachTimeTheBlocksComeRound) {
  const auto saved_mwh = [](const std::string& order) {
    return 8400 - WrittenCase(day_and_night(order), kOneWeek).lower_bound(1) / 50;
  };
  EXPECT_NEAR(saved_mwh("chronological: true"), 80, 1e-6);
  EXPECT_NEAR(saved_mwh("chronological: true\nblocks_per_day: 2"), 7 * 80, 1e-6);
  EXPECT_NEAR(saved_mwh(""), 7 * 100, 1e-6);
}

TEST(Batteries, WasteNoPowerWhereThatGainsNothing) {
  WrittenCase written(R"(
chronological: true
blocks: [a, b, c]
hours_per_block: [56, 56, 56]
nodes: {Town: {demand_mw: 100, surplus_cost_per_mwh: 1}}
renewable_stations: {Wind: {available_mw: 300}}
batteries: {Cell: {power_mw: 50, energy_mwh: 100, round_trip_efficiency: 0.8}})",
                      kOneWeek);
  written.lower_bound(1);
  written.simulated_cost();
  for (const ResultRow& row : written.results("simulation/batteries.csv"))
    EXPECT_LE(row["charge_mw"] + row["discharge_mw"], 50 + 1e-6);
  EXPECT_THROW(written.study().water_values(), base::InputError);
}

TEST(Renewables, AreCurtailedAndNotDumped) {
  WrittenCase written(day_and_night("chronological: true"), kOneWeek);
  written.lower_bound(1);
  written.simulated_cost();
  const ResultRow noon = written.results("simulation/hours.csv").at(0);
  EXPECT_NEAR(noon["solar_mw"] + noon["curtailed_mw"], 300, 1e-6);
  EXPECT_NEAR(noon["solar_mw"] + noon["battery_mw"] - noon["charging_mw"], 100, 1e-6);
  EXPECT_NEAR(written.results("simulation/weekly.csv").at(0)["surplus_mwh"], 0, 1e-6);
}

TEST(Reserve, MakesADearStationRunAndGivesCapacityAValue) {
  // Base can hold 110 - x and Peak half of what it makes, so 25 MW needs x = 90.
  WrittenCase written(R"(
nodes: {Town: {demand_mw: 100, reserve_area: All}}
thermal_stations:
  Base: {capacity_mw: 110, om_cost_per_mwh: 10, max_reserve_mw: 50}
  Peak: {capacity_mw: 200, om_cost_per_mwh: 40, max_reserve_mw: 20, stable_min_mw: 40}
reserves: {All: {share_of_demand: 0.25, penalty_per_mwh: 500}})",
                      kOneWeek);
  EXPECT_NEAR(written.lower_bound(1), 168 * (90 * 10 + 10 * 40), kCent);
  written.simulated_cost();
  EXPECT_NEAR(written.results("simulation/reserves.csv").at(0)["price_per_mwh"], 30 / 1.5, 1e-6);
  EXPECT_NEAR(row_with(written.results("simulation/capacity_values.csv"),
                       {{"name", "Base"}})["value_per_mw"],
              168 * 30 / 1.5, kCent);
}

TEST(Ramps, GiveWayToAnOutageAndAreNotedWhereTheyDoNothing) {
  const std::string system = R"(
blocks: [a, b, c]
hours_per_block: [2, 2, 164]
nodes: {Town: {demand_mw: 100}}
thermal_stations:
  Slow: {capacity_mw: 100, om_cost_per_mwh: 10, ramp_mw_per_hour: 0.5, outage_mw: [0, 100, 0]}
  Fast: {capacity_mw: 100, om_cost_per_mwh: 20}
)";
  // Slow drops from 100 MW to 0, and climbs for the 83 hours between the last two blocks' middles.
  EXPECT_NEAR(WrittenCase(system + "chronological: true", kOneWeek).lower_bound(1),
              168 * 2000 - 10 * (2 * 100 + 164 * 41.5), kCent);
  WrittenCase unordered(system, kOneWeek);
  EXPECT_NEAR(unordered.lower_bound(1), 168 * 2000 - 10 * 166 * 100, kCent);
  EXPECT_TRUE(mentions(unordered.notes(), "the blocks are not chronological"));
}

}  // namespace
}  // namespace drsddp::testing
