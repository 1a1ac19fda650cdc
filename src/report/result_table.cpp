#include "report/result_table.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/base/errors.hpp"
#include "results/columns.hpp"
#include "text/csv_syntax.hpp"
#include "text/files.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::report {
namespace {

int position_in(const std::vector<std::string>& headings, const std::string& heading) {
  const auto found = std::ranges::find(headings, heading);
  return found == headings.end() ? -1 : static_cast<int>(found - headings.begin());
}

[[noreturn]] void refuse_damaged(const std::filesystem::path& file, int line,
                                 const std::string& cause) {
  throw base::InputError({file.string(), line}, "The file is damaged: " + cause,
                         "Run the command that wrote it again");
}

void refuse_newer_format(const std::filesystem::path& file, const CsvRow& header,
                         const CsvRow& row) {
  const std::string_view version = row.cell(position_in(header.cells, "format_version"));
  if (parse_number(version).value_or(0) <= kResultsFormatVersion) return;
  throw base::InputError({file.string(), row.line},
                         base::concat("Its format_version is ", version,
                                      ", and this drsddp reads up to ", kResultsFormatVersion),
                         "Use the newer drsddp that wrote it");
}

}  // namespace

const std::string& ResultTable::cell(int row, const std::string& column) const {
  return rows.at(row).at(position_in(columns, column));
}

int ResultTable::count_in(int row, const std::string& column) const {
  return whole_number(parse_number(cell(row, column)).value_or(0)).value_or(0);
}

void ResultTable::require_rows(int expected, const std::string& counted_by) const {
  if (base::count(rows) == expected) return;
  refuse_damaged(
      file, 0,
      base::concat("it has ", rows.size(), " rows, and ", counted_by, " counts ", expected));
}

void ResultTable::require_steps(int last) const {
  std::map<int, int> rows_by_step{{last, 0}};
  for (int row = 0; row < base::count(rows); ++row) ++rows_by_step[count_in(row, "step")];
  int most = 1;
  for (const auto& [step, count] : rows_by_step) most = std::max(most, count);
  for (const auto& [step, count] : rows_by_step) {
    if (count == most) continue;
    refuse_damaged(file, 0, base::concat("rows of step ", step, " are missing"));
  }
}

std::optional<ResultTable> read_result_table(const std::filesystem::path& file,
                                             const Columns& wanted) {
  if (!std::filesystem::exists(file)) return std::nullopt;
  base::Diagnostics diagnostics;
  const std::string text = read_text(file, diagnostics).value_or("");
  diagnostics.throw_if_errors();
  CsvScanner scanner(text);
  CsvRow header;
  CsvRow row;
  scanner.next(header);
  bool has_row = scanner.next(row);
  if (has_row) refuse_newer_format(file, header, row);
  ResultTable table{wanted.numbers, {}, file, base::count(header.cells)};
  table.columns.insert(table.columns.end(), wanted.texts.begin(), wanted.texts.end());
  std::vector<int> positions;
  for (const std::string& column : table.columns) {
    positions.push_back(position_in(header.cells, column));
    if (positions.back() < 0) refuse_damaged(file, header.line, "it has no column " + column);
  }
  for (; has_row; has_row = scanner.next(row)) {
    std::vector<std::string>& cells = table.rows.emplace_back();
    for (const int position : positions) cells.emplace_back(row.cell(position));
    for (int c = 0; c < base::count(wanted.numbers); ++c) {
      if (cells[c].empty() || parse_number(cells[c])) continue;
      refuse_damaged(file, row.line, base::concat("its ", table.columns[c], " is not a number"));
    }
  }
  if (!scanner.fault().empty()) refuse_damaged(file, row.line, scanner.fault());
  if (!text.ends_with('\n')) refuse_damaged(file, row.line, "it ends in the middle of a row");
  return table;
}

void thin_rows(ResultTable& table, int most) {
  const std::int64_t last = base::count(table.rows) - 1;
  if (last < most) return;
  std::vector<std::vector<std::string>> kept;
  kept.reserve(most);
  for (int k = 0; k < most; ++k) kept.push_back(std::move(table.rows[k * last / (most - 1)]));
  table.rows = std::move(kept);
}

}  // namespace drsddp::io::report
