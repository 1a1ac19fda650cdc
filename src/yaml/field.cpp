#include "yaml/field.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/csv_file.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io::yaml {
namespace {

std::string what_it_is(const Node& node) {
  if (node.kind == Node::Kind::null) return "empty";
  if (node.kind == Node::Kind::list) return "a list";
  if (node.kind == Node::Kind::map) return "a group of keys";
  return in_quotes(node.text);
}

std::string range_text(const Range& range) {
  const std::string low = base::concat(range.low_excluded ? "above " : "at least ", range.low);
  return std::isinf(range.high) ? low : base::concat(low, " and at most ", range.high);
}

bool means_no_value(std::string_view text) {
  const std::string word = name_key(text);
  return word == "na" || word == "none" || word == "default" || word == "inf" || word == ".inf";
}

std::string child_path(const std::string& parent, const std::string& key) {
  return parent.empty() ? key : base::concat(parent, '.', key);
}

}  // namespace

std::string keyword(std::string_view text) {
  std::string word = keyword_key(text);
  std::ranges::replace(word, '-', '_');
  return word;
}

Field::Field(const Node* node, std::string path, base::Diagnostics& diagnostics)
    : node_(node != nullptr && node->kind == Node::Kind::unset ? nullptr : node),
      path_(std::move(path)),
      diagnostics_(&diagnostics) {}

void Field::reject(std::string_view problem, std::string remedy) const {
  diagnostics_->error(node_->where, base::concat(path_.empty() ? "the file" : path_, ' ', problem),
                      std::move(remedy));
}

void Field::reject_as_not(std::string_view expected, std::string remedy) const {
  reject(base::concat("must be ", expected, ", not ", what_it_is(*node_)), std::move(remedy));
}

std::optional<double> Field::number(const Range& range) const {
  if (!*this) return std::nullopt;
  const auto [value, problem, remedy] = read_number(node_->text);
  if (!is(Node::Kind::scalar)) {
    reject_as_not("a number", "Give one number, such as 12.5");
  } else if (!value) {
    reject(base::concat("is ", in_quotes(node_->text), ", which ", problem),
           means_no_value(node_->text)
               ? "Give a number; for no limit or the default, leave the key out"
               : remedy);
  } else if (*value < range.low || *value > range.high ||
             (range.low_excluded && *value == range.low)) {
    reject_as_not(range_text(range), "Choose a value in that range");
  } else {
    return value;
  }
  return std::nullopt;
}

std::optional<int> Field::integer(int low, int high) const {
  if (!*this) return std::nullopt;
  const std::optional<double> value = parse_number(node_->text);
  // 1.000 is a thousand in much of the world.
  const bool has_point = node_->text.find_first_of(".,") != std::string::npos;
  if (value && !has_point && *value == std::floor(*value) && *value >= low && *value <= high) {
    return static_cast<int>(*value);
  }
  reject_as_not(base::concat("a whole number from ", low, " to ", high),
                "Write one within those limits, in digits alone");
  return std::nullopt;
}

std::optional<std::uint64_t> Field::seed() const {
  if (!*this) return std::nullopt;
  const std::string_view digits = node_->text;
  std::uint64_t value = 0;
  const auto read = std::from_chars(digits.begin(), digits.end(), value);
  if (read.ec == std::errc{} && read.ptr == digits.end()) return value;
  reject_as_not("a whole number from 0 to 2^64 - 1", "Write one such as 1");
  return std::nullopt;
}

std::optional<bool> Field::boolean() const {
  if (!*this) return std::nullopt;
  const std::string word = keyword(node_->text);
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "no" || word == "off") return false;
  reject_as_not("true or false", "Write one of the two");
  return std::nullopt;
}

std::optional<std::string> Field::text() const {
  if (!*this) return std::nullopt;
  if (!node_->text.empty()) return node_->text;
  reject_as_not("text", "Give a name, in quotes if it has any of : # [ ] { } or is the word null");
  return std::nullopt;
}

std::optional<hydro::Date> Field::date(const hydro::Calendar& calendar) const {
  if (!*this) return std::nullopt;
  const std::optional<hydro::Date> value = to_date(node_->text, calendar);
  if (!value) {
    reject_as_not(base::concat("a year and a ", calendar.stage_word),
                  base::concat("Write 2025-10 for ", calendar.stage_word, " 10 of 2025"));
  }
  return value;
}

