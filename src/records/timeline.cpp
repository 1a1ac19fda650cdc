#include "records/timeline.hpp"

#include <algorithm>
#include <tuple>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io {
namespace {

constexpr int kLastRecordYear = 9999;

Period period_of(hydro::Date date, int row, int column = -1) {
  return {0, first_day(date), first_day(date + 1), row, column};
}

std::chrono::seconds usual_length(const hydro::Calendar& calendar) {
  return std::chrono::hours(static_cast<int>(calendar.usual_hours));
}

Timeline read_rows_of_stages(const RecordFile& file, const hydro::Calendar& calendar,
                             base::Diagnostics& diagnostics) {
  const CsvTable& table = file.table;
  const int season_column = table.column(calendar.stage_word);
  const bool is_yearly = file.layout == Layout::years;
  Timeline timeline{.step = is_yearly ? std::chrono::years(1) : usual_length(calendar)};
  for (int i = 0; i < base::count(table.rows); ++i) {
    const CsvRow& row = table.rows[i];
    const std::optional<int> year = year_in_row(table, row, diagnostics);
    const std::optional<int> season =
        is_yearly ? 1 : table.integer(row, season_column, 1, calendar.seasons, diagnostics);
    if (!year || !season) continue;
    Period& period = timeline.periods.emplace_back(period_of({*year, *season, &calendar}, i));
    if (is_yearly) period.end = first_day(calendar.first_of(*year + 1));
  }
  return timeline;
}

/// By season, its column. Empty, with an error, unless they are the 12 months or the 52 weeks.
std::vector<int> columns_of_seasons(const CsvTable& table, base::Diagnostics& diagnostics) {
  std::vector<std::pair<int, int>> found;
  for (const int column : table.other_columns) {
    if (const auto season = season_in_heading(table.header.cells[column]))
      found.emplace_back(*season, column);
  }
  const auto refuse = [&](std::string problem, std::string remedy) {
    diagnostics.error(table.where(table.header), std::move(problem), std::move(remedy));
    return std::vector<int>();
  };
  const auto turn = std::ranges::is_sorted_until(found);
  if (turn != found.end() && std::is_sorted(turn, found.end()) && found.back() < found.front()) {
    return refuse("the year starts with " + in_quotes(table.header.cells[found.front().second]) +
                      ", so it is not clear which calendar year each value is in",
                  "Give each calendar year a row of its own, from its first month to its last");
  }
  std::ranges::sort(found);
  std::vector<int> columns;
  for (const auto& [season, column] : found) {
    if (season == base::count(columns) + 1) columns.push_back(column);
  }
  const int seasons = base::count(found);
  if (columns.size() == found.size() &&
      (seasons == hydro::kMonthly.seasons || seasons == hydro::kWeekly.seasons)) {
    return columns;
  }
  return refuse(base::concat("the ", seasons, " columns of months or weeks are not one whole year"),
                seasons > hydro::kWeekly.seasons
                    ? kWeek53Remedy
                    : "Give each of the 12 months, or of the 52 weeks, once");
}

Timeline read_wide_rows(const CsvTable& table, base::Diagnostics& diagnostics) {
  const std::vector<int> columns = columns_of_seasons(table, diagnostics);
  const hydro::Calendar& own =
      base::count(columns) == hydro::kWeekly.seasons ? hydro::kWeekly : hydro::kMonthly;
  Timeline timeline{.step = usual_length(own)};
  for (int i = 0; i < base::count(table.rows); ++i) {
    const std::optional<int> year = year_in_row(table, table.rows[i], diagnostics);
    for (int season = 0; year && season < base::count(columns); ++season) {
      timeline.periods.push_back(period_of(own.first_of(*year) + season, i, columns[season]));
    }
  }
  return timeline;
}

void read_blocks_of_rows(const CsvTable& table, const NameIndex& blocks, Timeline& timeline,
                         base::Diagnostics& diagnostics) {
  const int column = table.column("block");
  if (column < 0) return;
  for (Period& period : timeline.periods) {
    const CsvRow& row = table.rows[period.row];
    const std::optional<int> block = blocks.find(row.cell(column));
    period.block = block.value_or(-1 - period.row);
    if (block) continue;
    add_file_error(diagnostics, table.where(row), "unknown block " + in_quotes(row.cell(column)),
                   suggest_from(row.cell(column), blocks.names()));
  }
}

void refuse_repeats(const RecordFile& file, const NameIndex& blocks,
                    const hydro::Calendar& calendar, const Timeline& timeline,
                    base::Diagnostics& diagnostics) {
  const CsvTable& table = file.table;
  for (int k = 1; k < base::count(timeline.periods); ++k) {
    const Period& first = timeline.periods[k - 1];
    const Period& again = timeline.periods[k];
    if (first.block != again.block || first.begin != again.begin) continue;
    const bool is_clock_time = file.layout == Layout::dated && timeline.step < std::chrono::days(1);
    add_file_error(
        diagnostics, table.where(table.rows[again.row]),
        base::concat(describe_time(file, timeline, blocks, calendar, again.begin, again.block),
                     " was already given on line ", table.rows[first.row].line),
        is_clock_time ? "Keep one of the two rows. If the clocks went back, give each time its "
                        "offset from UTC, as in 02:00+13:00"
                      : "Keep one of the two rows");
    if (again.column >= 0) return;
  }
}

}  // namespace

