#pragma once

#include <compare>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"

namespace drsddp::hydro {

inline constexpr int kWeeksPerYear = 52;

struct Week {
  int year = 0;
  int week = 1;  ///< 1 to 52.
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the 0 in the generated body.
  auto operator<=>(const Week&) const = default;
};

Week operator+(Week start, int weeks);
int operator-(Week later, Week earlier);
/// "2008 week 45".
std::string to_string(Week week);

/// "1970-1975, 1980", for years in ascending order.
std::string describe_years(const std::vector<int>& years);

/// A quantity by week and, optionally, by load block.
struct Series {
  enum class Kind {
    constant,  ///< One row.
    yearly,    ///< 52 rows, the same every year.
    dated      ///< Consecutive weeks from `first`.
  };
  Kind kind = Kind::constant;
  Week first;
  int width = 1;  ///< Values per row: 1 for all blocks alike, or one per block.
  std::vector<double> values{0.0};
  base::Location origin;

  static Series constant(double value);
  int rows() const;
  bool covers(Week week) const;
  /// The series must cover the week.
  double at(Week week, int block = 0) const;
  bool operator==(const Series&) const = default;
};

}  // namespace drsddp::hydro
