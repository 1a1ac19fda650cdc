#include <gtest/gtest.h>

#include "components/small_system.hpp"
#include "drsddp/base/errors.hpp"
#include "system/plant.hpp"
#include "system/rivers.hpp"

namespace drsddp::hydro {
namespace {

/// What a cumec through the Dam saves in gas over the week.
constexpr double kGasPerCumec = 100 * 50;

TEST(Water, AStationRunsAtCapacityWhenWaterIsPlentiful) {
  const Solved solved = solve(SmallCase{});
  EXPECT_CLOSE(solved.cost, 200'000);
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].generation_mw, 60);
  EXPECT_CLOSE(solved.stages[0].reservoirs[0].water_value, 0);
}

TEST(Water, ScarceWaterIsWorthTheGasThatItSaves) {
  SmallCase small;
  small.system.reservoirs[0].initial_storage = 10 * kMm3PerCumec;
  small.record_years({20});
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, (100 - 10 - 20) * kGasPerCumec);
  EXPECT_CLOSE(solved.stages[0].reservoirs[0].water_value, kGasPerCumec / kMm3PerCumec);
}

TEST(Water, SpecificPowerOutageAndOmCostApply) {
  SmallCase small;
  HydroStation& dam = small.system.hydro_stations[0];
  dam.specific_power = Series::constant(2);
  dam.outage_mw = Series::constant(20);
  dam.om_cost_per_mwh = 7;
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].release, 20);
  EXPECT_CLOSE(solved.stages[0].costs.of(Cost::hydro_om), 40 * 100 * 7);
  EXPECT_CLOSE(solved.cost, 40 * 100 * 7 + 60 * 100 * 50);
}

TEST(Water, AJunctionCannotMoveWaterBetweenBlocksButAReservoirCan) {
  SmallCase small;
  small.split_blocks(100, 0);
  small.system.reservoirs[0].initial_storage = 0;
  small.record_years({20});
  // 2,000 cumec-hours all go through the 40 peak hours, at 50 MW.
  EXPECT_CLOSE(solve(small).cost, 50 * 40 * 50);
  small.system.catchments[0].name = small.system.hydro_stations[0].from = "Weir";
  small.system.arcs = {{"Lake", "Weir"}};
  EXPECT_CLOSE(solve(small).cost, 80 * 40 * 50);
}

TEST(Water, SpillFromOneStationFeedsTheNext) {
  SmallCase small;
  small.system.hydro_stations = {
      {"Upper", "Lake", "Pond", "Town", Series::constant(10), Series::constant(1)},
      {"Lower", "Pond", kSea, "Town", Series::constant(60), Series::constant(0.5)}};
  // All 100 cumecs leave: 10 MW above, and 50 MW below.
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, 40 * 100 * 50);
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].spill, 90);
}

TEST(Water, AStationThatMakesNoPowerPassesWaterFreely) {
  SmallCase small;
  small.system.hydro_stations = {
      {"Gate", "Lake", "Pond", "Town", Series::constant(0), Series::constant(0), 0.0},
      {"Dam", "Pond", kSea, "Town", Series::constant(60), Series::constant(1)}};
  EXPECT_CLOSE(solve(small).cost, 200'000);
}

TEST(Water, AFlowBelowItsMinimumPaysTheDefaultOrItsOwnPenalty) {
  SmallCase small;
  small.system.arcs = {{"Lake", kSea, Series::constant(130)}};
  // At 500 $/MWh the river gets all 100 cumecs, and is 30 short; the town burns gas.
  Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].moved[0][0], 100);
  EXPECT_CLOSE(solved.stages[0].costs.of(Cost::flow_penalty), 30 * 100 * 500);
  EXPECT_CLOSE(solved.cost, 30 * 100 * 500 + 100 * kGasPerCumec);
  // At $2 per 1000 m3 a cumec short costs $720, less than it saves in gas.
  small.system.arcs[0].below_min_penalty_per_1000m3 = 2;
  solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].moved[0][0], 40);
  EXPECT_CLOSE(solved.cost, 90 * 720 + 200'000);
}

TEST(Water, AFloodTakesTheCheapestWayOverItsLimits) {
  SmallCase small;
  small.system.reservoirs[0].initial_storage = 360;
  small.record_years({200});
  small.system.hydro_stations[0].spillway_max_cumecs = 30;
  small.system.arcs = {{"Lake", kSea, {}, Series::constant(10)}};
  small.system.flow_penalties.above_max_per_mwh = 20;
  // 200 - 60 - 30 - 10 = 100 cumecs too many.
  EXPECT_CLOSE(solve(small).cost, 200'000 + 100 * 100 * 20);
  small.system.arcs[0].above_max_penalty_per_1000m3 = 3;
  EXPECT_CLOSE(solve(small).cost, 200'000 + 100 * 360 * 3);
  small.system.hydro_stations[0].overspill_penalty_per_1000m3 = 1;
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, 200'000 + 100 * 360 * 1);
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].spill, 130);
}

