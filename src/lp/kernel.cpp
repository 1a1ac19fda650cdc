// How the kernel takes in new right-hand sides and cuts.
#include "lp/kernel.hpp"

#include <algorithm>

#include "lp/kernel_inline.hpp"

namespace drsddp::lp {

bool Kernel::suits(const ScaledProgram& program) {
  constexpr std::size_t kMostRows = 2000;
  return program.bundles.kept_rows.size() + program.state_columns.size() <= kMostRows;
}

// Moves the basic variables so as to cancel a residual in each row.
void Kernel::absorb(const double* residuals) {
  Entry* next = column_scratch_.data();
  for (int i = 0; i < size_; ++i) {
    *next = {i, residuals[i]};
    next += residuals[i] != 0 ? 1 : 0;
  }
  vectorised([this, next]<int kWidth>() {
    inverse_.add_solution<kWidth>({column_scratch_.data(), next}, -1, basic_value_.data());
  });
}

// The carried states move a cut as parameters move a row.
double Kernel::slot_shift(int slot, const AlignedVector& shifts) const {
  if (slot_cut_[slot] < 0) return 0;
  const std::span<const double> carried = program_->carried(shifts);
  const std::span<const double> slopes = cuts_->carried_slopes(slot_cut_[slot]);
  double shift = 0;
  for (std::size_t k = 0; k < carried.size(); ++k) shift -= slopes[k] * carried[k];
  return shift;
}

void Kernel::refine_values() {
  double* residuals = direction_.data();
  for (int i = 0; i < size_; ++i) {
    residuals[i] = i < rows_ ? shifts_[bundles_->kept_rows[i]] : slot_shift(i - rows_, shifts_);
  }
  for (int variable = 0; variable < variable_of_row(size_); ++variable) {
    const double value = value_of(variable);
    if (value == 0) continue;
    for (const Entry& entry : column_entries(variable))
      residuals[entry.index] += entry.value * value;
  }
  absorb(residuals);
}

void Kernel::move_folded_bounds(double* residuals) {
  for (const Bundles::FoldedRow& folded : bundles_->folded_rows) {
    const double one_end = -(shifts_[folded.row] + folded.slack_range.lower) / folded.coefficient;
    const double other_end = -(shifts_[folded.row] + folded.slack_range.upper) / folded.coefficient;
    const double lower = std::max(program_->lower[folded.column], std::min(one_end, other_end));
    // If the two cross the LP is infeasible, which the certificate will find.
    const double upper =
        std::max(lower, std::min(program_->upper[folded.column], std::max(one_end, other_end)));
    const int variable = folded.variable;
    const int piece = bundles_->first_piece[variable];
    const double before = pieces_[piece_[variable]].start;
    pieces_[piece].start = lower;
    pieces_[piece + 1].start = upper;
    if (position_[variable] >= 0) {
      make_basic(variable, piece, position_[variable]);
      continue;
    }
    const double change = pieces_[piece_[variable]].start - before;
    for (const Entry& entry : bundles_->by_variable[variable])
      residuals[entry.index] += entry.value * change;
  }
}

void Kernel::set_row_shifts(const AlignedVector& shifts) {
  double* residuals = direction_.data();
  std::fill_n(residuals, size_, 0.0);
  for (int i = 0; i < rows_ && values_known_; ++i) {
    residuals[i] = shifts[bundles_->kept_rows[i]] - shifts_[bundles_->kept_rows[i]];
  }
  if (values_known_ && program_->original.carried_states > 0) {
    for (int slot = 0; slot < slots(); ++slot) {
      residuals[rows_ + slot] = slot_shift(slot, shifts) - slot_shift(slot, shifts_);
    }
  }
  shifts_ = shifts;
  move_folded_bounds(residuals);
  if (values_known_) return absorb(residuals);
  std::ranges::fill(basic_value_, 0.0);
  refine_values();
  values_known_ = true;
}

bool Kernel::load_cut(int cut) {
  if (std::ranges::find(slot_cut_, cut) != slot_cut_.end()) return false;
  int slot = -1;
  for (int tried = 0; tried < slots() && slot < 0; ++tried) {
    if (position_[variable_of_row(rows_ + next_slot_)] >= 0) slot = next_slot_;
    next_slot_ = (next_slot_ + 1) % slots();
  }
  if (slot < 0) return false;
  write_slot(slot, cut);

  // The slot's variable is basic, so only its own row of the inverse changes: to the cut's
  // combination of the rows of its basic variables.
  const int row = rows_ + slot;
  const int position = position_[variable_of_row(row)];
  double activity = slot_shift(slot, shifts_);
  Entry* next = column_scratch_.data();
  for (const Entry& entry : row_entries(row)) {
    activity += entry.value * value_of(entry.index);
    if (position_[entry.index] >= 0) *next++ = {position_[entry.index], entry.value};
  }
  double weight = 0;
  for (int k = 0; k < size_; ++k) {
    double* column = inverse_.column(k);
    double sum = k == row ? 1 : 0;
    for (const Entry& entry : std::span(column_scratch_.data(), next))
      sum -= entry.value * column[entry.index];
    column[position] = sum;
    weight += sum * sum;
  }
  make_basic(variable_of_row(row), slot_piece(slot), position);
  basic_value_[position] = -activity;
  edge_weight_[position] = weight;
  return true;
}

}  // namespace drsddp::lp
