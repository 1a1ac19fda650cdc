#include "report/saved_table.hpp"

#include <algorithm>
#include <cstdint>
#include <map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/own_files.hpp"
#include "text/numbers.hpp"

namespace drsddp::io::report {
namespace {

constexpr const char* kDamaged = "The file is damaged: ";
constexpr const char* kRunAgain = "Run the command that wrote it again";

void refuse_newer_format(const OwnCsvReader& reader, const std::string& file) {
  const std::string_view version =
      reader.row().cell(reader.headings().find("format_version").value_or(-1));
  if (parse_number(version).value_or(0) <= kResultsFormatVersion) return;
  throw base::InputError({file, reader.row().line},
                         base::concat("Its format_version is ", version,
                                      ", and this drsddp reads up to ", kResultsFormatVersion),
                         "Use the newer drsddp that wrote it");
}

}  // namespace

SavedTable::SavedTable(const std::filesystem::path& file, const Columns& wanted)
    : ResultTable{file.stem().string(), 0}, where{file.string()} {
  OwnCsvReader reader(file, kDamaged, kRunAgain);
  for (const std::string& column : wanted.numbers) {
    add(column == "week" && reader.headings().find("month") ? "month" : column, 0.0);
  }
  for (const std::string& column : wanted.texts) add(column, "");
  for (const std::string& column : wanted.optional_texts) {
    if (reader.headings().find(column)) add(column, "");
  }
  for (const std::string& column : wanted.optional_numbers) {
    if (reader.headings().find(column)) add(column, 0.0);
  }
  columns_in_file = base::count(reader.row().cells);
  const base::Location header{where.file, reader.row().line};
  bool has_row = reader.next();
  refuse_newer_format(reader, where.file);
  std::vector<int> positions;
  for (const ResultColumn& column : columns) {
    positions.push_back(reader.headings().find(column.name).value_or(-1));
    if (positions.back() >= 0) continue;
    throw base::InputError(header, base::concat(kDamaged, "it has no column ", column.name),
                           kRunAgain);
  }
  for (; has_row; has_row = reader.next(), ++rows) {
    for (int c = 0; c < base::count(columns); ++c) {
      const std::string_view cell = reader.row().cell(positions[c]);
      if (auto* texts = std::get_if<ResultColumn::Texts>(&columns[c].cells)) {
        texts->emplace_back(cell);
        continue;
      }
      const std::optional<double> number = parse_number(cell);
      if (!number && !cell.empty()) {
        reader.refuse(base::concat("its ", columns[c].name, " is not a number"));
      }
      std::get<ResultColumn::Numbers>(columns[c].cells).push_back(number);
    }
  }
  if (reader.ends_in_a_row()) reader.refuse("it ends in the middle of a row");
}

int SavedTable::count_in(int row, const std::string& column) const {
  return whole_number(cells<ResultColumn::Numbers>(column).at(row).value_or(0)).value_or(0);
}

void SavedTable::require_rows(int expected, const std::string& counted_by) const {
  if (rows == expected) return;
  throw base::InputError(
      where,
      base::concat(kDamaged, "it has ", rows, " rows, and ", counted_by, " counts ", expected),
      kRunAgain);
}

void SavedTable::require_steps(int last) const {
  std::map<int, int> rows_by_step{{last, 0}};
  for (int row = 0; row < rows; ++row) ++rows_by_step[count_in(row, "step")];
  int most = 1;
  for (const auto& [step, count] : rows_by_step) most = std::max(most, count);
  for (const auto& [step, count] : rows_by_step) {
    if (count == most) continue;
    throw base::InputError(where, base::concat(kDamaged, "rows of step ", step, " are missing"),
                           kRunAgain);
  }
}

std::vector<int> thinned_rows(int rows, int most) {
  std::vector<int> kept(std::min(rows, most));
  for (int k = 1; k < base::count(kept); ++k) {
    kept[k] = k * std::int64_t{rows - 1} / (base::count(kept) - 1);
  }
  return kept;
}

}  // namespace drsddp::io::report
