#include <algorithm>
#include <set>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/timeline.hpp"
#include "text/dates.hpp"

namespace drsddp::io {
namespace {

namespace chrono = std::chrono;

chrono::year_month_day civil_date(const WrittenDate& date) {
  return chrono::year(date.year) / date.month / date.day;
}

/// Each step gives false, with errors, if it fails.
class DatedRows {
 public:
  DatedRows(const CsvTable& table, base::Diagnostics& diagnostics)
      : table_(table), diagnostics_(diagnostics) {}

  bool read() {
    for (const CsvRow& row : table_.rows) {
      std::optional<WrittenDate> date = date_column_ >= 0 ? date_in_cell(row) : date_in_parts(row);
      if (date && add_time(row, *date)) dates_.push_back(*date);
    }
    return dates_.size() == table_.rows.size();
  }

  bool settle_order(DayOrder order) {
    const auto first_with = [&](auto shows) {
      return std::ranges::find_if(
          dates_, [&](const WrittenDate& own) { return own.may_be_swapped && shows(own); });
    };
    const auto day_first = first_with([](const WrittenDate& own) { return own.day > 12; });
    const auto month_first = first_with([](const WrittenDate& own) { return own.month > 12; });
    const auto doubtful = first_with([](const WrittenDate& own) { return own.day != own.month; });
    if (order == DayOrder::unstated && doubtful != dates_.end()) {
      if (day_first == dates_.end() && month_first == dates_.end()) {
        const CsvRow& row = table_.rows[doubtful - dates_.begin()];
        return refuse(
            row,
            "is the day or the month first in " + in_quotes(row.cell(date_column_)) +
                "? No date in the file tells",
            "Say which, as in {csv: FILE, dates: day_first} or dates: month_first, or write "
            "dates as 2001-04-30");
      }
      order = day_first < month_first ? DayOrder::day_first : DayOrder::month_first;
    }
    bool all_exist = true;
    for (int i = 0; i < base::count(dates_); ++i) {
      WrittenDate& own = dates_[i];
      if (own.may_be_swapped && order == DayOrder::month_first) std::swap(own.day, own.month);
      if (civil_date(own).ok()) continue;
      const char* reading =
          order == DayOrder::month_first ? ", with the month first" : ", with the day first";
      all_exist = refuse(table_.rows[i],
                         base::concat("there is no day ", own.day, " in month ", own.month, " of ",
                                      own.year, own.may_be_swapped ? reading : ""),
                         "Correct the date, and write all dates in one order");
    }
    return all_exist;
  }

  std::optional<Timeline> timeline(bool dates_are_ends) const {
    const std::vector<Instant> times = instants();
    const std::set<Instant> distinct(times.begin(), times.end());
    std::vector<chrono::seconds> gaps;
    for (auto time = std::next(distinct.begin()); time != distinct.end(); ++time) {
      gaps.push_back(*time - *std::prev(time));
    }
    std::ranges::sort(gaps);
    if (gaps.empty() || gaps[(gaps.size() - 1) / 2] > chrono::days(366)) {
      refuse(table_.rows.front(), "the dates do not show how long each value lasts",
             "Give at least two, at most a year apart");
      return std::nullopt;
    }
    Timeline timeline{.step = gaps[(gaps.size() - 1) / 2]};
    const int months = whole_months_in(timeline.step, distinct);
    for (int i = 0; i < base::count(times); ++i) {
      Period& period = timeline.periods.emplace_back(Period{.row = i});
      std::tie(period.begin, period.end) =
          months > 0 ? months_round(times[i], months)
                     : span_of(times[i], distinct, timeline.step, dates_are_ends);
    }
    if (months > 0) timeline.step = months * chrono::months(1);
    return timeline;
  }

 private:
  bool refuse(const CsvRow& row, std::string problem, std::string remedy) const {
    add_file_error(diagnostics_, table_.where(row), std::move(problem), std::move(remedy));
    return false;
  }

  std::optional<WrittenDate> date_in_cell(const CsvRow& row) const {
    const std::optional<WrittenDate> date = read_written_date(row.cell(date_column_));
    if (!date) {
      refuse(row, in_quotes(row.cell(date_column_)) + " is not a date",
             "Write it as 2001-04-30 or 30/04/2001, with the year in full, or start the row with % "
             "if it is a remark");
    }
    return date;
  }

  std::optional<WrittenDate> date_in_parts(const CsvRow& row) const {
    const auto year = table_.integer(row, year_column_, 1, 9999, diagnostics_);
    const auto month = table_.integer(row, month_column_, 1, 12, diagnostics_);
    const auto day = table_.integer(row, day_column_, 1, 31, diagnostics_);
    if (!year || !month || !day) return std::nullopt;
    return WrittenDate{*year, *month, *day};
  }

