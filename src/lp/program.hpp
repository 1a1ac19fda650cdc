#pragma once

#include <limits>
#include <string>
#include <vector>

namespace drsddp::lp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct Entry {
  int index = 0;
  double value = 0;
  bool operator==(const Entry&) const = default;
};

struct Interval {
  double lower = 0;
  double upper = 0;
};

struct Column {
  Interval bounds;
  double cost = 0;
  std::string name;
};

/// limits.lower <= columns . x + parameters . p <= limits.upper
struct Row {
  Interval limits;
  std::vector<Entry> columns;
  std::vector<Entry> parameters;
  std::string name;
};

/// An LP that is solved again and again for different parameters p:
///
///     minimise  cost . x + future_weight * future
///     subject to the rows, the bounds, future >= future_floor, and a pool of cuts on the state
///
/// Every column must be bounded, if not outright then by the rows over the parameters' ranges.
struct Program {
  std::vector<Column> columns;
  std::vector<Row> rows;
  /// Lower bounds and their slopes hold over these ranges.
  std::vector<Interval> parameter_ranges;
  std::vector<int> state_columns;
  double future_weight = 1;
  double future_floor = 0;
  /// By state column, what decides between equally cheap solutions. Empty leaves ties alone.
  std::vector<double> state_preference;
  /// The last so many parameters are states that no column holds. They enter no row, but the cuts
  /// have slopes on them, after those on the state columns.
  int carried_states = 0;
};

/// Sums a row's entries for the same column, and drops zeros.
void merge_repeated_entries(Program& program);

}  // namespace drsddp::lp
