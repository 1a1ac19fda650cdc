#pragma once

#include <span>
#include <vector>

#include "lp/sparse_inverse.hpp"
#include "lp/tableau.hpp"

namespace drsddp::lp {

/// A tableau for programs whose rows are mostly short and tree-like, as a river's balances are. As
/// many basic variables, the keys, form a basis of those rows alone, whose inverse is sparse. The
/// other basic variables, one for each linking row (a long row, a loop or a cut), have their
/// tableau rows stored in full. A key's row or a variable's column follows from the two parts in a
/// few steps.
class StoredTableau final : public Tableau {
 public:
  void factorise(const KernelRows& rows, const std::vector<char>& wanted) override;
  void load_row(int row) override;
  int update_basis(int column) override;
  void ftran(std::span<const Entry> columns, double* by_position) override;
  void absorb(double* residuals, double* values) override;
  void price(const double* basic_costs, double* prices) override;
  void complete_duals(const double* basic_costs, double* duals) override;

 private:
  // stored_tableau.cpp
  void compute_pivot_row() override;
  double* stored_row(int position) { return stored_.data() + (position - keys_) * stride_; }
  std::span<const Entry> short_entries(int variable) const;
  void add_to_keys(std::span<const Entry> linked, double* by_position) const;
  template <int kWidth>
  void eliminate_keys(double* by_place);
  void eliminate(std::span<const Entry> linked, double* row);
  void eliminate_basic(double* by_place);
  void compute_key_row(int key);
  void update_stored_rows(int column);
  int replace_key(int entering);

  // stored_tableau_start.cpp
  void invert_triangle(const std::vector<char>& wanted);
  void replace_stand_ins(const std::vector<char>& wanted, double least_pivot);
  void assign_places();
  void store_linking_rows();
  void pivot_in(int variable, const std::vector<char>& wanted);

  int keys_ = 0;  ///< They have the first positions.
  std::size_t stride_ = 0;
  /// Of the keys. Its further columns, by position, are for the other basic variables.
  SparseInverse inverse_;
  AlignedVector stored_;

  std::span<const Entry> pivot_linkage_;  ///< A leaving key's entries in the further columns.

  // Scratch space.
  AlignedVector by_place_, by_row_, by_variable_;
  std::vector<Entry> linked_, moved_;
  std::vector<int> unresolved_rows_, ready_, left_over_;
};

}  // namespace drsddp::lp
