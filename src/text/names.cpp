#include "text/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>
#include <memory>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io {
namespace {

constexpr std::array<std::string_view, 8> kBlanks{" ",      "\t",     "\n",     "\r",
                                                  "\u00A0", "\u202F", "\u200B", "\uFEFF"};

bool is_visible_ascii(char letter) { return letter > ' ' && letter <= '~'; }

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
    const std::size_t size = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    if (text.size() == size) break;
  }
  return text;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos;) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::string without_zero_bytes(std::string_view text) {
  return replaced(text, std::string_view("\0", 1), "\u2400");
}

std::string with_plain_dashes(std::string_view text) {
  std::string plain(text);
  for (const char* dash : {"\u2010", "\u2011", "\u2013", "\u2014", "\u2212"}) {
    plain = replaced(plain, dash, "-");
  }
  return plain;
}

std::string name_key(std::string_view name) {
  // Normalising a run of combining marks takes time quadratic in its length.
  constexpr std::size_t kLongestNormalised = 1000;
  std::string key = without_zero_bytes(trimmed(name));
  if (key.find('\r') != std::string::npos) key = replaced(replaced(key, "\r\n", "\n"), "\r", "\n");
  for (char& letter : key) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  const auto is_ascii = [](char letter) { return (letter & 0x80) == 0; };
  if (key.size() > kLongestNormalised || std::ranges::all_of(key, is_ascii)) return key;

  utf8proc_uint8_t* folded = nullptr;
  const auto length = utf8proc_map(
      reinterpret_cast<const utf8proc_uint8_t*>(key.data()), key.size(), &folded,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(folded, std::free);
  if (length >= 0) key.assign(reinterpret_cast<const char*>(folded), length);
  return replaced(key, "\u00A0", " ");  // A non-breaking space looks like any other.
}

std::string keyword_key(std::string_view keyword) {
  std::string key;
  for (const char letter : name_key(keyword)) {
    const bool is_gap = letter == ' ' || letter == '_' || letter == '\n';
    if (!is_gap || !key.ends_with('_')) key += is_gap ? '_' : letter;
  }
  return key;
}

std::string upper_case(std::string_view text) {
  std::string upper;
  while (!text.empty()) {
    utf8proc_int32_t letter = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                         text.size(), &letter);
    if (length <= 0) return upper.append(text);
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto written = utf8proc_encode_char(utf8proc_toupper(letter), bytes.data());
    upper.append(bytes.begin(), bytes.begin() + written);
    text.remove_prefix(length);
  }
  return upper;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(
      shown, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
  return base::concat('\'', shown, length < text.size() ? "...'" : "'");
}

std::string suggest_from(std::string_view typed, std::span<const std::string> choices) {
  constexpr std::size_t kMostListed = 12;
  if (const auto nearest = base::nearest_word(typed, choices)) {
    return base::concat("Did you mean ", in_quotes(*nearest), '?');
  }
  if (choices.empty()) return "None is defined";
  const auto listed = choices.first(std::min(choices.size(), kMostListed));
  return base::concat("Use one of: ", base::join(listed, ", "),
                      listed.size() < choices.size() ? ", ..." : "");
}

std::string calendar_twin(std::string_view keyword) {
  if (keyword.find("week") != std::string_view::npos) return replaced(keyword, "week", "month");
  return keyword.find("month") == std::string_view::npos ? "" : replaced(keyword, "month", "week");
}

std::string twin_remedy(std::string_view wanted) {
  const bool is_weekly = wanted.find("week") != std::string_view::npos;
  return base::concat("The system plans by ", is_weekly ? "week" : "month", ", so use ",
                      in_quotes(wanted),
                      "; or give the system file `calendar: ", is_weekly ? "months" : "weeks", '`');
}

NameIndex::NameIndex(std::span<const std::string> names) {
  for (const std::string& name : names) add(name);
}

int NameIndex::add(std::string_view name) {
  const auto [entry, is_new] = positions_.try_emplace(name_key(name), base::count(names_));
  if (is_new) names_.emplace_back(name);
  return entry->second;
}

std::optional<int> NameIndex::find(std::string_view name) const {
  const auto entry = positions_.find(name_key(name));
  return entry == positions_.end() ? std::nullopt : std::optional(entry->second);
}

std::string NameIndex::spelling(std::string_view name) const {
  const std::optional<int> position = find(name);
  return position ? names_[*position] : std::string(name);
}

std::string shell_word(const std::string& text) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("/._-=,").find(letter) != std::string_view::npos;
  };
  return std::ranges::all_of(text, is_plain) ? text : '\'' + replaced(text, "'", "'\\''") + '\'';
}

}  // namespace drsddp::io
