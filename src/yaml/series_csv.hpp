#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "hydro/series.hpp"
#include "text/csv_table.hpp"
#include "text/names.hpp"

namespace drsddp::io::yaml {

/// A CSV file of series: a `week` or `month` column, optionally `year` and `block`, and a column
/// per series.
struct SeriesTable {
  CsvTable table;
  hydro::Series shape;         ///< What its series have in common: all but their values.
  std::vector<int> row_order;  ///< For each value of a series, its row in the table.
  std::set<int> used_columns;

  std::vector<std::string> headings() const;
  std::optional<int> find_column(const std::string& heading) const;
  /// Marks the column as used. Nothing, with an error, if any cell is faulty.
  std::optional<hydro::Series> take(int column, base::Diagnostics& diagnostics);
};

/// Nothing, with errors, unless every week and block from its first row to its last appears once,
/// but for whole years that are left out.
std::optional<SeriesTable> read_series_table(const std::filesystem::path& file,
                                             const NameIndex& blocks,
                                             const hydro::Calendar& calendar,
                                             base::Diagnostics& diagnostics);

/// Warns of each column that was never taken.
void warn_of_unused_columns(const SeriesTable& table, base::Diagnostics& diagnostics);

}  // namespace drsddp::io::yaml
