#pragma once

#include <vector>

#include "jade/table_row.hpp"
#include "system/series.hpp"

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
WeeklyRows weekly_rows(const DataTable& table, const std::vector<Record>& records);

}  // namespace drsddp::io::jade
