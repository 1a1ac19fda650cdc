#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "records/record_file.hpp"
#include "text/names.hpp"

namespace drsddp::io {

using Instant = std::chrono::sys_seconds;

enum class DayOrder { unstated, day_first, month_first };
inline const std::vector<std::string> kDayOrderNames{"auto", "day_first", "month_first"};

/// The year in which a pattern is taken to lie. It is no leap year.
inline constexpr int kPatternYear = 2001;

/// The time that one cell of a series stands for.
struct Period {
  int block = 0;
  Instant begin;
  Instant end;
  int row = 0;
  int column = -1;  ///< In a wide table.
};

struct Timeline {
  std::vector<Period> periods;   ///< By block, then time. None overlap.
  std::chrono::seconds step{0};  ///< The usual length of one.
  bool is_by_stage = false;      ///< Each is one stage of the calendar.
  int first_hour = 1;            ///< As a file by week and hour numbers it.
};

/// "2001-04-03", with the time if it is not midnight.
std::string to_string(Instant instant);

hydro::Date stage_at(Instant instant, const hydro::Calendar& calendar);

/// As the file would say it: "week 3, block 'peak'", "2001 month 4" or "2001-04-03".
std::string describe_time(const RecordFile& file, const Timeline& timeline, const NameIndex& blocks,
                          const hydro::Calendar& calendar, Instant instant, int block);

/// Nothing, with errors, if a row's time is faulty or is given twice.
std::optional<Timeline> read_timeline(const RecordFile& file, const NameIndex& blocks,
                                      const hydro::Calendar& calendar, DayOrder order,
                                      base::Diagnostics& diagnostics);

/// The year in a row, or that of a pattern if the table has no years.
std::optional<int> year_in_row(const CsvTable& table, const CsvRow& row,
                               base::Diagnostics& diagnostics);

/// The part of `read_timeline` for a file by week and hour.
Timeline read_hourly_rows(const CsvTable& table, base::Diagnostics& diagnostics);

/// The part of that for a dated file: by row, when it begins and ends.
std::optional<Timeline> read_dated_rows(const RecordFile& file, DayOrder order,
                                        base::Diagnostics& diagnostics);

}  // namespace drsddp::io
