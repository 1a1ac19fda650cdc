#include <csignal>

#include "store/checkpoint.hpp"
#include "store/training_log.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

using Resume = TrainingFixture;
using ResumeSlow = TrainingFixture;

TEST_F(Resume, TwentyIterationsAreTenAndAResumedTen) {
  ASSERT_TRUE(ended_with(train({"--iterations", "10", "--threads", "1"}), 0));
  const io::RunSummary half = summary();
  ASSERT_TRUE(ended_with(train({"--resume", "--threads", "3"}), 0, "after iteration 10"));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts({}));
  const std::vector<sddp::IterationRecord> log = io::read_log(folder.path() / "out");
  ASSERT_EQ(log.size(), 20U);
  EXPECT_GT(log[10].counts.lp_solves(), half.counts.lp_solves());
  EXPECT_GT(log[10].seconds, half.seconds);
}

TEST_F(Resume, StartsAnEmptyFolderAndLeavesAFinishedOne) {
  ASSERT_TRUE(ended_with(train({"--resume"}), 0));
  const auto before = outputs();
  EXPECT_TRUE(ended_with(train({"--resume"}), 0, "already finished"));
  EXPECT_TRUE(ended_with(train({"--resume", "--iterations", "5"}), 0, "already finished"));
  EXPECT_TRUE(
      ended_with(train({"--resume", "--seed", "2"}), 2, "seed is 2 here, and 1 in the policy"));
  EXPECT_TRUE(outputs() == before);
  ASSERT_TRUE(ended_with(train({"--resume", "--force", "--seed", "2"}), 0));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts({"--seed", "2"}));
}

TEST_F(Resume, GivesATimeLimitAfresh) {
  const Words brief{"--resume", "--set", "training.time_limit=0.000001"};
  ASSERT_TRUE(ended_with(train(brief), 0));
  EXPECT_TRUE(ended_with(train(brief), 0, "going on after iteration 1"));
  ASSERT_TRUE(ended_with(train({"--resume"}), 0));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts({}));
}

