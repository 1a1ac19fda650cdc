#include <gtest/gtest.h>

#include <map>
#include <string>

#include "components/small_system.hpp"

namespace drsddp::hydro {
namespace {

/// The Dam, now of 500 MW with water to spare, stands at Hills, a line away from Town.
SmallCase remote_dam(const Line& line) {
  SmallCase small;
  small.system.nodes.push_back({"Hills", Series::constant(0)});
  small.system.hydro_stations[0].node = "Hills";
  small.system.hydro_stations[0].capacity_mw = Series::constant(500);
  small.system.reservoirs[0].initial_storage = 360;
  small.system.lines = {line};
  return small;
}

/// Gas is gone, so 40 MW must be shed.
SmallCase short_of_power() {
  SmallCase small;
  small.system.thermal_stations.clear();
  return small;
}

TEST(Power, ThermalCostIsOmPlusFuelPlusCarbon) {
  SmallCase small;
  small.system.fuels = {{"coal", Series::constant(4), 0.1}};
  small.system.carbon_price_per_tonne = Series::constant(20);
  small.system.thermal_stations = {
      {"Coal", "Town", "coal", Series::constant(200), 10, Series::constant(3)}};
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].nodes[0][0].price_per_mwh, 3 + 10 * (4 + 0.1 * 20));
  EXPECT_CLOSE(solved.stages[0].costs.of(Cost::thermal), 4000 * 63);
}

TEST(Power, AThermalStationRunsFromItsFirstWeekToItsLastLessOutage) {
  SmallCase small;
  small.horizon.stages = 4;
  small.system.reservoirs[0].initial_storage = 360;
  ThermalStation& gas = small.system.thermal_stations[0];
  gas.first_stage = Date{2020, 2};
  gas.last_stage = Date{2020, 3};
  gas.outage_mw = by_week({0, 0, 175, 0});
  const Solved solved = solve(small);
  const std::vector<double> expected_mw{0, 40, 25, 0};
  for (int t = 0; t < 4; ++t)
    EXPECT_CLOSE(solved.stages[t].energy_mwh("thermal") / 100, expected_mw[t]);
  EXPECT_CLOSE(solved.cost, 65 * 100 * 50 + 95 * 100 * 1000);
}

TEST(Power, AStationWithANegativeCostRunsFlatOutIntoFreeSurplus) {
  SmallCase small;
  small.system.thermal_stations[0].om_cost_per_mwh = Series::constant(-5);
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, -5 * 200 * 100);
  EXPECT_CLOSE(solved.stages[0].nodes[0][0].surplus_mw, 100);
}

TEST(Power, FixedGenerationLessItsOutageComesOffDemand) {
  SmallCase small;
  small.system.fixed_stations = {{"Wind", "Town", Series::constant(30), Series::constant(5)}};
  EXPECT_CLOSE(solve(small).cost, 15 * 100 * 50);
}

TEST(Power, PricesArePerMwhInEachBlock) {
  SmallCase small;
  small.split_blocks(300, 100);
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].nodes[0][0].price_per_mwh, 1000);
  EXPECT_CLOSE(solved.stages[0].nodes[0][1].price_per_mwh, 50);
  EXPECT_CLOSE(solved.cost, 40 * (200 * 50 + 40 * 1000) + 60 * 40 * 50);
}

TEST(Power, ABlockOfNoHoursIsLeftOut) {
  SmallCase small;
  small.split_blocks(9000, 100);
  small.system.hours = by_block({0, 100});
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, 200'000);
  EXPECT_EQ(solved.stages[0].nodes[0][0].price_per_mwh, 0);
}

TEST(Power, SheddingIsBoundedInMwOrAsAShareOfDemandBeforeFixedGeneration) {
  SmallCase small = short_of_power();
  small.system.fixed_stations = {{"Wind", "Town", Series::constant(10)}};
  small.system.shedding.push_back(
      {"share", "Town", "shops", true, Series::constant(0.1), Series::constant(200)});
  small.system.shedding.push_back(
      {"smelter", "Town", "works", false, Series::constant(5), Series::constant(300)});
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.stages[0].nodes[0][0].shed_mw, 30);
  EXPECT_CLOSE(solved.stages[0].costs.of(Cost::shedding), 100 * (10 * 200 + 5 * 300 + 15 * 1000));
}

TEST(Power, NegativeDemandOffersNoShedding) {
  SmallCase small;
  small.system.nodes[0].demand_mw = Series::constant(-10);
  small.system.shedding[0].price_per_mwh = Series::constant(-1);
  EXPECT_CLOSE(solve(small).cost, 0);
}

