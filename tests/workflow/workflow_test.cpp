#include "workflow/workflow.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <csignal>
#include <future>
#include <map>

#include "support/three_lakes.hpp"

namespace drsddp::workflow {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Stands in for a kill: it leaves an iteration without anything being saved on the way out.
struct Killed {};

struct Recorder : Observer {
  void on_notes(std::span<const base::Diagnostic> found) override {
    for (const base::Diagnostic& each : found) notes.push_back(base::describe(each));
  }
  void on_warnings(std::span<const base::Diagnostic> found) override {
    for (const base::Diagnostic& each : found) warnings.push_back(base::describe(each));
  }
  void on_step(const std::string& /*text*/, int done, int total) override {
    steps.emplace_back(done, total);
  }
  void on_iteration(const sddp::IterationRecord& row) override {
    iterations.push_back(row.iteration);
    if (std::ssize(iterations) == kill_after) throw Killed{};
    EXPECT_EQ(interrupt_handler(), handler_at_start);
  }
  bool should_stop() override { return stop_after && std::ssize(iterations) >= *stop_after; }

  static sighandler_t interrupt_handler() {
    struct sigaction action {};
    sigaction(SIGINT, nullptr, &action);
    return action.sa_handler;
  }

  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::vector<std::pair<int, int>> steps;
  std::vector<int> iterations;
  std::optional<int> stop_after;
  std::optional<int> kill_after;
  sighandler_t handler_at_start = interrupt_handler();
};

/// Every test also shows that nothing is printed.
class Workflow : public ::testing::Test {
 protected:
  void SetUp() override {
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
  }
  void TearDown() override {
    const std::string out = ::testing::internal::GetCapturedStdout();
    EXPECT_EQ(out + ::testing::internal::GetCapturedStderr(), "");
  }

  Study lakes(Observer& observer, const std::string& output,
              std::vector<io::Override> more = {}) const {
    more.push_back({"output", (folder.path() / output).string()});
    more.push_back({"training.threads", "1"});
    return {folder.path() / "config.yaml", more, observer};
  }

  /// The bytes of each file under `output`, hidden ones included.
  std::map<std::string, std::string> files(const std::string& output) const {
    std::map<std::string, std::string> found;
    const std::filesystem::path top = folder.path() / output;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(top)) {
      found[relative(entry.path(), top)] = entry.is_directory() ? "" : testing::read_bytes(entry);
    }
    return found;
  }

  testing::three_lakes::Folder folder;
  Recorder heard;
  Observer nobody;
};

// The example's config derives its optimum for a dry week of probability 0.5, and for one above
// 4/7.
TEST_F(Workflow, TakesAnExampleFromItsFilesToAReport) {
  write_example("two-reservoirs", folder.path() / "two");
  const Study two{folder.path() / "two/config.yaml", {{"risk.radius", "0.2"}}, heard};
  const double optimum = 168 * (80 * 50 + (0.5 + 0.2 / std::sqrt(2)) * (80 * 50 + 140 * 40));
  EXPECT_EQ(two.validate().storage.size(), 2U);
  const TrainedPolicy trained = two.train();
  EXPECT_NEAR(trained.summary.lower_bound, optimum, 1e-2);
  EXPECT_NEAR(two.bound().found.value, optimum, 1e-6 * optimum);
  heard.steps.clear();
  const Simulation simulation = two.simulate();
  EXPECT_FALSE(simulation.failure);
  EXPECT_EQ(simulation.worst_sequence, "2003");
  EXPECT_THAT(heard.steps, ElementsAre(std::pair(1, 2), std::pair(2, 2)));
  EXPECT_EQ(two.water_values({}, {3}).stages.at(0).national.size(), 3U);
  EXPECT_EQ(two.export_cuts(folder.path() / "cuts.json"), 2);
  EXPECT_TRUE(exists(write_report(trained.folder, heard)));
  const Comparison sweep = two.sweep("0.2");
  EXPECT_NEAR(sweep.rows.at(0).training.lower_bound, 1428000, 1e-2);
  EXPECT_NEAR(sweep.rows.at(1).training.lower_bound, optimum, 1e-2);
  EXPECT_THAT(heard.notes, Contains(HasSubstr("Radius 0 is added")));
}

TEST_F(Workflow, RefusesBadCountsItself) {
  const Study job = lakes(nobody, "out");
  job.train();
  EXPECT_THROW(job.bound(0), base::InputError);
  EXPECT_THROW(job.water_values({}, {1}), base::InputError);
  EXPECT_THROW(job.tune({"0,1/m", 1}), base::InputError);
}

