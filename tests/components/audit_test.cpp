#include "audit/audit.hpp"

#include <gtest/gtest.h>

#include "components/small_system.hpp"
#include "drsddp/sddp/simulate.hpp"

// Each test spoils a sound result in one way, so the size of the finding is known.
namespace drsddp::hydro {
namespace {

class Audited : public ::testing::Test {
 protected:
  std::vector<Finding> findings() const {
    const AuditedSystem audited(small.system, small.horizon);
    return Audit(audited).check(week);
  }

  void solve_soundly() {
    week = train_and_simulate(small).stages.at(0);
    for (const Finding& finding : findings()) ADD_FAILURE() << finding.kind;
  }

  void expect_only(const std::string& kind, double size) const {
    const std::vector<Finding> found = findings();
    ASSERT_EQ(found.size(), 1U) << (found.empty() ? "" : found.back().kind);
    EXPECT_EQ(found[0].kind, kind);
    EXPECT_CLOSE(found[0].size, size);
  }

  /// Dam's water takes so long to reach Pond, which Low empties.
  void add_lake_below(double travel_hours) {
    small.system.reservoirs.push_back(lake());
    small.system.reservoirs.back().name = "Pond";
    small.system.reservoirs.back().initial_storage = 0;
    small.system.hydro_stations.push_back(small.system.hydro_stations[0]);
    small.system.hydro_stations[1].name = "Low";
    small.system.hydro_stations[1].from = small.system.hydro_stations[0].to = "Pond";
    small.system.hydro_stations[0].travel_hours = travel_hours;
  }

  Reservoir& lake() { return small.system.reservoirs[0]; }

