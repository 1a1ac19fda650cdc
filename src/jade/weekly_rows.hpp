#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hydro/series.hpp"
#include "jade/table_row.hpp"

/// Tables with a row for each YEAR and WEEK.
namespace drsddp::io::jade {

inline constexpr int kLastYear = 9999;

/// Records of consecutive weeks.
struct WeeklyRows {
  hydro::Date first;
  std::vector<Record> records;
  base::Location origin;

  /// A dated series of one column, or of a column for each block.
  hydro::Series series(const std::vector<int>& columns) const;
};

/// Sorts some of the table's records. Reports a repeated or missing week, and having none at all.
WeeklyRows weekly_rows(const CsvTable& table, const std::vector<Record>& records,
                       base::Diagnostics& diagnostics);

/// For a header of several rows: removes the first row that has a cell `keyword`, and returns it.
std::optional<CsvRow> take_header_row(CsvFile& file, const std::string& keyword);

/// The table of a file whose columns are named in the row that has the cell `keyword`, and whose
/// YEAR and WEEK are marked in a row of their own. A plain one-row header is read too.
std::optional<CsvTable> stacked_table(CsvFile file, const std::string& keyword,
                                      const CsvColumns& columns, base::Diagnostics& diagnostics);

}  // namespace drsddp::io::jade
