#pragma once

#include <span>
#include <vector>

#include "lp/sparse_lines.hpp"

namespace drsddp::lp {

/// Gaussian elimination of a sparse matrix of any shape and rank. It takes a row of one entry if
/// there is any, and otherwise the shortest column, in its shortest row with a large enough entry.
class Elimination {
 public:
  struct Pivot {
    int row = 0;
    int column = 0;
    double value = 0;
  };

  /// A column that depends on others gets no pivot.
  void run(const SparseLines& columns, int rows);

  const std::vector<Pivot>& pivots() const { return pivots_; }
  /// By step, the multiple of the pivot's row that was taken from each other row.
  const SparseLines& multiples() const { return multiples_; }
  /// Of a pivot's row, the other entries as they stood at its step.
  std::span<const Entry> rest_of_row(int row) const { return rows_[row]; }

 private:
  void load(const SparseLines& columns, int rows);
  void set(int row, int column, double value) {
    append(rows_[row], column, value);
    rows_of_[column].push_back(row);
  }
  void list_column(int column);
  int shortest_column();
  /// Takes a column's entries out of the rows that have no pivot yet, into `taken_`.
  void take_column(int column);
  Entry choose_in_column() const;
  void pivot(int column, Entry chosen);
  void subtract_row(int target, double multiple, std::span<const Entry> source);

  std::vector<std::vector<Entry>> rows_;
  std::vector<std::vector<int>> rows_of_;  ///< By column. It keeps rows that are done.
  std::vector<int> length_;                ///< By column: its entries in open rows; -1 once done.
  std::vector<char> is_row_done_;
  /// By length, columns that had it when they were listed.
  std::vector<std::vector<int>> columns_of_length_;
  int least_length_ = 0;
  std::vector<int> single_rows_;

  std::vector<Pivot> pivots_;
  SparseLines multiples_;

  // Scratch space.
  std::vector<Entry> taken_;
  std::vector<int> slot_of_column_;  ///< All -1 between steps.
};

}  // namespace drsddp::lp
