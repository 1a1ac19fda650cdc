#pragma once

#include <span>
#include <vector>

#include "lp/block_row.hpp"
#include "lp/kernel_rows.hpp"
#include "lp/simd.hpp"
#include "lp/sparse_inverse.hpp"

namespace drsddp::lp {

/// The simplex tableau of a basis: for each position, an equation
///
///     the basic variable + the position's row . the nonbasic variables = a constant
///
/// Most of a program's rows are short, like a river's balances. As many basic variables, the keys,
/// form a basis of those rows alone, whose inverse is sparse. The other basic variables, one for
/// each linking row (a long row or a cut), have their tableau rows stored in full. A key's row or a
/// variable's column follows from the two parts in a few steps.
///
/// Each variable has a place: a column if it is nonbasic, and otherwise `width() + position`. A
/// fixed nonbasic variable can never enter, so most of those share one place beyond all others.
class Tableau {
 public:
  /// Takes in as many of the `wanted` variables as are independent, and fills up with rows' own.
  void factorise(const KernelRows& rows, const std::vector<char>& wanted);
  /// After a row has been added or written over. Its own variable is new, or was basic.
  void load_row(int row);

  int width() const { return width_; }  ///< Padded.
  int places() const { return width_ + rows_->capacity() + kLanes; }
  int place(int variable) const { return place_[variable]; }
  int variable_in(int column) const { return nonbasic_[column]; }   ///< -1 if unused.
  int position(int variable) const { return position_[variable]; }  ///< -1 if nonbasic.
  int basic(int position) const { return basic_[position]; }

  /// Whether each variable's place and position agree with what is listed there. That is not so
  /// between the two steps of a pivot.
  bool is_consistent() const;

  /// BTRAN and PRICE: takes a position's variable out of the basis, into a spare column, and
  /// returns its row.
  const BlockRow& take_pivot_row(int position);
  /// Makes a column's variable basic, which may be the one that left, and returns its position.
  /// If that is not the pivot row's, the variable that had it has moved to the pivot row's.
  int update_basis(int column);

  /// FTRAN: adds to `by_position` each of these columns, times its entry's value.
  void ftran(std::span<const Entry> columns, double* by_position);
  /// Moves the basic variables' values so as to cancel a residual in each row, which it spoils.
  void absorb(double* residuals, double* values);
  /// Sets each column's price, given the basic variables' costs.
  void price(const double* basic_costs, double* prices);
  /// Completes the rows' duals, given the linking rows' and the basic variables' costs.
  void complete_duals(const double* basic_costs, double* duals);

 private:
  // tableau.cpp
  double* stored_row(int position) { return stored_.data() + (position - keys_) * stride_; }
  std::span<const Entry> short_entries(int variable) const;
  void set_basic(int variable, int position);
  void add_to_keys(std::span<const Entry> linked, double* by_position) const;
  template <int kWidth>
  void eliminate_keys(double* by_place);
  void eliminate(std::span<const Entry> linked, double* row);
  void eliminate_basic(double* by_place);
  void compute_key_row(int key);
  void update_stored_rows(int column);
  int replace_key(int entering);

  // tableau_start.cpp
  void invert_triangle(const std::vector<char>& wanted);
  void replace_stand_ins(const std::vector<char>& wanted, double least_pivot);
  void assign_columns();
  void store_linking_rows();
  void pivot_in(int variable, const std::vector<char>& wanted);

  const KernelRows* rows_ = nullptr;
  const Bundles* bundles_ = nullptr;
  int keys_ = 0;  ///< They have the first positions.
  int width_ = 0;
  std::size_t stride_ = 0;
  /// Of the keys. Its further columns, by position, are for the other basic variables.
  SparseInverse inverse_;
  AlignedVector stored_;

  std::vector<int> place_, position_;  ///< By variable.
  std::vector<int> basic_, nonbasic_;
  int spare_column_ = 0;  ///< It is zero in every row.

  int pivot_position_ = 0;
  BlockRow pivot_row_;                    ///< By place.
  std::span<const Entry> pivot_linkage_;  ///< A leaving key's entries in the further columns.

  // Scratch space.
  AlignedVector by_place_, by_row_, by_variable_;
  std::vector<Entry> linked_, moved_;
  std::vector<int> unresolved_rows_, ready_, left_over_;
};

}  // namespace drsddp::lp
