#include <cmath>

#include "store/policy_folder.hpp"
#include "store/training_log.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

using Train = TrainingFixture;
using CommandLine = TrainingFixture;

TEST_F(CommandLine, AnswersHelpAndVersionOnStdout) {
  EXPECT_TRUE(run({"--version"}).out.starts_with("drsddp 1."));
  const ProgramRun help = run({"train", "--help"});
  EXPECT_TRUE(ended_with(help, 0, "--resume"));
  EXPECT_EQ(help.err, "");
}

TEST_F(CommandLine, AMistypedWordIsAnErrorAndWritesNothing) {
  EXPECT_TRUE(ended_with(run({}), 2, "a command is needed"));
  EXPECT_TRUE(ended_with(run({"trian"}), 2, "Did you mean train?"));
  EXPECT_TRUE(ended_with(train({"--radus", "1"}), 2, "Did you mean --radius?"));
  EXPECT_TRUE(ended_with(train({"--iterations", "ten"}), 2, "--iterations"));
  EXPECT_TRUE(ended_with(train({"--radius", ""}), 2, "--radius"));
  EXPECT_TRUE(ended_with(train({"--force=no"}), 2, "force"));
  EXPECT_TRUE(ended_with(train({"--set", "radius"}), 2, "not key=value"));
  EXPECT_TRUE(ended_with(train({"missing.yaml"}), 2, "missing.yaml"));
  EXPECT_TRUE(ended_with(run({"bound", "--points", "1.5"}), 2, "whole number"));
  EXPECT_TRUE(ended_with(run({"bound"}), 2, "drsddp train"));
  EXPECT_FALSE(folder.has("out"));
}

TEST_F(CommandLine, APathIsTextAndAShortFormWinsOverSet) {
  const std::string awkward = "it's: #1 [a,b]";
  ASSERT_TRUE(ended_with(train({"--iterations", "2", "--set", "training.iterations=3", "--output",
                                awkward, "--set", "inflows.years=[2001,2002]", "config.yaml"}),
                         0));
  EXPECT_EQ(summary(awkward).iterations, 2);
  EXPECT_EQ(summary(awkward).risk.radius, 0.5);
}

TEST_F(CommandLine, TheSeedOfSimulateSeedsItsSamples) {
  ASSERT_TRUE(ended_with(train(), 0));
  const auto costs_with = [&](const Words& options) {
    EXPECT_TRUE(ended_with(run(joined({"simulate", "--set", "simulation.samples=3"}, options)), 0));
    return folder.read("out/simulation/costs.csv");
  };
  const std::string seeded = costs_with({"--seed", "5"});
  EXPECT_NE(costs_with({}), seeded);
  EXPECT_EQ(costs_with({"--set", "simulation.seed=5"}), seeded);
}

TEST_F(CommandLine, UsersTextCannotDriveTheTerminal) {
  const ProgramRun refused = train({"\x1b[2J\xc2\x9b{}.yaml"});
  EXPECT_TRUE(ended_with(refused, 2, "\\x1b[2J\\x9b{}.yaml"));
  EXPECT_EQ(refused.err.find('\x1b'), std::string::npos);
}

TEST_F(CommandLine, AFolderThatCannotBeWrittenIsExitCodeOne) {
  EXPECT_TRUE(ended_with(train({"--output", "system.yaml/out"}), 1, "cannot write"));
}

TEST_F(Train, PrintsProgressToStderrAndResultsToStdout) {
  const ProgramRun loud = train();
  ASSERT_TRUE(ended_with(loud, 0));
  EXPECT_NE(loud.err.find("lower bound"), std::string::npos);
  EXPECT_EQ(loud.err.find_first_of("\r\x1b"), std::string::npos) << "stderr is no terminal";
  EXPECT_NE(loud.out.find("Gap estimate"), std::string::npos);
  EXPECT_EQ(loud.out.find("pper bound"), std::string::npos);

  const ProgramRun quiet = train({"--quiet", "--iterations", "100", "--force"});
  EXPECT_EQ(quiet.err, "");
  EXPECT_NE(quiet.out.find("Lower bound"), std::string::npos);
}

TEST_F(Train, WritesTheFilesOfAPolicy) {
  ASSERT_TRUE(ended_with(train(), 0));
  const std::string json = folder.read("out/summary.json");
  for (const char* key :
       {"format_version", "lower_bound", "iterations", "stop_reason", "radius", "seconds",
        "lp_solves", "gap_estimate", "gap_standard_error", "kernel_solves", "clp_solves"}) {
    EXPECT_NE(json.find(base::concat('"', key, "\": ")), std::string::npos) << key;
  }
  const std::vector<sddp::IterationRecord> log = io::read_log(folder.path() / "out");
  ASSERT_EQ(log.size(), 20U);
  EXPECT_EQ(log.back().lower_bound, summary().lower_bound);
  EXPECT_TRUE(std::ranges::is_sorted(log, {}, &sddp::IterationRecord::lower_bound));
  EXPECT_TRUE(
      folder.read("out/cuts.csv")
          .starts_with(
              "stage,iteration,feasibility,intercept,slope_per_mm3_Pūkaki,slope_per_mm3_=Ohau,"));
  EXPECT_EQ(outputs().size(), 6U);
}

