#include "faults/cases.hpp"

namespace drsddp::testing {
namespace {

// The flood reaches Weir in week 2, so gas makes 200 MW and then 50.
TEST(AFlood, FarBeyondTrainingAllArrives) {
  WrittenCase written(
      "nodes: {Town: {demand_mw: 200}}" + kGas + R"(
reservoirs: {Pond: {initial_mm3: 0, max_mm3: 0.1}}
arcs: [{from: Pond, to: Weir, travel_hours: 168}, {from: Pond, to: SEA}]
hydro_stations: {Dam: {from: Weir, to: SEA, capacity_mw: 200, mw_per_cumec: 1}}
inflows_cumecs: {Pond: {years: {2001: 1, 2002: 2, 2003: {weeks: {1: 150}, otherwise: 2}}}}
)",
      config_of("weeks: 2", "2001-2002") + "simulation: {years: 2003, foresight: true}\n");
  written.lower_bound(5);
  EXPECT_NEAR(written.simulated_cost(), 250 * 168 * 50, kCent);
  EXPECT_NEAR(written.results("simulation/costs.csv").at(0)["foresight_cost"], 250 * 168 * 50,
              kCent);
}

// Of 200 cumecs, 100 are spilled, which is 95 too many.
TEST(AFlood, CanMissASoftConstraintByAnyAmount) {
  WrittenCase written(kTown + kDam + R"(
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Creek, to: Lake}]
inflows_cumecs: {Creek: {years: {2001: 1, 2003: 200}}}
constraints: {Bank: {terms: [{quantity: spill_cumecs, of: Dam}], at_most: 5, penalty_per_unit: 10}}
)",
                      config_of("weeks: 1") + "simulation: {years: 2003}\n");
  written.lower_bound(3);
  EXPECT_NEAR(written.simulated_cost(), 95 * 168 * 10, kCent);
}

TEST(DefaultPenalties, AreNotFreeOnARiverWithNoStation) {
  WrittenCase written(kTown + R"(
reservoirs:
  Pond: {initial_mm3: 30, max_mm3: 60, evaporation_mm: 50, area_km2: 10}
  Big: {initial_gwh: 10, max_gwh: 100}
hydro_stations: {Dam: {from: Big, to: SEA, capacity_mw: 100}}
arcs: [{from: Pond, to: SEA, min_cumecs: 20}]
withdrawals: {Farm: {from: Pond, cumecs: 10}}
inflows_cumecs: {Pond: 10}
inflows_mw: {Big: 20}
)",
                      config_of("weeks: 1"));
  written.lower_bound(3);
  written.simulated_cost();
  EXPECT_FALSE(written.has_results("simulation/missed_limits.csv"));
  EXPECT_GE(written.results("simulation/arcs.csv").at(0)["flow_cumecs"], 20 - 1e-7);
  EXPECT_NEAR(written.results("simulation/reservoirs.csv").at(0)["evaporation_mm3"], 0.5, 1e-7);
}

TEST(DefaultPenalties, NameALakeOnAnotherRiverThatSetsThemUnlessTheyFollowTheirOwn) {
  WrittenCase written(kTown + R"(
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 100}, High: {initial_mm3: 0, max_mm3: 100}}
hydro_stations:
  Dam: {from: Lake, to: Tail, capacity_mw: 100, mw_per_cumec: 1}
  New: {from: High, to: SEA, capacity_mw: 100, mw_per_cumec: 5.4}
arcs: [{from: Tail, to: SEA, min_cumecs: 20}]
inflows_cumecs: {Lake: 10, High: 0}
)",
                      config_of("weeks: 2"));
  // 10 cumecs are lacking, at the default of $500 a MWh.
  const auto cost_at = [](double mw_per_cumec) {
    return 2 * 168 * (90 * 50 + 10 * mw_per_cumec * 500);
  };
  EXPECT_NEAR(written.lower_bound(5), cost_at(5.4), kCent);
  EXPECT_TRUE(mentions(written.warnings(), "is set by High, on another river"));
  EXPECT_NEAR(written.lower_bound(5, {{"penalties.energy_content", "richest_lake"}}), cost_at(5.4),
              kCent);
  EXPECT_TRUE(is_quiet(written.warnings()));
  EXPECT_NEAR(written.lower_bound(5, {{"penalties.energy_content", "own_river"}}), cost_at(1),
              kCent);
  EXPECT_TRUE(is_quiet(written.warnings()));
  EXPECT_THROW(written.simulated_cost(), base::InputError) << "the policy is of other penalties";
}

TEST(AMinimumRelease, GivesWayToAnOutageOfPartOfTheStation) {
  WrittenCase written(kTown + kLake + R"(
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1, outage_mw: 80, min_release_cumecs: 50}
inflows_cumecs: {Lake: 10}
)",
                      config_of("weeks: 1"));
  EXPECT_NEAR(written.lower_bound(3), 80 * 168 * 50, kCent);
}

TEST(AKeyThatChangesNothing, IsNoted) {
  WrittenCase written(kTown + kDam +
                          "reservoirs: {Lake: {initial_mm3: 1, max_mm3: 2, area_km2: "
                          "3}}\ninflows_cumecs: {Lake: 10}\n",
                      config_of("weeks: 1"));
  EXPECT_TRUE(is_quiet(written.errors()));
  EXPECT_TRUE(mentions(written.notes(), "The area of Lake changes nothing"));
}

}  // namespace
}  // namespace drsddp::testing
