#include "base/random.hpp"
#include "faults/cases.hpp"

namespace drsddp::testing {
namespace {

const std::string kRecordedLake = kTown + kLake + kDam + "inflows_cumecs: inflows.csv\n";
const std::string kByMonth = "calendar: months\n" + kRecordedLake;

std::string noise_csv(int first_year, int last_year) {
  base::Random random = base::Random::keyed(19, 1);
  return record_csv(hydro::kMonthly, first_year, last_year,
                    [&](hydro::Date) { return random.uniform(20, 130); });
}

TEST(AFit, CountsYearsOfNoWeightAsIfTheyWereLeftOut) {
  for (const io::Override& model : {io::Override{"inflows.model", "par"},
                                    {"inflows.model", "memory"},
                                    {"inflows.dia_window", "3"}}) {
    WrittenCase written(kByMonth, config_of("months: 12", "2009-2020"));
    written.write("inflows.csv", noise_csv(1921, 2020));
    const double alone = written.lower_bound(20, {model});
    EXPECT_NEAR(written.lower_bound(20, {model,
                                         {"inflows.years", "1921-2020"},
                                         {"inflows.year_weights", "{1921-2008: 0}"}}),
                alone, 1e-9 * alone)
        << model.value;
  }
}

TEST(AFit, WarnsOfFewYearsByTheirWeights) {
  WrittenCase written(kByMonth, config_of("months: 12", "1921-2020, model: memory"));
  written.write("inflows.csv", noise_csv(1921, 2020));
  written.errors();
  EXPECT_TRUE(is_quiet(written.warnings()));
  written.errors({{"inflows.half_life_years", "1"}});
  EXPECT_TRUE(mentions(written.warnings(), "few years (3, given their weights)"));
}

TEST(AFit, ThatMissesTheMeanOfARiverThatRunsDryIsWarnedOf) {
  WrittenCase written(kRecordedLake, config_of("weeks: 52", "1981-2010, model: memory"));
  base::Random random = base::Random::keyed(19, 2);
  double wetness = 0;
  written.write("inflows.csv", record_csv(hydro::kWeekly, 1981, 2010, [&](hydro::Date) {
                  wetness = 0.9 * wetness + random.uniform(-0.75, 0.75);
                  return wetness > 0 ? 20 * std::expm1(1.3 * wetness) : 0;
                }));
  written.errors();
  EXPECT_TRUE(mentions(written.warnings(), "memory misses its record"));
}

// Whole years are wet or dry, so their totals spread sqrt(12) times as far as independent months'.
TEST(IndependentStages, AreWarnedOfOnAPersistentRecordAndNotOnNoise) {
  WrittenCase written(kByMonth, config_of("months: 12", "1981-2010"));
  written.write("inflows.csv", record_csv(hydro::kMonthly, 1981, 2010, [](hydro::Date date) {
                  return 30 + 10 * (date.year * 3 % 7);
                }));
  written.errors();
  EXPECT_TRUE(mentions(written.warnings(), "the spread of a year's inflow"));
  written.write("inflows.csv", noise_csv(1981, 2010));
  written.errors();
  EXPECT_TRUE(is_quiet(written.warnings()));
}

TEST(IndependentStages, AreWarnedOfOnNewZealandsRecord) {
  REQUIRE_DATA("nz-tight");
  Listener heard;
  workflow::Study{data_dir() / "nz-tight/config.yaml", {{"inflows.model", "independent"}}, heard}
      .validate();
  EXPECT_TRUE(mentions(heard.warnings, "inflows.model"));
}

TEST(ARecord, ThatEndsInZerosIsWarnedOf) {
  WrittenCase written(kByMonth, config_of("months: 2", "2001-2019"));
  written.write("inflows.csv", record_csv(hydro::kMonthly, 2001, 2020, [](hydro::Date date) {
                  return date.year == 2020 && date.season >= 3 ? 0 : 40 + date.season;
                }));
  written.errors();
  EXPECT_TRUE(mentions(written.warnings(), "ends in a run of zeros, from 2020 month 3"));
}

class LatestInflows : public ::testing::Test {
 protected:
  LatestInflows() { written.write("inflows.csv", noise_csv(2001, 2013)); }

  const std::vector<base::Diagnostic>& warnings_of(const std::string& rows) {
    written.write("latest.csv", rows);
    EXPECT_TRUE(is_quiet(written.errors()));
    return written.warnings();
  }

  WrittenCase written{kByMonth, config_of("start_month: 2, months: 4",
                                          "2001-2012, model: memory, latest: latest.csv")};
};

TEST_F(LatestInflows, AreCheckedForTheirUnitAndTheirDates) {
  EXPECT_TRUE(is_quiet(warnings_of("year,month,Lake\n2024,12,15\n2025,1,15\n")));
  EXPECT_TRUE(is_quiet(warnings_of("date,Lake\n2024-12-01,15\n2025-01-01,15\n")));
  EXPECT_TRUE(mentions(warnings_of("year,month,Lake\n2025,1,15000\n"),
                       "latest.csv:2: 15000 cumecs is far above"));
  EXPECT_TRUE(mentions(warnings_of("year,month,Lake\n2025,12,15\n2025,1,15\n"),
                       "from 2025 month 12 on are not used"));
}

TEST_F(LatestInflows, AreSaidNotToBeUsedByRecordedYears) {
  written.write("latest.csv", "year,month,Lake\n2025,1,25\n");
  written.lower_bound(40);
  written.simulated_cost({{"simulation.years", "2013"}});
  EXPECT_TRUE(
      mentions(written.warnings(), "To start from the latest inflows, set simulation.samples"));
  written.simulated_cost({{"simulation.samples", "3"}});
  EXPECT_TRUE(is_quiet(written.warnings()));
}

}  // namespace
}  // namespace drsddp::testing
