#include <gtest/gtest.h>

#include <chrono>
#include <functional>

#include "base/random.hpp"
#include "support/written_case.hpp"
#include "text/mentions.hpp"

namespace drsddp::testing {
namespace {

using base::concat;
using Day = std::chrono::year_month_day;
using hydro::kMonthly;
using hydro::kWeekly;

int year_of(Day day) { return int{day.year()}; }
unsigned month_of(Day day) { return unsigned{day.month()}; }
unsigned day_of(Day day) { return unsigned{day.day()}; }
std::string iso(Day day) { return concat(year_of(day), '-', month_of(day), '-', day_of(day)); }

/// From late 2003 to early 2005, so that the only whole year is a leap year.
std::string daily(const std::function<std::string(Day)>& row, int days_apart = 1) {
  using namespace std::chrono;
  std::string text;
  for (sys_days day = 2003y / 12 / 20; day < 2005y / 1 / 12; day += days(days_apart))
    text += row(day);
  return text;
}

/// Each day's flow is its number in the month.
std::string iso_row(Day day) { return concat(iso(day), ',', day_of(day), '\n'); }

/// A lake whose inflow is `series`, which may name flows.csv.
class Record {
 public:
  Record(const hydro::Calendar& calendar, const std::string& series, const std::string& rows,
         const std::string& years = "2004", const std::string& lake = "")
      : calendar_(calendar),
        written_(concat("calendar: ", calendar.stage_word, R"(s
nodes: {Town: {demand_mw: 100}}
shedding: [{price_per_mwh: 1000}]
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 10)",
                        lake, "}}\ninflows_cumecs: ", series, '\n'),
                 concat("horizon: {start_year: 2004, ", calendar.stage_word,
                        "s: 2}\ninflows: {years: ", years, "}\n")) {
    written_.write("flows.csv", rows);
  }

  hydro::System system() { return written_.study().load().study_case.system; }
  double at(int season, int year = 2004) {
    return system().catchments.at(0).inflow.at(calendar_.first_of(year) + (season - 1));
  }
  WrittenCase* operator->() { return &written_; }

