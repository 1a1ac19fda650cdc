#include "workflow/import.hpp"

#include <gtest/gtest.h>

#include "jade/small_folder.hpp"
#include "study/case.hpp"
#include "support/same_values.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::io {
namespace {

Inputs sound_inputs(const std::filesystem::path& config) {
  base::Diagnostics diagnostics;
  Inputs inputs = read_inputs(config, {}, diagnostics);
  diagnostics.throw_if_errors();
  return inputs;
}

Inputs imported_inputs(const std::filesystem::path& folder, const std::filesystem::path& run) {
  const testing::ScratchDir target;
  base::Diagnostics diagnostics;
  for (const NamedText& file : imported_files({folder, run}, target.path(), diagnostics)) {
    target.write(file.name, file.text);
  }
  diagnostics.throw_if_errors();
  return sound_inputs(target.path() / "config.yaml");
}

void expect_same_weekly_lps(const Inputs& imported, const Inputs& direct) {
  EXPECT_TRUE(imported.system == direct.system);
  study::Settings expected = direct.config.settings;
  if (!expected.horizon.steady_state)
    expected.training.stop = {.iterations = 1'000'000, .time_limit_seconds = 600, .gap = 0.05};
  EXPECT_TRUE(imported.config.settings == expected);
  EXPECT_TRUE(study::make_case(imported.system, imported.config.settings).formulation.problem ==
              study::make_case(direct.system, direct.config.settings).formulation.problem);
}

TEST(Import, KeepsEveryFeatureOfBothLayouts) {
  for (const auto layout : {testing::Layout::older, testing::Layout::newer}) {
    const testing::SmallFolder folder(layout);
    expect_same_weekly_lps(imported_inputs(folder.path(), ""),
                           sound_inputs(folder.path() / "run.csv"));
  }
}

TEST(Import, TheRunFileMayLieElsewhere) {
  const testing::SmallFolder folder;
  const testing::ScratchDir elsewhere;
  const auto run = elsewhere.write("mine.csv", testing::read_bytes(folder.path() / "run.csv"));
  expect_same_weekly_lps(imported_inputs(folder.path(), run),
                         sound_inputs(folder.path() / "run.csv"));
}

TEST(SlowImport, RealFoldersGiveTheSameWeeklyLps) {
  REQUIRE_DATA("nz-2008", "nz-2019");
  for (const char* name : {"nz-2008/run4.csv", "nz-2019/run.csv"}) {
    const std::filesystem::path run = testing::data_dir() / name;
    expect_same_weekly_lps(imported_inputs(run.parent_path(), run.filename()), sound_inputs(run));
  }
}

TEST(SlowImport, AFolderWithNoRunFileGetsItsFirstYear) {
  REQUIRE_DATA("nz-2019-selectors");
  const std::filesystem::path folder = testing::data_dir() / "nz-2019-selectors";
  const Inputs imported = imported_inputs(folder, "");
  EXPECT_EQ(imported.config.settings.horizon, (hydro::Horizon{{2019, 1}, 52, true}));
  EXPECT_EQ(imported.config.settings.inflows.years.size(), 2019 - 1970 + 1);
  base::Diagnostics diagnostics;
  expect_same_weekly_lps(imported, {imported.config, read_jade_folder(folder, {}, diagnostics)});
}

}  // namespace
}  // namespace drsddp::io
