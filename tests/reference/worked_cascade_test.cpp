// Ponds, tailwater, groups, commitments and dates, each on a made-up system worked by hand.
#include <gmock/gmock.h>

#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

/// A cumec for a week.
constexpr double kCumecWeekMm3 = 0.6048;
/// Oil costs 100 a MWh, so each MW that the rivers do not make for a week costs this.
constexpr double kMwWeekOfOil = 16'800;

constexpr const char* kOilTown = R"(
shedding: [{price_per_mwh: 1000}]
thermal_stations: {Oil: {capacity_mw: 200, om_cost_per_mwh: 100}}
)";
constexpr const char* kNoStorage = R"(
reservoirs: {Puddle: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Puddle, to: Weir}]
)";
constexpr const char* kSteadyTown = "nodes: {Town: {demand_mw: 100}}\n";

class WorkedCascade : public ::testing::Test {
 protected:
  WrittenCase& write_case(const std::string& horizon, const std::string& system,
                          const std::string& more = "") {
    return written_.emplace(system, base::concat("horizon: {start_year: 2025, ", horizon, "}\n",
                                                 more.empty() ? "inflows: {years: 2001}\n" : more));
  }

  /// The lower bound, the certified upper bound and the simulated cost must all be `cost`.
  void expect_cost(const std::string& horizon, const std::string& system, double cost) {
    WrittenCase& written = write_case(horizon, system);
    EXPECT_NEAR(written.lower_bound(30), cost, 1e-6 * cost);
    EXPECT_NEAR(written.study().bound(20).found.value, cost, 1e-6 * cost);
    EXPECT_NEAR(written.simulated_cost(), cost, 1e-6 * cost);
  }

  void expect_column(const std::string& table, const std::string& column,
                     const std::vector<double>& values) {
    std::vector<double> found;
    for (const ResultRow& row : written_.value().results("simulation/" + table + ".csv"))
      found.push_back(row[column]);
    EXPECT_THAT(found, ::testing::Pointwise(::testing::DoubleNear(1e-4), values)) << column;
  }

  void expect_refusal(const std::string& system, const std::string& words,
                      const std::string& horizon = "weeks: 2") {
    std::string said;
    for (const base::Diagnostic& error : write_case(horizon, system).errors())
      said += describe(error);
    EXPECT_THAT(said, ::testing::HasSubstr(words));
  }

  static std::string run_of_river(const std::string& inflow,
                                  const std::string& station = "capacity_mw: 100") {
    return base::concat(
        kOilTown, kNoStorage, "inflows_cumecs: {Puddle: {years: {2001-2002: ", inflow,
        "}}}\nhydro_stations: {Run: {from: Weir, to: SEA, mw_per_cumec: 1, ", station, "}}\n");
  }

  /// 100 cumec-weeks, each of which makes a MW-week.
  static std::string lake(const std::string& inflow, int initial_cumec_weeks = 100) {
    return base::concat(
        kOilTown, kSteadyTown,
        "reservoirs: {Lake: {initial_mm3: ", initial_cumec_weeks * kCumecWeekMm3,
        ", max_mm3: ", 100 * kCumecWeekMm3,
        "}}\nhydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}\n",
        "inflows_cumecs: {Lake: {years: {2001-2002: ", inflow, "}}}\n");
  }

  std::optional<WrittenCase> written_;
};

