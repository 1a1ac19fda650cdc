#include <gtest/gtest.h>

#include "jade/selector.hpp"
#include "jade/small_folder.hpp"
#include "support/same_values.hpp"
#include "text/mentions.hpp"

namespace drsddp::io {
namespace {

using testing::Layout;
using testing::mentions;
using testing::SmallFolder;

TEST(Selector, AddsAndRemovesInOrder) {
  const NameIndex weeks = jade::number_set(1, 6);
  const auto positions = [&](const char* text) { return jade::select(text, weeks).positions; };
  EXPECT_EQ(positions("ALL"), (std::vector{0, 1, 2, 3, 4, 5}));
  EXPECT_EQ(positions("5-6; 01"), (std::vector{0, 4, 5}));
  EXPECT_EQ(positions("all;!2-5;3"), (std::vector{0, 2, 5}));
  for (const char* faulty : {"", "7", "4-2", "1-7", "1-2-3", "!2", "all;!all", "5-Jan", "1.5"}) {
    EXPECT_FALSE(jade::select(faulty, weeks).problem.empty()) << faulty;
  }
}

TEST(Selector, NamesMayHoldHyphens) {
  const NameIndex blocks(std::vector<std::string>{"peak", "shoulder", "off-peak"});
  EXPECT_EQ(jade::select("Off-Peak", blocks).positions, std::vector{2});
  EXPECT_EQ(jade::select("shoulder-off-peak", blocks).positions, (std::vector{1, 2}));
  EXPECT_EQ(jade::select("all;!peek", blocks).idle_removals, std::vector<std::string>{"peek"});
}

TEST(JadeFolder, ReadsTheWater) {
  const hydro::System system = SmallFolder().system();
  const hydro::Reservoir& lake = system.reservoirs.at(1);
  EXPECT_EQ(lake.name, "Pūkaki");
  EXPECT_EQ(lake.initial_storage, 40.5);
  EXPECT_EQ(lake.max_storage.at({2020, 3}), 90);
  EXPECT_EQ(lake.contingent.at(0).penalty_per_mm3_stage.at({2020, 3}), 1500);
  EXPECT_EQ(lake.contingent.at(1).level_mm3, hydro::Series::constant(-12));
  EXPECT_EQ(system.arcs,
            (std::vector<hydro::Arc>{{"Weir", "Lac_Léman", hydro::Series::constant(10.5),
                                      hydro::Series::constant(400), 25},
                                     {"Weir", "SEA"}}));
  EXPECT_EQ(system.hydro_stations.at(0),
            (hydro::HydroStation{"Lower", "Lac_Léman", "SEA", "North", hydro::Series::constant(90),
                                 hydro::Series::constant(0.5)}));
  EXPECT_EQ(system.hydro_stations.at(1).overspill_penalty_per_1000m3, 40);
  EXPECT_EQ(system.hydro_stations.at(1).om_cost_per_mwh, 2.5);
  EXPECT_EQ(system.catchments.at(1).inflow.at({2001, 2}), 92.5);
  using Rule = hydro::DecisionRule;
  EXPECT_EQ(system.decision_rules.at(0), (Rule{"Upper",
                                               "Pūkaki",
                                               Rule::Flow::generation,
                                               Rule::Sense::at_most,
                                               9000,
                                               100.5,
                                               {1, 2, 52}}));
}

TEST(JadeFolder, ReadsThePower) {
  const hydro::System system = SmallFolder().system();
  EXPECT_EQ(system.hours.at({2020, 1}, 1), 107.5);
  EXPECT_EQ(system.nodes.at(1).demand_mw.at({2020, 1}, 1), 100.25);
  EXPECT_FALSE(system.thermal_stations.at(0).first_stage);
  EXPECT_EQ(system.thermal_stations.at(0).last_stage, (hydro::Date{2020, 2}));
  EXPECT_EQ(system.fuels.at(1).price_per_gj.at({2020, 2}), 9);
  EXPECT_EQ(system.fuels.at(1).co2_tonnes_per_gj, 0.05);
  EXPECT_EQ(system.carbon_price_per_tonne.at({2020, 3}), 30);
  EXPECT_EQ(system.lines.at(0).losses, (std::vector<hydro::LossTranche>{{120, 0.02}}));
}

TEST(JadeFolder, BothLayoutsGiveOutagesAndFixedGeneration) {
  for (const Layout layout : {Layout::older, Layout::newer}) {
    const hydro::System system = SmallFolder(layout).system();
    const hydro::FixedStation& tide = system.fixed_stations.at(0);
    EXPECT_EQ(tide.output_mw.at({2020, 2}, 1), 8);
    EXPECT_EQ(tide.outage_mw.at({2020, 2}, 1), 1);
    EXPECT_EQ(tide.output_mw.at({2020, 1}, 1) - tide.outage_mw.at({2020, 1}, 1), 0);
    EXPECT_EQ(system.fixed_stations.at(1).output_mw.values, (std::vector{30.5, 20.0}));
    EXPECT_EQ(system.hydro_stations.at(1).outage_mw.at({2020, 2}, 1), 50.5);
    EXPECT_EQ(system.lines.at(1).outage_mw.at({2020, 3}), 80.5);
    EXPECT_EQ(system.lines.at(0).outage_mw.at({2020, 3}), 0);
  }
}

TEST(JadeFolder, LostLoadIsProportionTimesBound) {
  const hydro::SheddingTranche low = SmallFolder(Layout::older).system().shedding.at(1);
  EXPECT_TRUE(low.limit_is_share);
  EXPECT_EQ(low.limit, hydro::Series::constant(0.5 * 0.25));
  EXPECT_EQ(low.price_per_mwh, hydro::Series::constant(1000));
}

TEST(JadeFolder, EitherSheddingLayoutMayHaveTheOthersName) {
  for (const Layout layout : {Layout::older, Layout::newer}) {
    const SmallFolder folder(layout);
    const hydro::System expected = folder.system();
    const auto older = folder.path() / "lost_load.csv";
    const auto newer = folder.path() / "demand_response.csv";
    std::filesystem::rename(layout == Layout::older ? older : newer,
                            layout == Layout::older ? newer : older);
    EXPECT_EQ(folder.system(), expected);
  }
}

// JADE's model caps every tranche but the last, and lets the LP choose among them.
TEST(JadeFolder, FallingContingentPenaltiesAreDrawnCheapestFirst) {
  const SmallFolder folder;
  folder.write("reservoir_limits.csv",
               "YEAR,WEEK,Pūkaki MAX_LEVEL,Lac_Léman MAX_LEVEL,Pūkaki MIN_1_LEVEL,"
               "Pūkaki MIN_1_PENALTY,Pūkaki MIN_2_LEVEL,Pūkaki MIN_2_PENALTY,Pūkaki MIN_3_LEVEL,"
               "Pūkaki MIN_3_PENALTY\n"
               "2020,1,100,50,-5,10,-12,20,-20,30\n"
               "2020,2,100,50,-5,20,-12,10,-20,30\n"
               "2020,3,100,50,-5,10,-12,40,-20,30\n");
  const auto tranches = folder.system().reservoirs.at(1).contingent;
  const auto cost_of_depth = [&](int week, double depth_mm3) {
    double cost = 0;
    double top_mm3 = 0;
    for (const auto& [level_mm3, penalty] : tranches) {
      const double floor_mm3 = std::max(level_mm3.at({2020, week}), -depth_mm3);
      cost += (top_mm3 - floor_mm3) * penalty.at({2020, week});
      top_mm3 = floor_mm3;
    }
    return cost;
  };
  EXPECT_EQ(cost_of_depth(1, 8), 5 * 10 + 3 * 20);
  EXPECT_EQ(cost_of_depth(2, 8), 7 * 10 + 1 * 20);
  EXPECT_EQ(cost_of_depth(3, 99), 5 * 10 + 15 * 30);
  EXPECT_TRUE(mentions(folder.findings().warnings, ":3: the contingent penalties of Pūkaki fall"));
}

// JADE's set_reservoir_sp! adds up every station below: here 1.25 + 0.5 + 0.75 MW per cumec.
TEST(JadeFolder, KeepsJadesEnergyContentWhereTheRiverSplits) {
  const SmallFolder folder;
  EXPECT_FALSE(folder.system().reservoirs.at(1).energy_mwh_per_mm3);
  folder.edit("hydro_stations.csv", "", "Side,Weir,SEA,North,50,0.75,na,0,default\n");
  const std::vector<hydro::Reservoir> lakes = folder.system().reservoirs;
  EXPECT_FALSE(lakes.at(0).energy_mwh_per_mm3);
  EXPECT_DOUBLE_EQ(lakes.at(1).energy_mwh_per_mm3.value_or(0), 2.5 / 3600 * 1e6);
  EXPECT_TRUE(mentions(folder.findings().warnings, "reservoirs.csv:2: Pūkaki keeps JADE's energy"));
}

TEST(JadeFolder, DemandResponseVariesByWeekAndBlock) {
  const hydro::System system = SmallFolder().system();
  ASSERT_EQ(system.shedding.size(), 3);
  const hydro::SheddingTranche& smelter = system.shedding[2];
  EXPECT_FALSE(smelter.limit_is_share);
  EXPECT_EQ(smelter.limit.at({2020, 1}, 0), 50.5);
  EXPECT_EQ(smelter.limit.at({2020, 1}, 1), 0);
  EXPECT_EQ(smelter.limit.at({2020, 2}, 1), 40);
  EXPECT_EQ(smelter.price_per_mwh.at({2020, 2}, 1), 350);
  EXPECT_EQ(smelter.price_per_mwh.at({2020, 3}, 0), 300);
  const hydro::EnergyTranche& cap = system.energy_limits.at(0);
  EXPECT_EQ(cap.blocks, system.blocks);
  EXPECT_EQ(cap.limit, hydro::Series::constant(1.5));
  EXPECT_EQ(cap.applies.at({2020, 1}), 1);
  EXPECT_EQ(cap.applies.at({2020, 2}), 0);
}

TEST(JadeFolder, AFixedStationMayServeTwoNodes) {
  const SmallFolder folder;
  folder.edit("fixed_generation.csv", "", "Tide,North,all,all,all,5\n");
  const hydro::FixedStation north = folder.system().fixed_stations.at(0);
  EXPECT_EQ(north.name, "Tide_North");
  EXPECT_EQ(north.outage_mw, hydro::Series::constant(1));
}

TEST(JadeFolder, LossModels) {
  using Model = FolderOptions::LossModel;
  const SmallFolder folder;
  EXPECT_TRUE(folder.system({Model::none}).lines.at(0).losses.empty());
  EXPECT_TRUE(mentions(folder.findings({Model::resistive}).errors, "needs a RESISTANCE"));
  folder.write("transmission.csv", "FROM_NODE,TO_NODE,CAPACITY,RESISTANCE\nSouth,North,200,0.03\n");
  EXPECT_EQ(folder.system().lines.at(0).resistance, 0.03);
  EXPECT_TRUE(mentions(folder.findings({Model::piecewise}).errors, "needs LOSS_TRANCHE_1"));
}

TEST(JadeFolder, AScenarioReplacesFiles) {
  const testing::ScratchDir folder;
  std::filesystem::copy(SmallFolder().path(), folder.path() / "data_files");
  folder.write("data_files/dry/Reservoirs.CSV", "RESERVOIR,INI_STATE\nPūkaki,1\nLac_Léman,2\n");
  base::Diagnostics diagnostics;
  const auto initial_storage = [&](const char* scenario) {
    return read_jade_folder(folder.path(), {.scenario = scenario}, diagnostics)
        .reservoirs.at(0)
        .initial_storage;
  };
  EXPECT_EQ(initial_storage(""), 20);
  EXPECT_EQ(initial_storage("dry"), 2);
  EXPECT_TRUE(diagnostics.errors.empty());
  initial_storage("wet");
  EXPECT_TRUE(mentions(diagnostics.errors, "no folder for the scenario 'wet'"));
}

TEST(JadeFolder, ColumnsThatJadeKnowsByPositionMayHaveOtherHeadings) {
  const SmallFolder folder;
  const hydro::System clean = folder.system();
  folder.edit("demand_response.csv", "PRICE", "BID_PRICE");
  folder.edit("terminal_water_value.csv", "STORED_ENERGY,VALUE\n", "");
  folder.edit("fixed_generation.csv", "LOADBLOCK", "LOCKBLOCK");
  EXPECT_EQ(folder.system(), clean);
  EXPECT_EQ(folder.findings().warnings.size(), 2);
}

struct FolderSlip {
  std::string file;
  std::string from;
  std::string to;
  std::string message;
  Layout layout = Layout::newer;
};

TEST(JadeFolder, ASlipIsAnErrorOnItsLine) {
  const std::vector<FolderSlip> slips{
      {"hydro_stations.csv", "OM_COST", "OM_CSOT",
       ":1: unknown column 'OM_CSOT'. Did you mean 'OM_COST'?"},
      {"hydro_stations.csv", "South", "Suoth", ":2: unknown POWER_SYSTEM_NODE 'Suoth'"},
      {"hydro_stations.csv", "Lower", "UPPER", ":3: this row is a duplicate of line 2"},
      {"hydro_arcs.csv", "400", "Inf", ":2: MAX_FLOW is infinite"},
      {"hydro_arcs.csv", "400", "", ":2: MAX_FLOW is empty"},
      {"reservoir_limits.csv", "MIN_2_LEVEL", "MIN2_LEVEL",
       ":1: the column 'Pūkaki MIN2_LEVEL' is not used"},
      {"reservoir_limits.csv", "MIN_2_PENALTY", "PENALTY",
       ":1: the column 'Pūkaki MIN_2_PENALTY' is missing"},
      {"reservoir_limits.csv", "90,50,-5", "90,50,5", ":4: a minimum level of Pūkaki is above 0"},
      {"inflows.csv", "2000,2,32.5", "2000,2,NaN", ":5: Pūkaki 'NaN' is not a finite number"},
      {"inflows.csv", "2000,2,", "2000,1,", ":5: 2000 week 1 is a duplicate of line 4"},
      {"inflows.csv", "2000,2,", "%", ":6: there is no row for 2000 week 2"},
      {"inflows.csv", "2000,2,", "2000,53,", ":5: WEEK cannot be '53'"},
      {"demand.csv", "off-peak", "offpeak", ":2: 'offpeak' is not a block"},
      {"demand.csv", "310.5", "310,5", ":3: '200' is in column 6, which has no heading"},
      {"transmission.csv", "0.04", "4%", ":2: LOSS_FRACTION_2 '4%' could be a percentage"},
      {"thermal_fuel_costs.csv", "CO2_CONTENT", "%", ":1: the CO2_CONTENT row is missing"},
      {"thermal_stations.csv", "gas", "gass", ":3: unknown FUEL 'gass'"},
      {"demand_response.csv", "2020,2,all", "2020,3,all",
       ":4: this row and line 3 both give 2020 week 3, block peak"},
      {"demand_response.csv", "energy", "enregy", ":5: MODE cannot be 'enregy'"},
      {"line_outages.csv", "all,3", "2021,3", ":2: YEAR '2021' has the unknown item"},
      {"line_outages.csv", "TO_NORTH", "TO_NORHT", ":2: 'SOUTH_TO_NORHT' is not a line"},
      {"station_outages.csv", "Upper", "Uper", ":1: there is no column for the station 'Upper'",
       Layout::older}};
  for (const FolderSlip& slip : slips) {
    const SmallFolder folder(slip.layout);
    folder.edit(slip.file, slip.from, slip.to);
    EXPECT_TRUE(mentions(folder.findings().errors, slip.file + slip.message));
  }
}

TEST(JadeFolder, WhatJadePassesOverIsAWarning) {
  const SmallFolder folder;
  folder.edit("generator_outages.csv", "Upper", "Uper");
  folder.edit("fixed_generation.csv", "Wind,North", "Wind,Nroth");
  std::filesystem::rename(folder.path() / "decision_rules.csv",
                          folder.path() / "decision_rule.csv");
  const base::Diagnostics found = folder.findings();
  EXPECT_TRUE(found.errors.empty());
  EXPECT_TRUE(mentions(found.warnings, "the outages of 'Uper' are not used"));
  EXPECT_TRUE(mentions(found.warnings, "'Nroth' is not in demand.csv"));
  EXPECT_TRUE(mentions(found.warnings, "Did you mean decision_rules.csv?"));
}

TEST(JadeFolder, AnEmptyFileIsNotAnEmptyList) {
  const SmallFolder folder;
  folder.write("generator_outages.csv", "");
  EXPECT_TRUE(mentions(folder.findings().errors, "generator_outages.csv: the file is empty"));
}

TEST(JadeFolder, ReportsEachFaultyFileOnceInOneRun) {
  const SmallFolder folder;
  std::filesystem::remove(folder.path() / "hours_per_block.csv");
  folder.edit("demand.csv", "320", "lots");
  folder.edit("thermal_fuel_costs.csv", ",gas", ",coal");
  folder.edit("hydro_arcs.csv", "400", "4OO");
  EXPECT_EQ(folder.findings().errors.size(), 4);
}

}  // namespace
}  // namespace drsddp::io