void Field::choose(const hydro::Choice& choice) const {
  if (!*this) return;
  for (int i = 0; i < base::count(choice.words); ++i) {
    if (keyword(choice.words[i]) == keyword(node_->text)) return choice.choose(i);
  }
  const std::optional<std::string> nearest = base::nearest_word(node_->text, choice.words);
  const std::string twin = calendar_twin(keyword(node_->text));
  reject_as_not(base::concat("one of ", base::join(choice.words, ", ")),
                std::ranges::count(choice.words, twin) > 0 ? twin_remedy(twin)
                : nearest ? base::concat("Did you mean '", *nearest, "'?")
                          : "Choose one of those");
}

bool Field::add_ranges(std::string_view text, int low, int high, std::vector<int>& set) const {
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view typed = text.substr(start, text.find(',', start) - start);
    start += typed.size() + 1;
    const std::string part = with_plain_dashes(typed);
    const std::size_t dash = part.find('-');
    const std::optional<int> first = to_whole_number(part.substr(0, dash));
    const std::optional<int> last =
        dash == std::string_view::npos ? first : to_whole_number(part.substr(dash + 1));
    if (!first || !last || *first < low || *last > high || *first > *last) {
      reject(
          base::concat("has ", in_quotes(part),
                       ", which is not a whole number or a rising range within ", low, '-', high),
          high == hydro::kWeekly.seasons && last == high + 1
              ? kWeek53Remedy
              : "Write a number, first-last, or several of these with commas between");
      return false;
    }
    for (int value = *first; value <= *last; ++value) {
      const auto place = std::ranges::lower_bound(set, value);
      if (place != set.end() && *place == value) {
        reject(base::concat("has ", value, " twice"), "Give each only once");
        return false;
      }
      set.insert(place, value);
    }
  }
  return true;
}

std::optional<std::vector<int>> Field::integer_set(int low, int high) const {
  if (!*this) return std::nullopt;
  const std::vector<Field> parts = is(Node::Kind::list) ? items() : std::vector<Field>{*this};
  std::vector<int> set;
  for (const Field& part : parts) {
    if (!part.is(Node::Kind::scalar)) {
      part.reject_as_not("a whole number or a range", "Write a number, or first-last");
      return std::nullopt;
    }
    if (!add_ranges(part.node().text, low, high, set)) return std::nullopt;
  }
  if (!set.empty()) return set;
  reject("is an empty list", "Give at least one number or range");
  return std::nullopt;
}

std::optional<std::vector<int>> Field::key_integer_set(int low, int high) const {
  std::vector<int> set;
  if (!add_ranges(node_->key, low, high, set)) return std::nullopt;
  return set;
}

std::vector<Field> Field::items() const {
  std::vector<Field> fields;
  if (is(Node::Kind::list)) {
    for (const Node& item : node_->children) {
      fields.emplace_back(&item, base::concat(path_, '[', fields.size() + 1, ']'), *diagnostics_);
    }
  } else if (*this && !is(Node::Kind::null)) {
    reject_as_not("a list", "Start each item on a line of its own with a dash and a space");
  }
  return fields;
}

std::vector<Field> Field::entries() const {
  std::vector<Field> fields;
  if (is(Node::Kind::map)) {
    for (const Node& entry : node_->children) {
      if (entry.kind == Node::Kind::unset) continue;
      fields.emplace_back(&entry, child_path(path_, entry.key), *diagnostics_);
    }
  } else if (*this && !is(Node::Kind::null)) {
    reject_as_not("a group of keys",
                  "Write each as `key: value` on an indented line, with a space after the colon "
                  "and no dash before it");
  }
  return fields;
}

void Field::section(const std::function<void(Section&)>& read) const {
  if (is(Node::Kind::scalar) || is(Node::Kind::list)) {
    entries();
    return;
  }
  Section keys(*this);
  read(keys);
  if (*this) keys.report_unknown_and_missing();
}

Field Section::operator[](const std::string& key) {
  if (std::ranges::find(known_, key) == known_.end()) known_.push_back(key);
  const Node* const entry = field_ ? find_key(field_.node(), key) : nullptr;
  if (entry != nullptr) present_.insert(key);
  return {entry, child_path(field_.path(), key), field_.diagnostics()};
}

