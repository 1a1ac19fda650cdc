#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "text/csv_file.hpp"

namespace drsddp::io {

/// Whether a column with this `keyword_key`, such as "notes", is for people and never read.
bool is_remarks_heading(const std::string& key);

/// The headings that a table has. They match as `keyword_key` does, in any order.
struct CsvColumns {
  std::vector<std::string> required;
  std::vector<std::string> optional;
  /// Further columns are named by the user, and the caller accounts for each of them. Otherwise an
  /// unknown heading is an error.
  bool others = false;
  bool seeks_codes = true;  ///< Warns of missing-value codes, unless the caller will.

  std::vector<std::string> known() const;
};

/// A user's table. No two columns have one heading, no two rows are alike, and no cell lies
/// outside a column. Its `rows` are the data alone.
struct CsvTable : CsvFile {
  CsvRow header;
  std::vector<int> other_columns;  ///< Those neither required nor optional.

  /// The column's position, or -1 if the table lacks it.
  int column(std::string_view heading) const;
  /// The cell as a finite number; or nothing, with an error.
  std::optional<double> number(const CsvRow& row, int column, base::Diagnostics& diagnostics) const;
  std::optional<int> integer(const CsvRow& row, int column, int low, int high,
                             base::Diagnostics& diagnostics) const;
};

/// Finds the header below any title and checks the table against `columns`. Faulty rows are
/// reported and left out; a faulty header gives nothing.
std::optional<CsvTable> make_csv_table(CsvFile file, const CsvColumns& columns,
                                       base::Diagnostics& diagnostics);

std::optional<CsvTable> read_csv_table(const std::filesystem::path& file, const CsvColumns& columns,
                                       base::Diagnostics& diagnostics);

}  // namespace drsddp::io
