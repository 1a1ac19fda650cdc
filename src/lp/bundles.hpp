#pragma once

#include <vector>

#include "lp/answer.hpp"
#include "lp/sparse_lines.hpp"

namespace drsddp::lp {

struct ScaledProgram;

/// A program as the kernel sees it. Columns that are multiples of each other (a merit order, the
/// tranches of a soft limit) are bundled into one variable with a convex piecewise-linear cost, so
/// moving along a merit order changes no basis. Each row also has a variable of its own, made of
/// its activity and the columns that enter no other row:
///
///     by_row[i] . variables + row i's own variable + shift[i] = 0
struct Bundles {
  /// The cost of the sentinel after each variable's pieces. The one before them has its negative.
  static constexpr double kInfiniteCost = 1e200;

  /// A variable's cost from `start` to the next piece's start.
  struct Piece {
    double start = 0;
    double cost = 0;
  };

  /// The column that a piece stands for: column = (variable - others) / ratio.
  struct Source {
    int column = 0;  ///< Rows' activities follow the columns, as in a Basis.
    Position when_full = Position::at_upper;
    double others = 0;
    double ratio = 1;
    double empty_value = 0;
    double full_value = 0;
  };

  /// A row that holds one shared column and a slack of one price, such as a run-of-river station
  /// and its spill. It only limits that column, so the kernel moves the column's bounds instead.
  struct FoldedRow {
    int row = 0;
    int variable = 0;  ///< It stands for `column` alone, and bears the slack's cost.
    int column = 0;
    double coefficient = 0;  ///< coefficient * column + slack + shift = 0
    Interval slack_range;
    double slack_cost = 0;
    Source slack;
  };

  std::vector<FoldedRow> folded_rows;
  std::vector<int> kept_rows;  ///< The program's index of each row that is left.
  int short_rows = 0;          ///< They come first. The rest are long, or close loops.
  bool needs_factors = false;  ///< A FactoredTableau suits it better than a StoredTableau.
  /// The first variables are the states and the future cost, in that order.
  int first_row_variable = 0;  ///< A multiple of kLanes.
  SparseLines by_variable;     ///< Up to first_row_variable.
  SparseLines by_row;
  SparseLines in_short_rows;     ///< By variable, with the short rows' own.
  std::vector<int> first_piece;  ///< By variable, past its lower sentinel.
  std::vector<Piece> pieces;
  std::vector<Source> sources;          ///< By piece.
  std::vector<int> piece_of_column;     ///< -1 if fixed.
  std::vector<int> variable_of_column;  ///< -1 in a folded row.
  std::vector<double> empty_values;     ///< By column.

  bool is_fixed(int variable) const { return pieces[first_piece[variable]].cost == kInfiniteCost; }
  void set_future_floor(int future_variable, double floor);
};

Bundles bundle(const ScaledProgram& program);

}  // namespace drsddp::lp
