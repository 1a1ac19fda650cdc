#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/properties.hpp"
#include "yaml/document.hpp"

namespace drsddp::io::yaml {

/// The numbers that a key accepts.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool low_excluded = false;
};

inline constexpr Range kNotNegative{.low = 0};
inline constexpr Range kPositive{.low = 0, .low_excluded = true};
inline constexpr Range kPositiveShare{.low = 0, .high = 1, .low_excluded = true};

/// A key or a keyword in the form in which it is compared: lower case, with _ for - and space.
std::string keyword(std::string_view text);

class Section;

/// A value that may be absent. Each conversion gives nothing if it is absent, and nothing with an
/// error if it is of another type or out of range: a slip never passes as a default.
class Field {
 public:
  /// `path` names the value in messages, and is empty for a whole file.
  Field(const Node* node, std::string path, base::Diagnostics& diagnostics);

  explicit operator bool() const { return node_ != nullptr; }
  bool is(Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }
  /// The field must be present.
  const Node& node() const { return *node_; }
  const std::string& path() const { return path_; }
  base::Diagnostics& diagnostics() const { return *diagnostics_; }

  std::optional<double> number(const Range& range = {}) const;
  std::optional<int> integer(int low, int high) const;
  std::optional<std::uint64_t> seed() const;
  std::optional<bool> boolean() const;
  std::optional<std::string> text() const;
  std::optional<hydro::Date> date(const hydro::Calendar& calendar) const;
  /// Whole numbers given singly, as ranges such as 1970-1999, or as a list of both. Ascending.
  std::optional<std::vector<int>> integer_set(int low, int high) const;
  /// The same, of this field's key.
  std::optional<std::vector<int>> key_integer_set(int low, int high) const;
  /// Stores the word that this field is, if it is one of them.
  void choose(const hydro::Choice& choice) const;

  /// Of a list. An absent or empty field has none.
  std::vector<Field> items() const;
  /// Of a map whose keys the user chooses. An absent or empty field has none.
  std::vector<Field> entries() const;
  /// Reads a map with fixed keys, then reports those that are unknown or missing. An absent or
  /// empty field is a map with no keys.
  void section(const std::function<void(Section&)>& read) const;

  /// Reports "<path> <problem>". The field must be present.
  void reject(std::string_view problem, std::string remedy) const;
  /// Reports "<path> must be <expected>, not <what it is>". The field must be present.
  void reject_as_not(std::string_view expected, std::string remedy) const;

 private:
  bool add_ranges(std::string_view text, int low, int high, std::vector<int>& set) const;

  const Node* node_;
  std::string path_;
  base::Diagnostics* diagnostics_;
};

/// A map with fixed keys. The keys that it accepts are those that it is asked for.
class Section {
 public:
  Field operator[](const std::string& key);
  /// `example` is a value to show if the key is missing.
  Field required(const std::string& key, const std::string& example);
  /// Either of those, as a table says.
  Field find(const std::string& key, const hydro::Use& use);
  /// The remedy to give if this key, which does not belong here, turns up.
  void redirect(const std::string& key, std::string remedy);

 private:
  friend class Field;
  explicit Section(Field field) : field_(std::move(field)) {}
  void report_unknown_and_missing() const;
  std::string unknown_key_remedy(const Node& entry) const;
  std::optional<std::string> likely_meant(const std::string& key) const;
  std::string place() const;

  Field field_;
  std::vector<std::string> known_;
  std::set<std::string> present_;
  std::map<std::string, std::string> redirections_;
  std::vector<std::pair<std::string, std::string>> missing_;  ///< Keys and examples.
};

/// Stores a conversion's result, if there is one.
template <typename Target, typename Value>
void assign(Target& target, std::optional<Value> value) {
  if (value) target = std::move(*value);
}

inline constexpr int kFormatVersion = 1;

/// Whether a file is of a version that this release reads. If not, that is the error.
bool has_known_version(const Node& root, base::Diagnostics& diagnostics);

/// The map's entry for a fixed key, or null.
const Node* find_key(const Node& map, std::string_view key);

/// Puts the errors from index `first` on in the order of their lines, file by file, without
/// repeats.
void tidy_errors(base::Diagnostics& diagnostics, std::size_t first);

}  // namespace drsddp::io::yaml
