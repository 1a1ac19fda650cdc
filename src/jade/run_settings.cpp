#include "jade/run_settings.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"
#include "text/names.hpp"

namespace drsddp::io::jade {

RunSettings::RunSettings(CsvFile file, const std::vector<std::string>& keys,
                         base::Diagnostics& diagnostics)
    : file_(std::move(file)), diagnostics_(diagnostics) {
  const auto find_key = [&](std::string_view cell) {
    return std::ranges::find(keys, keyword_key(cell), keyword_key);
  };
  std::map<std::string, int> first_lines;
  for (CsvRow& row : file_.rows) {
    // A spreadsheet keeps quotes that follow a space as part of the cell, and quotes them again.
    for (std::string& cell : row.cells) std::erase(cell, '"');
    row.cells.erase(row.cells.begin(), std::ranges::find_if_not(row.cells, &std::string::empty));
    if (row.cells.empty()) continue;
    if (row.cells.size() == 2 && find_key(row.cells[0]) == keys.end() &&
        find_key(row.cells[1]) != keys.end()) {
      std::swap(row.cells[0], row.cells[1]);
    }
    const auto key = find_key(row.cell(0));
    if (key == keys.end()) {
      report_unknown(row, keys);
    } else if (const auto [first, is_new] = first_lines.emplace(*key, row.line); !is_new) {
      add_file_error(diagnostics, file_.where(row),
                     base::concat(in_quotes(*key), " is a duplicate of line ", first->second),
                     "Remove one");
    } else {
      if (!row.cell(1).empty()) rows_.emplace(*key, row);
      if (row.cells.size() > 2) report_surplus(row);
    }
  }
}

// Words after the value are a remark, but digits may be the rest of a number split at its comma.
void RunSettings::report_surplus(const CsvRow& row) const {
  if (row.cell(2).find_first_of("0123456789") == 0) {
    add_file_error(diagnostics_, file_.where(row),
                   base::concat(in_quotes(row.cell(0)), " has several values"),
                   "Give one, in quotes if it holds a comma");
  } else {
    diagnostics_.warn(file_.where(row), base::concat(in_quotes(row.cells.back()), " is not read"),
                      "Start a remark with %");
  }
}

// JADE passes over keys that it does not know, so only a likely slip is an error.
void RunSettings::report_unknown(const CsvRow& row, const std::vector<std::string>& keys) const {
  const std::string problem = base::concat("unknown setting ", in_quotes(row.cell(0)));
  if (row.cells.size() == 1 && rows_.empty()) {
    diagnostics_.note(file_.where(row),
                      base::concat(in_quotes(row.cell(0)), " is taken for a title"));
  } else if (base::nearest_word(row.cell(0), keys)) {
    add_file_error(diagnostics_, file_.where(row), problem, suggest_from(row.cell(0), keys));
  } else {
    diagnostics_.warn(file_.where(row), problem + " is not used", "Remove it, or start it with %");
  }
}

base::Location RunSettings::where(const std::string& key) const {
  return {file_.name, has(key) ? rows_.at(key).line : 0};
}

std::string RunSettings::text(const std::string& key) const {
  return has(key) ? rows_.at(key).cells[1] : "";
}

std::optional<double> RunSettings::number(const std::string& key, double low, double high) const {
  if (!has(key)) return std::nullopt;
  const std::optional<double> value = cell_number(file_, rows_.at(key), 1, key, diagnostics_);
  if (!value || (*value >= low && *value <= high)) return value;
  error(key, base::concat(key, " cannot be ", *value),
        base::concat("Give a number from ", low, " to ", high));
  return std::nullopt;
}

std::optional<int> RunSettings::integer(const std::string& key, int low, int high) const {
  if (!has(key)) return std::nullopt;
  return cell_integer(file_, rows_.at(key), 1, key, low, high, diagnostics_);
}

std::optional<int> RunSettings::choice(const std::string& key,
                                       const std::vector<std::string>& words) const {
  if (!has(key)) return std::nullopt;
  const std::string value = text(key);
  const auto word = std::ranges::find(words, keyword_key(value), keyword_key);
  if (word != words.end()) return static_cast<int>(word - words.begin());
  error(key, base::concat(key, " cannot be ", in_quotes(value)), suggest_from(value, words));
  return std::nullopt;
}

void RunSettings::note(const std::string& key, const std::string& remark,
                       const std::string& remedy) const {
  if (has(key)) diagnostics_.note(where(key), base::concat(in_quotes(key), ' ', remark), remedy);
}

}  // namespace drsddp::io::jade
