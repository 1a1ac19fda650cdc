// What users are told of a policy that has not settled, and whether the advice works.
#include <nlohmann/json.hpp>

#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

class Settling : public TrainingFixture {
 protected:
  static constexpr const char* kWarning = "not settled";

  nlohmann::json saved_summary(const std::string& output = "out") const {
    return nlohmann::json::parse(folder.read(output + "/summary.json"));
  }

  /// Runs the last line of a warning in a shell.
  ProgramRun follow(const ProgramRun& warned) const {
    const std::string lead = "\n    drsddp ";
    const std::size_t start = warned.err.find(lead) + lead.size();
    const std::string words = warned.err.substr(start, warned.err.find('\n', start) - start);
    return Process({{"sh", "-c", R"("$0" )" + words, program_path()}, folder.path()}).wait();
  }
};

TEST_F(Settling, EveryUseOfAnUnsettledPolicyWarnsAndTheAdviceSettlesIt) {
  const Words odd{"--output", "it's $(odd)", "--iterations", "2"};
  ASSERT_TRUE(ended_with(train(odd), 0, kWarning));
  EXPECT_EQ(saved_summary(odd[1])["converged"], false);
  for (const Words& command :
       {Words{"simulate"}, Words{"water-values", "--typical"}, Words{"bound", "--points", "5"},
        Words{"export-cuts", "--to", "cuts.json"}}) {
    EXPECT_TRUE(ended_with(run(joined(command, odd)), 0, kWarning));
  }
  EXPECT_TRUE(ended_with(
      run({"validate", "--set", "horizon.weeks=2", "--set", "horizon.terminal_policy=" + odd[1]}),
      0, kWarning));
  const ProgramRun reported = run({"report", odd[1]});
  ASSERT_TRUE(ended_with(reported, 0, "in roughly"));

  ASSERT_TRUE(ended_with(follow(reported), 0, "going on after iteration 2"));
  const nlohmann::json settled = saved_summary(odd[1]);
  EXPECT_EQ(settled["converged"], true);
  EXPECT_LE(settled["gap_estimate"].get<double>() + settled["gap_margin_95"].get<double>(),
            0.1 * settled["lower_bound"].get<double>());
  EXPECT_FALSE(ended_with(run(joined({"simulate"}, odd)), 0, kWarning));
}

TEST_F(Settling, IsJudgedByTheUsersOwnGapAndIsUnknownWithNoEstimate) {
  ASSERT_TRUE(ended_with(train({"--iterations", "100", "--output", "usual"}), 0));
  EXPECT_EQ(saved_summary("usual")["converged"], true);
  EXPECT_TRUE(ended_with(train({"--iterations", "100", "--set", "training.gap=1e-6"}), 0,
                         "the target is 0.0001%"));
  EXPECT_EQ(saved_summary()["converged"], false);

  const ProgramRun blind = train({"--iterations", "2", "--set", "training.gap_paths=0", "--force"});
  EXPECT_TRUE(saved_summary().at("converged").is_null());
  ASSERT_TRUE(ended_with(blind, 0, "water values moved by"));
  EXPECT_TRUE(ended_with(follow(blind), 0));
  EXPECT_EQ(saved_summary()["converged"], true);
}

TEST_F(Settling, IsDoubtedWithNoEstimateThoughTheWaterValuesStandStill) {
  constexpr const char* kDoubt = "may be far from settled";
  const Words blind{"--iterations", "100", "--set", "training.gap_paths=0"};
  const ProgramRun still = train(blind);
  EXPECT_FALSE(ended_with(still, 0, kWarning));
  EXPECT_TRUE(ended_with(still, 0, kDoubt));
  ASSERT_TRUE(ended_with(run({"report", "out"}), 0));
  EXPECT_NE(folder.read("out/report.html").find(kDoubt), std::string::npos);

  // A certified bound takes the estimate's place.
  const ProgramRun bounded = run(joined({"bound", "--points", "5"}, blind));
  EXPECT_TRUE(ended_with(bounded, 0, "Certified gap"));
  EXPECT_FALSE(ended_with(bounded, 0, kDoubt));
  const ProgramRun estimated = train({"--iterations", "100", "--force"});
  EXPECT_TRUE(ended_with(estimated, 0, "Gap estimate"));
  EXPECT_FALSE(ended_with(estimated, 0, kDoubt));
}

TEST_F(Settling, ASweepAndATuningWarnOnceWithACommandForAllTheirPolicies) {
  for (const Words& command : {Words{"sweep"}, Words{"tune", "--folds", "2"}}) {
    const ProgramRun brief = run(joined(
        command, {"--radii", "0,1/m", "--iterations", "3", "--seed", "4", "--output", "a b"}));
    ASSERT_TRUE(ended_with(brief, 0, kWarning));
    EXPECT_EQ(brief.err.find(kWarning), brief.err.rfind(kWarning));
    const ProgramRun longer = follow(brief);
    EXPECT_TRUE(ended_with(longer, 0, "a b"));
    EXPECT_FALSE(ended_with(longer, 0, kWarning));
  }
}

TEST_F(Settling, AFilesGapGivesWayToAnOptionThatRulesOutAnEstimate) {
  folder.edit("config.yaml", "gap_paths: 2", "gap: 0.5");
  EXPECT_TRUE(ended_with(train({"--set", "training.gap_paths=0"}), 0, "gap has no effect"));
  EXPECT_EQ(summary().iterations, 20);
  const Words steady{"validate", "--set",
                     "horizon={start_year: 2025, steady_state: true, annual_discount: 0.5}"};
  EXPECT_TRUE(ended_with(run(steady), 0, "gap has no effect"));
  EXPECT_TRUE(ended_with(run(joined(steady, {"--set", "training.gap=0.2"})), 2, "steady state"));
}

TEST_F(Settling, WaterValuesOfChosenStepsAreReportedAndBadStepsAreRefused) {
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_TRUE(ended_with(run({"water-values", "--steps", "2,1"}), 0, "can be far too low"));
  EXPECT_TRUE(ended_with(run({"report", "out"}), 0));
  EXPECT_FALSE(ended_with(run({"water-values", "--steps", "7-8"}), 0, "can be far too low"));
  for (const char* steps : {"9", "0", "3-2", "1,,2", "x"})
    EXPECT_TRUE(ended_with(run({"water-values", "--steps", steps}), 2, "--steps"));
  EXPECT_TRUE(ended_with(run({"water-values", "--typical", "--points", "3"}), 2, "one of the two"));
}

}  // namespace
}  // namespace drsddp::testing
