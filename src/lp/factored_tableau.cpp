#include "lp/factored_tableau.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/count.hpp"

namespace drsddp::lp {

template <typename Visit>
void FactoredTableau::for_each_entry_of(int variable, const Visit& visit) const {
  if (variable >= rows_->own_variable(0)) return visit(variable - rows_->own_variable(0), 1.0);
  for (const Entry& entry : bundles_->by_variable[variable]) visit(entry.index, entry.value);
  if (cut_entries_.empty() || variable >= base::count(cut_entries_.front())) return;
  for (int k = 0; k < base::count(cut_entries_); ++k) {
    if (cut_entries_[k][variable] != 0)
      visit(rows_->first_cut_row() + k, cut_entries_[k][variable]);
  }
}

void FactoredTableau::gather(std::span<const int> variables, SparseLines& columns) const {
  columns.clear();
  for (const int variable : variables) {
    for_each_entry_of(variable,
                      [&](int row, double value) { append(columns.entries, row, value); });
    columns.end_line();
  }
}

void FactoredTableau::factorise(const KernelRows& rows, const std::vector<char>& wanted) {
  clear_basis(rows);
  cut_entries_.assign(rows.size() - rows.first_cut_row(), {});
  for (int row = rows.first_cut_row(); row < rows.size(); ++row) {
    std::vector<double>& entries = cut_entries_[row - rows.first_cut_row()];
    rows.for_each_entry(row, [&](int /*variable*/, double value) { entries.push_back(value); });
  }
  variables_.clear();
  for (int variable = 0; variable < rows.own_variable(rows.size()); ++variable) {
    if (wanted[variable] != 0) variables_.push_back(variable);
  }
  gather(variables_, gathered_);
  // The chains of a stage all start from one basis, and the same columns give the same factors.
  if (rows.capacity() == started_rows_ && gathered_ == started_from_) {
    factors_.undo_changes();
  } else {
    elimination_.run(gathered_, rows.capacity());
    positions_.assign(variables_.size(), -1);
    for (const auto& [row, column, value] : elimination_.pivots()) positions_[column] = row;
    factors_.reset(elimination_, rows.capacity(), positions_);
    std::swap(gathered_, started_from_);
    started_rows_ = rows.capacity();
  }
  for (const auto& [row, column, value] : elimination_.pivots()) basic_[row] = variables_[column];
  for (int row = 0; row < rows.size(); ++row) {
    if (basic_[row] < 0) basic_[row] = rows.own_variable(row);
    position_[basic_[row]] = row;
  }
  assign_columns(rows.own_variable(rows.size()));
  for (int row = 0; row < rows.size(); ++row) set_basic(basic_[row], row);
  solved_column_ = -1;
}

// Every variable keeps its position.
void FactoredTableau::factorise_again() {
  gather(std::span(basic_).first(rows_->size()), gathered_);
  elimination_.run(gathered_, rows_->capacity());
  started_rows_ = 0;
  if (base::count(elimination_.pivots()) < rows_->size()) {
    is_singular_ = true;
    return;
  }
  positions_.resize(rows_->size());
  std::iota(positions_.begin(), positions_.end(), 0);
  factors_.reset(elimination_, rows_->capacity(), positions_);
}

void FactoredTableau::load_row(int row) {
  const int own = rows_->own_variable(row);
  if (position_[own] < 0) {
    set_basic(own, row);
    cut_entries_.emplace_back();
  }
  std::vector<double>& known = cut_entries_[row - rows_->first_cut_row()];
  sparse_.clear();
  rows_->for_each_entry(row, [&](int variable, double value) {
    if (variable == base::count(known)) known.push_back(0);
    const double gain = value - std::exchange(known[variable], value);
    if (gain != 0 && position_[variable] >= 0) append(sparse_, position_[variable], gain);
  });
  factors_.add_to_basis_row(position_[own], sparse_);
  solved_column_ = -1;
}

void FactoredTableau::compute_pivot_row() {
  const int* place = place_.data();
  for (const auto [row, factor] :
       factors_.solve_transposed(std::array{Entry{pivot_position_, 1}})) {
    pivot_row_.add(place[rows_->own_variable(row)], factor);
    rows_->for_each_entry(row, [this, place, times = factor](int variable, double value) {
      pivot_row_.add(place[variable], times * value);
    });
  }
  solved_column_ = -1;
}

std::span<const Entry> FactoredTableau::solve_columns(std::span<const Entry> columns) {
  for (const Entry& column : columns) {
    for_each_entry_of(nonbasic_[column.index], [&](int row, double value) {
      factors_.add_to_row(row, column.value * value);
    });
  }
  const std::span<const Entry> solution = factors_.solve();
  solved_column_ = columns.size() == 1 && columns[0].value == 1 ? columns[0].index : -1;
  const auto pivot = std::ranges::lower_bound(solution, pivot_position_, {}, &Entry::index);
  solved_pivot_ = pivot != solution.end() && pivot->index == pivot_position_ ? pivot->value : 0;
  return solution;
}

int FactoredTableau::update_basis(int column) {
  // The row and the column both give the pivot, so their difference shows the factors' error.
  constexpr double kMostRelativeError = 1e-9;
  const bool is_change = column != spare_column_;
  if (is_change && solved_column_ != column) solve_columns(std::array{Entry{column, 1}});
  set_basic(std::exchange(nonbasic_[column], -1), pivot_position_);
  if (!is_change) return pivot_position_;
  spare_column_ = column;
  solved_column_ = -1;
  const double error = std::abs(solved_pivot_ - pivot_row_[column]);
  if (factors_.is_worn() || !(error < kMostRelativeError * std::abs(solved_pivot_))) {
    factorise_again();
  } else {
    factors_.replace_column(pivot_position_);
  }
  return pivot_position_;
}

void FactoredTableau::ftran(std::span<const Entry> columns, double* by_position) {
  for (const auto [position, value] : solve_columns(columns)) by_position[position] += value;
}

void FactoredTableau::absorb(double* residuals, double* values) {
  for (int row = 0; row < rows_->size(); ++row) {
    if (residuals[row] != 0) factors_.add_to_row(row, residuals[row]);
  }
  for (const auto [position, value] : factors_.solve()) values[position] -= value;
  solved_column_ = -1;
}

std::span<const Entry> FactoredTableau::duals_for(const double* basic_costs) {
  sparse_.clear();
  for (int position = 0; position < rows_->size(); ++position) {
    if (basic_costs[position] != 0) append(sparse_, position, basic_costs[position]);
  }
  return factors_.solve_transposed(sparse_);
}

void FactoredTableau::price(const double* basic_costs, double* prices) {
  std::fill_n(prices, width_, 0.0);
  for (const Entry& dual : duals_for(basic_costs)) {
    const auto add = [&](int variable, double value) {
      if (place_[variable] < width_) prices[place_[variable]] += dual.value * value;
    };
    add(rows_->own_variable(dual.index), 1);
    rows_->for_each_entry(dual.index, add);
  }
}

void FactoredTableau::complete_duals(const double* basic_costs, double* duals) {
  std::fill_n(duals, rows_->size(), 0.0);
  for (const auto [row, dual] : duals_for(basic_costs)) duals[row] = dual;
}

}  // namespace drsddp::lp