TEST_F(Train, TheResolvedConfigRunsTheSameAgain) {
  ASSERT_TRUE(ended_with(train({"--radius", "2/m", "--seed", "5"}), 0));
  EXPECT_EQ(unbroken_cuts({"out/config.yaml"}), folder.read("out/cuts.csv"));
  EXPECT_NE(unbroken_cuts({}), folder.read("out/cuts.csv"));
}

TEST_F(Train, CutsAreTheSameOnOneTwoAndThreeThreads) {
  const Words shape{"--set", "training.forward_paths=2", "--threads"};
  const std::string one = unbroken_cuts(joined(shape, {"1"}));
  EXPECT_EQ(unbroken_cuts(joined(shape, {"2"})), one);
  EXPECT_EQ(unbroken_cuts(joined(shape, {"3"})), one);
}

TEST_F(Train, TheSummaryNamesTheRuleThatFired) {
  const std::vector<std::pair<std::string, std::string>> rules{
      {"iterations=3", "iterations"},
      {"time_limit=0.000001", "time_limit"},
      {"gap=0.5", "gap"},
      {"stall_iterations=1", "stalled"}};
  for (const auto& [setting, reason] : rules) {
    ASSERT_TRUE(ended_with(
        train({"--force", "--set", "training.iterations=5000", "--set", "training." + setting}),
        0));
    EXPECT_NE(
        folder.read("out/summary.json").find(base::concat("\"stop_reason\": \"", reason, '"')),
        std::string::npos);
  }
}

TEST_F(Train, StopsOnAStallOrAGapWhenTheBoundIsZero) {
  folder.edit("system.yaml", "capacity_mw: 90, om_cost_per_mwh: 70",
              "capacity_mw: 900, om_cost_per_mwh: 0");
  ASSERT_TRUE(ended_with(train({"--set", "training.stall_iterations=3"}), 0, "$0.00"));
  EXPECT_EQ(summary().stop_reason, sddp::StopReason::stalled);
  ASSERT_TRUE(ended_with(train({"--force", "--set", "training.gap=0.001"}), 0, "0%"));
  EXPECT_EQ(summary().stop_reason, sddp::StopReason::gap);
}

TEST_F(Train, KeepsAPolicyMadeWithOtherSettingsUnlessForced) {
  ASSERT_TRUE(ended_with(train(), 0));
  const auto before = outputs();
  EXPECT_TRUE(ended_with(train({"--radius", "0"}), 2, "euclidean with radius 0 here"));
  EXPECT_TRUE(ended_with(train({"--iterations", "5"}), 2, "--force"));
  EXPECT_TRUE(ended_with(train({"--force", "--radius", "-1"}), 2));
  EXPECT_TRUE(outputs() == before);

  EXPECT_TRUE(ended_with(train({"--threads", "1", "--set", "simulation.years=2014"}), 0));
  EXPECT_TRUE(ended_with(train({"--radius", "0", "--force"}), 0));
  EXPECT_EQ(summary().risk.radius, 0);
}

TEST_F(Train, NeverOverwritesTheUsersConfig) {
  for (int round = 0; round < 2; ++round) ASSERT_TRUE(ended_with(train({"--output", "."}), 0));
  EXPECT_EQ(folder.read("config.yaml"), three_lakes::kConfig);
  EXPECT_EQ(unbroken_cuts({"config.resolved.yaml"}), folder.read("cuts.csv"));
}

TEST_F(Train, ExplainsAnInfeasibleWeekAndKeepsEarlierOutputs) {
  folder.limit_spill();
  ASSERT_TRUE(ended_with(train(), 0));
  const auto before = outputs();
  folder.edit("inflows.csv", "2004,23,", "2004,23,90");
  const ProgramRun failed = train({"--force"});
  for (const char* words :
       {"2025 week 23", "inflow year 2004", "Pūkaki", "is missed by", "out/failed.mps"}) {
    EXPECT_TRUE(ended_with(failed, 3, words));
  }
  auto after = outputs();
  EXPECT_NE(after["failed.mps"].find("ENDATA"), std::string::npos);
  for (const auto& [name, bytes] : before) EXPECT_EQ(after[name], bytes) << name;

  folder.edit("inflows.csv", "2004,23,90", "2004,23,");
  EXPECT_TRUE(ended_with(train(), 0)) << "the corrected case needs no --force";
  EXPECT_FALSE(folder.has("out/failed.mps"));
}

