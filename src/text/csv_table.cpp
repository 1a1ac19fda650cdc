#include "text/csv_table.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <unordered_map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "text/missing_codes.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

std::set<std::string> keyword_keys(const std::vector<std::string>& keywords) {
  std::set<std::string> keys;
  for (const std::string& keyword : keywords) keys.insert(keyword_key(keyword));
  return keys;
}

std::string header_search_hint(const CsvFile& file) {
  if (file.rows.size() <= kHeadingSearchRows) return "";
  return base::concat(". Only the first ", kHeadingSearchRows, " rows are searched for it");
}

bool has_twin_heading(const CsvRow& row, const std::vector<std::string>& headings) {
  return std::ranges::any_of(row.cells, [&](const std::string& cell) {
    return std::ranges::count(headings, calendar_twin(keyword_key(cell))) > 0;
  });
}

// The first of the rows with most known headings.
std::optional<int> find_header_row(const CsvFile& file, const CsvColumns& columns) {
  const std::set<std::string> known = keyword_keys(columns.known());
  std::optional<int> best;
  std::ptrdiff_t most = 0;
  for (std::size_t i = 0; i < std::min(file.rows.size(), kHeadingSearchRows); ++i) {
    const auto found = std::ranges::count_if(keyword_keys(file.rows[i].cells),
                                             [&](const auto& key) { return known.contains(key); });
    if (found > most) {
      most = found;
      best = static_cast<int>(i);
    }
  }
  if (!best && columns.required.empty() && !file.rows.empty()) return 0;
  if (!best && !file.rows.empty() && has_twin_heading(file.rows.front(), columns.required))
    return 0;
  return best;
}

// Sorting a sheet can leave data above the header, and it must not pass for a title.
void check_title_row(const CsvTable& table, const CsvRow& row, base::Diagnostics& diagnostics) {
  const auto filled =
      std::ranges::count_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  const auto numbers = std::ranges::count_if(row.cells, [&](const std::string& cell) {
    return read_number(cell, table.style).value || name_key(cell) == "na";
  });
  if (numbers >= 2 || (numbers == 1 && filled >= std::min(3, base::count(table.header.cells)))) {
    add_file_error(
        diagnostics, table.where(row),
        base::concat("this looks like data, but is above the header on line ", table.header.line),
        "Move it below the header, or start it with % if it is a title");
  } else {
    diagnostics.note(table.where(row), base::concat(in_quotes(row.cells.front()),
                                                    " is above the header, so it is not read"));
  }
}

bool check_headings(CsvTable& table, const CsvColumns& columns, const std::string& hint,
                    base::Diagnostics& diagnostics) {
  bool sound = true;
  const auto refuse = [&](std::string problem, std::string remedy) {
    add_file_error(diagnostics, table.where(table.header), std::move(problem), std::move(remedy));
    sound = false;
  };
  const std::vector<std::string> known = columns.known();
  const std::set<std::string> known_keys = keyword_keys(known);
  std::set<std::string> seen;
  for (int column = 0; column < base::count(table.header.cells); ++column) {
    const std::string& heading = table.header.cells[column];
    const std::string key = keyword_key(heading);
    const bool is_known = known_keys.contains(key);
    if (key.empty()) continue;
    if (!is_known && is_remarks_heading(key)) {
      diagnostics.note(table.where(table.header),
                       base::concat("the column ", in_quotes(heading), " is not read"));
    } else if (!seen.insert(is_known ? key : name_key(heading)).second) {
      refuse(base::concat("two columns are headed ", in_quotes(heading)), "Remove or rename one");
    } else if (!is_known && !columns.others) {
      refuse(base::concat("unknown column ", in_quotes(heading)), suggest_from(heading, known));
    } else if (!is_known) {
      table.other_columns.push_back(column);
    }
  }
  for (const std::string& heading : columns.required) {
    if (seen.contains(keyword_key(heading))) continue;
    refuse(base::concat("the column ", in_quotes(heading), " is missing"),
           has_twin_heading(table.header, {heading})
               ? twin_remedy(heading)
               : base::concat("The header needs ", base::join(columns.required, ", "), hint));
  }
  return sound;
}

bool fits_header(const CsvTable& table, const CsvRow& row, base::Diagnostics& diagnostics) {
  for (int column = 0; column < base::count(row.cells); ++column) {
    if (row.cells[column].empty() || !table.header.cell(column).empty()) continue;
    add_file_error(diagnostics, table.where(row),
                   base::concat(in_quotes(row.cells[column]), " is in column ", column + 1,
                                ", which has no heading"),
                   "Add the heading or remove the cell. A comma inside a number or a name splits "
                   "it in two, unless the cell is in quotes, and a % ends the header");
    return false;
  }
  return true;
}

