#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"
#include "base/text.hpp"
#include "support/program.hpp"
#include "support/result_table.hpp"

namespace drsddp::testing {
namespace {

/// The two-reservoir case, whose config derives its costs.
class SweepCommand : public ::testing::Test {
 protected:
  ProgramRun run(const std::string& radii, std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"sweep", source_dir() / "configs/two-reservoirs.yaml",
                                     "--radii", radii, "--output", scratch.path()});
    return run_drsddp(options);
  }
  ResultTable sweep(const std::string& radii, const std::vector<std::string>& options = {}) const {
    const ProgramRun swept = run(radii, options);
    EXPECT_EQ(swept.exit_code, 0) << swept;
    return read_results(scratch.path() / "sweep.csv");
  }
  /// The optimum where the dry week has probability `dry`, above 4/7.
  static double cautious_cost(double dry) { return 168 * (80 * 50 + dry * (80 * 50 + 140 * 40)); }

  ScratchDir scratch;
};

TEST_F(SweepCommand, PairsEachRadiusWithZero) {
  const ResultTable rows = sweep("0.4/m");
  ASSERT_EQ(rows.size(), 2U);
  EXPECT_NEAR(rows[0]["lower_bound"], 1428000, 1e-2);
  EXPECT_EQ(rows[1]["radius"], 0.2);
  EXPECT_NEAR(rows[1]["lower_bound"], cautious_cost(0.5 + 0.2 / std::sqrt(2)), 1e-2);
  // 30 MW more gas in week 1 costs $403,200, and in 2003 it saves $705,600 of diesel.
  EXPECT_NEAR(rows[1]["mean_cost_difference"], 50400, 1e-2);
  const double student_t = std::tan(0.475 * std::acos(-1));
  EXPECT_NEAR(rows[1]["mean_cost_difference_high"], 50400 + student_t * 352800, 10);
  EXPECT_NEAR(rows[1]["tail_cost_difference"], -302400, 1e-2);
  EXPECT_EQ(rows[1].text("tail_cost_difference_low"), "");
  EXPECT_EQ(rows[1].text("worst_sequence"), "2003");
  EXPECT_TRUE(exists(scratch.path() / rows[1].text("folder") / "simulation/costs.csv"));
}

TEST_F(SweepCommand, WorksForEveryMeasure) {
  const auto bound = [&](const std::string& risk) {
    return sweep("0,0.2", {"--force", "--set", "risk=" + risk}).at(1)["lower_bound"];
  };
  EXPECT_NEAR(bound("{measure: cvar, weight: 1, tail: 0.5}"), cautious_cost(0.6), 1e-2);
  EXPECT_NEAR(bound("{measure: total-variation}"), cautious_cost(0.7), 1e-2);
  EXPECT_NEAR(bound("{measure: wasserstein}"), cautious_cost(0.7), 1e-2);
  EXPECT_NEAR(bound("{measure: worst-case}"), cautious_cost(1), 1e-2);
}

TEST_F(SweepCommand, GoesOnWhereItStoppedAndEndsAsAnUnbrokenSweep) {
  const auto cuts = [&] { return read_bytes(scratch.path() / "radius-0.3/cuts.csv"); };
  const ResultTable unbroken = sweep("0,0.2,0.3");
  const std::string unbroken_cuts = cuts();
  remove_all(scratch.path() / "radius-0.3");
  const ResultTable resumed = sweep("0,0.2,0.3");
  EXPECT_EQ(resumed.at(1).cells, unbroken.at(1).cells) << "even the time is the same";
  EXPECT_EQ(cuts(), unbroken_cuts);
  EXPECT_EQ(sweep("0,0.1,0.2,0.3").size(), 4U);
}

TEST_F(SweepCommand, ARadiusTrainsAgainFromItsOwnConfig) {
  sweep("0,0.2");
  const std::filesystem::path folder = scratch.path() / "radius-0.2";
  const ProgramRun again =
      run_drsddp({"train", folder / "config.yaml", "--output", scratch.path() / "again"});
  ASSERT_EQ(again.exit_code, 0) << again;
  EXPECT_EQ(read_bytes(scratch.path() / "again/cuts.csv"), read_bytes(folder / "cuts.csv"));
}

TEST_F(SweepCommand, BadInputLeavesTheLastSweep) {
  sweep("0,0.2");
  const std::string before = read_bytes(scratch.path() / "sweep.csv");
  for (const char* radii : {"0,-1", "0,1/n", "0,,1", "0.5,1/m", "nan"}) {
    EXPECT_EQ(run(radii).exit_code, 2) << radii;
  }
  EXPECT_EQ(run("0,0.2", {"--set", "simulation.distribution=worst_case"}).exit_code, 2);
  EXPECT_EQ(run("0,0.2", {"--set", "inflows.years=2001-2003"}).exit_code, 2);
  EXPECT_EQ(read_bytes(scratch.path() / "sweep.csv"), before);
}

