#pragma once

#include <span>
#include <vector>

#include "lp/basis_factors.hpp"
#include "lp/tableau.hpp"

namespace drsddp::lp {

/// A tableau that stores no row, and solves with sparse factors for each one that is needed. It
/// suits meshed grids and long sequences, whose inverses are dense though their factors are not.
/// A cut row that is not in use counts as empty, with its own variable basic.
class FactoredTableau final : public Tableau {
 public:
  void factorise(const KernelRows& rows, const std::vector<char>& wanted) override;
  void load_row(int row) override;
  int update_basis(int column) override;
  void ftran(std::span<const Entry> columns, double* by_position) override;
  void absorb(double* residuals, double* values) override;
  void price(const double* basic_costs, double* prices) override;
  void complete_duals(const double* basic_costs, double* duals) override;

 private:
  void compute_pivot_row() override;
  /// Calls visit(row, coefficient).
  template <typename Visit>
  void for_each_entry_of(int variable, const Visit& visit) const;
  void gather(std::span<const int> variables, SparseLines& columns) const;
  void factorise_again();
  std::span<const Entry> solve_columns(std::span<const Entry> columns);
  std::span<const Entry> duals_for(const double* basic_costs);

  Elimination elimination_;
  BasisFactors factors_;
  SparseLines started_from_;  ///< The columns that `factorise` had last,
  int started_rows_ = 0;      ///< and their height; or 0 if the factors are no longer theirs.
  /// By cut row in use, the entries that the factors know it by.
  std::vector<std::vector<double>> cut_entries_;
  int solved_column_ = -1;   ///< If the factors' last solve was of that column alone,
  double solved_pivot_ = 0;  ///< and its entry in the pivot row.

  // Scratch space.
  std::vector<int> variables_, positions_;
  std::vector<Entry> sparse_;
  SparseLines gathered_;
};

}  // namespace drsddp::lp
