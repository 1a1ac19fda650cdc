#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace drsddp::io {

/// The text without the spaces around it, non-breaking and zero-width ones included.
std::string_view trimmed(std::string_view text);

std::string replaced(std::string_view text, std::string_view from, std::string_view to);

/// A text file cannot hold a zero byte, so the symbol U+2400 stands for it.
std::string without_zero_bytes(std::string_view text);

/// The text with - for the dashes and the minus sign that word processors put in its place.
std::string with_plain_dashes(std::string_view text);

/// Equal for names that differ only in letter case, Unicode composition, surrounding spaces, or
/// what a text file does not keep: the kind of line end, and zero bytes.
std::string name_key(std::string_view name);

/// As `name_key`, but a run of spaces and underscores is one underscore: for headings and keywords.
std::string keyword_key(std::string_view keyword);

std::string upper_case(std::string_view text);

/// The user's text in single quotes for a message, on one line and cut short if it is long.
std::string in_quotes(std::string_view text);

/// A remedy for an unknown word: "Did you mean 'x'?", or else the choices.
std::string suggest_from(std::string_view typed, std::span<const std::string> choices);

/// The key or heading as the other calendar has it: "start_month" for "start_week", and the
/// reverse. Empty if it names neither.
std::string calendar_twin(std::string_view keyword);

/// The remedy for giving the calendar twin of `wanted`.
std::string twin_remedy(std::string_view wanted);

/// Names in the order and spelling of their definition, found by any spelling.
class NameIndex {
 public:
  NameIndex() = default;
  explicit NameIndex(std::span<const std::string> names);

  /// The name's position, adding it if it is new.
  int add(std::string_view name);
  std::optional<int> find(std::string_view name) const;
  /// The spelling of the definition, or `name` itself if there is none.
  std::string spelling(std::string_view name) const;
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, int> positions_;
};

/// The text as one word of a shell command, quoted if need be.
std::string shell_word(const std::string& text);

}  // namespace drsddp::io