Field Section::required(const std::string& key, const std::string& example) {
  Field field = (*this)[key];
  if (!field) missing_.emplace_back(key, example);
  return field;
}

Field Section::find(const std::string& key, const hydro::Use& use) {
  return use.need == hydro::Use::Need::required ? required(key, use.example) : (*this)[key];
}

void Section::redirect(const std::string& key, std::string remedy) {
  redirections_[key] = std::move(remedy);
}

// Not one that is there already: `min_storage` beside `max_storage` is no slip for it.
std::optional<std::string> Section::likely_meant(const std::string& key) const {
  if (std::ranges::count(known_, calendar_twin(key)) > 0) return calendar_twin(key);
  std::optional<std::string> nearest = base::nearest_word(key, known_);
  return nearest && present_.contains(*nearest) ? std::nullopt : nearest;
}

std::string Section::place() const { return field_.path().empty() ? "the file" : field_.path(); }

std::string Section::unknown_key_remedy(const Node& entry) const {
  if (entry.kind == Node::Kind::null && to_whole_number(entry.key)) {
    return "Inside { } a comma ends a value; write decimals with a point";
  }
  if (entry.key.find(':') != std::string::npos) return "Put a space after the colon";
  const std::string key = keyword(entry.key);
  if (const auto known = redirections_.find(key); known != redirections_.end())
    return known->second;
  if (const auto nearest = likely_meant(key)) {
    return *nearest == calendar_twin(key) ? twin_remedy(*nearest)
                                          : base::concat("Did you mean '", *nearest, "'?");
  }
  return base::concat("Remove it or check its indentation; the keys here are ",
                      base::join(known_, ", "));
}

void Section::report_unknown_and_missing() const {
  base::Diagnostics& diagnostics = field_.diagnostics();
  std::set<std::string> given;
  std::set<std::string> misspelt;
  for (const Node& entry : field_.node().children) {
    const std::string key = keyword(entry.key);
    if (std::ranges::find(known_, key) == known_.end()) {
      diagnostics.error(entry.where,
                        base::concat("unknown key ", in_quotes(entry.key), " in ", place()),
                        unknown_key_remedy(entry));
      misspelt.insert(likely_meant(key).value_or(""));
    } else if (!given.insert(key).second) {
      diagnostics.error(entry.where, base::concat(place(), " has the key '", key, "' twice"),
                        "Keep one of the two");
    }
  }
  for (const auto& [key, example] : missing_) {
    if (misspelt.contains(key)) continue;
    diagnostics.error(field_.node().where, base::concat(place(), " has no '", key, "'"),
                      base::concat("Add it, as in `", key, ": ", example, '`'));
  }
}

const Node* find_key(const Node& map, std::string_view key) {
  if (map.kind != Node::Kind::map) return nullptr;
  const auto found = std::ranges::find_if(
      map.children, [&](const Node& entry) { return keyword(entry.key) == key; });
  return found == map.children.end() ? nullptr : &*found;
}

bool has_known_version(const Node& root, base::Diagnostics& diagnostics) {
  const Field version(find_key(root, "version"), "version", diagnostics);
  if (!version) return true;
  const std::optional<double> number = parse_number(version.node().text);
  if (number == kFormatVersion) return true;
  if (number > kFormatVersion) {
    version.reject(
        base::concat(version.node().text,
                     " is newer than this release of drsddp, which reads version ", kFormatVersion),
        "Use a newer drsddp");
  } else {
    version.reject_as_not(base::concat(kFormatVersion), "Correct it, or remove the key");
  }
  return false;
}

void tidy_errors(base::Diagnostics& diagnostics, std::size_t first) {
  std::map<std::string, std::size_t> file_order;
  std::map<std::tuple<std::size_t, int, std::string>, base::Diagnostic> sorted;
  for (std::size_t i = first; i < diagnostics.errors.size(); ++i) {
    base::Diagnostic& error = diagnostics.errors[i];
    const std::size_t file = file_order.emplace(error.where.file, file_order.size()).first->second;
    const std::tuple key{file, error.where.line, error.problem};
    sorted.emplace(key, std::move(error));
  }
  diagnostics.errors.resize(first);
  for (auto& entry : sorted) diagnostics.errors.push_back(std::move(entry.second));
}

}  // namespace drsddp::io::yaml
