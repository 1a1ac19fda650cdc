#include "system/calendar.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::hydro {

Date Calendar::first_of(int year) const { return {year, 1, this}; }

Date Calendar::last_of(int year) const { return {year, seasons, this}; }

Date operator+(Date start, int stages) {
  const int seasons = start.calendar->seasons;
  const int offset = start.season - 1 + stages;
  const int within_year = (offset % seasons + seasons) % seasons;
  return {start.year + (offset - within_year) / seasons, within_year + 1, start.calendar};
}

int operator-(Date later, Date earlier) {
  return (later.year - earlier.year) * later.calendar->seasons + later.season - earlier.season;
}

std::chrono::sys_days first_day(Date date) {
  const std::chrono::year year{date.year};
  if (date.calendar == &kMonthly) return year / date.season / 1;
  return std::chrono::sys_days(year / 1 / 1) + std::chrono::weeks(date.season - 1);
}

Date stage_of(std::chrono::sys_days day, const Calendar& calendar) {
  const std::chrono::year_month_day civil(day);
  const Date first = calendar.first_of(static_cast<int>(civil.year()));
  if (&calendar == &kMonthly) return first + static_cast<int>(unsigned{civil.month()} - 1);
  const auto weeks = std::chrono::floor<std::chrono::weeks>(day - first_day(first));
  return first + std::min(static_cast<int>(weeks.count()), calendar.seasons - 1);
}

double real_hours(Date date) {
  return static_cast<double>(std::chrono::hours(first_day(date + 1) - first_day(date)).count());
}

std::string to_string(Date date) {
  return base::concat(date.year, ' ', date.calendar->stage_word, ' ', date.season);
}

std::string describe_years(const std::vector<int>& years) {
  std::vector<std::string> runs;
  for (int first = 0, last = 0; first < base::count(years); first = ++last) {
    while (last + 1 < base::count(years) && years[last + 1] == years[last] + 1) ++last;
    runs.push_back(last == first ? base::concat(years[first])
                                 : base::concat(years[first], '-', years[last]));
  }
  return base::join(runs, ", ");
}

}  // namespace drsddp::hydro