void warn_of_coded_cells(const CsvTable& table, base::Diagnostics& diagnostics) {
  const bool is_series =
      table.column("week") >= 0 || table.column("month") >= 0 || table.column("step") >= 0;
  std::set<int> suspects;  // Most columns need not be read as numbers twice.
  for (const CsvRow& row : table.rows) {
    for (int column = 0; column < base::count(row.cells); ++column) {
      if (row.cells[column].find("99") != std::string::npos) suspects.insert(column);
    }
  }
  for (const int column : suspects) {
    if (is_remarks_heading(keyword_key(table.header.cell(column)))) continue;
    MissingCodes codes(is_series);
    for (const CsvRow& row : table.rows) {
      codes.observe(read_number(row.cell(column), table.style).value.value_or(0), row.line);
    }
    codes.warn(table.name, "the column " + in_quotes(table.header.cell(column)), diagnostics);
  }
}

std::string row_key(const CsvRow& row) {
  std::string key;
  for (const std::string& cell : row.cells) key.append(name_key(cell)).push_back('\0');
  return key;
}

}  // namespace

bool is_remarks_heading(const std::string& key) {
  constexpr std::array kHeadings{"note",   "notes",   "comment",    "comments",
                                 "remark", "remarks", "description"};
  return std::ranges::find(kHeadings, key) != kHeadings.end();
}

std::vector<std::string> CsvColumns::known() const {
  std::vector<std::string> headings = required;
  headings.insert(headings.end(), optional.begin(), optional.end());
  return headings;
}

int CsvTable::column(std::string_view heading) const {
  const auto found = std::ranges::find(header.cells, keyword_key(heading), keyword_key);
  return found == header.cells.end() ? -1 : static_cast<int>(found - header.cells.begin());
}

std::optional<double> CsvTable::number(const CsvRow& row, int column,
                                       base::Diagnostics& diagnostics) const {
  return cell_number(*this, row, column, header.cell(column), diagnostics);
}

std::optional<int> CsvTable::integer(const CsvRow& row, int column, int low, int high,
                                     base::Diagnostics& diagnostics) const {
  return cell_integer(*this, row, column, header.cell(column), low, high, diagnostics);
}

std::optional<CsvTable> make_csv_table(CsvFile file, const CsvColumns& columns,
                                       base::Diagnostics& diagnostics) {
  const std::optional<int> header_row = find_header_row(file, columns);
  if (!header_row) {
    diagnostics.error(
        {file.name, file.rows.empty() ? 0 : file.rows.front().line},
        file.rows.empty() ? "the file is empty" : "no header was found",
        base::concat("Start with a header of ", base::join(columns.known(), ", "),
                     ", separated by commas, semicolons or tabs", header_search_hint(file)));
    return std::nullopt;
  }
  CsvTable table{{file.name, {}, file.style}, file.rows[*header_row]};
  for (int i = 0; i < *header_row; ++i) check_title_row(table, file.rows[i], diagnostics);
  if (!check_headings(table, columns, header_search_hint(file), diagnostics)) return std::nullopt;

  std::unordered_map<std::string, int> first_lines{{row_key(table.header), table.header.line}};
  for (CsvRow& row : std::span(file.rows).subspan(*header_row + 1)) {
    const int first_line = first_lines.try_emplace(row_key(row), row.line).first->second;
    if (first_line == table.header.line) continue;  // Files joined end to end repeat the header.
    if (first_line != row.line) {
      add_file_error(diagnostics, table.where(row),
                     base::concat("this row is a duplicate of line ", first_line), "Remove one");
    } else if (fits_header(table, row, diagnostics)) {
      table.rows.push_back(std::move(row));
    }
  }
  if (columns.seeks_codes) warn_of_coded_cells(table, diagnostics);
  return table;
}

std::optional<CsvTable> read_csv_table(const std::filesystem::path& file, const CsvColumns& columns,
                                       base::Diagnostics& diagnostics) {
  std::optional<CsvFile> rows = read_csv_file(file, columns.known(), diagnostics);
  if (!rows) return std::nullopt;
  return make_csv_table(std::move(*rows), columns, diagnostics);
}

}  // namespace drsddp::io
