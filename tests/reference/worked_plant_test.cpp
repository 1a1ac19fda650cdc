// Features of plant that have no published case, each on a made-up system worked by hand.
#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

constexpr double kWeekHours = 168;
constexpr double kMm3PerCumecWeek = 0.6048;

constexpr const char* kGasAndShedding = R"(
thermal_stations: {Gas: {node: Town, capacity_mw: 100, om_cost_per_mwh: 50}}
shedding: [{node: Town, price_per_mwh: 1000}]
)";

/// A lake that holds and makes nothing, for systems that are about power alone.
constexpr const char* kNoWater = R"(
reservoirs: {Pond: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Pond, to: SEA}]
inflows_cumecs: {Pond: {years: {2001-2002: 0}}}
)";

class WorkedPlant : public ::testing::Test {
 protected:
  /// The lower bound, the certified upper bound and the mean over the years must all be `cost`.
  void expect_cost(int weeks, const std::string& system, double cost,
                   const std::string& years = "2001") {
    written_.emplace(system, base::concat("horizon: {start_year: 2025, weeks: ", weeks,
                                          "}\ninflows: {years: ", years, "}\n"));
    EXPECT_NEAR(written_->lower_bound(12), cost, 1e-9 * cost + 1e-6);
    EXPECT_NEAR(written_->study().bound(20).found.value, cost, 1e-6 * cost + 1e-3);
    EXPECT_NEAR(written_->study().simulate().total_cost.mean, cost, 1e-9 * cost + 1e-6);
  }

  ResultTable table(const std::string& name) const {
    return written_.value().results(base::concat("simulation/", name, ".csv"));
  }

  void expect_column(const std::string& name, const std::string& column,
                     const std::vector<double>& values) const {
    const ResultTable rows = table(name);
    ASSERT_EQ(rows.size(), values.size()) << name;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      EXPECT_NEAR(rows[i][column], values[i], 1e-6 + 1e-9 * values[i]) << column << " in row " << i;
    }
  }

 private:
  std::optional<WrittenCase> written_;
};

TEST_F(WorkedPlant, AThermalMinimumRunsOutOfMeritAndGivesWayToAnOutage) {
  expect_cost(2, base::concat(kNoWater, R"(
nodes: {Town: {demand_mw: 30}}
thermal_stations:
  Gas: {capacity_mw: 100, om_cost_per_mwh: 50}
  Coal: {capacity_mw: 60, min_mw: 20, om_cost_per_mwh: 80, outage_mw: {weeks: {2: 55}, otherwise: 0}})"),
              kWeekHours * (20 * 80 + 10 * 50 + 5 * 80 + 25 * 50));
  expect_column("thermal_stations", "generation_mw", {10, 20, 25, 5});
}

TEST_F(WorkedPlant, ForcedOutputThatNobodyNeedsPaysForItsSurplus) {
  expect_cost(1, base::concat(kNoWater, R"(
nodes: {Town: {demand_mw: 30, surplus_cost_per_mwh: 7}}
thermal_stations: {Coal: {capacity_mw: 60, min_mw: 40, om_cost_per_mwh: 80}})"),
              kWeekHours * (40 * 80 + 10 * 7));
  expect_column("costs", "surplus_cost", {kWeekHours * 70});
  expect_column("nodes", "price_per_mwh", {-7});
}

TEST_F(WorkedPlant, ParallelLinesFillByTheirCostWhileInService) {
  // Free wind comes over 10 MW at $1 and, from week 2, 30 MW at $4. Gas makes up 35 MW.
  expect_cost(2, base::concat(kNoWater, kGasAndShedding, R"(
nodes: {Town: {demand_mw: 35}, Hill: {}}
fixed_stations: {Wind: {node: Hill, output_mw: 100}}
lines:
  - {from: Hill, to: Town, name: Old, capacity_mw: 10, cost_per_mwh: 1}
  - {from: Hill, to: Town, name: New, capacity_mw: 30, cost_per_mwh: 4, first_week: 2025-2})"),
              kWeekHours * (10 + 25 * 50 + 10 + 25 * 4));
  expect_column("lines", "sent_mw", {10, 0, 0, 0, 10, 25, 0, 0});
  expect_column("costs", "line_cost", {kWeekHours * 120});
  EXPECT_EQ(table("summary").back().text("quantity"), "line_cost");
  EXPECT_NEAR(table("summary").back()["mean"], kWeekHours * 120, 1e-6);
}

TEST_F(WorkedPlant, AStationOutOfServiceSpillsAtItsCost) {
  // In week 2 all 30 cumecs spill, at $2 for each 1000 m3 and $1 for each MWh not made.
  const double spill_cost = 30 * kMm3PerCumecWeek * 2000 + 60 * kWeekHours;
  expect_cost(2, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 60}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 2, last_week: 2025-1,
        spill_cost_per_1000m3: 2, spill_cost_per_mwh: 1}
inflows_cumecs: {Lake: {years: {2001: 30}}})"),
              kWeekHours * 60 * 50 + spill_cost);
  expect_column("hydro_stations", "spill_cumecs", {0, 30});
  expect_column("costs", "spill_cost", {spill_cost});
}

