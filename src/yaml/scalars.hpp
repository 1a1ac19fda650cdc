#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "system/series.hpp"

/// Single values as YAML text, in both directions.
namespace drsddp::io::yaml {

inline constexpr int kLastYear = 9999;

/// Digits alone.
std::optional<int> to_whole_number(std::string_view text);

/// "2008-45", "2008-W45" or "2008 week 45"; by month, "2008-10", "2008-M10" or "2008 month 10".
std::optional<hydro::Date> to_date(std::string_view text, const hydro::Calendar& calendar);

/// Reads back with the same bits.
std::string number_text(double value);

/// Ascending numbers as "1970-1999" or "[1970-1980, 1992]".
std::string integer_set_text(const std::vector<int>& ascending);

/// `text` as a key or a value that any YAML reader takes for that text: `no` and `1e3` get quotes.
std::string scalar_text(std::string_view text);

}  // namespace drsddp::io::yaml
