#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace drsddp::io {

/// A finite number as programs write it, such as -1.5e3 or +2. Reads `base::exact_text` exactly.
std::optional<double> parse_number(std::string_view text);

/// The value, if it is whole and an int can hold it.
std::optional<int> whole_number(double value);

/// How one mark, the point or the comma, is used in a file.
struct MarkUse {
  bool decimal = false;
  bool grouping = false;
};

/// What a file's numbers show of its conventions. It decides what 1,234 and 1.234 mean.
struct NumberStyle {
  bool comma_separated = true;
  MarkUse point;
  MarkUse comma;

  /// Learns from a cell, if it is a number with only one reading.
  void observe(std::string_view cell);
};

struct NumberReading {
  std::optional<double> value;
  std::string problem;  ///< If there is no value; it follows the text, as in "is not a number".
  std::string remedy;
};

/// A finite number as people write it: with a decimal point or comma, and any grouping of
/// thousands. One with two readings that `style` does not decide is refused.
NumberReading read_number(std::string_view text, const NumberStyle& style = {});

}  // namespace drsddp::io
