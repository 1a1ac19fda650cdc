// Files with a row for each hour of each week.
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/timeline.hpp"
#include "system/units.hpp"

namespace drsddp::io {
namespace {

Instant start_of_year(int year) { return first_day(hydro::kWeekly.first_of(year)); }

/// A year of 52 whole weeks lacks its last day or two. They repeat the day before.
void complete_year(int year, std::vector<Period>& periods) {
  using std::chrono::days;
  std::ranges::stable_sort(periods, {}, &Period::begin);
  const auto given = periods.back().end - start_of_year(year);
  if (given < std::chrono::weeks(hydro::kWeekly.seasons) || given % days(1) != days(0)) return;
  const Instant last_day = periods.back().end - days(1);
  auto next = std::ranges::lower_bound(periods, last_day, {}, &Period::begin) - periods.begin();
  while (periods.back().end < start_of_year(year + 1)) {
    const Period before = periods[next++];
    periods.push_back({0, before.begin + days(1), before.end + days(1), before.row});
  }
}

}  // namespace

Timeline read_hourly_rows(const CsvTable& table, base::Diagnostics& diagnostics) {
  using std::chrono::hours;
  const int week_column = table.column("week");
  const int hour_column = table.column("hour");
  const bool is_from_zero = std::ranges::any_of(
      table.rows, [&](const CsvRow& row) { return parse_number(row.cell(hour_column)) == 0.0; });
  Timeline timeline{.step = hours(1), .first_hour = is_from_zero ? 0 : 1};
  const int weeks = hydro::kWeekly.seasons;
  std::map<int, std::vector<Period>> by_year;
  for (int i = 0; i < base::count(table.rows); ++i) {
    const CsvRow& row = table.rows[i];
    const std::optional<int> year = year_in_row(table, row, diagnostics);
    const std::optional<int> week = table.integer(row, week_column, 1, weeks + 1, diagnostics);
    if (!year || !week) continue;
    // A leap year's last two days may be more hours of week 52, or a week 53.
    const int most_days = *week < weeks ? 7 : *week == weeks ? 9 : 2;
    const std::optional<int> hour =
        table.integer(row, hour_column, timeline.first_hour,
                      most_days * hydro::kHoursPerDay - 1 + timeline.first_hour, diagnostics);
    if (!hour) continue;
    const Instant begin =
        start_of_year(*year) + std::chrono::weeks(*week - 1) + hours(*hour - timeline.first_hour);
    if (begin < start_of_year(*year + 1)) {
      by_year[*year].push_back({0, begin, begin + hours(1), i});
    } else if (begin == start_of_year(*year + 1)) {
      diagnostics.note(table.where(row), "the year has 365 days, so this day is not read");
    }
  }
  for (auto& [year, periods] : by_year) {
    complete_year(year, periods);
    timeline.periods.insert(timeline.periods.end(), periods.begin(), periods.end());
  }
  return timeline;
}

}  // namespace drsddp::io
