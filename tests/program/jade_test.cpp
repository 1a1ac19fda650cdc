// The commands that a JADE user needs, end to end.

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "jade/small_folder.hpp"
#include "support/program.hpp"
#include "support/result_table.hpp"

namespace drsddp::testing {
namespace {

class JadeUser : public ::testing::Test {
 protected:
  void run(const std::vector<std::string>& arguments) const {
    const ProgramRun ran = run_drsddp(arguments, work.path());
    EXPECT_EQ(ran.exit_code, 0) << ran;
  }

  double bound_in(const std::string& output) const {
    return nlohmann::json::parse(read_bytes(work.path() / output / "summary.json"))
        .at("lower_bound");
  }

  void end_with_a_flat_cut_of_5e6() const {
    folder.edit("run.csv", "", "Load EOH cuts file,year\n");
    folder.write("EOH/year.rdt", R"({"scale_objective":1000,"scale_reservoirs":1})");
    folder.write("EOH/year.eoh", R"([{"node":"3","single_cuts":[{"intercept":5000,
        "coefficients":{"reslevel[PŪKAKI]":0,"reslevel[LAC_LÉMAN]":0}}]}])");
  }

  void expect_told(const std::vector<std::string>& arguments, int exit_code,
                   const char* words) const {
    const ProgramRun ran = run_drsddp(arguments, work.path());
    EXPECT_EQ(ran.exit_code, exit_code) << ran;
    EXPECT_NE(ran.err.find(words), std::string::npos) << ran;
  }

  SmallFolder folder;
  ScratchDir work;
  std::string run_file = folder.path() / "run.csv";
};

using SlowJadeUser = JadeUser;

// Peaker opens in week 2, when load is being shed, so it can use all the gas that is on offer.
TEST_F(JadeUser, FuelStorageAndSupplyAreUsedOnRequestAndImported) {
  folder.write("thermal_fuel_storage.csv", "% TJ\nFUEL,INITIAL_STORAGE,MAX_STORAGE\ngas,20,100\n");
  folder.write("thermal_fuel_supply.csv",
               "FUEL,YEAR,WEEK,AMOUNT,PRICE\ngas,all,1,70,1\ngas,all,all,5,30\n");
  expect_told({"validate", run_file}, 0, "set jade.fuel_storage to true");
  const std::vector<std::string> asked{"--set", "jade.fuel_storage=true"};
  for (const char* command : {"train", "simulate"})
    run({command, run_file, asked[0], asked[1], "--iterations", "8"});
  const ResultTable stock = read_results(work.path() / "results/small/simulation/fuel_stocks.csv");
  EXPECT_NEAR(stock.at(0)["end_gj"], 20'000 + 70'000 + 5000, 1e-3);
  EXPECT_NEAR(stock.at(1)["delivered_gj"], 5000, 1e-3);
  expect_told({"export-cuts", run_file, "--to", "cuts.json", asked[0], asked[1]}, 2,
              "the stock of gas");
  run({"import", folder.path(), "--output", "case", "--fuel-storage"});
  run({"train", "case/config.yaml", "--iterations", "8"});
  EXPECT_EQ(bound_in("case/results"), bound_in("results/small"));
}

TEST_F(JadeUser, ChangesApplyToAFolderAsToItsImport) {
  const std::string change = "--set=changes.thermal_stations.Peaker=null";
  run({"train", run_file, "--iterations", "8", "--output", "whole"});
  run({"train", run_file, "--iterations", "8", change});
  run({"import", folder.path(), "--output", "case"});
  run({"train", "case/config.yaml", "--iterations", "8", change});
  EXPECT_EQ(bound_in("case/results"), bound_in("results/small"));
  EXPECT_GT(bound_in("results/small"), bound_in("whole"));
}

TEST_F(JadeUser, AnImportedCaseTrainsTheSameCuts) {
  run({"train", run_file, "--iterations", "8"});
  run({"import", std::filesystem::relative(folder.path(), work.path()), "--output", "case"});
  run({"train", "case/config.yaml", "--iterations", "8"});
  EXPECT_EQ(read_bytes(work.path() / "case/results/cuts.csv"),
            read_bytes(work.path() / "results/small/cuts.csv"));
}

TEST_F(JadeUser, ImportReplacesNothingUnlessForced) {
  const auto config = work.write("case/config.yaml", "mine");
  EXPECT_EQ(run_drsddp({"import", folder.path(), "--output", "case"}, work.path()).exit_code, 2);
  EXPECT_EQ(read_bytes(config), "mine");
  EXPECT_FALSE(std::filesystem::exists(work.path() / "case/system.yaml"));
  run({"import", folder.path(), "--output", "case", "--force"});
  EXPECT_NE(read_bytes(config), "mine");
}

TEST_F(JadeUser, ExportedCutsStartAnotherRunAtTheSameBound) {
  const auto train = [&](const char* output, const char* iterations, const char* cuts) {
    run({"train", run_file, "--set", "horizon.annual_discount=0.5", "--set",
         "horizon.terminal_value=true", "--output", output, "--iterations", iterations, "--set",
         std::string("training.initial_cuts=") + cuts});
    return bound_in(output);
  };
  const double converged = train("full", "50", "null");
  run({"export-cuts", "full/config.yaml", "--to", "cuts.json"});
  EXPECT_LT(train("cold", "1", "null"), converged * (1 - 1e-6));
  EXPECT_NEAR(train("warm", "1", "cuts.json"), converged, converged * 1e-9);
  EXPECT_EQ(run_drsddp({"export-cuts", "full/config.yaml", "--to", "full/cuts.csv"}, work.path())
                .exit_code,
            2);
}

