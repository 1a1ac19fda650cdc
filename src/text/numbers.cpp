#include "text/numbers.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

constexpr std::size_t kLongestNumber = 400;

// Every dash becomes '-', and every mark that can only group digits becomes a space.
std::string with_plain_marks(std::string_view text) {
  std::string plain = with_plain_dashes(trimmed(text));
  for (const char* mark : {"\u00A0", "\u202F", "\u2009", "\u2019", "'"}) {
    plain = replaced(plain, mark, " ");
  }
  return plain;
}

// Whether the digits come in threes after a first group of one to three.
bool is_grouped(std::string_view digits, char mark) {
  if (digits.starts_with('-') || digits.starts_with('+')) digits.remove_prefix(1);
  if (digits.size() % 4 == 0 || digits.starts_with('0')) return false;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if ((digits[i] == mark) != ((digits.size() - i) % 4 == 0)) return false;
  }
  return true;
}

// The value if `decimal` is the decimal mark, and the other mark or a space groups thousands.
std::optional<double> value_with_mark(std::string text, char decimal) {
  const std::size_t whole_length = std::min(text.find(decimal), text.size());
  if (const std::size_t group = text.find_first_of(decimal == '.' ? ", " : ". ");
      group != std::string::npos) {
    const char mark = text[group];
    const std::string_view whole = std::string_view(text).substr(0, whole_length);
    const bool has_exponent = text.find_first_of("eE") != std::string::npos;
    if (has_exponent || text.rfind(mark) > whole_length || !is_grouped(whole, mark)) {
      return std::nullopt;
    }
    std::erase(text, mark);
  }
  if (decimal == ',' && text.find('.') != std::string::npos) return std::nullopt;
  std::ranges::replace(text, decimal, '.');
  return parse_number(text);
}

struct BothReadings {
  std::optional<double> with_point;
  std::optional<double> with_comma;
  bool has_point = false;
  bool has_comma = false;
};

BothReadings both_readings(std::string_view text) {
  if (text.size() > kLongestNumber) return {};
  const std::string plain = with_plain_marks(text);
  return {value_with_mark(plain, '.'), value_with_mark(plain, ','),
          plain.find('.') != std::string::npos, plain.find(',') != std::string::npos};
}

// The decimal mark of a number such as 1,234 or 1.234, or 0 if the file does not settle it. A mark
// is taken to group thousands only on good evidence, since a slip would be a factor of 1000.
char settled_decimal_mark(const NumberStyle& style, bool has_comma) {
  const bool points = style.point.decimal || style.comma.grouping;
  const bool commas = style.comma.decimal || style.point.grouping;
  if (points && commas) return 0;
  if (commas) return has_comma || style.point.grouping ? ',' : 0;
  if (!has_comma) return points || style.comma_separated ? '.' : 0;
  return style.comma.grouping || (points && style.comma_separated) ? '.' : 0;
}

NumberReading explain_non_number(std::string_view text) {
  std::string word = name_key(text);
  if (word.empty()) return {std::nullopt, "is empty", "Give a number"};
  if (word.ends_with('%')) {
    return {std::nullopt, "could be a percentage, or a number and then a comment",
            "Write a plain number, such as 0.05 for 5%"};
  }
  std::erase_if(word, [](char letter) { return letter == '+' || letter == '-' || letter == '.'; });
  if (word == "nan" || word == "inf" || word == "infinity") {
    return {std::nullopt, "is not a finite number", "Give a finite number"};
  }
  return {std::nullopt, "is not a number", "Write a plain number such as 1234.5, with no unit"};
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<int> whole_number(double value) {
  if (value != std::trunc(value) || std::abs(value) > std::numeric_limits<int>::max()) {
    return std::nullopt;
  }
  return static_cast<int>(value);
}

void NumberStyle::observe(std::string_view cell) {
  const bool has_comma = cell.find(',') != std::string_view::npos;
  const auto points = std::ranges::count(cell, '.');
  if (!has_comma && (points == 0 || (points == 1 && point.decimal))) return;  // Nothing to learn.
  const BothReadings readings = both_readings(cell);
  if (readings.with_point && !readings.with_comma) {
    point.decimal |= readings.has_point;
    comma.grouping |= readings.has_comma;
  } else if (readings.with_comma && !readings.with_point) {
    comma.decimal |= readings.has_comma;
    point.grouping |= readings.has_point;
  }
}

NumberReading read_number(std::string_view text, const NumberStyle& style) {
  if (settled_decimal_mark(style, false) == '.') {
    if (const std::optional<double> plain = parse_number(text)) return {plain};
  }
  const auto [with_point, with_comma, has_point, has_comma] = both_readings(text);
  if (!with_point && !with_comma) return explain_non_number(text);
  if (!with_point || !with_comma || *with_point == *with_comma) {
    return {with_point ? with_point : with_comma};
  }
  if (const char mark = settled_decimal_mark(style, has_comma); mark != 0) {
    return {mark == '.' ? with_point : with_comma};
  }
  return {
      std::nullopt,
      base::concat("is ambiguous: its ", has_comma ? "comma" : "point",
                   " could be a decimal mark or a thousands separator"),
      base::concat("Write ", has_comma ? *with_point : *with_comma, " or ", trimmed(text), '0')};
}

}  // namespace drsddp::io