 private:
  const hydro::Calendar& calendar_;
  WrittenCase written_;
};

TEST(DatedRecord, IsReadInEveryWayOfWritingADay) {
  const std::vector<std::string> names{"Jan", "fevereiro", "marzo", "Apr", "mai", "June",
                                       "jul", "ago",       "set",   "out", "Nov", "dic"};
  const auto packed = [](Day day) {
    return concat(year_of(day) * 10'000 + month_of(day) * 100 + day_of(day));
  };
  const std::vector<std::pair<std::string, std::function<std::string(Day)>>> forms{
      {"date", iso},
      {"date", packed},
      {"Fecha", [](Day d) { return concat(day_of(d), '/', month_of(d), '/', year_of(d)); }},
      {"When",
       [](Day d) { return concat(month_of(d), '/', day_of(d), '/', year_of(d), " 9:00 AM"); }},
      {"Data",
       [&](Day d) { return concat(day_of(d), ' ', names[month_of(d) - 1], ' ', year_of(d)); }},
      {"", [](Day d) { return iso(d) + "T00:00:00+13:00"; }},
      {"day,month,year",
       [](Day d) { return concat(day_of(d), ',', month_of(d), ',', year_of(d)); }}};
  for (const auto& form : forms) {
    const std::string rows = form.first + ",Lake\n" + daily([&](Day d) {
                               return concat(form.second(d), ',', day_of(d), '\n');
                             });
    SCOPED_TRACE(rows.substr(0, 50));
    Record by_month(kMonthly, "flows.csv", rows);
    EXPECT_NEAR(by_month.at(1), 16, 1e-12);
    EXPECT_NEAR(by_month.at(2), 15, 1e-12);
    EXPECT_TRUE(mentions(by_month->notes(), "values are read from 2004 month 1 to 2004 month 12"));
    Record by_week(kWeekly, "flows.csv", rows);
    EXPECT_NEAR(by_week.at(5), (29 + 30 + 31 + 1 + 2 + 3 + 4) / 7.0, 1e-12);
    EXPECT_NEAR(by_week.at(52), 27, 1e-12) << "23 to 31 December";
  }
}

TEST(DatedRecord, ConservesWaterWhateverItsStep) {
  base::Random random = base::Random::keyed(19, 3);
  for (const int days_apart : {1, 5, 7, 10}) {
    double cumec_days = 0;
    const std::string rows =
        "date,Lake\n" +
        daily(
            [&](Day day) {
              const double cumecs = random.uniform(0, 100);
              for (int k = 0; k < days_apart; ++k) {
                if (year_of(std::chrono::sys_days(day) + std::chrono::days(k)) == 2004)
                  cumec_days += cumecs;
              }
              return concat(iso(day), ',', cumecs, '\n');
            },
            days_apart);
    const hydro::Series weeks = Record(kWeekly, "flows.csv", rows).system().catchments[0].inflow;
    double total = 0;
    for (int week = 0; week < 52; ++week)
      total += weeks.at(kWeekly.first_of(2004) + week) * (week == 51 ? 9 : 7);
    EXPECT_NEAR(total, cumec_days, 1e-9 * cumec_days) << days_apart;
  }
}

TEST(DatedRecord, MayBeByTheHour) {
  const std::string rows = "time,Lake\n" + daily([](Day day) {
                             std::string text;
                             for (int hour = 0; hour < 24; ++hour)
                               text +=
                                   concat(iso(day), ' ', hour, ":00,", day_of(day) + hour, '\n');
                             return text;
                           });
  EXPECT_NEAR(Record(kMonthly, "flows.csv", rows).at(2), 15 + 11.5, 1e-9);
}

TEST(DatedRecord, AsksWhetherTheDayOrTheMonthIsFirst) {
  std::string rows = "date,Lake\n";
  for (int month = 1; month <= 12; ++month) rows += concat("01/", month, "/2004,", month, '\n');
  EXPECT_TRUE(mentions(Record(kMonthly, "flows.csv", rows)->errors(),
                       "flows.csv:3: is the day or the month first"));
  EXPECT_EQ(Record(kMonthly, "{csv: flows.csv, dates: day_first}", rows).at(7), 7);
}

TEST(DatedRecord, HasAGapNamedOrFilledOnRequest) {
  for (const std::string gap : {"", ",", ",NA", ",-999"}) {
    SCOPED_TRACE(gap);
    const std::string rows =
        "date,Lake\n" + daily([&](Day day) {
          const bool is_lost = iso(day) == "2004-2-10" || iso(day) == "2004-2-11";
          return !is_lost ? iso_row(day) : gap.empty() ? gap : concat(iso(day), gap, '\n');
        });
    const auto filling = [&](int days) {
      return concat("{csv: flows.csv, missing: -999, fill_gaps: ", days, '}');
    };
    EXPECT_TRUE(mentions(Record(kMonthly, filling(1), rows)->errors(),
                         "2004-02-10, or for the 1 after it"));
    Record filled(kMonthly, filling(2), rows);
    EXPECT_NEAR(filled.at(2), 15, 1e-12);
    EXPECT_TRUE(mentions(filled->notes(), "filled by straight lines, from 2004-02-10"));
  }
}

TEST(DatedRecord, RefusesADayThatIsRepeatedOrDoesNotExist) {
  const std::string rows = "date,Lake\n" + daily(iso_row);
  EXPECT_TRUE(mentions(Record(kMonthly, "flows.csv", rows + "2003-12-21,5\n")->errors(),
                       "2003-12-21 was already given on line 3"));
  EXPECT_TRUE(mentions(Record(kMonthly, "flows.csv", rows + "2005-02-29,5\n")->errors(),
                       "there is no day 29 in month 2"));
}

TEST(DatedRecord, TakesAStatedUnitAndWarnsOfAnUnstatedOne) {
  const std::string rows = "date,Flow (cfs)\n" + daily(iso_row);
  const auto in_unit = [&](const std::string& unit) {
    return Record(kMonthly, "{Lake: {csv: flows.csv, column: Flow (cfs)" + unit + "}}", rows);
  };
  for (const auto& [unit, cumecs] : {std::pair{"cubic feet a second", 0.028316846592},
                                     {"l/s", 0.001},
                                     {"Mm3/day", 1e6 / 86'400},
                                     {"Mm3", 1e6 / 86'400}}) {
    EXPECT_NEAR(in_unit(concat(", unit: ", unit)).at(1), 16 * cumecs, 1e-9) << unit;
  }
  Record unstated = in_unit("");
  EXPECT_NEAR(unstated.at(1), 16, 1e-12);
  EXPECT_TRUE(mentions(unstated->warnings(), "the file speaks of cfs"));
  EXPECT_TRUE(mentions(in_unit(", unit: GWh")->errors(), "belongs in inflows_mw"));
}

TEST(DatedRecord, OfEvaporationIsSummed) {
  Record record(kMonthly, "flows.csv", "date,Lake\n" + daily(iso_row), "2004",
                ", area_km2: 1, evaporation_mm: flows.csv");
  EXPECT_NEAR(record.system().reservoirs[0].evaporation_mm.at(kMonthly.first_of(2004) + 1), 29 * 15,
              1e-9);
}

TEST(WideRecord, IsReadInThreeLanguagesAndSpreadOverWeeks) {
  for (const std::string header : {"Year;Jan;Feb;Mar;Apr;May;Jun;Jul;Aug;Sep;Oct;Nov;Dec;Mean",
                                   "ANO;JAN;FEV;MAR;ABR;MAI;JUN;JUL;AGO;SET;OUT;NOV;DEZ;Media",
                                   ";Ene;Feb;Mar;Abr;May;Jun;Jul;Ago;Sep;Oct;Nov;Dic;Anual"}) {
    const std::string rows = header + "\n2004;1,5;2;3;4;5;6;7;8;9;10;11;12;999\n";
    Record by_month(kMonthly, "{Lake: flows.csv}", rows);
    EXPECT_EQ(by_month.at(1), 1.5);
    EXPECT_EQ(by_month.at(10), 10);
    EXPECT_TRUE(mentions(by_month->notes(), "these columns are not read"));
    EXPECT_NEAR(Record(kWeekly, "{Lake: flows.csv}", rows).at(5), (3 * 1.5 + 4 * 2) / 7, 1e-12);
  }
}

TEST(WideRecord, OfWaterYearsIsRefused) {
  EXPECT_TRUE(mentions(
      Record(
          kMonthly, "{Lake: flows.csv}",
          "year,Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep\n2004,1,2,3,4,5,6,7,8,9,10,11,12\n")
          ->errors(),
      "the year starts with 'Oct'"));
}

TEST(PublishedRecord, OfTheUsGeologicalSurveyIsReadUneditedAndTrains) {
  REQUIRE_DATA("as-published");
  const std::string rows = read_bytes(data_dir() / "as-published/usgs-09506000-daily.txt");
  const std::string series = "{Lake: {csv: flows.csv, column: 5707_00060_00003, unit: cfs}}";
  Record by_month(kMonthly, series, rows, "1990-2020");
  EXPECT_NEAR(by_month.at(1, 1995), 15.1523, 5e-5);
  EXPECT_NEAR(by_month.at(2, 1996), 5.90553, 5e-6);
  EXPECT_NEAR(Record(kWeekly, series, rows, "1990-2020").at(1, 1995), 9.30006, 5e-6);
  EXPECT_GT(by_month->lower_bound(5), 0);
}

TEST(PublishedRecord, OfBrazilIsReadUneditedAndTrains) {
  REQUIRE_DATA("as-published");
  WrittenCase written(R"(
calendar: months
nodes: {South: {demand_mw: 9000}}
shedding: [{price_per_mwh: 1000}]
reservoirs: {Lake: {initial_gwh: 0, max_gwh: 100}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 9000}}
inflows_mw: {Lake: flows.csv}
)",
                      "horizon: {start_year: 2025, months: 1}\ninflows: {years: 1931}\n");
  written.write("flows.csv", read_bytes(data_dir() / "as-published/msppy-hist_1.csv"));
  EXPECT_NEAR(written.lower_bound(2), (9000 - 7409.65) * 730 * 1000, 0.01);
  EXPECT_TRUE(mentions(written.errors({{"inflows.years", "1931-2013"}}), "1983"));
  EXPECT_GT(written.lower_bound(2, {{"inflows.years", "[1931-1982, 1984-2013]"}}), 0);
}

}  // namespace
}  // namespace drsddp::testing