  SmallCase small;
  StageResult week;
};

TEST_F(Audited, FlowsThatBreakTheVoltageLawOrALimit) {
  small.system.nodes.push_back({"Far", Series::constant(30)});
  for (const double reactance : {0.1, 0.2}) {
    small.system.lines.push_back({.from = "Town",
                                  .to = "Far",
                                  .capacity_mw = Series::constant(25),
                                  .name = std::to_string(reactance),
                                  .reactance_pu = reactance});
  }
  solve_soundly();
  const auto move_to_first_line = [&](double mw) {
    week.lines[0].sent_mw[0] = week.lines[0].received_mw[0] += mw;
    week.lines[1].sent_mw[0] = week.lines[1].received_mw[0] -= mw;
  };
  move_to_first_line(2);
  expect_only("a flow breaks the voltage law", 11 - 8);
  move_to_first_line(-2);
  small.system.lines[0].outage_mw = Series::constant(9);
  expect_only("a line is beyond its capacity or angle", 4);
  small.system.lines[0].outage_mw = {};
  week.nodes[1][0].demand_mw += 7;
  expect_only("power does not balance", 7);
}

TEST_F(Audited, StoresThatLeaveTheirLimitsBetweenBlocks) {
  small.split_blocks(100, 100);
  small.system.is_chronological = true;
  small.system.batteries = {{"Cell", "Town", Series::constant(10), 100, 1}};
  solve_soundly();
  const auto run_battery = [&](ByBlock<double> discharge_mw, ByBlock<double> charge_mw) {
    week.injected_mw.end()[-2] = std::move(discharge_mw);
    week.injected_mw.back() = std::move(charge_mw);
  };
  run_battery({3, 0}, {0, 2});
  expect_only("a battery leaves its limits within a stage", 120 - 50);
  run_battery({1, 0}, {0, 0});
  expect_only("a battery ends lower than it began", 40);
  run_battery({8, 0}, {8, 0});
  expect_only("a battery charges and discharges at once", 6);
  run_battery({0, 0}, {0, 0});
  const double peak_cumecs = week.hydro_stations[0][0].release + week.hydro_stations[0][0].spill;
  week.hydro_stations[0][0].spill += 300;
  week.hydro_stations[0][1].spill -= 200;
  expect_only("a lake leaves its limits within a stage", (peak_cumecs + 300) * 40 * 0.0036 - 36);
}

TEST_F(Audited, RampsAndReserveThatAStationCannotGive) {
  small.split_blocks(150, 100);
  small.system.is_chronological = true;
  small.system.nodes[0].reserve_area = "All";
  small.system.reserves = {{"All", Series::constant(20), 0, 500}};
  Flexibility& gas = small.system.thermal_stations[0].flexibility;
  gas.max_reserve_mw = 20;
  solve_soundly();
  gas.stable_min_mw = 50;
  expect_only("reserve is neither held nor paid for", 20 - 20 * 40 / 50.0);
  gas = {0.6, 20};
  expect_only("a station ramps faster than it can", 50 - 0.6 * 50);
}

TEST_F(Audited, WaterThatAppearsOrVanishes) {
  solve_soundly();
  week.reservoirs[0].end_storage += 2;
  expect_only("the water balance does not close", 2);
  week.reservoirs[0].end_storage -= 5;
  expect_only("the water balance does not close", 3);
}

TEST_F(Audited, EvaporationThatALakeWithWaterKeeps) {
  lake().area_km2 = 100;
  lake().evaporation_mm = by_block({50});
  solve_soundly();
  week.reservoirs[0].end_storage += 4;
  expect_only("evaporation is skipped", 4);
}

TEST_F(Audited, ANegativeInflowThatALakeWithWaterKeeps) {
  small.record_years({-10});
  solve_soundly();
  week.reservoirs[0].end_storage += 3;
  expect_only("a negative inflow is skipped", 3);
}

TEST_F(Audited, AChargeOnAnEmptyLake) {
  lake().initial_storage = 0;
  small.record_years({-10});
  week = train_and_simulate(small).stages.at(0);
  expect_only("a dry place is charged for what it cannot lose", 10 * kMm3PerCumec);
  EXPECT_CLOSE(findings().at(0).cost.value_or(0), -week.costs.of(Cost::limit_penalty));
}

TEST_F(Audited, SpillThatOnlyEvaporates) {
  small.system.nodes[0].demand_mw = by_block({0});
  add_lake_below(0);
  Reservoir& pond = small.system.reservoirs[1];
  pond.area_km2 = 100;
  pond.evaporation_mm = by_block({50});
  week = train_and_simulate(small).stages.at(0);
  week.hydro_stations = {{{.spill = 5 / kMm3PerCumec}}, {{}}};
  week.reservoirs = {{36, 31}, {0, 0}};
  expect_only("water is sent to a dry place only to be lost", 5);
}

// The peak draws 60 cumecs for 40 of the 100 hours, while the inflow comes evenly.
TEST_F(Audited, ASwingThatALakeHasNoRoomFor) {
  small.split_blocks(100, 0);
  small.record_years({24});
  lake().initial_storage = 0;
  solve_soundly();
  lake().max_storage = by_block({0});
  expect_only("a lake shifts more water between blocks than it can hold", (60 - 24) * 40 * 0.0036);
}

TEST_F(Audited, OutputOffItsCurve) {
  solve_soundly();
  week.hydro_stations[0][0].generation_mw += 7;
  expect_only("output is above what the flow and head give", 7);
  EXPECT_CLOSE(findings().at(0).cost.value_or(0), 7 * 100 * 50);
  week.hydro_stations[0][0].generation_mw -= 9;
  expect_only("output is below what the flow and head give", 2);
}

TEST_F(Audited, PowerThatALineBurns) {
  small.system.nodes.push_back({.name = "Port", .demand_mw = by_block({0})});
  small.system.lines.push_back({.from = "Town", .to = "Port", .capacity_mw = Series::constant(50)});
  solve_soundly();
  week.lines[0].sent_mw[0] += 3;
  expect_only("a line loses more than its flow would", 3);
}

TEST_F(Audited, WaterInTransitThatIsMiscounted) {
  add_lake_below(50);
  solve_soundly();
  week.in_transit_mm3 += 1;
  expect_only("water in transit is miscounted", 1);
}

// Half of Dam's flow is still on its way, and will make 1 MW per cumec at Low.
TEST_F(Audited, WaterInTransitThatIsNotValued) {
  add_lake_below(50);
  small.system.terminal_value = {{.up_to_gwh = 100, .value_per_mwh = 10}};
  small.horizon.terminal_value = true;
  solve_soundly();
  const double gwh = downhill_cumecs(week, 0, 0) * 50 / 1000;
  week.costs.of(Cost::terminal) += gwh * 1000 * 10;
  expect_only("water in transit has no final value", gwh);
}

// These LPs are not widened for the flood, which then fills all the room for water on its way.
TEST_F(Audited, ABoundOfTheSolversOwn) {
  add_lake_below(100);
  small.system.arcs.push_back({.from = "Lake", .to = kSea});
  small.system.arcs[0].max_cumecs = by_block({0});
  small.record_years({1});
  solve_soundly();
  const Formulation narrow = small.formulation();
  sddp::simulate(narrow.problem, {}, {.noise = [](int, int) { return std::vector{1e5}; }},
                 [&](int, std::span<const model::StageSolution> path) {
                   week = read_stage(small.system, narrow.stages[0], path[0]);
                 });
  expect_only("a bound of the solver's own is met", week.in_transit_mm3);
}

}  // namespace
}  // namespace drsddp::hydro
