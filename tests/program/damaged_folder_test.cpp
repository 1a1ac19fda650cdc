#include "text/names.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

class DamagedFolder : public TrainingFixture {
 protected:
  /// Runs the command on each damaged form of the file, which it must refuse by name.
  void expect_named(const std::string& file, const Words& command, int exit_code_if_missing = 2) {
    const std::string whole = folder.read(file);
    const std::string name = std::filesystem::path(file).filename();
    const std::size_t middle_row = whole.rfind('\n', whole.size() / 2) + 1;
    const std::size_t last_row = whole.rfind('\n', whole.size() - 2) + 1;
    for (const std::string& damaged :
         {std::string(), whole.substr(0, whole.find('\n') + 1), whole.substr(0, middle_row + 3),
          whole.substr(0, last_row), io::replaced(whole, ",", ";"),
          whole.substr(0, middle_row) + std::string(512, '\0')}) {
      folder.write(file, damaged);
      EXPECT_TRUE(ended_with(run(command), 2, name)) << command[0] << " on:\n" << damaged;
    }
    std::filesystem::remove(folder.path() / file);
    EXPECT_TRUE(ended_with(run(command), exit_code_if_missing, name)) << command[0];
    folder.write(file, whole);
  }
};

TEST_F(DamagedFolder, APolicysFileIsNamedByEachCommandThatReadsIt) {
  ASSERT_TRUE(ended_with(train(), 0));
  const auto before = outputs();
  const Words resume{"train", "--resume", "--iterations", "30"};
  for (const char* file : {"out/log.csv", "out/summary.json", "out/cuts.csv"}) {
    expect_named(file, resume);
  }
  for (const char* command : {"simulate", "bound", "water-values"}) {
    for (const char* file : {"out/cuts.csv", "out/policy.json"}) expect_named(file, {command});
  }
  expect_named("out/summary.json", {"bound"});
  EXPECT_TRUE(outputs() == before);

  std::filesystem::remove(folder.path() / "out/log.csv");
  EXPECT_TRUE(ended_with(run(joined(resume, {"--force"})), 0, "starts again"));
}

TEST_F(DamagedFolder, ASweepNamesTheFileOfItsRadius) {
  ASSERT_TRUE(ended_with(run({"sweep", "--radii", "0,0.1"}), 0));
  for (const char* file : {"out/radius-0/log.csv", "out/radius-0/cuts.csv"}) {
    expect_named(file, {"sweep", "--radii", "0,0.1", "--iterations", "30"});
  }
  expect_named("out/radius-0.1/simulation/costs.csv", {"report", "out"}, 0);
}

TEST_F(DamagedFolder, TheReportShowsNoPartOfAFileAsTheWhole) {
  for (const char* command : {"train", "simulate", "water-values"}) {
    ASSERT_TRUE(ended_with(run({command, "--iterations", "100"}), 0));
  }
  const ProgramRun whole = run({"report", "out"});
  EXPECT_TRUE(ended_with(whole, 0));
  EXPECT_EQ(whole.err, "");
  for (const std::string file :
       {"log.csv", "summary.json", "simulation/about.csv", "simulation/costs.csv",
        "simulation/summary.csv", "simulation/weekly_summary.csv", "simulation/extremes.csv",
        "water-values/about.csv", "water-values/national.csv", "water-values/reservoirs.csv",
        "water-values/weights.csv"}) {
    expect_named("out/" + file, {"report", "out"}, 0);
  }
}

}  // namespace
}  // namespace drsddp::testing
