// The same cuts, bit for bit, however the work is shared or broken off.
#include <gtest/gtest.h>

#include <algorithm>
#include <barrier>
#include <thread>

#include "lp/instruction_set.hpp"
#include "sddp/small_problems.hpp"

namespace drsddp::sddp {
namespace {

// Threads stand in for processes.
class ThreadCluster : public Cluster {
 public:
  ThreadCluster(int rank, std::vector<std::string>& board, std::barrier<>& barrier)
      : rank_(rank), board_(board), barrier_(barrier) {}
  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(board_.size()); }
  std::vector<std::string> all_gather(const std::string& bytes) override {
    board_[rank_] = bytes;
    barrier_.arrive_and_wait();
    std::vector<std::string> all = board_;
    barrier_.arrive_and_wait();
    return all;
  }

 private:
  int rank_;
  std::vector<std::string>& board_;
  std::barrier<>& barrier_;
};

class RepeatabilityThreads : public ::testing::TestWithParam<int> {
 protected:
  RepeatabilityThreads() {
    options.solver.kernel = GetParam() % 4 != 1;
    options.forward_paths = GetParam() % 4 >= 2 ? 3 : 1;
    options.gap_paths = 3;
    problem.cyclic = GetParam() % 4 == 3;
    if (GetParam() >= 4) problem = testing::with_memory(problem, 21, 2);
    problem.stages[0].discount = 0.9;
    unbroken = train(problem, options).state;
  }

  model::MultistageProblem problem = testing::random_problem(21, 3, 5, 20);
  TrainingOptions options = testing::quick_options(12, {.radius = 0.1});
  TrainingState unbroken;
};

TEST_P(RepeatabilityThreads, AnyNumberOfThreads) {
  for (options.solver.threads = 2; options.solver.threads <= 3; ++options.solver.threads) {
    EXPECT_TRUE(train(problem, options).state.policy == unbroken.policy);
  }
  options.seed = 2;
  EXPECT_FALSE(train(problem, options).state.policy == unbroken.policy);
}

TEST_P(RepeatabilityThreads, AnyInstructionSet) {
  for (const lp::InstructionSet set : lp::available_instruction_sets()) {
    lp::active_instruction_set = set;
    EXPECT_TRUE(train(problem, options).state.policy == unbroken.policy) << to_string(set);
  }
  lp::active_instruction_set = lp::preferred_instruction_set();
}

TEST_P(RepeatabilityThreads, AnyNumberOfProcesses) {
  constexpr int kRanks = 3;
  std::vector<std::string> board(kRanks);
  std::barrier barrier(kRanks);
  std::vector<std::jthread> ranks;
  ranks.reserve(kRanks);
  for (int rank = 0; rank < kRanks; ++rank) {
    ranks.emplace_back([&, rank] {
      ThreadCluster cluster(rank, board, barrier);
      TrainingOptions own = options;
      own.cluster = &cluster;
      EXPECT_TRUE(train(problem, own).state.policy == unbroken.policy);
    });
  }
}

TEST_P(RepeatabilityThreads, ResumedAfterEveryIteration) {
  TrainingState state;
  for (options.stop.iterations = 1; options.stop.iterations <= 12; ++options.stop.iterations) {
    state = train(problem, options, state).state;
  }
  EXPECT_TRUE(state.policy == unbroken.policy);
  EXPECT_EQ(state.lower_bounds, unbroken.lower_bounds);
}

TEST_P(RepeatabilityThreads, ADamagedWarmStartIsDropped) {
  options.stop.iterations = 13;
  TrainingState cold = unbroken;
  cold.warm_start.clear();
  unbroken.warm_start.resize(unbroken.warm_start.size() / 2);
  EXPECT_TRUE(train(problem, options, unbroken).state.policy ==
              train(problem, options, cold).state.policy);
}

// The kernel; CLP alone; several paths; several paths round a cycle. Then each with memory.
INSTANTIATE_TEST_SUITE_P(Settings, RepeatabilityThreads, ::testing::Values(0, 1, 2, 3, 4, 7));
INSTANTIATE_TEST_SUITE_P(SlowSettings, RepeatabilityThreads, ::testing::Values(5, 6));

}  // namespace
}  // namespace drsddp::sddp
