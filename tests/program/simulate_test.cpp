#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "base/text.hpp"
#include "support/program.hpp"
#include "support/result_table.hpp"

namespace drsddp::testing {
namespace {

/// The two-reservoir case, trained at radius 0. Its policy burns 20 MW of gas in week 1, for
/// $268,800, and empties both lakes. In week 2 each cumec of inflow makes 1.5 MW.
class SimulateCommand : public ::testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(run("train").exit_code, 0); }

  ProgramRun run(const std::string& command, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {command, source_dir() / "configs/two-reservoirs.yaml"});
    options.insert(options.end(), {"--output", "out"});
    return run_drsddp(options, scratch.path());
  }
  ResultTable results(const std::string& name) const {
    return read_results(scratch.path() / "out" / name);
  }
  ResultTable simulated_costs(const std::vector<std::string>& options) const {
    const ProgramRun simulated = run("simulate", options);
    EXPECT_EQ(simulated.exit_code, 0) << simulated;
    return results("simulation/costs.csv");
  }

  ScratchDir scratch;
};

TEST_F(SimulateCommand, HeldOutYearsCostWhatAHandCalculationGives) {
  const ResultTable costs = simulated_costs({});
  ASSERT_EQ(costs.size(), 2U);
  EXPECT_EQ(costs[0].text("sequence"), "2003");
  EXPECT_NEAR(costs[0]["total_cost"], 268800 + 168 * (50 * 80 + 85 * 140), 1e-3);
  EXPECT_NEAR(costs[1]["total_cost"], 268800, 1e-3);
  EXPECT_EQ(results("simulation/about.csv")[0]["held_out_sequences"], 2);
}

TEST_F(SimulateCommand, FollowsTheUsersSequencesAndScales) {
  scratch.write("own.csv", "sequence,step,upper\nnone,1,20\nnone,2,0\n");
  const ResultTable own = simulated_costs({"--set", "simulation.sequences=own.csv"});
  EXPECT_NEAR(own.at(0)["total_cost"], 268800 + 168 * (50 * 80 + 100 * 140), 1e-3);
  // With no inflow the lakes give 100 MW for a week, gas 50 MW for two, and diesel the rest.
  const ResultTable dry = simulated_costs({"--set", "simulation.inflow_scale={UPPER: 0}"});
  EXPECT_NEAR(dry.at(1)["total_cost"], 168 * (100 * 80 + 100 * 140), 1e-3);
}

TEST_F(SimulateCommand, ItsOwnInflowsReplayToTheSameCosts) {
  simulated_costs({"--set", "simulation.samples=8"});
  const std::filesystem::path folder = scratch.path() / "out/simulation";
  const std::string before = read_bytes(folder / "costs.csv");
  simulated_costs({"--set", "simulation.sequences=out/simulation/inflows.csv"});
  EXPECT_EQ(read_bytes(folder / "costs.csv"), before);
}

TEST_F(SimulateCommand, TheWorstCaseIsThePolicysOwn) {
  ASSERT_EQ(run("train", {"--radius", "1", "--force"}).exit_code, 0);
  const ResultTable costs = simulated_costs(
      {"--set", "simulation.distribution=worst_case", "--set", "simulation.samples=20"});
  ASSERT_EQ(costs.size(), 20U);
  for (const ResultRow& row : costs) {
    EXPECT_NEAR(row["total_cost"], 168 * (100 * 80 + 40 * 140), 1e-3);
  }
}

TEST_F(SimulateCommand, BadInputLeavesTheLastSimulation) {
  simulated_costs({});
  scratch.write("short.csv", "sequence,step,Upper\na,1,20\n");
  for (const char* setting : {"simulation.years=2005", "simulation.sequences=short.csv",
                              "simulation.inflow_scale={Uper: 1}", "simulation.cycles=2"}) {
    EXPECT_EQ(run("simulate", {"--set", setting}).exit_code, 2) << setting;
    EXPECT_EQ(results("simulation/costs.csv").size(), 2U);
  }
}

TEST_F(SimulateCommand, WaterIsWorthTheFuelThatItReplaces) {
  const ProgramRun valued = run("water-values", {"--points", "21"});
  ASSERT_EQ(valued.exit_code, 0) << valued;
  // In week 2 with 6 Mm3 in Upper, a dry year burns diesel and a wet one nothing.
  const ResultRow value = results("water-values/reservoirs.csv").at(2 * 21 + 1);
  EXPECT_EQ(value["step"], 2);
  EXPECT_EQ(value.text("reservoir"), "Upper");
  EXPECT_NEAR(value["storage_mm3"], 6, 1e-9);
  EXPECT_NEAR(value["water_value_per_mwh"], 70, 1e-6);
  EXPECT_NEAR(value["water_value_per_mm3"], 70 * 1.5 / 0.0036, 1e-3);
  EXPECT_NEAR(results("water-values/national.csv").at(21 + 1)["water_value_per_mwh"], 70, 1e-6);
  EXPECT_EQ(results("water-values/weights.csv").at(3)["inflow_year"], 2002);
}

using SlowSimulateCommand = SimulateCommand;

TEST_F(SlowSimulateCommand, MemoryGrowsByOnlyAFewNumbersPerSequence) {
  const auto peak_mb = [&](const std::string& samples) {
    const ProgramRun simulated = run("simulate", {"--set", "simulation.samples=" + samples, "--set",
                                                  "simulation.detail=weekly", "--threads", "1"});
    EXPECT_EQ(simulated.exit_code, 0) << simulated;
    return simulated.peak_memory_mb;
  };
  constexpr double kMbForTwentyNumbersEach = 100000 * 20 * 8 / 1e6;
  EXPECT_LT(peak_mb("100000") - peak_mb("1000"), kMbForTwentyNumbersEach);
}

