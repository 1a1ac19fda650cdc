// How the kernel takes in rows and gives out answers.
#include "drsddp/lp/kernel.hpp"

#include <algorithm>

#include "drsddp/lp/kernel_inline.hpp"

namespace drsddp::lp {

bool Kernel::suits(const ScaledProgram& program) {
  constexpr int kMostRows = 1500;
  return program.rows + static_cast<int>(program.state_columns.size()) <= kMostRows;
}

DRSDDP_FOR_EACH_CPU void Kernel::set_row_shifts(const AlignedVector& shifts) {
  double* change = direction_.data();
  if (values_known_) {
    for (int i = 0; i < program_->rows; ++i) change[i] = shifts[i] - shifts_[i];
    std::fill(change + program_->rows, change + size_, 0.0);
  } else {
    for (int i = 0; i < size_; ++i) {
      double sum = (i < program_->rows ? shifts[i] : 0) - value_[activity_of(i)];
      for (const Entry& entry : row_entries(i)) sum += entry.value * value_[entry.index];
      change[i] = sum;
    }
    std::ranges::fill(basic_value_, 0.0);
  }
  for (int i = 0; i < size_; ++i) {
    if (change[i] != 0) add_multiple(basic_value_.data(), -change[i], inverse_.column(i), size_);
  }
  shifts_ = shifts;
  values_known_ = true;
}

DRSDDP_FOR_EACH_CPU bool Kernel::load_cut(int cut) {
  if (std::ranges::find(slot_cut_, cut) != slot_cut_.end()) return false;
  int slot = -1;
  for (int tried = 0; tried < slots() && slot < 0; ++tried) {
    if (position_[activity_of(program_->rows + next_slot_)] >= 0) slot = next_slot_;
    next_slot_ = (next_slot_ + 1) % slots();
  }
  if (slot < 0) return false;
  write_slot(slot, cut);

  // The slot's activity is basic, so only its own row of the inverse changes: to the cut's
  // combination of the rows of its basic columns.
  const int row = program_->rows + slot;
  const int position = position_[activity_of(row)];
  double activity = 0;
  column_scratch_.clear();
  for (const Entry& entry : row_entries(row)) {
    activity += entry.value * value_of(entry.index);
    if (position_[entry.index] >= 0)
      column_scratch_.push_back({position_[entry.index], entry.value});
  }
  double weight = 0;
  for (int k = 0; k < size_; ++k) {
    double* column = inverse_.column(k);
    double sum = k == row ? -1 : 0;
    for (const Entry& entry : column_scratch_) sum += entry.value * column[entry.index];
    column[position] = sum;
    weight += sum * sum;
  }
  make_basic(activity_of(row), position);
  basic_value_[position] = activity;
  edge_weight_[position] = weight;
  return true;
}

void Kernel::read_state(Answer& answer) const {
  answer.values.resize(first_activity_);
  for (const int column : program_->state_columns) answer.values[column] = value_of(column);
  answer.values[program_->future_column()] = value_of(program_->future_column());
}

void Kernel::read_answer(Answer& answer) const {
  answer.values.assign(value_.begin(), value_.end());
  for (int i = 0; i < size_; ++i) answer.values[basic_[i]] = basic_value_[i];
  answer.values.resize(first_activity_);
  const auto duals = reduced_cost_.begin() + first_activity_;
  answer.row_duals.assign(duals, duals + program_->rows);
  answer.row_duals.resize(padded(program_->rows), 0.0);
  answer.cut_duals.clear();
  for (int slot = 0; slot < slots(); ++slot) {
    const int activity = activity_of(program_->rows + slot);
    if (position_[activity] < 0)
      answer.cut_duals.push_back({slot_cut_[slot], reduced_cost_[activity]});
  }
}

Basis Kernel::basis() const {
  const auto position_of = [this](int variable) {
    if (position_[variable] >= 0) return Position::basic;
    return freedom_[variable] < 0 ? Position::at_upper : Position::at_lower;
  };
  Basis basis;
  basis.positions.resize(program_->columns + program_->rows);
  for (int j = 0; j < program_->columns; ++j) basis.positions[j] = position_of(j);
  for (int i = 0; i < program_->rows; ++i) {
    basis.positions[program_->columns + i] = position_of(activity_of(i));
  }
  for (int slot = 0; slot < slots(); ++slot) {
    if (position_[activity_of(program_->rows + slot)] < 0)
      basis.binding_cuts.push_back(slot_cut_[slot]);
  }
  return basis;
}

}  // namespace drsddp::lp
