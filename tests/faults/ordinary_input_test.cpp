#include "faults/cases.hpp"
#include "text/files.hpp"

namespace drsddp::testing {
namespace {

const std::string kRunOfRiver =
    "calendar: months\n" + kDam + kGas +
    "reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}\ninflows_cumecs: inflows.csv\n";
const std::string kSteadyRecord =
    record_csv(hydro::kMonthly, 2001, 2001, [](hydro::Date) { return 40; });

TEST(OrdinaryInput, MayHaveDatesOrAnUnusedYearOfBlanks) {
  std::string dated = "date,Lake\n";
  std::string padded = kSteadyRecord;
  for (int month = 1; month <= 12; ++month) {
    dated += base::concat("2001-", month, "-01,40\n");
    padded += base::concat("2002,", month, ",\n");
  }
  WrittenCase written(kRunOfRiver + "nodes: {Town: {demand_mw: 100}}\n", config_of("months: 1"));
  for (const std::string& record : {dated, padded}) {
    written.write("inflows.csv", record);
    EXPECT_NEAR(written.lower_bound(2), 730 * 60 * 50, kCent);
    EXPECT_TRUE(mentions(written.errors({{"inflows.years", "2002"}}), "2002"));
  }
}

TEST(OrdinaryInput, MayNameItsMonths) {
  WrittenCase written(kRunOfRiver + "nodes: {Town: {demand_mw: demand.csv}}\n",
                      config_of("start_month: 2, months: 1"));
  written.write("inflows.csv", kSteadyRecord);
  written.write("demand.csv",
                "month,Town\nJan,1\nFebruary,90\nmar,1\nApr,1\nMAY,1\nJun,1\nJul,1\nAug,1\nSept,"
                "1\nOct,1\nNov,1\nDec.,1\n");
  EXPECT_NEAR(written.lower_bound(2), 730 * 50 * 50, kCent);
}

TEST(OrdinaryInput, NeedsAServiceYearInFull) {
  WrittenCase written("calendar: months\n" + kTown + kLake + R"(inflows_cumecs: {Lake: 1}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1, first_month: 25-04}}
)",
                      config_of("months: 1"));
  EXPECT_TRUE(mentions(written.errors(), "system.yaml:7"));
}

class GivenOutcomes : public ::testing::Test {
 protected:
  WrittenCase written{kTown + kDam + R"(
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Creek, to: Lake}]
inflows_cumecs: {Lake: 20, Creek: 5}
)",
                      config_of("weeks: 2", "2001-2002, model: given, outcomes: outcomes.csv")};
};

TEST_F(GivenOutcomes, AreNamedInAnyCaseAndCanBeReported) {
  written.write(
      "outcomes.csv",
      "outcome,catchment,constant_cumecs\nDry,Lake,10\ndry,Creek,1\nwet,Lake,50\nWET,Creek,9\n");
  EXPECT_NEAR(written.lower_bound(3), 2 * 168 * (100 - 35) * 50, kCent);
  Listener heard;
  const std::filesystem::path folder = written.study().water_values().folder.parent_path();
  EXPECT_TRUE(std::filesystem::exists(workflow::write_report(folder, heard)));
  EXPECT_TRUE(is_quiet(heard.warnings));
}

TEST_F(GivenOutcomes, AreRefusedBeforeTheyExhaustMemory) {
  std::string rows = "outcome,catchment,constant_cumecs\n";
  for (int k = 0; k <= 10'000; ++k) rows += base::concat(k, ",Lake,1\n", k, ",Creek,1\n");
  written.write("outcomes.csv", rows);
  EXPECT_TRUE(mentions(written.errors(), "outcomes.csv"));
}

TEST(DiscardedResults, LeaveNothingAndClearWhatAnEarlierRunHadToLeave) {
  const ScratchDir scratch;
  scratch.write("old/costs.csv", "1");
  scratch.write(".discarded-1/.nfs0001", "1");
  io::discard(scratch.path() / "old");
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path()));
}

}  // namespace
}  // namespace drsddp::testing