TEST_F(WorkedPlant, EnergyAndWaterStandSideBySide) {
  // 1.68 GWh and 6.048 Mm3 are each 10 MW for a week; the inflows add 5 and 7.
  expect_cost(1, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 60}}
reservoirs: {Region: {initial_gwh: 1.68, max_gwh: 9}, Lake: {initial_mm3: 6.048, max_mm3: 9}}
hydro_stations:
  Pool: {from: Region, to: SEA, capacity_mw: 60}
  Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1}
inflows_mw: {Region: {years: {2001: 5}}}
inflows_cumecs: {Lake: {years: {2001: 7}}})"),
              kWeekHours * 28 * 50);
  expect_column("hydro_stations", "generation_mw", {15, 17});
  expect_column("reservoirs", "water_value_per_mwh", {50, 50});
}

TEST_F(WorkedPlant, PumpedStorageMovesCheapPowerToThePeak) {
  // 10 cumecs go up for 120 hours at 1.25 MW each, and come down as 25 MW for 48 hours.
  expect_cost(1, base::concat(kGasAndShedding, R"(
blocks: [peak, night]
hours_per_block: [48, 120]
nodes: {Town: {demand_mw: [140, 20]}}
reservoirs: {Upper: {initial_mm3: 0, max_mm3: 50}, Lower: {initial_mm3: 1, max_mm3: 50}}
arcs: [{from: Lower, to: SEA}]
hydro_stations: {Dam: {from: Upper, to: Lower, capacity_mw: 60, mw_per_cumec: 1}}
pumps: {Lift: {from: Lower, to: Upper, max_cumecs: 10, mw_per_cumec: 1.25}}
inflows_cumecs: {Upper: {years: {2001: 0}}})"),
              48 * (100 * 50 + 15 * 1000) + 120 * 32.5 * 50);
  expect_column("pumps", "load_mw", {0, 12.5});
  expect_column("hydro_stations", "generation_mw", {25, 0});
}

TEST_F(WorkedPlant, WaterOnItsWayArrivesOverTwoLaterWeeks) {
  // After 1.25 weeks, 3/4 of a week's 40 cumecs arrive in the next and 1/4 in the one after. The
  // earlier 8 cumecs run on through week 1 and a quarter of week 2.
  expect_cost(3, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 60}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Lake, to: Weir, travel_hours: 210, flow_before_cumecs: 8}]
hydro_stations: {Dam: {from: Weir, to: SEA, capacity_mw: 60, mw_per_cumec: 1}}
inflows_cumecs: {Lake: {years: {2001: {weeks: {1: 40}, otherwise: 0}}}})"),
              kWeekHours * 50 * (180 - 8 - 32 - 10));
  expect_column("hydro_stations", "release_cumecs", {8, 32, 10});
  expect_column("weekly", "in_transit_mm3", {42 * kMm3PerCumecWeek, 10 * kMm3PerCumecWeek, 0});
}

TEST_F(WorkedPlant, AMinimumStorageIsMissedOnlyToAvoidShedding) {
  // A Mm3 saves $13,889 of gas or $277,778 of shedding, so it covers just the 10 MW beyond gas.
  const double penalty = 10 * kMm3PerCumecWeek * 20'000;
  expect_cost(1, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 110}}
reservoirs:
  Lake: {initial_mm3: 30, max_mm3: 50, min_mm3: {weeks: {1: 30}, otherwise: 0},
         below_min_penalty_per_mm3: 20000}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1}}
inflows_cumecs: {Lake: {years: {2001: 0}}})"),
              kWeekHours * 100 * 50 + penalty);
  expect_column("missed_limits", "value", {30 - 10 * kMm3PerCumecWeek});
  expect_column("missed_limits", "cost", {penalty});
  EXPECT_EQ(table("missed_limits").at(0).text("kind"), "minimum storage");
}

TEST_F(WorkedPlant, FlowLimitsChangeWithTheSeason) {
  // 10 cumecs are 5 short in week 1 and 6 too many in week 2.
  expect_cost(2, R"(
nodes: {Town: {}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
arcs:
  - {from: Lake, to: SEA, min_cumecs: {weeks: {1: 15}, otherwise: 0}, below_min_penalty_per_1000m3: 3,
     max_cumecs: {weeks: {2: 4}, otherwise: 99}, above_max_penalty_per_1000m3: 1}
inflows_cumecs: {Lake: {years: {2001: 10}}})",
              1000 * kMm3PerCumecWeek * (5 * 3 + 6 * 1));
  expect_column("missed_limits", "limit", {15, 4});
}

