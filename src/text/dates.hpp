#pragma once

#include <chrono>
#include <optional>
#include <string_view>

namespace drsddp::io {

/// From 1 to 12, for a month's name or its first letters in English, Portuguese or Spanish.
std::optional<int> month_named(std::string_view text);

struct ClockTime {
  std::chrono::seconds since_midnight{0};
  std::chrono::seconds ahead_of_utc{0};
};

/// "14:30", "2:30:00 PM" or "14:30+12:00".
std::optional<ClockTime> read_clock_time(std::string_view text);

/// A date as it was written. It may not exist.
struct WrittenDate {
  int year = 0;
  int month = 1;
  int day = 1;
  /// As in 03/04/2001, whose day and month are taken here to be in that order.
  bool may_be_swapped = false;
  ClockTime time;
};

/// 2001-04-03, 20010403, 03/04/2001, 3 Apr 2001, 2001-04 or April 2001, and any time after it. The
/// year must have four digits.
std::optional<WrittenDate> read_written_date(std::string_view text);

}  // namespace drsddp::io
