#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "lp/elimination.hpp"

namespace drsddp::lp {

/// A vector in full, with a bit for each entry that may not be zero.
class MarkedVector {
 public:
  void reset(int size) {
    values_.assign(size, 0.0);
    marks_.assign((size + kBits - 1) / kBits, 0);
  }
  double operator[](int index) const { return values_[index]; }
  void add(unsigned index, double value) {
    values_[index] += value;
    marks_[index / kBits] |= std::uint64_t{1} << (index % kBits);
  }

  /// Takes out each entry in turn, and calls visit(index, value) unless it is noise. That may add
  /// to entries that are yet to come.
  template <bool kUpward, typename Visit>
  void drain(const Visit& visit) {
    const int words = static_cast<int>(marks_.size());
    for (int word = kUpward ? 0 : words - 1; kUpward ? word < words : word >= 0;
         kUpward ? ++word : --word) {
      for (std::uint64_t& marks = marks_[word]; marks != 0;) {
        const int bit = kUpward ? std::countr_zero(marks) : kBits - 1 - std::countl_zero(marks);
        marks ^= std::uint64_t{1} << bit;
        const double value = std::exchange(values_[word * kBits + bit], 0);
        if (std::abs(value) > kRoundingNoise) visit(word * kBits + bit, value);
      }
    }
  }

 private:
  static constexpr int kBits = 64;
  std::vector<double> values_;
  std::vector<std::uint64_t> marks_;
};

/// A basis as sparse triangular factors, and the changes to it since. A solve visits only what its
/// nonzeros reach, so that one hour of a week costs little more than that hour would alone.
class BasisFactors {
 public:
  /// `position_of_column` is -1 for a column with no pivot. A row with none has a unit column, at
  /// the position of its own number.
  void reset(const Elimination& done, int rows, std::span<const int> position_of_column);

  /// Adds to the right-hand side of the next `solve`.
  void add_to_row(int row, double value) { first_.add(step_of_row_[row], value); }
  /// FTRAN. The result is by position, and valid until the next call.
  std::span<const Entry> solve();
  /// BTRAN of a vector by position. The result is by row, and valid until the next call.
  std::span<const Entry> solve_transposed(std::span<const Entry> by_position);

  /// The column that `solve` had last takes this position, at which it must not be zero.
  void replace_column(int position);
  /// A row whose unit column is at this position gains these entries, by position.
  void add_to_basis_row(int position, std::span<const Entry> gains);

  /// Goes back to the basis that was factorised.
  void undo_changes();
  /// Whether solves have spent more on the changes than new factors would cost.
  bool is_worn() const;

 private:
  /// It multiplies the inverse by a matrix that is the identity but for one column or one row.
  struct Change {
    int position = 0;
    double reciprocal = 1;  ///< Of a column's pivot.
    bool is_row = false;
  };

  struct Link {
    int change = 0;
    int earlier_entry = -1;  ///< At the same position.
  };

  int changes() const { return static_cast<int>(changes_.size()); }
  void apply_changes();
  void add_before_change(int position, double value, int change);

  std::vector<int> step_of_row_, row_of_step_, step_of_position_, position_of_step_;
  /// By step, and without their diagonals.
  SparseLines lower_by_column_, lower_by_row_, upper_by_column_, upper_by_row_;
  std::vector<double> reciprocals_;

  std::vector<Change> changes_;
  SparseLines change_entries_;
  std::vector<Link> links_;        ///< Beside the entries of the changes of columns.
  std::vector<int> latest_entry_;  ///< Of those, by position; or -1.
  std::size_t work_on_changes_ = 0;

  // Scratch space. The marked vectors and the sums are zero between calls.
  MarkedVector first_, second_, by_position_;
  std::vector<double> change_sums_;
  std::vector<Entry> column_, row_;
  std::span<const Entry> solved_;  ///< In `column_`.
};

}  // namespace drsddp::lp
