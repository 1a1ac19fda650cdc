#include "yaml/scalars.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io::yaml {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 0x80;
}

bool is_safe_unquoted(std::string_view text) {
  constexpr std::array<std::string_view, 9> kKeywords{"y",   "n",    "yes",   "no",  "on",
                                                      "off", "true", "false", "null"};
  if (text.empty() || trimmed(text) != text) return false;
  if (!is_letter(text.front()) && !text.starts_with('/') && !text.starts_with("../")) return false;
  if (std::ranges::find(kKeywords, name_key(text)) != kKeywords.end()) return false;
  return std::ranges::all_of(text, [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view("_-./ ").find(c) != std::string_view::npos;
  });
}

}  // namespace

std::optional<int> to_whole_number(std::string_view text) {
  text = trimmed(text);
  if (text.empty() || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  int value = 0;
  if (std::from_chars(text.begin(), text.end(), value).ec != std::errc{}) return std::nullopt;
  return value;
}

std::optional<hydro::Date> to_date(std::string_view text, const hydro::Calendar& calendar) {
  const std::string lower = with_plain_dashes(name_key(text));
  const std::string lettered{'-', *calendar.stage_word};
  for (const std::string_view separator : {lettered.c_str(), "-", calendar.stage_word}) {
    const std::size_t at = lower.find(separator);
    if (at == std::string::npos) continue;
    const std::optional<int> year = to_whole_number(lower.substr(0, at));
    const std::optional<int> week = to_whole_number(lower.substr(at + separator.size()));
    if (!year || !week || *year > kLastYear || *week < 1 || *week > calendar.seasons) break;
    return hydro::Date{*year, *week, &calendar};
  }
  return std::nullopt;
}

std::string number_text(double value) {
  return value == 0 && std::signbit(value) ? "-0.0" : base::exact_text(value);
}

std::string integer_set_text(const std::vector<int>& ascending) {
  std::string runs = hydro::describe_years(ascending);
  const bool is_one_run = !runs.empty() && runs.find(',') == std::string::npos;
  return is_one_run ? runs : base::concat('[', runs, ']');
}

std::string scalar_text(std::string_view text) {
  if (is_safe_unquoted(text)) return std::string(text);
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string quoted = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte < 0x20 || byte == 0x7f) {
      quoted += base::concat("\\x", kHex[byte / 16], kHex[byte % 16]);
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

}  // namespace drsddp::io::yaml
