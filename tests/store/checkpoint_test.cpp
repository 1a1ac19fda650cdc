#include "store/checkpoint.hpp"

#include "drsddp/sddp/evaluate.hpp"
#include "policy_test_support.hpp"
#include "store/folder_lock.hpp"
#include "store/policy_folder.hpp"

namespace drsddp::testing {
namespace {

bool same_state(const sddp::TrainingState& one, const sddp::TrainingState& other) {
  return one.policy == other.policy && one.lower_bounds == other.lower_bounds &&
         one.warm_start == other.warm_start;
}

/// Three iterations of real training, checkpointed into out/.
class CheckpointedRun : public ::testing::Test {
 protected:
  void SetUp() override {
    io::Checkpoint checkpoint(out, run.record);
    sddp::TrainingOptions options = study::training_options(study_case);
    options.stop.iterations = 3;
    options.on_iteration = [&](sddp::IterationRecord row, const sddp::TrainingState& state) {
      if (row.iteration == 2) row.gap = {1, 2, 3, 4};
      run.log.push_back(row);
      checkpoint.save(state, run.log);
      states.push_back(state);
      journal_sizes.push_back(std::filesystem::file_size(folder.path() / kJournal));
    };
    run.state = sddp::train(study_case.formulation.problem, options).state;
    summary = {.lower_bound = run.state.lower_bounds.back(), .iterations = 3};
  }

  std::vector<std::string> finish() { return io::save_finished_run(out, run, summary, "a: 1\n"); }

  static constexpr const char* kJournal = "out/checkpoint/journal.bin";
  three_lakes::Folder folder;
  std::filesystem::path out = folder.path() / "out";
  study::Case study_case = read_case(folder);
  io::SavedRun run{io::record_of(study_case)};
  io::RunSummary summary;
  std::vector<sddp::TrainingState> states;
  std::vector<std::size_t> journal_sizes;
};

TEST_F(CheckpointedRun, ReadsBackWhole) {
  const io::SavedRun read = io::read_checkpoint(out);
  EXPECT_TRUE(same_state(read.state, states[2]));
  EXPECT_TRUE(read.record == run.record);
  ASSERT_EQ(read.log.size(), 3U);
  EXPECT_EQ(read.log[2].counts.pivots, run.log[2].counts.pivots);
  EXPECT_EQ(read.log[1].gap.value_or(sddp::GapEstimate{}).margin_95, 3);
  EXPECT_FALSE(read.log[2].gap);
}

TEST_F(CheckpointedRun, ATornEntryLosesOnlyItsIteration) {
  const std::string journal = folder.read(kJournal);
  for (std::size_t size = journal_sizes[1]; size < journal_sizes[2]; size += 7) {
    folder.write(kJournal, journal.substr(0, size));
    ASSERT_TRUE(same_state(io::read_checkpoint(out).state, states[1])) << size;
  }
}

TEST_F(CheckpointedRun, ADamagedNewJournalGivesNoPartOfAnIteration) {
  io::Checkpoint(out, run.record).save(states[2], run.log);
  EXPECT_TRUE(same_state(io::read_checkpoint(out).state, states[2]));
  const std::string journal = folder.read(kJournal);
  folder.write(kJournal, journal.substr(0, journal.size() - 1));
  const io::SavedRun read = io::read_checkpoint(out);
  EXPECT_TRUE(read.log.empty() && read.state.policy.cuts.front().empty());
}

TEST_F(CheckpointedRun, AFlippedBitIsNeverRead) {
  std::string journal = folder.read(kJournal);
  journal[journal_sizes[0] + 200] ^= 1;
  folder.write(kJournal, journal);
  const sddp::TrainingState read = io::read_checkpoint(out).state;
  EXPECT_TRUE(read.policy == states[0].policy);
  EXPECT_EQ(read.warm_start, "") << "the odd slot holds iteration 3, not 1";

  folder.write(kJournal, "rubbish");
  expect_refusal([&] { io::read_checkpoint(out); }, "--force");
}

TEST_F(CheckpointedRun, PacksForAnotherProcess) {
  EXPECT_TRUE(same_state(io::unpacked_state(io::packed_state(run.state)), run.state));
}

TEST_F(CheckpointedRun, ASavedPolicyLoadsWithEveryCutAndTheSameBound) {
  expect_refusal([&] { io::read_policy(out); }, "training with --resume");
  finish();
  EXPECT_FALSE(folder.has("out/checkpoint"));
  const io::SavedRun read = io::read_finished_run(out);
  EXPECT_TRUE(same_state(read.state, run.state));
  EXPECT_EQ(read.log[1].gap.value_or(sddp::GapEstimate{}).paths, 4);
  EXPECT_EQ(read.log[2].seconds, run.log[2].seconds);

  const model::MultistageProblem& problem = study_case.formulation.problem;
  const std::vector<sddp::StatePoint> start{{0, problem.initial_state, true}};
  const auto values = sddp::evaluate(problem, read.state.policy, read.record.risk, start);
  EXPECT_NEAR(values[0].value_or(sddp::Valuation{}).cost, summary.lower_bound,
              1e-8 * summary.lower_bound);
}

TEST_F(CheckpointedRun, ALostOrAlteredCutIsRefused) {
  finish();
  const std::string cuts = folder.read("out/cuts.csv");
  folder.write("out/cuts.csv", cuts.substr(0, cuts.rfind('\n', cuts.size() - 2)));
  expect_refusal([&] { io::read_policy(out); }, "holds 20 cuts, and policy.json counts 21");
  folder.write("out/cuts.csv", cuts);
  folder.edit("out/cuts.csv", "\n1,1,0,", "\n1,1,0,1");
  expect_refusal([&] { io::read_policy(out); }, "numbers have changed");
}

TEST_F(CheckpointedRun, ResultsAndTheUpperBoundLastOnlyWhileTheyHold) {
  finish();
  summary.upper_bound = {9e9, 10, 1};
  io::write_summary(out, summary);
  folder.write("out/simulation/costs.csv", "old");

  EXPECT_TRUE(finish().empty()) << "the same policy again";
  run.state.policy = states[1].policy;
  EXPECT_EQ(finish(), std::vector<std::string>{"simulation"});
  EXPECT_EQ(folder.read("out/superseded/simulation/costs.csv"), "old");
  EXPECT_TRUE(io::read_summary(out).upper_bound) << "other cuts, but the same problem";

  run.record = io::record_of(read_case(folder, {{"risk.radius", "0.2"}}));
  finish();
  EXPECT_FALSE(io::read_summary(out).upper_bound);
}

TEST_F(CheckpointedRun, ReplacesItsOwnConfigButNotAnEditedOne) {
  finish();
  finish();
  EXPECT_EQ(io::resolved_config_file(out), out / "config.yaml");
  folder.edit("out/config.yaml", "a: 1", "a: 2");
  finish();
  EXPECT_TRUE(folder.read("out/config.yaml").starts_with("a: 2"));
  EXPECT_TRUE(read_bytes(io::resolved_config_file(out)).starts_with("a: 1"));
}

TEST(FolderLock, AdmitsOneHolderAndLeavesNothingBehind) {
  const ScratchDir scratch;
  const std::filesystem::path folder = scratch.path() / "out";
  for (int round = 0; round < 2; ++round) {
    const io::FolderLock lock(folder);
    expect_refusal([&] { const io::FolderLock second(folder / "."); }, "another run");
  }
  EXPECT_FALSE(std::filesystem::exists(folder));
  EXPECT_THROW(io::FolderLock(scratch.write("file", "") / "out"), base::WriteError);
}

}  // namespace
}  // namespace drsddp::testing
