#pragma once

#include <span>
#include <vector>

#include "lp/bundles.hpp"
#include "lp/program.hpp"
#include "lp/simd.hpp"
#include "lp/sparse_lines.hpp"

namespace drsddp::lp {

/// A Program in the form that the solvers and the certificate read. Every scale factor is a power
/// of two, so these are the original numbers to the last bit. The future cost is the last column.
struct ScaledProgram {
  Program original;

  int columns = 0;
  int rows = 0;
  SparseLines by_row;
  SparseLines by_column;
  SparseLines by_parameter;  ///< Parameters keep their own units.
  std::vector<int> state_columns;
  std::vector<double> state_preference;  ///< The largest is 1 in size.

  /// Padded with zeros. Bounds and limits are finite: where the original has none, they are set
  /// beyond what any feasible point reaches. Only the future cost has no upper bound.
  AlignedVector cost, lower, upper;
  AlignedVector row_lower, row_upper;

  std::vector<double> column_unit;  ///< original x = column_unit * x
  std::vector<double> row_unit;     ///< original activity = row_unit * activity
  double cost_unit = 1;
  double least_cost = 0;  ///< Of the original columns, over the parameters' ranges.

  Bundles bundles;  ///< For the kernel alone.

  int future_column() const { return columns - 1; }
  /// In the original units.
  void set_future_floor(double floor);
  bool covers(std::span<const double> parameters) const;
  /// Sets `shifts` to each row's parameters . p, followed by the carried states.
  void row_shifts(std::span<const double> parameters, AlignedVector& shifts) const;
  std::span<const double> carried(const AlignedVector& shifts) const {
    return std::span(shifts).last(original.carried_states);
  }
};

ScaledProgram scale(Program program);

/// The same program, in the same units, with ranges that also cover `parameters`.
ScaledProgram widened(ScaledProgram program, std::span<const double> parameters);

}  // namespace drsddp::lp
