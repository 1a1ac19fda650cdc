#include "jade/table_row.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/text.hpp"
#include "jade/selector.hpp"

namespace drsddp::io::jade {

void DataTable::error(std::string problem, std::string remedy) const {
  add_file_error(*diagnostics, origin(), std::move(problem), std::move(remedy));
}

void Record::error(std::string problem, std::string remedy) const {
  add_file_error(*table_.diagnostics, where(), std::move(problem), std::move(remedy));
}

std::string_view Record::text(std::string_view heading) const {
  return row_.cell(table_.column(heading));
}

std::string Record::name(std::string_view heading) const {
  const std::string_view cell = text(heading);
  if (cell.empty()) error(base::concat(heading, " is empty"), "Give a name");
  return std::string(cell);
}

std::string Record::reference(std::string_view heading, const NameIndex& names) const {
  const std::string cell = name(heading);
  if (!cell.empty() && !names.names().empty() && !names.find(cell)) {
    error(base::concat("unknown ", heading, ' ', in_quotes(cell)),
          suggest_from(cell, names.names()));
  }
  return names.spelling(cell);
}

int Record::choice(std::string_view heading, const std::vector<std::string>& words) const {
  const std::string_view cell = text(heading);
  const std::optional<int> position = NameIndex(words).find(cell);
  if (!position) {
    error(base::concat(heading, " cannot be ", in_quotes(cell)), suggest_from(cell, words));
  }
  return position.value_or(0);
}

std::vector<int> Record::selection(std::string_view heading, const NameIndex& set) const {
  if (set.names().empty()) return {};
  const std::string_view cell = text(heading);
  Selection selected = select(cell, set);
  if (selected.positions.empty()) {
    error(base::concat(heading, ' ', in_quotes(cell), ' ', selected.problem), selected.remedy);
  }
  for (const std::string& item : selected.idle_removals) {
    table_.diagnostics->warn(where(),
                             base::concat(heading, " leaves out the unknown ", in_quotes(item)),
                             suggest_from(item, set.names()));
  }
  return std::move(selected.positions);
}

double Record::number(int column) const {
  return table_.number(row_, column, *table_.diagnostics).value_or(0);
}

std::optional<int> Record::integer(std::string_view heading, int low, int high) const {
  return table_.integer(row_, table_.column(heading), low, high, *table_.diagnostics);
}

std::optional<double> Record::limit(std::string_view heading) const {
  const std::string word = name_key(text(heading));
  if (word == "na" || word == "n/a" || word == "default") return std::nullopt;
  if (word.empty() || word == "inf") {
    error(base::concat(heading, word.empty() ? " is empty" : " is infinite"),
          "Give a number, or na for no limit");
    return std::nullopt;
  }
  return number(heading);
}

std::optional<double> Record::optional_number(std::string_view heading) const {
  return text(heading).empty() ? std::nullopt : limit(heading);
}

std::vector<Record> records(const std::optional<DataTable>& table) {
  std::vector<Record> all;
  if (!table) return all;
  all.reserve(table->rows.size());
  for (const CsvRow& row : table->rows) all.emplace_back(*table, row);
  return all;
}

std::vector<Record> records_by_key(const std::optional<DataTable>& table,
                                   const std::vector<std::string>& key_headings) {
  std::map<std::vector<std::string>, Record> by_key;
  for (const Record& record : records(table)) {
    std::vector<std::string> key;
    key.reserve(key_headings.size());
    for (const std::string& heading : key_headings) key.push_back(name_key(record.text(heading)));
    const auto [first, is_new] = by_key.emplace(std::move(key), record);
    if (is_new) continue;
    record.error(base::concat("this row is a duplicate of line ", first->second.where().line,
                              " in its ", base::join(key_headings, " and ")),
                 "Remove or rename one");
  }
  std::vector<Record> sorted;
  sorted.reserve(by_key.size());
  for (const auto& [key, record] : by_key) sorted.push_back(record);
  return sorted;
}

std::vector<int> named_columns(const CsvTable& table) {
  std::vector<int> columns = table.other_columns;
  std::ranges::sort(columns, {}, [&](int column) { return name_key(table.header.cell(column)); });
  return columns;
}

}  // namespace drsddp::io::jade
