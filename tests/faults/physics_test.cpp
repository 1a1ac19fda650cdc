#include "faults/cases.hpp"

namespace drsddp::testing {
namespace {

std::string guarded_lake(const std::string& more) {
  return base::concat(kTown, kDam,
                      "inflows_cumecs: {Lake: 0}\nreservoirs: {Lake: {initial_mm3: 80, ",
                      "max_mm3: 100, min_mm3: 80, below_min_penalty_per_mm3: 1000000, ",
                      "evaporation_mm: 50, area_km2: 100", more, "}}\n");
}

// 50 mm over 100 km2 are 5 Mm3, which take the lake below its minimum.
constexpr double kGuardedLakeCost = 168 * 100 * 50 + 5 * 1e6;

TEST(Evaporation, IsTakenFromALakeHoweverDearItsWater) {
  WrittenCase written(guarded_lake(""), config_of("weeks: 1"));
  EXPECT_NEAR(written.lower_bound(5), kGuardedLakeCost, kCent);
  EXPECT_NEAR(written.simulated_cost(), kGuardedLakeCost, kCent);
  EXPECT_NEAR(written.results("simulation/reservoirs.csv").at(0)["end_mm3"], 75, 1e-7);
  EXPECT_TRUE(written.results("simulation/audit.csv").empty());
}

TEST(Evaporation, IsTakenInSimulationEvenIfTheUsersPenaltyIsTooCheap) {
  WrittenCase written(guarded_lake(", evaporation_penalty_per_1000m3: 1"), config_of("weeks: 1"));
  EXPECT_LT(written.lower_bound(5), kGuardedLakeCost / 2);
  EXPECT_NEAR(written.simulated_cost(), kGuardedLakeCost, kCent);
  EXPECT_TRUE(mentions(written.warnings(), "evaporation is skipped: Lake, by 5 Mm3"));
  EXPECT_EQ(written.results("simulation/audit.csv").at(0)["corrected"], 1);
}

// Upper holds exactly the second week's demand.
TEST(Evaporation, DrawsNoWaterDownToAnEmptyLakeWhereItHasNoUse) {
  WrittenCase written(R"(
nodes: {Town: {demand_mw: {weeks: {1: 0}, otherwise: 100}}}
reservoirs:
  Upper: {initial_mm3: 60.48, max_mm3: 100}
  Lower: {initial_mm3: 0, max_mm3: 100, evaporation_mm: {weeks: {1: 50}, otherwise: 0}, area_km2: 120.96}
hydro_stations: {Top: {from: Upper, to: Lower, capacity_mw: 100, mw_per_cumec: 1}}
arcs: [{from: Lower, to: SEA}]
shedding: [{price_per_mwh: 1000}]
inflows_cumecs: {Upper: 0}
)",
                      config_of("weeks: 2"));
  EXPECT_NEAR(written.lower_bound(10), 0, kCent);
  EXPECT_NEAR(written.simulated_cost(), 0, kCent);
}

std::string pumped_scheme(double lower_mm3, double upper_size_mm3, double cumecs) {
  return base::concat(R"(
blocks: [peak, night]
hours_per_block: [48, 120]
nodes: {Town: {demand_mw: [300, 100]}}
hydro_stations: {Turbine: {from: Upper, to: Lower, capacity_mw: 100, mw_per_cumec: 1}}
arcs: [{from: Lower, to: SEA}]
pumps: {Pump: {from: Lower, to: Upper, max_cumecs: 100, mw_per_cumec: 1.25}}
thermal_stations:
  Coal: {capacity_mw: 200, om_cost_per_mwh: 20}
  Oil: {capacity_mw: 200, om_cost_per_mwh: 200}
reservoirs:
  Lower: {max_mm3: 100, initial_mm3: )",
                      lower_mm3, "}\n  Upper: {initial_mm3: 0, max_mm3: ", upper_size_mm3,
                      "}\ninflows_cumecs: {Lower: ", cumecs, "}\n");
}

// 100 MW for 48 hours are 17.28 Mm3. Seven daily cycles of a lake of 0.36 Mm3 carry 2.52 of them.
TEST(StorageWithinAStage, IsWarnedOfWhenTheWaterOrTheRoomIsLacking) {
  for (const auto& [system, size] : {std::pair{pumped_scheme(0, 20, 0), "Upper, by 17.28 Mm3"},
                                     {pumped_scheme(50, 0.36, 0), "Upper, by 14.76 Mm3"}}) {
    WrittenCase written(system, config_of("weeks: 1"));
    written.lower_bound(3);
    written.simulated_cost();
    EXPECT_TRUE(mentions(written.warnings(), "shifts more water between blocks than it can hold"));
    const ResultRow upper = written.results("simulation/audit.csv").back();
    EXPECT_EQ(
        base::concat(upper.text("name"), ", by ", base::rounded_text(upper["worst"], 4), " Mm3"),
        size);
  }
}

TEST(APumpedScheme, WithWaterAndRoomGetsNoWarning) {
  WrittenCase written(pumped_scheme(0, 20, 40), config_of("weeks: 1"));
  EXPECT_NEAR(written.lower_bound(3), 20 * (48 * 200 + 120 * 150), kCent);
  written.simulated_cost();
  EXPECT_TRUE(is_quiet(written.warnings()));
}

TEST(HeadPlanes, MakeNoPowerWithoutFlowInSimulation) {
  WrittenCase written(kTown + R"(
reservoirs: {Lake: {initial_mm3: 1000, max_mm3: 1000}}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1, max_release_cumecs: 100,
        head_planes: [{mw_per_cumec: 0.8, mw_per_mm3: 0.02}]}
constraints: {Shut: {terms: [{quantity: release_cumecs, of: Dam}], at_most: 0}}
inflows_cumecs: {Lake: 0}
)",
                      config_of("weeks: 1"));
  written.lower_bound(3);
  EXPECT_TRUE(mentions(written.warnings(), "planes of Dam allow 20 MW at no release"));
  EXPECT_NEAR(written.simulated_cost(), 168 * 100 * 50, kCent);
  EXPECT_TRUE(mentions(written.warnings(), "above what the flow and head give: Dam, by 20 MW"));
}