TEST_F(Train, StartsFromItsOwnCutsOnlyWhereTheyAreValid) {
  ASSERT_TRUE(ended_with(train(), 0));
  const Words from_out{
      "--output", "next", "--force", "--iterations", "1", "--set", "training.initial_cuts=out"};
  EXPECT_TRUE(ended_with(train(joined(from_out, {"--radius", "0.05"})), 2, "not known to contain"));
  EXPECT_TRUE(ended_with(train(joined(from_out, {"--set", "inflows.years=2001-2011"})), 2,
                         "years is 2001-2011"));
  folder.write_system(true);
  ASSERT_TRUE(ended_with(train(joined(from_out, {"--radius", "2/m"})), 0, "140 initial cuts"));
  EXPECT_GT(summary("next").lower_bound, summary().lower_bound);
  EXPECT_TRUE(summary("next").lower_bound_certified);
  EXPECT_TRUE(ended_with(run({"bound", "next/config.yaml", "--points", "20"}), 0));
}

TEST_F(Train, ABoundOnImportedCutsIsNotCertified) {
  ASSERT_TRUE(ended_with(train({"--radius", "0.5"}), 0));
  ASSERT_TRUE(ended_with(run({"export-cuts", "out/config.yaml", "--to", "cuts.json"}), 0));
  const Words imported{"--output", "next",  "--radius",
                       "0",        "--set", "training.initial_cuts=cuts.json"};
  ASSERT_TRUE(ended_with(train(imported), 0, "not certified"));
  ASSERT_TRUE(ended_with(train(joined(imported, {"--resume", "--iterations", "21"})), 0));
  EXPECT_FALSE(summary("next").lower_bound_certified);
  EXPECT_TRUE(ended_with(run({"bound", "next/config.yaml", "--points", "50"}), 2,
                         "imported cuts are not valid"));
}

// With the long policy's cuts after week 3, the short problem is the long one's first 3 weeks.
TEST_F(Train, ATerminalPolicyGivesTheLongerHorizonsOptimum) {
  const Words discounted{"--set",        "inflows.years=2001-2002",
                         "--set",        "horizon.annual_discount=0.5",
                         "--iterations", "500",
                         "--set"};
  ASSERT_TRUE(ended_with(train(joined(discounted, {"horizon.weeks=6"})), 0));
  ASSERT_TRUE(ended_with(train(joined(discounted, {"horizon.weeks=3", "--output", "short", "--set",
                                                   "horizon.terminal_policy=out"})),
                         0));
  EXPECT_NEAR(summary("short").lower_bound, summary().lower_bound, 1e-6 * summary().lower_bound);
  EXPECT_TRUE(ended_with(train({"--force", "--set", "horizon.terminal_policy=out"}), 2, "both"));
}

TEST_F(Train, ASteadyStateSaysThatItHasNoGapOrUpperBound) {
  ASSERT_TRUE(ended_with(
      train({"--iterations", "1", "--set", "horizon.weeks=52", "--set", "simulation.years=2013",
             "--set", "horizon.steady_state=true", "--set", "horizon.annual_discount=0.5"}),
      0, "cyclic"));
  EXPECT_NE(folder.read("out/summary.json").find("no upper bound can be certified"),
            std::string::npos);
  EXPECT_TRUE(ended_with(run({"bound", "out/config.yaml"}), 2, "cyclic"));
}

using Bound = TrainingFixture;

// The optimum is derived in the config's comments.
TEST_F(Bound, MeetsTheLowerBoundAtTheOptimumFoundByHand) {
  const Words two_lakes{source_dir() / "configs/two-reservoirs.yaml", "--output", "out", "--radius",
                        "0.2"};
  ASSERT_TRUE(ended_with(train(two_lakes), 0));
  ASSERT_TRUE(ended_with(run(joined({"bound"}, two_lakes)), 0, "Certified gap"));
  const double optimum = 168 * (80 * 50 + (0.5 + 0.2 / std::sqrt(2)) * (80 * 50 + 140 * 40));
  EXPECT_NEAR(summary().lower_bound, optimum, 1e-6 * optimum);
  EXPECT_NEAR(summary().upper_bound.value_or(io::CertifiedBound{}).value, optimum, 1e-6 * optimum);
}