  bool add_time(const CsvRow& row, WrittenDate& date) const {
    const int column = time_column_ >= 0 ? time_column_ : hour_column_;
    const std::string_view cell = row.cell(column);
    if (cell.empty() || cell == "--:--" || date.time.since_midnight.count() != 0) return true;
    if (const std::optional<ClockTime> time = read_clock_time(cell)) {
      date.time = *time;
      return true;
    }
    if (column != hour_column_)
      return refuse(row, in_quotes(cell) + " is not a time", "Write it as 14:30");
    const std::optional<int> hour =
        table_.integer(row, column, first_hour_, first_hour_ + 23, diagnostics_);
    date.time.since_midnight = chrono::hours(hour.value_or(0) - first_hour_);
    return hour.has_value();
  }

  /// With one time to a day, each is its whole day. Otherwise the clock is that of the earliest
  /// row.
  std::vector<Instant> instants() const {
    std::vector<Instant> days;
    std::vector<Instant> times;
    for (const WrittenDate& date : dates_) {
      days.emplace_back(chrono::sys_days(civil_date(date)));
      times.push_back(days.back() + date.time.since_midnight - date.time.ahead_of_utc);
    }
    if (std::set(days.begin(), days.end()).size() == std::set(times.begin(), times.end()).size())
      return days;
    const chrono::seconds ahead =
        dates_[std::ranges::min_element(times) - times.begin()].time.ahead_of_utc;
    for (Instant& time : times) time += ahead;
    return times;
  }

  static std::pair<Instant, Instant> months_round(Instant time, int months) {
    const hydro::Date month = stage_at(time, hydro::kMonthly);
    const hydro::Date first = month + -((month.season - 1) % months);
    return {first_day(first), first_day(first + months)};
  }

  /// 1, 3 or 12 if the rows are calendar months, quarters or years, whichever day names them; else
  /// 0.
  static int whole_months_in(chrono::seconds step, const std::set<Instant>& times) {
    for (const int months : {1, 3, 12}) {
      if (chrono::abs(step - months * chrono::months(1)) > chrono::days(3)) continue;
      std::set<Instant> starts;
      for (const Instant time : times) starts.insert(months_round(time, months).first);
      const hydro::Date first = stage_at(*times.begin(), hydro::kMonthly);
      const bool is_aligned = (first.season - 1) % months == 0 || first.season % months == 0;
      if (starts.size() == times.size() && is_aligned) return months;
    }
    return 0;
  }

  /// A value lasts until the next, or one step if the next is so much later that one is missing.
  static std::pair<Instant, Instant> span_of(Instant time, const std::set<Instant>& times,
                                             chrono::seconds step, bool is_end) {
    const auto length_to = [&](Instant other) {
      const chrono::seconds gap = chrono::abs(other - time);
      return 2 * gap < 3 * step ? gap : step;
    };
    const auto own = times.find(time);
    if (!is_end)
      return {time, time + (time == *times.rbegin() ? step : length_to(*std::next(own)))};
    const Instant end = time + chrono::days(step >= chrono::days(1) ? 1 : 0);
    return {end - (own == times.begin() ? step : length_to(*std::prev(own))), end};
  }

  const CsvTable& table_;
  base::Diagnostics& diagnostics_;
  int date_column_ = table_.column("date");
  int year_column_ = table_.column("year");
  int month_column_ = table_.column("month");
  int day_column_ = table_.column("day");
  int time_column_ = table_.column("time");
  int hour_column_ = table_.column("hour");
  /// Hours are numbered from 0 to 23, or from 1 to 24.
  int first_hour_ = std::ranges::any_of(table_.rows,
                                        [&](const CsvRow& row) {
                                          return parse_number(row.cell(hour_column_)) == 24.0;
                                        })
                        ? 1
                        : 0;
  std::vector<WrittenDate> dates_;
};

}  // namespace

std::optional<Timeline> read_dated_rows(const RecordFile& file, DayOrder order,
                                        base::Diagnostics& diagnostics) {
  DatedRows rows(file.table, diagnostics);
  if (!rows.read() || !rows.settle_order(order)) return std::nullopt;
  std::optional<Timeline> timeline = rows.timeline(file.dates_are_ends);
  if (!timeline || timeline->step != chrono::weeks(1) || file.dates_are_ends) return timeline;
  // Weeks that start again on each 1 January are the calendar's own, whose last is longer.
  const auto starts_a_week = [](const Period& own) {
    return own.begin == first_day(stage_at(own.begin, hydro::kWeekly));
  };
  if (!std::ranges::all_of(timeline->periods, starts_a_week)) return timeline;
  for (Period& own : timeline->periods)
    own.end = first_day(stage_at(own.begin, hydro::kWeekly) + 1);
  return timeline;
}

}  // namespace drsddp::io
