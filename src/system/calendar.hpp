#pragma once

#include <array>
#include <chrono>
#include <compare>
#include <string>
#include <vector>

namespace drsddp::hydro {

struct Date;

/// How a year is divided into stages. A season is a stage's place in its year, from 1.
struct Calendar {
  /// What users call a stage, in their keys and columns and in messages to them.
  const char* stage_word;
  const char* stages_word;
  const char* adjective;
  int seasons;
  double usual_hours;  ///< Of a stage, where the system gives none.

  Date first_of(int year) const;
  Date last_of(int year) const;
};

inline constexpr Calendar kWeekly{"week", "weeks", "weekly", 52, 168};
inline constexpr Calendar kMonthly{"month", "months", "monthly", 12, 730};
inline constexpr std::array kCalendars{&kWeekly, &kMonthly};

/// A stage's place in time.
struct Date {
  int year = 0;
  int season = 1;
  const Calendar* calendar = &kWeekly;

  /// The same season of another year.
  Date in_year(int other) const { return {other, season, calendar}; }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the 0 in the generated body.
  auto operator<=>(const Date&) const = default;
};

Date operator+(Date start, int stages);
int operator-(Date later, Date earlier);
/// Months are the real ones. Weeks run from 1 January, and the last takes the days left over.
std::chrono::sys_days first_day(Date date);
Date stage_of(std::chrono::sys_days day, const Calendar& calendar);
/// From its first day to the next stage's.
double real_hours(Date date);
/// "2008 week 45".
std::string to_string(Date date);

/// "1970-1975, 1980", for years in ascending order.
std::string describe_years(const std::vector<int>& years);

}  // namespace drsddp::hydro