TEST_F(WorkedPlant, AnEmptyLakeMissesItsWithdrawalAndThenItsEvaporation) {
  // 0.6048 Mm3 flow in. Evaporation asks for 1 Mm3, and is dearer to miss than the farms' 2 cumecs.
  expect_cost(1, R"(
nodes: {Town: {}}
reservoirs:
  Lake: {initial_mm3: 0, max_mm3: 9, evaporation_mm: 100, area_km2: 10,
         evaporation_penalty_per_1000m3: 9}
arcs: [{from: Lake, to: SEA}]
withdrawals: {Farms: {from: Lake, cumecs: 2, below_min_penalty_per_1000m3: 4}}
inflows_cumecs: {Lake: {years: {2001: 1}}})",
              9000 * (1 - kMm3PerCumecWeek) + 4000 * 2 * kMm3PerCumecWeek);
  expect_column("withdrawals", "flow_cumecs", {0});
  expect_column("reservoirs", "evaporation_mm3", {kMm3PerCumecWeek});
  expect_column("missed_limits", "limit", {2, 1});
}

TEST_F(WorkedPlant, ACapOnEmissionsMovesOutputToTheCleanerFuel) {
  // Coal makes 1 t/MWh and gas 0.4. 100 MW within 70 t an hour takes 50 MW of each.
  expect_cost(1, base::concat(kNoWater, R"(
nodes: {Town: {demand_mw: 100}}
fuels: {Coal: {price_per_gj: 2, co2_tonnes_per_gj: 0.1}, Gas: {price_per_gj: 8, co2_tonnes_per_gj: 0.05}}
thermal_stations:
  Old: {capacity_mw: 100, fuel: Coal, heat_rate_gj_per_mwh: 10}
  New: {capacity_mw: 100, fuel: Gas, heat_rate_gj_per_mwh: 8}
constraints: {Carbon: {terms: [{quantity: co2_tonnes}], at_most: 11760}})"),
              kWeekHours * 50 * (20 + 64));
  expect_column("thermal_stations", "generation_mw", {50, 50});
}

TEST_F(WorkedPlant, APricedLimitOnAGroupOfLinesIsBrokenWhereThatPays) {
  // Beyond 30 MW, imports cost $200: dearer than gas, but cheaper than shedding the last 20 MW.
  expect_cost(1, base::concat(kNoWater, kGasAndShedding, R"(
nodes: {Town: {demand_mw: 150}, East: {}, West: {}}
fixed_stations: {A: {node: East, output_mw: 99}, B: {node: West, output_mw: 99}}
lines: [{from: East, to: Town, capacity_mw: 40}, {from: West, to: Town, capacity_mw: 40}]
constraints:
  Imports:
    terms: [{quantity: line_mw, of: East to Town}, {quantity: line_mw, of: West to Town}]
    at_most: 30
    penalty_per_unit: 200)"),
              kWeekHours * (100 * 50 + 20 * 200));
  expect_column("missed_limits", "value", {50});
  expect_column("costs", "limit_penalty_cost", {kWeekHours * 20 * 200});
}

TEST_F(WorkedPlant, ADryStillColdYearIsOneOutcome) {
  // 2001 needs 130 - 10 - 5 MW, of which 15 are shed; 2002 needs 90 - 30 - 25.
  expect_cost(1, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 100, demand_factor: {years: {2001: 1.3, 2002: 0.9}}}}
fixed_stations: {Wind: {output_mw: 20, output_factor: {years: {2001: 0.5, 2002: 1.5}}}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1}}
inflows_cumecs: {Lake: {years: {2001: 5, 2002: 25}}})"),
              kWeekHours * (100 * 50 + 15 * 1000 + 35 * 50) / 2, "2001-2002");
  expect_column("nodes", "demand_mw", {130, 90});
  expect_column("nodes", "fixed_mw", {10, 30});
  expect_column("nodes", "shed_mw", {15, 0});
}

TEST_F(WorkedPlant, TheLowerOfTwoPlanesBindsOnEachSideOfTheirCrossing) {
  // 10 cumecs give min(10, 15) MW, and 40 give min(40, 30).
  expect_cost(2, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 60}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1, max_release_cumecs: 50,
        head_planes: [{mw_per_cumec: 1}, {mw: 10, mw_per_cumec: 0.5}]}
inflows_cumecs: {Lake: {years: {2001: {weeks: {1: 10}, otherwise: 40}}}})"),
              kWeekHours * 50 * (50 + 30));
  expect_column("hydro_stations", "generation_mw", {10, 30});
}

TEST_F(WorkedPlant, ALevelLakeIsFittedExactlyFromItsTailwaterAndLosses) {
  // The net head is (300 - 190) * 0.9 - 4 = 95 m, so 40 cumecs make 40 * 0.008 * 95 MW.
  expect_cost(1, base::concat(kGasAndShedding, R"(
nodes: {Town: {demand_mw: 60}}
reservoirs:
  Lake: {initial_mm3: 0, max_mm3: 9,
         levels: [{storage_mm3: 0, level_m: 300}, {storage_mm3: 9, level_m: 300}]}
hydro_stations:
  Dam: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1, max_release_cumecs: 50,
        tailwater_m: 190, head_loss_share: 0.1, head_loss_m: 4, mw_per_cumec_per_m: 0.008}
inflows_cumecs: {Lake: {years: {2001: 40}}})"),
              kWeekHours * 50 * (60 - 30.4));
  expect_column("head_fit", "worst_error_mw", {0});
}

}  // namespace
}  // namespace drsddp::testing