TEST_F(WorkedCascade, APondKeepsTheNightsWaterForTheDay) {
  const std::string system = base::concat(kOilTown, R"(
blocks: [day, night]
hours_per_block: [84, 84]
nodes: {Town: {demand_mw: [100, 0]}}
reservoirs: {Puddle: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Puddle, to: SEA}]
hydro_stations: {Run: {from: Weir, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
inflows_cumecs: {Weir: {years: {2001: 40}}}
)");
  expect_cost("weeks: 1", system, 60 * 84 * 100);
  expect_cost("weeks: 1", system + "junctions: {weir: {pondage: daily}}", 20 * 84 * 100);
  expect_column("block_prices", "mean_price_per_mwh", {100, 0, 100, 0, 100, 0});
}

TEST_F(WorkedCascade, AJunctionEvaporatesUnlessItIsDry) {
  // 60.48 mm over 100 km2 are 10 cumecs for the week.
  const std::string surface = base::concat(kSteadyTown,
                                           "junctions: {Weir: {evaporation_mm: 60.48, area_km2: "
                                           "100, evaporation_penalty_per_1000m3: 500}}");
  expect_cost("weeks: 1", run_of_river("40") + surface, 70 * kMwWeekOfOil);
  expect_column("junctions", "evaporation_mm3", {10 * kCumecWeekMm3});
  expect_cost("weeks: 1", run_of_river("4") + surface,
              100 * kMwWeekOfOil + 6 * kCumecWeekMm3 * 500'000);
  expect_column("junctions", "evaporation_mm3", {4 * kCumecWeekMm3});
}

TEST_F(WorkedCascade, ANegativeWithdrawalReturnsWater) {
  expect_cost("weeks: 2",
              run_of_river("40") + kSteadyTown +
                  "withdrawals: {Farms: {from: Weir, cumecs: {weeks: {1: 15}, otherwise: -25}}}",
              (75 + 35) * kMwWeekOfOil);
  expect_column("withdrawals", "flow_cumecs", {15, -25});
  EXPECT_TRUE(written_.value().results("simulation/audit.csv").empty());
}

TEST_F(WorkedCascade, UnitsEnterServiceAndAConstraintHasDates) {
  const std::string units =
      run_of_river("90", "capacity_mw: {start: 2025-1, values: [0, 30, 60, 60]}") + kSteadyTown;
  expect_cost("weeks: 4", units, (100 + 70 + 40 + 40) * kMwWeekOfOil);
  expect_cost("weeks: 4",
              units +
                  "constraints: {Works: {terms: [{quantity: generation_mw, of: Run}], at_most: 10, "
                  "first_week: 2025-3, last_week: 2025-3}}",
              (100 + 70 + 90 + 40) * kMwWeekOfOil);
}

TEST_F(WorkedCascade, ARisingTailwaterCostsOutputAtFullFlowAndMoreInAFlood) {
  // Of the 1 MW that a cumec makes, the rise costs 0.05 at 100 cumecs, and 0.15 at 300.
  const std::string station =
      "capacity_mw: 100, max_release_cumecs: 100, mw_per_cumec_per_m: 0.008, "
      "tailwater_rise: [{outflow_cumecs: 0, rise_m: 0}, {outflow_cumecs: 400, rise_m: 25}]";
  expect_cost("weeks: 3",
              run_of_river("{weeks: {1: 50, 2: 100}, otherwise: 300}", station) + kSteadyTown,
              (100 - 48.75 + 5 + 15) * kMwWeekOfOil);
  expect_column("hydro_stations", "generation_mw", {48.75, 95, 85});
  EXPECT_TRUE(written_.value().results("simulation/audit.csv").empty());
  // With no planes for less than 10 MW, one chord through the origin is left.
  expect_cost("weeks: 3",
              run_of_river("{weeks: {1: 50, 2: 100}, otherwise: 300}", station) + kSteadyTown +
                  "head_tolerance_mw: 10",
              (100 - 47.5 + 5 + 5) * kMwWeekOfOil);
  EXPECT_FALSE(written_.value().results("simulation/audit.csv").empty());
}

TEST_F(WorkedCascade, ANewLakeTakesItsDeadVolumeAndStoresNothingUntilThen) {
  // The 30 cumecs that are over in week 2 are lost, and those of week 3 are kept for week 4.
  const std::string filling =
      base::concat("fillings: [{place: Lake, dead_mm3: ", 40 * kCumecWeekMm3,
                   ", first_week: 2025-1, last_week: 2025-2}]");
  expect_cost("weeks: 4", lake("{weeks: {1: 50, 2: 150, 3: 130}, otherwise: 0}", 0) + filling,
              (70 + 0 + 0 + 70) * kMwWeekOfOil);
  expect_column("fillings", "taken_mm3", {20 * kCumecWeekMm3, 20 * kCumecWeekMm3, 0, 0});
  expect_refusal(lake("50") + filling, "its dead volume is not yet filled");
}

TEST_F(WorkedCascade, AGroupPaysForEachShortfallOrOnlyForTheWorstOfTheYear) {
  // Water saves 100 a MWh. Below half full it costs 60 in each week, so only the last week's goes.
  const std::string group =
      "reservoir_groups: {All: {members: [{reservoir: Lake}], min_share: 0.5, "
      "below_min_penalty_per_mwh: 60";
  expect_cost("weeks: 3", lake("0", 20) + group + "}}",
              280 * kMwWeekOfOil + (30 + 30 + 50) * 168 * 60);
  expect_column("reservoir_groups", "stored_percent", {20, 20, 0});
  expect_column("reservoir_groups", "stored_mw_months", {20 * 168.0 / 730, 20 * 168.0 / 730, 0});
  expect_cost("weeks: 3", lake("0", 20) + group + ", charged_in_week: 3}}",
              280 * kMwWeekOfOil + 50 * 168 * 60);
  // One year ends with week 2, and the horizon ends the next.
  expect_cost("weeks: 3", lake("0", 20) + group + ", charged_in_week: 2}}",
              280 * kMwWeekOfOil + (30 + 50) * 168 * 60);
}

TEST_F(WorkedCascade, AGroupMeasuresWaterAtTheMeanHeadDownToEmpty) {
  // The level is from 100 to 120 m. Half full, the mean below is 105 m, and full it is 110.
  WrittenCase& written = write_case("weeks: 1", base::concat(kOilTown, R"(
nodes: {Town: {demand_mw: 0}}
reservoirs: {Lake: {initial_mm3: 36, max_mm3: 72, levels: [{storage_mm3: 0, level_m: 100}, {storage_mm3: 72, level_m: 120}]}}
hydro_stations:
  Dam: {from: Lake, to: Weir, capacity_mw: 99, mw_per_cumec: 0.99, max_release_cumecs: 100, tailwater_m: 0}
  Run: {from: Weir, to: SEA, capacity_mw: 50, mw_per_cumec: 0.5}
inflows_cumecs: {Lake: {years: {2001: 0}}}
reservoir_groups:
  Both: {members: [{reservoir: Lake}]}
  Upper: {members: [{reservoir: Lake, to: Weir}]}
  Lower: {members: [{reservoir: Lake, from: Weir, up_to_mm3: 18}]}
)"));
  written.lower_bound(1);
  written.simulated_cost();
  expect_column("reservoir_groups", "stored_gwh", {9.45 + 5, 9.45, 2.5});
  expect_column("reservoir_groups", "stored_percent", {100 * 14.45 / 29.8, 100 * 9.45 / 19.8, 100});
}

TEST_F(WorkedCascade, OutputIsCommittedBeforeTheRainIsKnown) {
  // Week 3 is dry or wet. A MW of LNG costs 30 for certain and saves 100 half the time, so all 60
  // are committed. At 70 none is. Weeks 1 and 2 are wet, and burn what was committed before.
  const auto bound_at = [&](int per_mwh) {
    return write_case("weeks: 3",
                      base::concat(kSteadyTown, kNoStorage, R"(
shedding: [{price_per_mwh: 1000}]
hydro_stations: {Run: {from: Weir, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
inflows_cumecs: {Puddle: {years: {2001: {weeks: {3: 0}, otherwise: 100}, 2002: 100}}}
commitments: [{station: LNG, notice_weeks: 2, committed_mw: {start: 2025-1, values: [60, 10]}}]
thermal_stations:
  Oil: {capacity_mw: 200, om_cost_per_mwh: 100}
  LNG: {capacity_mw: 60, om_cost_per_mwh: )",
                                   per_mwh, "}\n"),
                      "inflows: {years: 2001-2002}\n")
        .lower_bound(20);
  };
  EXPECT_NEAR(bound_at(70), 168 * (70 * 70 + 100 * 100 / 2.0), 1);
  EXPECT_NEAR(bound_at(30), 168 * (130 * 30 + 40 * 100 / 2.0), 1);
  written_.value().simulated_cost();
  expect_column("commitments", "due_mw", {60, 10, 60, 60, 10, 60});
  expect_column("commitments", "newly_committed_mw", {60, 0, 0, 60, 0, 0});
  EXPECT_NO_THROW(written_.value().study().water_values({}, {}));
}

TEST_F(WorkedCascade, StagesAfterTheStudyHoldWaterBackAndAreNotReported) {
  // After the study the lake's water saves shedding, as Oil is then out of service.
  std::string system = lake("0");
  system.replace(system.find("capacity_mw: 200"), 0, "last_week: 2025-2, ");
  WrittenCase& written = write_case("weeks: 2, post_study_weeks: 2", system);
  EXPECT_NEAR(written.lower_bound(20), (200 + 10 * 100) * kMwWeekOfOil, 1);
  written.simulated_cost();
  expect_column("weekly", "hydro_mwh", {0, 0});
  expect_column("costs", "operating_cost", {200 * kMwWeekOfOil});
  EXPECT_NEAR(written.results("simulation/costs.csv").at(0)["terminal_cost"], 1000 * kMwWeekOfOil,
              10);
  EXPECT_THAT(read_bytes(written.path_of("out/config.yaml")),
              ::testing::HasSubstr("weeks: 2\n  post_study_weeks: 2"));
}

TEST_F(WorkedCascade, ASeriesRepeatsItsLastYearAfterTheStudy) {
  const std::string system =
      run_of_river("0") +
      "nodes: {Town: {demand_mw: {years: {2024: 5, 2025: {weeks: {1: 70}, otherwise: 20}}}}}";
  EXPECT_NEAR(write_case("start_week: 52, weeks: 1, post_study_weeks: 2", system).lower_bound(3),
              (20 + 70 + 20) * kMwWeekOfOil, 1);
  EXPECT_THAT(written_.value().notes(),
              ::testing::Contains(::testing::Field(
                  &base::Diagnostic::problem, ::testing::HasSubstr("repeated after the study"))));
}

TEST_F(WorkedCascade, CvarTakesItsParametersByDate) {
  // Each week lacks 100 MW or none. The worst half is the dry one, and the worst 80% average 62.5.
  const std::string system = base::concat(
      kOilTown, kSteadyTown, kNoStorage,
      "hydro_stations: {Run: {from: Weir, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}\n",
      "inflows_cumecs: {Puddle: {years: {2001: 0, 2002: 100}}}");
  WrittenCase& written =
      write_case("weeks: 3", system,
                 "inflows: {years: 2001-2002}\nrisk: {measure: cvar, weight: 0, tail: 0.5, "
                 "weight_from: {2025-2: 0.4}, tail_from: {2025-3: 0.8}}");
  EXPECT_NEAR(written.lower_bound(5), (50 + (30 + 40) + (30 + 25)) * kMwWeekOfOil, 1);
}

TEST_F(WorkedCascade, RefusesWhatCannotBeMeant) {
  const std::string river = run_of_river("40") + kSteadyTown;
  expect_refusal(river + "junctions: {Wier: {pondage: daily}}", "Did you mean Weir?");
  expect_refusal(river + "junctions: {Puddle: {pondage: daily}}", "is a reservoir");
  expect_refusal(river + "junctions: {Weir: {evaporation_mm: 5}}", "no area");
  expect_refusal(river + "fillings: [{place: Weir, dead_mm3: 5}]", "without both its dates");
  expect_refusal(
      river + "reservoir_groups: {All: {members: [{reservoir: Puddle}], min_share: 0.2}}",
      "no price");
  expect_refusal(
      river + "reservoir_groups: {All: {members: [{reservoir: Puddle, from: Weir, to: Puddle}]}}",
      "not below Weir");
  expect_refusal(river + "commitments: [{station: Oil, notice_weeks: 2, committed_mw: 201}]",
                 "Give from 0 to 200 MW");
  expect_refusal(river +
                     "commitments: [{station: Oil, notice_weeks: 2, committed_mw: {start: 2025-1, "
                     "values: [5]}}]",
                 "no committed_mw for 2025 week 2");
  expect_refusal(
      run_of_river("40",
                   "capacity_mw: 9, max_release_cumecs: 9, tailwater_rise: [{outflow_cumecs: 0, "
                   "rise_m: 0}, {outflow_cumecs: 9, rise_m: 300}]") +
          kSteadyTown,
      "no head left");
  expect_refusal(river, "cannot follow a steady state",
                 "steady_state: true, annual_discount: 0.9, post_study_weeks: 1");
}

}  // namespace
}  // namespace drsddp::testing
