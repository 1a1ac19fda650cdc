#include "text/dates.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "base/count.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

constexpr std::string_view kDigits = "0123456789";

/// Takes from `least` to `most` digits off the front.
std::optional<int> take_digits(std::string_view& text, std::size_t least, std::size_t most) {
  const std::size_t length = std::min({text.find_first_not_of(kDigits), text.size(), most});
  if (length < least) return std::nullopt;
  const int value = std::stoi(std::string(text.substr(0, length)));
  text.remove_prefix(length);
  return value;
}

std::optional<int> only_digits(std::string_view text, std::size_t least, std::size_t most) {
  const std::optional<int> value = take_digits(text, least, most);
  return text.empty() ? value : std::nullopt;
}

bool take_word(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return false;
  text = trimmed(text.substr(word.size()));
  return true;
}

std::vector<std::string_view> parts_of_date(std::string_view text) {
  std::vector<std::string_view> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find_first_of("-/., "));
    if (!part.empty() && part != "de") parts.push_back(part);
    text.remove_prefix(std::min(part.size() + 1, text.size()));
  }
  return parts;
}

std::optional<WrittenDate> read_day(std::string_view text) {
  if (const std::optional<int> packed = only_digits(text, 8, 8)) {
    return WrittenDate{*packed / 10'000, *packed / 100 % 100, *packed % 100};
  }
  std::vector<std::string_view> parts = parts_of_date(text);
  if (parts.size() != 2 && parts.size() != 3) return std::nullopt;
  const bool year_is_first = only_digits(parts.front(), 4, 4).has_value();
  const std::optional<int> year = only_digits(year_is_first ? parts.front() : parts.back(), 4, 4);
  parts.erase(year_is_first ? parts.begin() : parts.end() - 1);
  const bool has_name =
      std::ranges::any_of(parts, [](auto part) { return month_named(part).has_value(); });
  // Two numbers are more likely one with a decimal mark, unless a dash or a slash joins them.
  if (parts.size() == 1 && !has_name && text.find_first_of("-/", 1) == std::string_view::npos) {
    return std::nullopt;
  }
  if (has_name ? !month_named(parts.front()) : !year_is_first) std::ranges::reverse(parts);
  const std::optional<int> month = has_name ? month_named(parts[0]) : only_digits(parts[0], 1, 2);
  const std::optional<int> day = parts.size() == 1 ? 1 : only_digits(parts[1], 1, 2);
  if (!year || !month || !day) return std::nullopt;
  return WrittenDate{*year, *month, *day, parts.size() == 2 && !has_name && !year_is_first};
}

}  // namespace

std::optional<int> month_named(std::string_view text) {
  constexpr std::array<std::array<std::string_view, 3>, 12> kNames{
      {{"january", "janeiro", "enero"},
       {"february", "fevereiro", "febrero"},
       {"march", "mar\u00E7o", "marzo"},
       {"april", "abril", "abril"},
       {"may", "maio", "mayo"},
       {"june", "junho", "junio"},
       {"july", "julho", "julio"},
       {"august", "agosto", "agosto"},
       {"september", "setembro", "septiembre"},
       {"october", "outubro", "octubre"},
       {"november", "novembro", "noviembre"},
       {"december", "dezembro", "diciembre"}}};
  std::string key = name_key(text);
  if (key.ends_with('.')) key.pop_back();
  if (key == "marco" || key == "setiembre") key.resize(3);
  const auto is_it = [&](std::string_view name) { return name.starts_with(key); };
  for (int month = 0; month < base::count(kNames) && key.size() >= 3; ++month) {
    if (std::ranges::any_of(kNames[month], is_it)) return month + 1;
  }
  return std::nullopt;
}

std::optional<ClockTime> read_clock_time(std::string_view text) {
  using std::chrono::hours;
  using std::chrono::minutes;
  const std::string key = name_key(with_plain_dashes(text));
  text = key;
  int hour = take_digits(text, 1, 2).value_or(-1);
  const int minute = take_word(text, ":") ? take_digits(text, 2, 2).value_or(-1) : -1;
  const int second = take_word(text, ":") ? take_digits(text, 2, 2).value_or(-1) : 0;
  if (hour < 0 || minute < 0 || second < 0 || minute > 59 || second > 59) return std::nullopt;
  if (take_word(text, ".")) take_digits(text, 1, 9);
  text = trimmed(text);
  if (const bool is_pm = take_word(text, "pm"); is_pm || take_word(text, "am")) {
    if (hour > 12) return std::nullopt;
    hour = hour % 12 + (is_pm ? 12 : 0);
  }
  ClockTime time{hours(hour) + minutes(minute) + std::chrono::seconds(second)};
  for (const char* zero : {"z", "utc", "gmt"}) take_word(text, zero);
  if (const bool is_behind = take_word(text, "-"); is_behind || take_word(text, "+")) {
    const hours whole(take_digits(text, 1, 2).value_or(0));
    take_word(text, ":");
    time.ahead_of_utc =
        (is_behind ? -1 : 1) * (whole + minutes(take_digits(text, 2, 2).value_or(0)));
  }
  if (!text.empty() || time.since_midnight > hours(24)) return std::nullopt;
  return time;
}

std::optional<WrittenDate> read_written_date(std::string_view text) {
  const std::string key =
      name_key(replaced(replaced(with_plain_dashes(text), "\u00A0", " "), "\u202F", " "));
  const std::size_t colon = key.find(':');
  if (colon == std::string::npos) return read_day(key);
  const std::size_t gap = key.find_last_of(" t", colon);
  if (gap == std::string::npos) return std::nullopt;
  std::optional<WrittenDate> date = read_day(std::string_view(key).substr(0, gap));
  const std::optional<ClockTime> time = read_clock_time(std::string_view(key).substr(gap + 1));
  if (!date || !time) return std::nullopt;
  date->time = *time;
  return date;
}

}  // namespace drsddp::io
