#pragma once

#include <span>
#include <vector>

#include "lp/block_row.hpp"
#include "lp/kernel_rows.hpp"

namespace drsddp::lp {

/// The simplex tableau of a basis: for each position, an equation
///
///     the basic variable + the position's row . the nonbasic variables = a constant
///
/// Each variable has a place: a column if it is nonbasic, and otherwise `width() + position`. A
/// fixed nonbasic variable can never enter, so most of those share one place beyond all others.
class Tableau {
 public:
  virtual ~Tableau() = default;

  /// Takes in as many of the `wanted` variables as are independent, and fills up with rows' own.
  virtual void factorise(const KernelRows& rows, const std::vector<char>& wanted) = 0;
  /// After a row has been added or written over. Its own variable is new, or was basic.
  virtual void load_row(int row) = 0;

  int width() const { return width_; }  ///< Padded.
  int places() const { return width_ + rows_->capacity() + kLanes; }
  int place(int variable) const { return place_[variable]; }
  int variable_in(int column) const { return nonbasic_[column]; }   ///< -1 if unused.
  int position(int variable) const { return position_[variable]; }  ///< -1 if nonbasic.
  int basic(int position) const { return basic_[position]; }
  /// Whether pivots have led to a basis that rounding cannot tell from a singular one. Its numbers
  /// then mean nothing until it is factorised again.
  bool is_singular() const { return is_singular_; }

  /// Whether each variable's place and position agree with what is listed there. That is not so
  /// between the two steps of a pivot.
  bool is_consistent() const;

  /// BTRAN and PRICE: takes a position's variable out of the basis, into a spare column, and
  /// returns its row.
  const BlockRow& take_pivot_row(int position);
  /// Makes a column's variable basic, which may be the one that left, and returns its position.
  /// If that is not the pivot row's, the variable that had it has moved to the pivot row's.
  virtual int update_basis(int column) = 0;

  /// FTRAN: adds to `by_position` each of these columns, times its entry's value.
  virtual void ftran(std::span<const Entry> columns, double* by_position) = 0;
  /// Moves the basic variables' values so as to cancel a residual in each row, which it may spoil.
  virtual void absorb(double* residuals, double* values) = 0;
  /// Sets each column's price, given the basic variables' costs.
  virtual void price(const double* basic_costs, double* prices) = 0;
  /// Completes the rows' duals, given all but the short rows', and the basic variables' costs.
  virtual void complete_duals(const double* basic_costs, double* duals) = 0;

 protected:
  /// Into `pivot_row_`, which is clear.
  virtual void compute_pivot_row() = 0;
  /// Starts on new rows, with no variable basic.
  void clear_basis(const KernelRows& rows);
  /// Gives a column to each variable below `end` that is neither basic nor fixed.
  void assign_columns(int end);

  void set_basic(int variable, int position) {
    basic_[position] = variable;
    position_[variable] = position;
    place_[variable] = width_ + position;
  }

  const KernelRows* rows_ = nullptr;
  const Bundles* bundles_ = nullptr;
  int width_ = 0;
  std::vector<int> place_, position_;  ///< By variable.
  std::vector<int> basic_, nonbasic_;
  int spare_column_ = 0;  ///< It is zero in every row.
  int pivot_position_ = 0;
  BlockRow pivot_row_;  ///< By place.
  bool is_singular_ = false;
};

}  // namespace drsddp::lp