TEST_F(Bound, KeepsTheTightestAndNeverOneOfAnotherProblem) {
  const auto upper_with = [&](const std::string& points) {
    EXPECT_TRUE(ended_with(run({"bound", "--points", points}), 0));
    return summary().upper_bound.value_or(io::CertifiedBound{}).value;
  };
  ASSERT_TRUE(ended_with(train(), 0));
  const double coarse = upper_with("2");
  const double fine = upper_with("40");
  EXPECT_LT(fine, coarse);
  EXPECT_GT(fine, summary().lower_bound);
  EXPECT_EQ(upper_with("2"), fine);

  EXPECT_TRUE(ended_with(run({"bound", "--radius", "0.3"}), 2, "does not fit"));
  ASSERT_TRUE(ended_with(train({"--radius", "0.3", "--force"}), 0));
  EXPECT_EQ(folder.read("out/summary.json").find("upper_bound"), std::string::npos);
}

TEST_F(Bound, MatchesSlopesByNameAndRefusesAnotherSystem) {
  ASSERT_TRUE(ended_with(train(), 0));
  const io::SavedPolicy saved = io::read_policy(folder.path() / "out");
  folder.write_system(true);
  ASSERT_TRUE(ended_with(train({"--resume", "--iterations", "21"}), 0, "another order"));
  const sddp::Cut turned = io::read_policy(folder.path() / "out").policy.cuts[0][19];
  EXPECT_EQ(turned.plane.slopes[2], saved.policy.cuts[0][19].plane.slopes[0]);
  EXPECT_TRUE(ended_with(run({"bound", "--points", "30"}), 0, "Certified gap"));

  folder.edit("system.yaml", "max_mm3: 500", "max_mm3: 450");
  EXPECT_TRUE(ended_with(run({"bound"}), 2,
                         "reservoir Pūkaki: max_mm3 is 450 here, and 500 in the policy"));
}

class TrainNzSlow : public TrainingFixture {
 protected:
  void write_config(const std::string& rest) const {
    folder.write("config.yaml", base::concat("system: ", (data_dir() / "nz-2008").string(),
                                             "\noutput: out\n", rest));
  }
};

TEST_F(TrainNzSlow, AYearTrainsToTheKnownBoundOnAnyThreads) {
  REQUIRE_DATA("nz-2008");
  write_config(
      "horizon: {start_year: 2008, weeks: 52}\n"
      "inflows: {years: 1970-1999, first_week_known: true}\n"
      "risk: {radius: 1/30}\ntraining: {iterations: 300, gap_paths: 0}\n");
  const ProgramRun trained = train({"--threads", "2"});
  ASSERT_TRUE(ended_with(trained, 0));
  EXPECT_GT(summary().lower_bound, 417.5e6);
  EXPECT_LT(summary().lower_bound, 419.5e6);
  EXPECT_LT(trained.peak_memory_mb, 300);

  const std::string one = unbroken_cuts({"--iterations", "20", "--threads", "1"});
  EXPECT_TRUE(unbroken_cuts({"--iterations", "20", "--threads", "2"}) == one);
  EXPECT_TRUE(unbroken_cuts({"--iterations", "20", "--threads", "3"}) == one);
}

TEST_F(TrainNzSlow, APolicyOfAFolderFitsItsImportAsYaml) {
  REQUIRE_DATA("nz-2008");
  const std::filesystem::path data = data_dir() / "nz-2008";
  const Words brief{"--output", "out", "--set", "training.gap_paths=0", "--resume", "--iterations"};
  ASSERT_TRUE(ended_with(run({"import", data, "--run", data / "run2.csv", "--output", "yaml"}), 0));
  ASSERT_TRUE(ended_with(train(joined(brief, {"1", data / "run2.csv"})), 0));
  EXPECT_TRUE(ended_with(train(joined(brief, {"2", "yaml/config.yaml"})), 0, "going on"));
}

// Ten weeks and then the steady policy are the steady problem again. JADE's tests give it a lower
// bound of 1.2575e9, from a policy stopped before it had converged.
TEST_F(TrainNzSlow, TenWeeksEndOnASteadyStatePolicy) {
  REQUIRE_DATA("nz-2008");
  write_config(
      "horizon: {start_year: 2008, weeks: 10, terminal_value: false}\n"
      "inflows: {years: 2008, dia_window: 3, dia_years: all}\ntraining: {iterations: 300}\n");
  ASSERT_TRUE(ended_with(train({"--output", "steady", "--set", "horizon.weeks=52", "--set",
                                "horizon.steady_state=true", "--set", "horizon.annual_discount=0.5",
                                "--set", "horizon.discounting=year_end"}),
                         0));
  ASSERT_TRUE(ended_with(train({"--set", "horizon.terminal_policy=steady"}), 0));
  EXPECT_NEAR(summary().lower_bound, summary("steady").lower_bound, 1e-4 * summary().lower_bound);
  EXPECT_GT(summary().lower_bound, 1.2575e9);
}

}  // namespace
}  // namespace drsddp::testing