std::optional<int> year_in_row(const CsvTable& table, const CsvRow& row,
                               base::Diagnostics& diagnostics) {
  const int column = table.column("year");
  return column < 0 ? kPatternYear : table.integer(row, column, 0, kLastRecordYear, diagnostics);
}

std::string to_string(Instant instant) {
  const auto day = std::chrono::floor<std::chrono::days>(instant);
  const std::chrono::year_month_day date(day);
  const auto minutes = std::chrono::floor<std::chrono::minutes>(instant - day).count();
  const auto two = [](auto number) { return base::concat(number < 10 ? "0" : "", number); };
  return base::concat(
      int{date.year()}, '-', two(unsigned{date.month()}), '-', two(unsigned{date.day()}),
      minutes == 0 ? "" : base::concat(' ', two(minutes / 60), ':', two(minutes % 60)));
}

hydro::Date stage_at(Instant instant, const hydro::Calendar& calendar) {
  return stage_of(std::chrono::floor<std::chrono::days>(instant), calendar);
}

std::string describe_time(const RecordFile& file, const Timeline& timeline, const NameIndex& blocks,
                          const hydro::Calendar& calendar, Instant instant, int block) {
  const hydro::Date stage = stage_at(instant, calendar);
  if (file.layout == Layout::hours) {
    const auto hours =
        std::chrono::floor<std::chrono::hours>(instant - first_day(calendar.first_of(stage.year)));
    const auto weeks = std::chrono::floor<std::chrono::weeks>(hours);
    return base::concat(file.is_pattern() ? "" : base::concat(stage.year, ' '), "week ",
                        weeks.count() + 1, " hour ", (hours - weeks).count() + timeline.first_hour);
  }
  const std::string time = file.layout == Layout::pattern
                               ? base::concat(calendar.stage_word, ' ', stage.season)
                           : timeline.is_by_stage ? to_string(stage)
                                                  : to_string(instant);
  return file.table.column("block") < 0 ? time
                                        : time + ", block " + in_quotes(blocks.names()[block]);
}

std::optional<Timeline> read_timeline(const RecordFile& file, const NameIndex& blocks,
                                      const hydro::Calendar& calendar, DayOrder order,
                                      base::Diagnostics& diagnostics) {
  base::Diagnostics found;
  std::optional<Timeline> timeline =
      file.layout == Layout::dated   ? read_dated_rows(file, order, found)
      : file.layout == Layout::hours ? read_hourly_rows(file.table, found)
      : file.layout == Layout::wide  ? read_wide_rows(file.table, found)
                                     : read_rows_of_stages(file, calendar, found);
  if (timeline) {
    read_blocks_of_rows(file.table, blocks, *timeline, found);
    std::ranges::sort(timeline->periods, {},
                      [](const Period& own) { return std::tuple(own.block, own.begin, own.row); });
    timeline->is_by_stage = std::ranges::all_of(timeline->periods, [&](const Period& own) {
      const Period stage = period_of(stage_at(own.begin, calendar), 0);
      return own.begin == stage.begin && own.end == stage.end;
    });
    refuse_repeats(file, blocks, calendar, *timeline, found);
  }
  diagnostics.errors.insert(diagnostics.errors.end(), found.errors.begin(), found.errors.end());
  if (file.layout == Layout::hours)
    std::ranges::copy(found.notes, std::back_inserter(diagnostics.notes));
  return found.errors.empty() ? timeline : std::nullopt;
}

}  // namespace drsddp::io
