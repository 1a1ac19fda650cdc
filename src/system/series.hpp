#pragma once

#include <limits>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/calendar.hpp"

namespace drsddp::hydro {

inline constexpr double kNoLimit = std::numeric_limits<double>::infinity();

/// A quantity by stage and, optionally, by load block.
struct Series {
  enum class Kind {
    constant,  ///< One row.
    yearly,    ///< A row per season, the same every year.
    dated      ///< Consecutive stages from `first`, but for `missing_years`.
  };
  Kind kind = Kind::constant;
  Date first;     ///< Of any kind, it names the calendar.
  int width = 1;  ///< Values per row: 1 for all blocks alike, or one per block.
  std::vector<double> values{0.0};
  base::Location origin;
  std::vector<int> missing_years;  ///< Ascending. Only a record may leave whole years out.

  static Series constant(double value);
  int rows() const;
  bool is_always(double value) const;
  /// 0 if it has no values.
  double greatest() const;
  bool covers(Date date) const;
  /// The series must cover the date.
  int row_of(Date date) const;
  /// Of a dated series.
  Date date_of(int row) const;
  Date last() const { return date_of(rows() - 1); }
  /// The series must cover the date.
  double at(Date date, int block = 0) const;
};

}  // namespace drsddp::hydro