/// Sums that must come to 0, rebuilt from a simulation's CSV files alone.
class CsvBalances {
 public:
  explicit CsvBalances(const std::filesystem::path& folder) {
    add_reservoirs(read_results(folder / "reservoirs.csv"));
    for (const ResultRow& row : read_results(folder / "nodes.csv")) {
      hours_[week_of(row)][row.text("block")] = row["hours"];
      EXPECT_GE(row["surplus_mw"], 0);
      add_power(row, "node",
                row["fixed_mw"] + row["shed_mw"] - row["demand_mw"] - row["surplus_mw"]);
    }
    for (const ResultRow& row : read_results(folder / "inflows.csv")) {
      for (const auto& [block, hours] : hours_.at(week_of(row))) {
        add_water(row, row.text("catchment"), block, row["inflow_cumecs"]);
      }
    }
    for (const ResultRow& row : read_results(folder / "hydro_stations.csv")) {
      pass_water(row, row["release_cumecs"] + row["spill_cumecs"]);
      add_power(row, "node", row["generation_mw"]);
    }
    for (const ResultRow& row : read_results(folder / "arcs.csv"))
      pass_water(row, row["flow_cumecs"]);
    for (const ResultRow& row : read_results(folder / "thermal_stations.csv")) {
      add_power(row, "node", row["generation_mw"]);
    }
    for (const ResultRow& row : read_results(folder / "lines.csv")) {
      add_power(row, "from", -row["sent_mw"]);
      add_power(row, "to", row["received_mw"]);
    }
  }

  std::map<std::string, double> reservoirs_mm3;
  std::map<std::string, double> junctions_cumecs;
  std::map<std::string, double> nodes_mw;

 private:
  static std::string week_of(const ResultRow& row) {
    return base::concat(row.text("sequence"), " step ", row.text("step"), ' ');
  }

  void add_reservoirs(const ResultTable& rows) {
    std::map<std::string, double> carried_mm3;
    for (const ResultRow& row : rows) {
      const std::string& name = row.text("reservoir");
      reservoirs_mm3[week_of(row) + name] = row["start_mm3"] - row["end_mm3"];
      if (row["step"] > 1) {
        EXPECT_EQ(row["start_mm3"], carried_mm3.at(name));
      }
      carried_mm3[name] = row["end_mm3"];
    }
  }

  void add_water(const ResultRow& row, const std::string& place, const std::string& block,
                 double cumecs) {
    const auto reservoir = reservoirs_mm3.find(week_of(row) + place);
    if (reservoir != reservoirs_mm3.end()) {
      reservoir->second += cumecs * hours_.at(week_of(row)).at(block) * 0.0036;
    } else if (place != "SEA") {
      junctions_cumecs[base::concat(week_of(row), place, ' ', block)] += cumecs;
    }
  }

  void pass_water(const ResultRow& row, double cumecs) {
    add_water(row, row.text("from"), row.text("block"), -cumecs);
    add_water(row, row.text("to"), row.text("block"), cumecs);
  }

  void add_power(const ResultRow& row, const std::string& column, double mw) {
    nodes_mw[base::concat(week_of(row), row.text(column), ' ', row.text("block"))] += mw;
  }

  std::map<std::string, std::map<std::string, double>> hours_;
};

void expect_balances_close(const std::string& config, std::size_t weeks, std::size_t reservoirs) {
  const ScratchDir scratch;
  scratch.write("config.yaml", config + "output: out\n");
  for (const char* command : {"train", "simulate"}) {
    const ProgramRun run = run_drsddp({command}, scratch.path());
    ASSERT_EQ(run.exit_code, 0) << run;
  }
  const CsvBalances balances(scratch.path() / "out/simulation");
  EXPECT_EQ(balances.reservoirs_mm3.size(), weeks * reservoirs);
  for (const auto* sums :
       {&balances.reservoirs_mm3, &balances.junctions_cumecs, &balances.nodes_mw}) {
    EXPECT_GE(sums->size(), weeks);
    for (const auto& [where, sum] : *sums) ASSERT_NEAR(sum, 0, 1e-6) << where;
  }
  for (const ResultRow& week : read_results(scratch.path() / "out/simulation/weekly.csv")) {
    ASSERT_NEAR(week["hydro_mwh"] + week["thermal_mwh"] + week["fixed_mwh"] + week["shed_mwh"],
                week["demand_mwh"] + week["loss_mwh"] + week["surplus_mwh"], 1e-6 * 168);
  }
}

TEST(SlowSimulatedBalances, CloseInEveryWeekOutOfSample) {
  REQUIRE_DATA("nz-2008");
  expect_balances_close(
      base::concat("system: ", (data_dir() / "nz-2008").string(),
                   "\nhorizon: {start_year: 2008, weeks: 52}\n"
                   "inflows: {years: 1970-1999, first_week_known: true}\nrisk: {radius: 1/30}\n"
                   "training: {iterations: 300}\nsimulation: {years: 2000-2009}\n"),
      520, 7);
}

TEST(SlowSimulatedBalances, CloseWithLineLossesInADrought) {
  REQUIRE_DATA("nz-2019");
  expect_balances_close(base::concat("system: ", (data_dir() / "nz-2019").string(),
                                     "\nhorizon: {start_year: 2019, weeks: 52}\n"
                                     "inflows: {years: 1990-1993}\ntraining: {iterations: 10}\n"
                                     "simulation: {years: 2011-2012, inflow_scale: 0.6}\n"),
                        104, 5);
}

}  // namespace
}  // namespace drsddp::testing
