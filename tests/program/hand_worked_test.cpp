// Small made-up systems whose round numbers make ties and corner cases, each worked by hand.
#include "base/text.hpp"
#include "lp/instruction_set.hpp"
#include "support/result_table.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

/// Gas gives 40 MW at $50/MWh and oil 30 MW at $200/MWh; shedding costs $1000/MWh.
constexpr const char* kMeritOrder = R"(
thermal_stations:
  Gas: {capacity_mw: 40, om_cost_per_mwh: 50}
  Oil: {capacity_mw: 30, om_cost_per_mwh: 200}
shedding: [{price_per_mwh: 1000}]
)";

/// One cumec for a week.
constexpr double kMm3PerCumec = 0.6048;

class HandWorked : public TrainingFixture, public ::testing::WithParamInterface<bool> {
 protected:
  void write_case(int weeks, const std::string& config, const std::string& system) const {
    folder.write("system.yaml", system);
    folder.write(
        "config.yaml",
        base::concat("system: system.yaml\noutput: out\nhorizon: {start_year: 2025, weeks: ", weeks,
                     "}\nsolver: {kernel: ", GetParam() ? "true" : "false", "}\n", config));
  }

  /// A lake whose dam makes 1 MW per cumec, and the merit order.
  static std::string valley(const std::string& demand_mw, const std::string& lake, int dam_mw,
                            const std::string& inflows) {
    return base::concat(
        "nodes: {Town: {demand_mw: ", demand_mw, "}}\nreservoirs: {Lake: {", lake,
        "}}\nhydro_stations: {Dam: {from: Lake, to: SEA, mw_per_cumec: 1, capacity_mw: ", dam_mw,
        "}}\ninflows_cumecs: {Lake: {years: {", inflows, "}}}", kMeritOrder);
  }

  ResultTable results(const std::string& name) const {
    return read_results(folder.path() / "out" / name);
  }

  void train_and_simulate() const {
    ASSERT_TRUE(ended_with(train({"--force"}), 0));
    ASSERT_TRUE(ended_with(run({"simulate"}), 0));
  }
};

class SlowHandWorked : public HandWorked {};