TEST(SweepOfTheDefaultCase, BoundsNeverFallEvenWhenAShortSweepIsExtended) {
  const ScratchDir scratch;
  for (const char* iterations : {"1", "2", "15"}) {
    const ProgramRun run =
        run_drsddp({"sweep", source_dir() / "configs/nz.yaml", "--radii", "0,1e-4,2e-4",
                    "--iterations", iterations, "--output", scratch.path(), "--set",
                    "horizon.weeks=12", "--set", "inflows.years=1980-1984", "--set",
                    "simulation.years=2010", "--set", "training.gap_paths=0"});
    ASSERT_EQ(run.exit_code, 0) << run;
    const ResultTable rows = read_results(scratch.path() / "sweep.csv");
    EXPECT_GE(rows.at(1)["lower_bound"], rows.at(0)["lower_bound"]);
    EXPECT_GE(rows.at(2)["lower_bound"], rows.at(1)["lower_bound"]);
  }
}

/// The two-reservoir system with ten random years, and every setting that could leak one of them.
class TuneCommand : public ::testing::Test {
 protected:
  ProgramRun tune(double scale_of_2004, std::vector<std::string> options = {}) const {
    std::string system = read_bytes(source_dir() / "data/two-reservoirs.yaml");
    scratch.write("system.yaml", system.substr(0, system.find("inflows_cumecs:")) +
                                     "inflows_cumecs: inflows.csv\n");
    std::string inflows = "year,week,Upper\n";
    base::Random random({7});
    for (int year = 2000; year < 2010; ++year) {
      for (int week = 1; week <= 52; ++week) {
        const double scale = year == 2004 ? scale_of_2004 : 1;
        inflows += base::concat(year, ',', week, ',', scale * random.uniform(5, 120), '\n');
      }
    }
    scratch.write("inflows.csv", inflows);
    scratch.write("config.yaml",
                  "system: system.yaml\nhorizon: {start_year: 2004, start_week: 51, weeks: 4}\n"
                  "inflows: {years: 2000-2009, first_week_known: true, dia_window: 3, "
                  "dia_years: all}\ntraining: {iterations: 10}\noutput: out\n");
    options.insert(options.begin(), "tune");
    return run_drsddp(options, scratch.path());
  }

  ScratchDir scratch;
  std::filesystem::path folder = scratch.path() / "out/tune";
};

TEST_F(TuneCommand, AHeldOutYearLeavesItsFoldsCutsTheSameToTheByte) {
  const std::vector<std::string> options{"--radii", "0,1/m", "--folds", "3"};
  const auto cuts = [&](const char* fold) {
    return read_bytes(folder / "folds" / fold / "radius-0/cuts.csv") +
           read_bytes(folder / "folds" / fold / "radius-1-over-m/cuts.csv");
  };
  ASSERT_EQ(tune(1, options).exit_code, 0);
  const ResultRow held_out = read_results(folder / "years.csv").at(8);
  EXPECT_EQ(held_out["year"], 2004);
  EXPECT_EQ(held_out["fold"], 2);
  const std::string own_fold = cuts("2");
  const std::string other_fold = cuts("1");

  ASSERT_EQ(tune(0.2, options).exit_code, 0);
  EXPECT_EQ(cuts("2"), own_fold);
  EXPECT_NE(cuts("1"), other_fold);
  EXPECT_GT(read_results(folder / "years.csv").at(8)["total_cost"], held_out["total_cost"]);
}

TEST_F(TuneCommand, SaysWhenTheDataCannotTell) {
  const ProgramRun run = tune(1, {"--radii", "1e-9", "--objective", "shed", "--folds", "2"});
  ASSERT_EQ(run.exit_code, 0) << run;
  EXPECT_NE(run.out.find("cannot tell the radii apart"), std::string::npos) << run;
  const ResultRow choice = read_results(folder / "choice.csv").at(0);
  EXPECT_EQ(choice["radius"], 0);
  EXPECT_EQ(choice["conclusive"], 0);
  EXPECT_EQ(choice.text("nested_score"), "");
}

TEST_F(TuneCommand, RefusesWhatItCannotDo) {
  EXPECT_EQ(tune(1, {"--radii", "0"}).exit_code, 2);
  EXPECT_EQ(tune(1, {"--radii", "0,1/m", "--objective", "median"}).exit_code, 2);
  EXPECT_EQ(tune(1, {"--radii", "0,1/m", "--folds", "10"}).exit_code, 2);
  EXPECT_FALSE(exists(folder));
}

}  // namespace
}  // namespace drsddp::testing