TEST_F(Workflow, AStoppedTrainingGoesOnToTheSameCuts) {
  heard.stop_after = 3;
  EXPECT_THROW(lakes(heard, "out").train(), Interrupted);
  EXPECT_THAT(heard.iterations, ElementsAre(1, 2, 3));
  EXPECT_THROW(lakes(heard, "out").simulate(), Interrupted);
  EXPECT_THROW(lakes(heard, "out").bound(2), Interrupted);
  EXPECT_FALSE(folder.has("out/simulation"));
  Recorder later;
  EXPECT_TRUE(lakes(later, "out").train({.resume = true}).policy ==
              lakes(nobody, "whole").train().policy);
  EXPECT_EQ(later.iterations.size(), 17U);
}

TEST_F(Workflow, TwoStudiesTrainAtOnce) {
  Recorder other;
  other.stop_after = 2;
  auto stopped = std::async(std::launch::async, [&] { lakes(other, "other").train(); });
  const TrainedPolicy trained = lakes(heard, "out").train();
  EXPECT_THROW(stopped.get(), Interrupted);
  EXPECT_EQ(heard.iterations.size(), 20U);
  EXPECT_TRUE(trained.policy == lakes(nobody, "alone").train().policy);
}

TEST_F(Workflow, ValidationCountsEveryWarningThatItGives) {
  lakes(nobody, "out").train();
  lakes(nobody, "out").export_cuts(folder.path() / "cuts.json");
  remove(folder.path() / "rundata.json");
  const Study job =
      lakes(heard, "next", {{"training.initial_cuts", (folder.path() / "cuts.json").string()}});
  const int counted = job.validate().warnings;
  EXPECT_THAT(heard.warnings, Contains(HasSubstr("cannot be verified")));
  EXPECT_EQ(counted, std::ssize(heard.warnings));
  EXPECT_EQ(job.validate().warnings, counted);
}

TEST_F(Workflow, ABoundIsNotAddedToTheSummaryOfAnotherPolicy) {
  lakes(nobody, "out").train();
  lakes(nobody, "other", {{"risk.radius", "0"}}).train();
  folder.write("out/summary.json", folder.read("other/summary.json"));
  EXPECT_THAT([&] { lakes(nobody, "out").bound(2); },
              ThrowsMessage<base::InputError>(HasSubstr("not this policy's")));
  EXPECT_EQ(folder.read("out/summary.json"), folder.read("other/summary.json"));
}

/// Three folds make 6 sweeps, each of 20 + 11 + 11 iterations.
class WorkflowTuning : public Workflow {
 protected:
  const TuneOptions three_folds{"0,1/m,2/m", 3};
};

TEST_F(WorkflowTuning, GoesOnAfterAStopAndAKillToTheSameFiles) {
  lakes(heard, "whole").tune(three_folds);
  ASSERT_EQ(heard.iterations.size(), 6U * 42);
  EXPECT_FALSE(folder.has("whole/.tune.policies"));

  Recorder stopped;
  stopped.stop_after = 25;
  EXPECT_THROW(lakes(stopped, "out").tune(three_folds), Interrupted);
  Recorder killed;
  killed.kill_after = 52;
  EXPECT_THROW(lakes(killed, "out").tune(three_folds), Killed);
  EXPECT_FALSE(folder.has("out/tune"));
  Recorder last;
  lakes(last, "out").tune(three_folds);
  EXPECT_EQ(last.iterations.size(), 6U * 42 - 25 - 51) << "only the iteration in hand is lost";
  EXPECT_TRUE(files("out") == files("whole"));
}

TEST_F(WorkflowTuning, TakesUpNothingThatWasTrainedOtherwise) {
  heard.stop_after = 50;
  EXPECT_THROW(lakes(heard, "out").tune(three_folds), Interrupted);
  const TuneOptions other_radii{"0,0.5/m,2/m", 2};
  lakes(nobody, "out").tune(other_radii);
  lakes(nobody, "whole").tune(other_radii);
  EXPECT_TRUE(files("out") == files("whole"));

  for (const io::Override& change :
       {io::Override{"training.iterations", "12"}, {"training.seed", "2"}}) {
    Recorder stopped;
    stopped.stop_after = 30;
    EXPECT_THROW(lakes(stopped, "out", {change}).tune(other_radii), Interrupted);
  }
  Recorder last;
  last.stop_after = 31;
  EXPECT_THROW(lakes(last, "out").tune({"0,1/m,2/m", 2}), Interrupted);
  last = {};
  lakes(last, "out").tune(other_radii);
  EXPECT_EQ(last.iterations.size(), 2U * 42 - 20) << "only the first fold's radius 0 is the same";
  EXPECT_TRUE(files("out") == files("whole"));
}

}  // namespace
}  // namespace drsddp::workflow