TEST_F(JadeUser, AFlatEndOfHorizonCutAddsItsHeightToTheBound) {
  run({"train", run_file, "--iterations", "50", "--output", "without", "--set",
       "horizon.terminal_value=false"});
  end_with_a_flat_cut_of_5e6();
  run({"validate", run_file});
  const SmallFolder with_table;
  run({"validate", with_table.path() / "run.csv", "--set",
       "horizon.terminal_policy=" + (folder.path() / "EOH/year.eoh").string()});
  run({"train", run_file, "--iterations", "50", "--output", "with"});
  EXPECT_NEAR(bound_in("with") - bound_in("without"), 5e6, 5);
}

TEST_F(JadeUser, SavedCutsBringTheirEndValue) {
  end_with_a_flat_cut_of_5e6();
  run({"train", run_file, "--iterations", "50"});
  const double converged = bound_in("results/small");
  folder.edit("run.csv", "Load EOH cuts file,year", "Use saved cuts from,case/small");
  run({"train", run_file, "--iterations", "1", "--output", "ours"});
  EXPECT_NEAR(bound_in("ours"), converged, converged * 1e-9);

  std::filesystem::create_directory(work.path() / "Input");
  std::filesystem::copy(folder.path(), work.path() / "Input/case");
  run({"export-cuts", "results/small/config.yaml", "--to", "Output/case/small/cuts.json"});
  std::filesystem::remove_all(work.path() / "results");
  run({"train", "Input/case/run.csv", "--iterations", "1", "--output", "jades"});
  EXPECT_NEAR(bound_in("jades"), converged, converged * 1e-9);
}

TEST_F(JadeUser, CutsMadeWithLossesAreRefusedWithoutThem) {
  run({"train", run_file});
  expect_told({"export-cuts", run_file, "--to", "cuts.json", "--set", "inflows.years=2000"}, 2,
              "trained on other inflow settings");
  run({"export-cuts", run_file, "--to", "cuts.json"});
  for (const char* command : {"validate", "train"}) {
    expect_told({command, run_file, "--set", "output=lossless", "--set", "jade.loss_model=none",
                 "--set", "training.initial_cuts=cuts.json"},
                2, R"(losses is "piecewise" there)");
  }
}

TEST_F(JadeUser, APolicyOfTheFirstReleaseIsFollowedUnderTodaysReadingOfTheRunFile) {
  folder.edit("run.csv", "", "Risk lambda,0.25\nRisk beta,0.5\n");
  run({"train", run_file, "--set", "horizon.terminal_value=false", "--set", "risk.weight=0.75"});
  expect_told({"simulate", run_file}, 2, "terminal_value is true here");
  std::string record = read_bytes(work.path() / "results/small/policy.json");
  work.write("results/small/policy.json", record.replace(record.find("model_version"), 5, "other"));
  expect_told({"simulate", run_file}, 0, "a run file now has its folder's terminal value");
  EXPECT_GT(read_results(work.path() / "results/small/simulation/costs.csv").at(0)["terminal_cost"],
            0);
  expect_told({"bound", run_file}, 0, "has been corrected");
  expect_told({"train", run_file, "--resume", "--iterations", "60"}, 0, "so CVaR has 0.75");
}

TEST_F(SlowJadeUser, AKnownFirstWeekBeyondAYearIsSaidToDiffer) {
  REQUIRE_DATA("nz-2008");
  expect_told({"validate", data_dir() / "nz-2008/run.csv", "--set", "horizon.weeks=53", "--set",
               "inflows.first_week_known=true"},
              0, "only the first week is known");
}

// The cost is the one that JADE's own tests hold it to.
TEST_F(SlowJadeUser, AnImportedRunFileGivesJadesCostWithNothingSet) {
  REQUIRE_DATA("nz-2008");
  run({"import", data_dir() / "nz-2008", "--output", "case"});
  run({"train", "case/config.yaml"});
  EXPECT_NEAR(bound_in("case/results"), 128'312'101.50, 128'312'101.50 * 1e-6);
}

// With one inflow year there is one path, so a policy that closes the gap must cost the bound.
TEST_F(SlowJadeUser, ADeterministicRunSimulatesAtJadesCost) {
  REQUIRE_DATA("nz-2008");
  for (const char* command : {"train", "simulate"}) {
    run({command, data_dir() / "nz-2008/run.csv", "--output", "out"});
  }
  const ResultTable costs = read_results(work.path() / "out/simulation/costs.csv");
  ASSERT_EQ(costs.size(), 2U);
  for (const ResultRow& row : costs) {
    EXPECT_NEAR(row["total_cost"], 128'312'101.50, 1);
    EXPECT_NEAR(row["total_cost"], bound_in("out"), 0.01);
  }
}

TEST_F(SlowJadeUser, EachRealRunFileTrainsAndSimulatesUnedited) {
  REQUIRE_DATA("nz-2008");
  for (const auto& [file, policy] : {std::pair{"run.csv", "2008_deterministic"},
                                     {"run2.csv", "2008_stochastic"},
                                     {"run3.csv", "2008_DIA"},
                                     {"run4.csv", "2008_steady_state"}}) {
    run({"train", data_dir() / "nz-2008" / file});
    run({"simulate", data_dir() / "nz-2008" / file});
    EXPECT_TRUE(std::filesystem::exists(work.path() / "results" / policy / "simulation/costs.csv"));
  }
}

}  // namespace
}  // namespace drsddp::testing
