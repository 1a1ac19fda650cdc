#pragma once

#include <concepts>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace drsddp::base {

/// The shortest decimal that reads back as exactly `value`. Negative zero is "0".
std::string exact_text(double value);

/// `value` to `digits` significant figures, for people.
std::string rounded_text(double value, int digits = 6);

/// A share as "0.153%".
std::string percent_text(double share);

inline void append(std::string& text, std::string_view part) { text += part; }
inline void append(std::string& text, char part) { text += part; }
inline void append(std::string& text, double part) { text += exact_text(part); }
template <std::integral Integer>
void append(std::string& text, Integer part) {
  text += std::to_string(part);
}

/// Strings and numbers, end to end.
template <typename... Parts>
std::string concat(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

std::string join(std::span<const std::string> parts, std::string_view separator);

/// The items of a list as an option gives it. A last comma adds none.
std::vector<std::string> comma_separated(const std::string& text);

/// The candidate that `typed` is most likely a slip for, if any is close.
std::optional<std::string> nearest_word(std::string_view typed,
                                        std::span<const std::string> candidates);

}  // namespace drsddp::base
