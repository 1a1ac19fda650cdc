#include "support/small_town.hpp"

namespace drsddp::testing {
namespace {

using ::testing::HasSubstr;

// Gas runs at part load in week 1, so it prices both the town's power and the lake's water.
TEST(Outlook, GivesTheFiguresWorkedByHandAndWhatHasChanged) {
  WrittenCase written(kSmallTown, base::concat(kTwoWeeks, "simulation: {years: 2002}\n"));
  const workflow::Outlook first = written.study().outlook();
  EXPECT_EQ(first.training.stop_reason, sddp::StopReason::gap);
  EXPECT_THAT(words_of(written.warnings()), HasSubstr("Water is worth nothing after 2025 week 2"));
  const ResultRow lake = written.results("outlook/water_values.csv").at(0);
  EXPECT_EQ(lake.text("reservoir"), "Lake");
  EXPECT_NEAR(lake["water_value_per_mwh"], 80, 1e-6);
  EXPECT_NEAR(lake["stored_gwh"], 16.8, 1e-9);
  EXPECT_EQ(lake.text("previous_water_value_per_mwh"), "");
  EXPECT_NEAR(written.results("outlook/prices.csv").at(0)["price_per_mwh"], 80, 1e-6);
  EXPECT_NEAR(row_with(written.results("outlook/dispatch.csv"), {{"name", "Gas"}})["mean_mw"], 20,
              1e-6);
  EXPECT_EQ(written.results("simulation/about.csv").at(0).text("source"), "resampled");
  EXPECT_EQ(first.figures.shortage.chance.estimate, 0);

  // A week on, the last week is dry one time in four, and diesel then sets the price.
  written.write("forecast.csv",
                "member,weight,year,week,Lake\ndry,1,2025,2,30\nwet,3,2025,2,180\n");
  written
      .study(
          {{"horizon", "{start_year: 2025, start_week: 2, weeks: 1, initial_storage: {Lake: 10%}}"},
           {"inflows.forecast", "forecast.csv", "file"}})
      .outlook(written.path_of("out"));
  const ResultRow later = written.results("outlook/water_values.csv").at(0);
  EXPECT_NEAR(later["water_value_per_mwh"], 140 / 4.0, 1e-6);
  EXPECT_NEAR(later["previous_water_value_per_mwh"], 80, 1e-6);
  const ResultRow price =
      row_with(written.results("outlook/summary.csv"), {{"quantity", "price_per_mwh"}});
  EXPECT_NEAR(price["value"], 35, 1e-6);
  EXPECT_NEAR(price["value_high"], 140, 1e-6);
  EXPECT_EQ(written.results("outlook/about.csv").at(0)["previous_week"], 1);
}

std::map<std::filesystem::path, std::string> all_files_in(const std::filesystem::path& folder) {
  std::map<std::filesystem::path, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files[entry.path()] = read_bytes(entry.path());
  }
  return files;
}

TEST(Outlook, AFaultLeavesLastWeeksResultsAsTheyWere) {
  WrittenCase written(kSmallTown, kTwoWeeks);
  written.study().outlook();
  const std::string output = written.path_of("out");
  const auto before = all_files_in(output);
  written.write("forecast.csv", "member,year,week,Lake\na,2025,1,30\na,2025,2,30\nb,2025,1,40\n");
  written.write("today.csv", "reservoir,storage_gwh\nLake,20\n");
  for (const io::Override& fault :
       std::vector<io::Override>{{"changes.thermal_stations.Gass.capacity_mw", "0"},
                                 {"inflows.forecast", "forecast.csv", "file"},
                                 {"horizon.initial_storage", "today.csv", "file"}}) {
    EXPECT_THROW(written.study({fault}).outlook(output, /*force=*/true), base::InputError)
        << fault.key;
  }
  EXPECT_THROW(written.study().outlook(written.path_of("nowhere")), base::InputError);
  // Only --force, or --from this very folder, replaces another week.
  EXPECT_THROW(written.study({{"horizon.start_week", "2"}}).outlook(), base::InputError);
  EXPECT_EQ(all_files_in(output), before);
}

}  // namespace
}  // namespace drsddp::testing
