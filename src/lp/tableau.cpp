#include "lp/tableau.hpp"

namespace drsddp::lp {

void Tableau::clear_basis(const KernelRows& rows) {
  rows_ = &rows;
  bundles_ = &rows.bundles();
  basic_.assign(rows.capacity(), -1);
  position_.assign(rows.own_variable(rows.capacity()), -1);
  is_singular_ = false;
}

void Tableau::assign_columns(int end) {
  const int first_cut_slack = rows_->own_variable(rows_->first_cut_row());
  nonbasic_.resize(end + 1);
  int columns = 0;
  for (int variable = 0; variable < end; ++variable) {
    nonbasic_[columns] = variable;
    const bool is_fixed = variable < first_cut_slack && bundles_->is_fixed(variable);
    columns += position_[variable] < 0 && !is_fixed ? 1 : 0;
  }
  spare_column_ = columns;
  width_ = padded(columns + 1);
  nonbasic_.resize(columns);
  nonbasic_.resize(width_, -1);
  place_.assign(position_.size(), places() - 1);
  for (int column = 0; column < columns; ++column) place_[nonbasic_[column]] = column;
  pivot_row_.reset(width_, places());
}

const BlockRow& Tableau::take_pivot_row(int position) {
  pivot_position_ = position;
  pivot_row_.clear();
  compute_pivot_row();
  const int leaving = basic_[position];
  position_[leaving] = -1;
  place_[leaving] = spare_column_;
  nonbasic_[spare_column_] = leaving;
  pivot_row_.add(spare_column_, 1);
  return pivot_row_;
}

}  // namespace drsddp::lp
