#pragma once

#include <vector>

#include "drsddp/base/errors.hpp"
#include "hydro/calendar.hpp"

namespace drsddp::hydro {

/// A quantity by stage and, optionally, by load block.
struct Series {
  enum class Kind {
    constant,  ///< One row.
    yearly,    ///< A row per season, the same every year.
    dated      ///< Consecutive stages from `first`.
  };
  Kind kind = Kind::constant;
  Date first;     ///< Of any kind, it names the calendar.
  int width = 1;  ///< Values per row: 1 for all blocks alike, or one per block.
  std::vector<double> values{0.0};
  base::Location origin;

  static Series constant(double value);
  int rows() const;
  bool covers(Date date) const;
  /// The series must cover the date.
  double at(Date date, int block = 0) const;
};

}  // namespace drsddp::hydro
