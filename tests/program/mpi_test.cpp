#include <unistd.h>

#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

#ifdef DRSDDP_MPIEXEC
constexpr const char* kMpiLauncher = DRSDDP_MPIEXEC;
#else
constexpr const char* kMpiLauncher = "";
#endif

class MpiSlow : public TrainingFixture {
 protected:
  void SetUp() override {
    if (std::string_view(kMpiLauncher).empty()) GTEST_SKIP() << "This test needs -DDRSDDP_MPI=ON";
  }

  /// Ranks talk through shared memory alone, and a hang becomes a failure.
  ProgramRun mpirun(int ranks, const Words& arguments) const {
    Words command{
        kMpiLauncher, "--oversubscribe", "--timeout", "120",        "--mca", "pml",
        "ob1",        "--mca",           "btl",       "self,vader", "--mca", "mpi_yield_when_idle",
        "1"};
    if (geteuid() == 0) command.emplace_back("--allow-run-as-root");
    command = joined(command, {"-n", base::concat(ranks), program_path()});
    return Process({joined(command, arguments), folder.path()}).wait();
  }

  static bool says_once(const std::string& text, const std::string& words) {
    return text.find(words) != std::string::npos && text.find(words) == text.rfind(words);
  }
};

TEST_F(MpiSlow, CutsAreTheSameOnOneTwoAndThreeRanks) {
  const Words shape{"--set", "training.forward_paths=2", "--threads", "1"};
  const std::string alone = unbroken_cuts(shape);
  for (int ranks = 1; ranks <= 3; ++ranks) {
    const ProgramRun trained = mpirun(ranks, joined({"train", "--force"}, shape));
    ASSERT_TRUE(ended_with(trained, 0, ranks == 1 ? "" : base::concat("on ", ranks, " processes")));
    EXPECT_TRUE(says_once(trained.out, "Lower bound")) << trained;
    EXPECT_EQ(folder.read("out/cuts.csv"), alone) << ranks;
  }
}

TEST_F(MpiSlow, AMemoryGivesTheSameCutsToo) {
  const Words shape{"--set", "inflows.model=memory", "--set", "training.forward_paths=2"};
  ASSERT_TRUE(ended_with(mpirun(2, joined({"train", "--threads", "1"}, shape)), 0));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts(shape));
}

TEST_F(MpiSlow, AResumedRunMatchesAnUnbrokenOne) {
  ASSERT_TRUE(ended_with(train({"--iterations", "10"}), 0));
  ASSERT_TRUE(ended_with(mpirun(2, {"train", "--resume"}), 0, "going on after iteration 10"));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts({}));
  EXPECT_TRUE(ended_with(mpirun(2, {"train", "--resume"}), 0, "already finished"));
}

TEST_F(MpiSlow, AFailureIsReportedOnceAndNoRankHangs) {
  const ProgramRun mistyped = mpirun(2, {"train", "--set", "risk.radus=1"});
  EXPECT_TRUE(ended_with(mistyped, 2));
  EXPECT_TRUE(says_once(mistyped.err, "error:")) << mistyped;

  folder.limit_spill();
  folder.edit("inflows.csv", "2004,23,", "2004,23,90");
  const ProgramRun infeasible = mpirun(2, {"train"});
  EXPECT_TRUE(ended_with(infeasible, 3, "inflow year 2004"));
  EXPECT_TRUE(says_once(infeasible.err, "error:")) << infeasible;
}

TEST_F(MpiSlow, RanksWithDifferentCasesAreRefused) {
  EXPECT_TRUE(
      ended_with(mpirun(1, {"train", ":", "-n", "1", program_path(), "train", "--radius", "0"}), 2,
                 "another case"));
}

TEST_F(MpiSlow, OtherCommandsRunOnRankZeroAlone) {
  const ProgramRun validated = mpirun(2, {"validate"});
  EXPECT_TRUE(ended_with(validated, 0, "rank 0 alone"));
  EXPECT_EQ(validated.out, run({"validate"}).out);
}

}  // namespace
}  // namespace drsddp::testing