TEST_F(Resume, ASignalledTuningEndsAsAnUnbrokenOne) {
  const Words tune{"tune", "--radii", "0,1/m", "--folds", "2", "--iterations", "40"};
  for (const int signal : {SIGINT, SIGKILL}) {
    Process process(drsddp_launch(tune, folder.path()));
    const char* begun = signal == SIGINT ? "out/.tune.policies" : "out/.tune.partial/folds";
    for (int ms = 0; !folder.has(begun) && !folder.has("out/tune"); ++ms) {
      ASSERT_LT(ms, 120'000) << "tuning never began";
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    process.send_signal(signal);
    process.wait();
  }
  ASSERT_TRUE(ended_with(run(tune), 0));
  EXPECT_FALSE(folder.has("out/.tune.policies"));
  ASSERT_TRUE(ended_with(run(joined(tune, {"--output", "unbroken"})), 0));
  for (const std::string file : {"years.csv", "choice.csv", "folds/2/radius-1-over-m/cuts.csv"}) {
    EXPECT_EQ(folder.read("out/tune/" + file), folder.read("unbroken/tune/" + file));
  }
}

TEST_F(Resume, AnInterruptLeavesAUsablePolicy) {
  for (const int signal : {SIGINT, SIGTERM}) {
    std::filesystem::remove_all(folder.path() / "out");
    Process process(training(endless));
    await_checkpoint();
    process.send_signal(signal);
    ASSERT_TRUE(ended_with(process.wait(), 130, "--resume"));
    EXPECT_EQ(summary().stop_reason, sddp::StopReason::interrupted);
    EXPECT_TRUE(ended_with(run({"simulate"}), 0));

    const Words further{"--iterations", base::concat(summary().iterations + 3)};
    ASSERT_TRUE(ended_with(train(joined(further, {"--resume"})), 0));
    EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts(further));
    EXPECT_FALSE(folder.has("out/simulation")) << "those results were of other cuts";
  }
}

// The record is edited to stand for a finished long run, which would take too long to make.
TEST_F(Resume, InterruptingARepeatKeepsTheFinishedPolicy) {
  const Words long_run{"--iterations", "1000000", "--set", "training.time_limit=60"};
  const Words brief_run{"--iterations", "1000000", "--set", "training.time_limit=0.000001"};
  ASSERT_TRUE(ended_with(train(brief_run), 0));
  folder.edit("out/policy.json", "\"time_limit\": \"1e-06\"", "\"time_limit\": \"60\"");
  const std::string cuts = folder.read("out/cuts.csv");
  Process process(training(long_run));
  await_checkpoint();
  process.send_signal(SIGINT);
  EXPECT_TRUE(ended_with(process.wait(), 130, "is kept"));
  EXPECT_EQ(folder.read("out/cuts.csv"), cuts);
  EXPECT_TRUE(ended_with(run({"simulate"}), 0, "a later run here has not finished"));
}

TEST_F(Resume, TwoRunsCannotShareAFolderAndAKilledOneIsKept) {
  Process first(training(endless));
  await_checkpoint();
  EXPECT_TRUE(ended_with(train({"--force"}), 2, "another run is writing"));
  first.send_signal(SIGKILL);
  ASSERT_EQ(first.wait().exit_code, -SIGKILL);

  EXPECT_TRUE(ended_with(run({"simulate"}), 2, "training with --resume"));
  EXPECT_TRUE(ended_with(train({"--radius", "0"}), 2, "--force"));
  const std::size_t saved = io::read_checkpoint(folder.path() / "out").log.size();
  EXPECT_TRUE(ended_with(train({"--resume", "--iterations", base::concat(saved + 1)}), 0,
                         base::concat("going on after iteration ", saved)));
}

// The limits stop the run in its first checkpoint, in later ones, and in its final files.
TEST_F(Resume, AFullDiskLosesAtMostTheIterationInHand) {
  const Words options{"--iterations", "60", "--quiet"};
  const std::string cuts = unbroken_cuts(options);
  std::vector<std::size_t> saved;
  for (const std::size_t limit :
       {std::size_t{2000}, std::size_t{12'000}, std::size_t{25'000}, cuts.size() - 1}) {
    std::filesystem::remove_all(folder.path() / "out");
    Launch cramped = training(options);
    cramped.file_size_limit = limit;
    ASSERT_TRUE(ended_with(Process(cramped).wait(), 1, "cannot write"));
    EXPECT_FALSE(folder.has("out/cuts.csv"));
    const std::filesystem::path out = folder.path() / "out";
    saved.push_back(io::has_checkpoint(out) ? io::read_checkpoint(out).log.size() : 0);
    // The same command goes on by itself.
    ASSERT_TRUE(ended_with(train(options), 0));
    EXPECT_EQ(folder.read("out/cuts.csv"), cuts) << limit;
  }
  EXPECT_EQ(saved.front(), 0U);
  EXPECT_LT(saved[1], saved[2]);
  EXPECT_EQ(saved.back(), 60U);
}

TEST_F(Resume, AFullDiskLeavesTheEarlierPolicyWhole) {
  ASSERT_TRUE(ended_with(train(), 0));
  const auto before = outputs();
  Launch cramped = training({"--resume", "--iterations", "200", "--quiet"});
  cramped.file_size_limit = 30'000;
  ASSERT_TRUE(ended_with(Process(cramped).wait(), 1, "--resume"));
  auto after = outputs();
  for (const auto& [name, bytes] : before) EXPECT_EQ(after[name], bytes) << name;
}

TEST_F(ResumeSlow, EndsInTheSameBytesAfterEachOfFiftyKills) {
  const Words options{"--iterations", "60", "--threads", "1", "--set", "training.gap_paths=0"};
  const auto began = std::chrono::steady_clock::now();
  const std::string cuts = unbroken_cuts(options);
  auto whole_run = std::chrono::steady_clock::now() - began;

  base::Random random({50});
  for (int kills = 0; kills < 50;) {
    std::filesystem::remove_all(folder.path() / "out");
    Process process(training(options));
    // A few kills fall anywhere from the launch on, and the rest after the first iteration.
    if (kills % 5 != 0) await_checkpoint(true);
    std::this_thread::sleep_for(whole_run * random.uniform());
    process.send_signal(SIGKILL);
    if (const ProgramRun ended = process.wait(); ended.exit_code != -SIGKILL) {
      ASSERT_TRUE(ended_with(ended, 0));
      whole_run -= whole_run / 50;  // It finished first, so runs are quicker than the one timed.
      continue;
    }
    ++kills;
    const ProgramRun resumed = train(joined(options, {"--resume"}));
    ASSERT_TRUE(ended_with(resumed, 0));
    ASSERT_TRUE(folder.read("out/cuts.csv") == cuts) << resumed;
  }
}

}  // namespace
}  // namespace drsddp::testing