// Low makes 0 or 5 MW, and in half the weeks Weir goes without a loss of 5 cumecs.
TEST(ANegativeInflow, IsPricedAndReportedWhereTheReachIsDry) {
  WrittenCase written(kTown + R"(
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 100}}
hydro_stations:
  Dam: {from: Lake, to: Weir, capacity_mw: 100, mw_per_cumec: 1}
  Low: {from: Weir, to: SEA, capacity_mw: 100, mw_per_cumec: 1}
penalties: {negative_inflow_per_1000m3: 20}
inflows_cumecs: {Lake: 0, Weir: {years: {2001: -5, 2002: 5}}}
)",
                      config_of("weeks: 2", "2001-2002"));
  EXPECT_NEAR(written.lower_bound(10), 2 * 168 * (97.5 * 50 + 0.5 * 5 * 3.6 * 20), kCent);
  written.simulated_cost({{"simulation.years", "2001"}});
  const ResultRow missed = written.results("simulation/missed_limits_summary.csv").at(0);
  EXPECT_EQ(missed.text("name"), "Weir");
  EXPECT_NEAR(missed["worst_miss"], 5, 1e-7);
}

TEST(ANegativeInflow, ThatTrainingNeverSawTakesWhatALakeHasAndNoMore) {
  WrittenCase written(kTown + kDam + R"(
reservoirs: {Lake: {initial_mm3: 2, max_mm3: 100}}
inflows_cumecs: {Lake: {years: {2001: 5, 2002: -50}}}
)",
                      config_of("weeks: 1") + "simulation: {years: 2002}\n");
  written.lower_bound(3);
  written.simulated_cost();
  EXPECT_NEAR(written.results("simulation/costs.csv").at(0)["thermal_cost"], 168 * 100 * 50, kCent);
  EXPECT_NEAR(written.results("simulation/missed_limits_summary.csv").at(0)["worst_miss"],
              50 * 168 * 0.0036 - 2, 1e-7);
}

}  // namespace
}  // namespace drsddp::testing