TEST_P(HandWorked, StationsSideBySideDoNotDoubleALakesEnergy) {
  write_case(1, "inflows: {years: 2001}",
             base::concat(R"(
nodes: {Town: {demand_mw: 30}}
reservoirs: {Lake: {initial_mm3: 30, max_mm3: 60}}
hydro_stations:
  A: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1}
  B: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 1}
inflows_cumecs: {Lake: {years: {2001: 0}}}
terminal_value: [{up_to_gwh: 100, value_per_mwh: 40}])",
                          kMeritOrder));
  train_and_simulate();
  EXPECT_NEAR(summary().lower_bound, 40 * (100'000 - (30 / 0.0036 - 168 * 30)), 1e-3);
  EXPECT_NEAR(results("simulation/weekly.csv")[0]["price_per_mwh"], 40, 1e-9);
}

TEST_P(HandWorked, ARiverThatSplitsCountsItsBetterBranch) {
  write_case(1, "inflows: {years: 2001}", R"(
nodes: {Town: {demand_mw: 0}}
reservoirs: {Top: {initial_mm3: 60.48, max_mm3: 100}}
hydro_stations:
  E: {from: East, to: SEA, capacity_mw: 200, mw_per_cumec: 2}
  W: {from: West, to: SEA, capacity_mw: 200, mw_per_cumec: 1}
arcs: [{from: Top, to: East, max_cumecs: 30}, {from: Top, to: West}]
inflows_cumecs: {Top: {years: {2001: 0}}})");
  train_and_simulate();
  EXPECT_NEAR(results("simulation/about.csv")[0]["initial_stored_gwh"], 60.48 * 2 / 3.6, 1e-9);
}

TEST_P(HandWorked, ANodeShedsAtMostItsDemand) {
  const std::string system = R"(
nodes: {Mill: {demand_mw: 100}, City: {demand_mw: 100}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 60}}
hydro_stations: {Dam: {from: Lake, to: SEA, node: City, capacity_mw: 200, mw_per_cumec: 1}}
lines: [{from: Mill, to: City, capacity_mw: 100}]
inflows_cumecs: {Lake: {years: {2001: 60}}}
shedding:
  - {node: Mill, price_per_mwh: 1000}
  - {node: Mill, sector: contract, max_mw: 30, price_per_mwh: 300}
  - {node: City, price_per_mwh: 10000}
)";
  write_case(1, "inflows: {years: 2001}", system);
  train_and_simulate();
  EXPECT_NEAR(summary().lower_bound, 168 * (30 * 300 + 70 * 1000 + 40 * 10'000), 1e-3);
  // 1.68 GWh holds the contract to 10 MW, so the dearer tranche must have room for 90.
  write_case(
      1, "inflows: {years: 2001}",
      system + "energy_limits: [{node: Mill, sector: contract, max_gwh: 1.68, price_per_mwh: 0}]");
  train_and_simulate();
  EXPECT_NEAR(summary().lower_bound, 168 * (10 * 300 + 90 * 1000 + 40 * 10'000), 1e-3);
}

TEST_P(HandWorked, WaterOfNoValueIsKept) {
  write_case(4, "inflows: {years: [2001, 2002]}\nsimulation: {years: 2003}",
             valley("100", "initial_mm3: 300, max_mm3: 600", 120,
                    "2001: 110, 2002: 150, 2003: {weeks: {1: 110}, otherwise: 10}"));
  train_and_simulate();
  const ResultRow costs = results("simulation/costs.csv")[0];
  EXPECT_EQ(costs["total_cost"], 0);
  EXPECT_NEAR(costs["spill_mwh"], 0, 1e-6);
  EXPECT_NEAR(results("simulation/reservoirs.csv")[3]["end_mm3"],
              300 + (10 - 3 * 90) * kMm3PerCumec, 1e-9);
}

TEST_P(HandWorked, WaterOfNoValueIsKeptUpstream) {
  write_case(2, "inflows: {years: 2001}", R"(
nodes: {Town: {demand_mw: 10}}
reservoirs: {Low: {initial_mm3: 50, max_mm3: 900}, High: {initial_mm3: 50, max_mm3: 100}}
arcs: [{from: High, to: Low}]
hydro_stations: {Dam: {from: Low, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
inflows_cumecs: {High: {years: {2001: 5}}})");
  train_and_simulate();
  const ResultTable lakes = results("simulation/reservoirs.csv");
  EXPECT_NEAR(lakes[2]["end_mm3"], 50 - 20 * kMm3PerCumec, 1e-9);
  EXPECT_NEAR(lakes[3]["end_mm3"], 50 + 10 * kMm3PerCumec, 1e-9);
}

// The inflow and gas meet the demand exactly. More water replaces gas; less would start oil.
TEST_P(HandWorked, AtAKinkValuesAreThoseOfOneMoreUnit) {
  write_case(3, "inflows: {years: 2001}",
             valley("100", "initial_mm3: 0, max_mm3: 60", 120, "2001: 60"));
  train_and_simulate();
  ASSERT_TRUE(ended_with(run({"water-values"}), 0));
  for (const char* file : {"water-values/reservoirs.csv", "water-values/national.csv"}) {
    EXPECT_NEAR(results(file)[0]["water_value_per_mwh"], 50, 1e-9) << file;
  }
  EXPECT_NEAR(results("water-values/national.csv")[0]["cost_to_go"], 3 * 168 * 40 * 50, 1e-6);
  for (int step = 0; step < 3; ++step) {
    EXPECT_NEAR(results("simulation/reservoirs.csv")[step]["water_value_per_mwh"], 50, 1e-9);
    EXPECT_NEAR(results("simulation/nodes.csv")[step]["price_per_mwh"], 50, 1e-9);
  }
}

// The two optima below are of the whole trees, of 27 and 2,187 paths, as single LPs on HiGHS.
TEST_P(HandWorked, TheGapEstimateBreaksTiesAsTrainingDoes) {
  write_case(3, "inflows: {years: 2001-2003}\ntraining: {iterations: 2000, gap: 0.001}",
             valley("{weeks: {2: 200}, otherwise: 80}", "initial_mm3: 30, max_mm3: 60", 100,
                    "2001: 150, 2002: 0, 2003: 150"));
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_EQ(summary().stop_reason, sddp::StopReason::gap);
  EXPECT_NEAR(summary().lower_bound, 8'325'037.04, 0.01);
  EXPECT_NEAR(summary().gap.value_or(sddp::GapEstimate{1}).mean, 0, 0.01);
}

TEST_P(SlowHandWorked, ABoundHasNotStalledWhileTheGapIsWide) {
  write_case(7, "inflows: {years: 2001-2003}\ntraining: {stall_iterations: 5}",
             valley("100", "initial_mm3: 300, max_mm3: 600", 120, "2001: 0, 2002: 110, 2003: 120"));
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_EQ(summary().stop_reason, sddp::StopReason::stalled);
  EXPECT_GT(summary().lower_bound, 0.9 * 13'420.52);
  EXPECT_LT(summary().lower_bound, 13'420.53);
  EXPECT_TRUE(
      ended_with(train({"--force", "--set", "training.gap_paths=0"}), 0, "no gap estimate"));
}

TEST_P(HandWorked, ASequenceWithNoSolutionIsNamedAndTheRestAreKept) {
  write_case(
      3, "inflows: {years: 2001-2003}\nsimulation: {years: 2004-2005}",
      valley("100", "initial_mm3: 30, max_mm3: 60", 120,
             "2001: 10, 2002: 50, 2003: 120, 2004: {weeks: {3: 300}, otherwise: 120}, 2005: 60") +
          "constraints: {Weir: {terms: [{quantity: spill_cumecs, of: Dam}], at_most: 100}}");
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_TRUE(ended_with(run({"simulate"}), 3, "with sequence 2004 is infeasible"));
  ASSERT_EQ(results("simulation/costs.csv").size(), 1U);
  EXPECT_EQ(results("simulation/costs.csv")[0].text("sequence"), "2005");
  EXPECT_EQ(results("simulation/summary.csv")[0].text("worst_sequence"), "2005");
  EXPECT_EQ(results("simulation/failed.csv").at(0).text("sequence"), "2004");
  EXPECT_TRUE(ended_with(run({"report", "out"}), 0, "no solution"));

  EXPECT_TRUE(ended_with(run({"sweep", "--radii", "0,0.2"}), 3, "2004"));
  EXPECT_EQ(results("sweep.csv").at(1)["sequences"], 1);
  EXPECT_TRUE(ended_with(
      run({"tune", "--radii", "0,0.2", "--iterations", "10", "--set", "inflows.years=2001-2005"}),
      3, "2004"));
  EXPECT_EQ(results("tune/choice.csv")[0]["years"], 4);
}

INSTANTIATE_TEST_SUITE_P(KernelOrNot, HandWorked, ::testing::Bool());
INSTANTIATE_TEST_SUITE_P(KernelOrNot, SlowHandWorked, ::testing::Bool());

using SlowInstructionSets = TrainingFixture;

TEST_F(SlowInstructionSets, AllGiveTheSameCutsOnTheDefaultCase) {
  const auto train_with = [&](const std::string& set) {
    return Process({{"env", "DRSDDP_INSTRUCTIONS=" + set, program_path(), "train",
                     source_dir() / "configs/nz.yaml", "--iterations=15", "--output=" + set,
                     "--set=training.gap_paths=0"},
                    folder.path()})
        .wait();
  };
  for (const lp::InstructionSet set : lp::available_instruction_sets()) {
    ASSERT_TRUE(ended_with(train_with(to_string(set)), 0));
    EXPECT_TRUE(folder.read(to_string(set) + "/cuts.csv") == folder.read("baseline/cuts.csv"));
  }
  EXPECT_TRUE(ended_with(train_with("mmx"), 2, "give one of baseline"));
}

using SlowWasserstein = TrainingFixture;

TEST_F(SlowWasserstein, MemoryDoesNotGrowWithTheSquareOfTheYears) {
  std::string years = "1: 0";
  for (int year = 2; year <= 1000; ++year) years += base::concat(", ", year, ": ", year * 37 % 101);
  folder.write("system.yaml", base::concat(R"(
nodes: {Town: {demand_mw: 100}}
reservoirs: {Lake: {initial_mm3: 30, max_mm3: 60}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
inflows_cumecs: {Lake: {years: {)",
                                           years, "}}}", kMeritOrder));
  folder.write("config.yaml", R"(
system: system.yaml
horizon: {start_year: 2025, weeks: 52}
inflows: {years: 1-1000}
training: {iterations: 1, gap_paths: 0}
risk: {measure: wasserstein, radius: 0.1})");
  const ProgramRun trained = train();
  ASSERT_TRUE(ended_with(trained, 0));
  EXPECT_LT(trained.peak_memory_mb, 52 * 1000 * 1000 * 8e-6 / 4) << "a quarter of the matrices";
}

}  // namespace
}  // namespace drsddp::testing
