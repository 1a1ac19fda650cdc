#pragma once

#include <chrono>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "store/summary.hpp"
#include "support/program.hpp"
#include "support/three_lakes.hpp"

namespace drsddp::testing {

/// Whether the run ended with this exit code, and said this on stdout or stderr.
inline ::testing::AssertionResult ended_with(const ProgramRun& run, int exit_code,
                                             const std::string& words = "") {
  if (run.exit_code == exit_code && (run.out + run.err).find(words) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure()
         << "wanted " << exit_code << " and \"" << words << "\", got " << run;
}

/// The program, run in a folder that holds the three-lake case.
class TrainingFixture : public ::testing::Test {
 protected:
  using Words = std::vector<std::string>;

  static Words joined(Words first, const Words& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  }

  ProgramRun run(const Words& arguments) const { return run_drsddp(arguments, folder.path()); }
  ProgramRun train(const Words& options = {}) const { return run(joined({"train"}, options)); }
  Launch training(const Words& options) const {
    return drsddp_launch(joined({"train"}, options), folder.path());
  }

  /// The cuts of an unbroken run in a folder of its own.
  std::string unbroken_cuts(const Words& options) const {
    EXPECT_TRUE(ended_with(train(joined(options, {"--output", "unbroken", "--force"})), 0));
    return folder.read("unbroken/cuts.csv");
  }

  io::RunSummary summary(const std::string& output = "out") const {
    return io::read_summary(folder.path() / output);
  }

  /// The bytes of each file under out/.
  std::map<std::string, std::string> outputs() const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder.path() / "out")) {
      if (entry.is_regular_file()) files[entry.path().filename()] = read_bytes(entry.path());
    }
    return files;
  }

  /// Returns once a run into out/ has finished its first iteration. A short run may be over
  /// before its checkpoint is seen, so for one of those its policy will do.
  void await_checkpoint(bool or_policy = false) const {
    for (int waited_ms = 0;
         !folder.has("out/checkpoint/journal.bin") && !(or_policy && folder.has("out/policy.json"));
         ++waited_ms) {
      if (waited_ms > 120'000) throw std::runtime_error("training never began");
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  three_lakes::Folder folder;
  const Words endless{"--iterations", "1000000", "--quiet"};
};

}  // namespace drsddp::testing