TEST(Power, EnergyTranchesCapASectorOverTheirBlocksAndAddTheirPrice) {
  SmallCase small = short_of_power();
  small.split_blocks(100, 100);
  small.system.shedding.push_back(
      {"smelter", "Town", "works", false, Series::constant(40), Series::constant(100)});
  small.system.energy_limits = {
      {"first", "Town", "works", {"peak"}, false, Series::constant(0.5), Series::constant(20)},
      {"next", "Town", "works", {"peak"}, true, Series::constant(0.1), Series::constant(60)}};
  // At night it sheds all 2,400 MWh. Of the peak's 1,600 it may shed 500, and 10% of 4,000.
  EXPECT_CLOSE(solve(small).cost, 2400 * 100 + 500 * 120 + 400 * 160 + 700 * 1000);
  for (EnergyTranche& tranche : small.system.energy_limits) tranche.applies = Series::constant(0);
  EXPECT_CLOSE(solve(small).cost, 4000 * 100);
}

TEST(Lines, EachEndBearsHalfTheLossOfEachTranche) {
  const Solved solved =
      solve(remote_dam({"Hills", "Town", Series::constant(80), {{50, 0.04}, {200, 0.2}}}));
  const LineResult& line = solved.stages[0].lines[0];
  EXPECT_CLOSE(line.sent_mw[0], 50 * 1.02 + 30 * 1.1);
  EXPECT_CLOSE(line.received_mw[0], 50 * 0.98 + 30 * 0.9);
  EXPECT_CLOSE(solved.cost, (100 - 76) * 100 * 50);
}

TEST(Lines, AMissingReverseLineCopiesTheForwardOneWithItsOutage) {
  SmallCase small =
      remote_dam({"Town", "Hills", Series::constant(80), {{80, 0.1}}, {}, Series::constant(20)});
  const Solved solved = solve(small);
  EXPECT_EQ(solved.stages[0].layout->network->links[1].from, 1);
  EXPECT_CLOSE(solved.cost, (100 - 60 * 0.95) * 100 * 50);
  small.system.lines.push_back({"Hills", "Town", Series::constant(10)});
  EXPECT_CLOSE(solve(small).cost, 90 * 100 * 50);
}

TEST(Lines, AResistanceGivesSixTranches) {
  // 0.01 * R * C = 0.1, and the outage leaves the first three tranches.
  const Solved solved =
      solve(remote_dam({"Hills", "Town", Series::constant(100), {}, 0.1, Series::constant(50)}));
  const double loss_mw = 0.1 * (14.495 * 0.1087125 + 17.752 * 0.46742 + 17.753 * 0.82247);
  EXPECT_CLOSE(solved.cost, (100 - (50 - loss_mw / 2)) * 100 * 50);
  // At full load the fit is within 2% of the quadratic that it stands for: 0.01 * R * f^2.
  const LineResult full =
      solve(remote_dam({"Hills", "Town", Series::constant(100), {}, 0.1})).stages[0].lines[0];
  EXPECT_NEAR(full.sent_mw[0] - full.received_mw[0], 10, 0.2);
}

TEST(Lines, AWastefulAnswerToAWeekOfFreePowerIsReadAsATidyOne) {
  const SmallCase small =
      remote_dam({"Hills", "Town", Series::constant(400), {{50, 0.04}, {400, 0.2}}});
  const Formulation formulation = small.formulation();
  const model::Stage& stage = formulation.problem.stages[0];
  model::StageSolution solution{0, {0}, {360}, {180}};
  solution.duals.resize(stage.constraints.size());
  solution.incoming_slopes = {0};
  // Optimal at no cost: 500 MW made, 300 sent on the lossy tranche alone, and 50 sent back.
  const std::map<std::string, double> wasteful{
      {"storage of Lake", 180},
      {"release at Dam in block all", 500},
      {"tranche 2 of the line from Hills to Town in block all", 300},
      {"tranche 1 of the line from Town to Hills in block all", 50}};
  for (const model::Variable& variable : stage.variables) {
    solution.variables.push_back(wasteful.contains(variable.name) ? wasteful.at(variable.name) : 0);
  }
  const StageResult week = read_stage(small.system, formulation.stages[0], solution);
  expect_balances_close(small.system, week);
  const double sent_mw = 50 * 1.02 + (100 - 49) / 0.9 * 1.1;
  EXPECT_CLOSE(week.lines[0].received_mw[0], 100);
  EXPECT_CLOSE(week.lines[0].sent_mw[0], sent_mw);
  EXPECT_EQ(week.lines[1].sent_mw[0], 0);
  EXPECT_CLOSE(week.hydro_stations[0][0].generation_mw, sent_mw);
  EXPECT_CLOSE(week.hydro_stations[0][0].spill, 500 - sent_mw);
}

TEST(Lines, SurplusStaysWhereSpillingWouldBePenalised) {
  SmallCase small = remote_dam({"Hills", "Town", Series::constant(400)});
  small.record_years({300});
  small.system.hydro_stations[0].spillway_max_cumecs = 50;
  small.system.reservoirs[0] = {"Lake", 0, Series::constant(0)};
  const Solved solved = solve(small);
  EXPECT_CLOSE(solved.cost, 0);
  EXPECT_CLOSE(solved.stages[0].hydro_stations[0][0].spill, 50);
  EXPECT_CLOSE(solved.stages[0].nodes[1][0].surplus_mw, 150);
}

}  // namespace
}  // namespace drsddp::hydro