TEST(Water, EnergyContentFollowsTheBestPath) {
  System system = SmallCase{}.system;
  system.reservoirs.push_back({"Low", 0, Series::constant(1)});
  system.hydro_stations = {
      {"Left", "Lake", "Low", "Town", Series::constant(1), Series::constant(1)},
      {"Right", "Weir", "Low", "Town", Series::constant(1), Series::constant(2)},
      {"Last", "Low", kSea, "Town", Series::constant(1), Series::constant(4)},
      {"Elsewhere", "Creek", "Low", "Town", Series::constant(1), Series::constant(8)}};
  system.arcs = {{"Lake", "Weir"}};
  const std::vector<double> content = mwh_per_stored(system);
  EXPECT_CLOSE(content[0], 6e6 / 3600);
  EXPECT_CLOSE(overcounted_energy_mwh_per_mm3(system, 0).value_or(0), 7e6 / 3600);
  EXPECT_FALSE(overcounted_energy_mwh_per_mm3(system, 1));
  EXPECT_CLOSE(content[1], 4e6 / 3600);
  EXPECT_CLOSE(
      energy_by_place_mwh_per_mm3(system, map_rivers(system))[map_rivers(system).place.at("Creek")],
      12e6 / 3600);
}

TEST(Water, ContingentStorageIsDrawnWhileItPaysAndCostsEveryWeek) {
  SmallCase small;
  small.horizon.stages = 2;
  small.system.nodes[0].demand_mw = by_week({100, 0});
  small.system.reservoirs[0].initial_storage = 0;
  // A Mm3 saves $13,889 of gas. Held for two weeks, the tranches cost $2,000 and $16,000.
  small.system.reservoirs[0].contingent = {{Series::constant(-3.6), Series::constant(1000)},
                                           {Series::constant(-36), Series::constant(8000)}};
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[1].reservoirs[0].end_storage, -3.6);
  EXPECT_CLOSE(solved.stages[1].costs.of(Cost::contingent_storage), 3600);
  EXPECT_CLOSE(solved.cost, 90 * kGasPerCumec + 2 * 3600);
}

TEST(Water, TheTerminalCostIsTheValueOfTheTranchesLeftUnfilled) {
  SmallCase small;
  small.horizon.terminal_value = true;
  small.system.terminal_value = {{7, 80}, {12, 30}};
  // Of the 10 GWh stored, the 3 worth $30/MWh displace gas, and the 7 worth $80/MWh stay.
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].stored_energy_gwh, 7);
  EXPECT_CLOSE(solved.stages[0].costs.of(Cost::terminal), 5000 * 30);
  EXPECT_CLOSE(solved.cost, 5000 * 30 + 7000 * 50);
  small.system.terminal_value = {{2, 80}};
  EXPECT_CLOSE(solve(small).cost, 200'000);
}

TEST(Water, BelowZeroStoredEnergyTheFirstTerminalPriceGoesOn) {
  SmallCase small;
  small.horizon.terminal_value = true;
  small.system.terminal_value = {{1, 40}, {2, 10}};
  small.system.reservoirs[0].initial_storage = 0;
  small.system.reservoirs[0].contingent = {{Series::constant(-10.8), Series::constant(0)}};
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].stored_energy_gwh, -3);
  EXPECT_CLOSE(solved.cost, 7000 * 50 + 4000 * 40 + 1000 * 10);
}

TEST(Water, AMaximumThatDropsFasterThanTheTurbinesRunIsMetByOverspill) {
  SmallCase small;
  small.horizon.stages = 2;
  small.system.reservoirs[0] = {"Lake", 360, by_week({360, 0})};
  small.system.hydro_stations[0].spillway_max_cumecs = 0;
  // 1,000 cumec-weeks must leave, and the turbines take 120.
  EXPECT_CLOSE(solve(small).cost, 2 * 200'000 + 880 * 100 * 50);
}

TEST(Water, WaterIsKeptForANegativeInflow) {
  SmallCase small;
  small.horizon.stages = 2;
  small.record_years({0});
  small.system.catchments[0].inflow.values[1] = -70;
  EXPECT_CLOSE(solve(small).cost, (200 - 30) * kGasPerCumec);
}

TEST(Water, AFloodThatHasNoWayOutIsExplained) {
  SmallCase small;
  small.system.constraints = {{.name = "No spill",
                               .terms = {{{"spill_mm3", nullptr, 0.0036}, "Dam"}},
                               .at_most = Series::constant(0)}};
  // The turbines take 60 cumecs, and the lake has room for 900.
  small.record_years({5, 970});
  try {
    solve(small);
    FAIL() << "It solved";
  } catch (const base::SolveError& error) {
    const std::string message = error.what();
    for (const char* part : {"2020 week 1", "inflow year 2001", "missed by 3.6"}) {
      EXPECT_NE(message.find(part), std::string::npos) << message;
    }
  }
}

TEST(Water, SurplusWaterCostsAtMostTheCheapestWayToTheSea) {
  SmallCase small;
  const auto limit = [&] { return small.formulation().problem.stages[0].surplus_state_cost[0]; };
  EXPECT_EQ(limit(), 0);
  small.system.hydro_stations[0].spillway_max_cumecs = 0;
  EXPECT_CLOSE(limit(), 50 / 0.0036);
  small.system.arcs = {{"Lake", "Weir", {}, Series::constant(0), {}, 3.0},
                       {"Weir", kSea, {}, Series::constant(0), {}, 4.0}};
  EXPECT_CLOSE(limit(), 7000);
  // The limit is reached when the lake overflows.
  small.system.reservoirs[0].initial_storage = 360;
  small.record_years({200});
  EXPECT_CLOSE(solve(small).stages[0].reservoirs[0].water_value, -7000);
}

}  // namespace
}  // namespace drsddp::hydro
