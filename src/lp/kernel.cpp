// How the kernel takes in rows and gives out answers.
#include "drsddp/lp/kernel.hpp"

#include <algorithm>

#include "drsddp/lp/kernel_inline.hpp"

namespace drsddp::lp {

bool Kernel::suits(const ScaledProgram& program) {
  constexpr int kMostRows = 1500;
  return program.rows + static_cast<int>(program.state_columns.size()) <= kMostRows;
}

// Moves the basic variables so as to cancel a residual in each row.
void Kernel::absorb(const double* residuals) {
  Entry* next = column_scratch_.data();
  for (int i = 0; i < size_; ++i) {
    *next = {i, residuals[i]};
    next += residuals[i] != 0 ? 1 : 0;
  }
  inverse_.add_solution({column_scratch_.data(), next}, -1, basic_value_.data());
}

DRSDDP_FOR_EACH_CPU void Kernel::refine_values() {
  double* residuals = direction_.data();
  std::fill(std::copy_n(shifts_.begin(), program_->rows, residuals), residuals + size_, 0.0);
  for (int variable = 0; variable < variable_of_row(size_); ++variable) {
    const double value = value_of(variable);
    if (value == 0) continue;
    for (const Entry& entry : column_entries(variable))
      residuals[entry.index] += entry.value * value;
  }
  absorb(residuals);
}

DRSDDP_FOR_EACH_CPU void Kernel::set_row_shifts(const AlignedVector& shifts) {
  if (!values_known_) {
    shifts_ = shifts;
    std::ranges::fill(basic_value_, 0.0);
    refine_values();
    values_known_ = true;
    return;
  }
  double* change = direction_.data();
  for (int i = 0; i < program_->rows; ++i) change[i] = shifts[i] - shifts_[i];
  std::fill(change + program_->rows, change + size_, 0.0);
  absorb(change);
  shifts_ = shifts;
}

DRSDDP_FOR_EACH_CPU bool Kernel::load_cut(int cut) {
  if (std::ranges::find(slot_cut_, cut) != slot_cut_.end()) return false;
  int slot = -1;
  for (int tried = 0; tried < slots() && slot < 0; ++tried) {
    if (position_[variable_of_row(program_->rows + next_slot_)] >= 0) slot = next_slot_;
    next_slot_ = (next_slot_ + 1) % slots();
  }
  if (slot < 0) return false;
  write_slot(slot, cut);

  // The slot's variable is basic, so only its own row of the inverse changes: to the cut's
  // combination of the rows of its basic variables.
  const int row = program_->rows + slot;
  const int position = position_[variable_of_row(row)];
  double activity = 0;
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

void Kernel::read_state(Answer& answer) const {
  answer.values.resize(padded(program_->columns));
  for (int k = 0; k < cuts_->states(); ++k) answer.values[program_->state_columns[k]] = value_of(k);
  answer.values[program_->future_column()] = value_of(cuts_->states());
}

void Kernel::read_answer(Answer& answer) const {
  answer.values.assign(column_values_.begin(), column_values_.begin() + program_->columns);
  answer.values.resize(padded(program_->columns), 0.0);
  for (int i = 0; i < size_; ++i) {
    if (basic_[i] >= variable_of_row(program_->rows)) continue;
    const Bundles::Source& source = bundles_->sources[piece_[basic_[i]]];
    if (source.column >= program_->columns) continue;
    answer.values[source.column] = (basic_value_[i] - source.others) / source.ratio;
  }
  const auto duals = price_.begin() + variable_of_row(0);
  answer.row_duals.assign(duals, duals + program_->rows);
  answer.row_duals.resize(padded(program_->rows), 0.0);
  answer.cut_duals.clear();
  for (int slot = 0; slot < slots(); ++slot) {
    const int variable = variable_of_row(program_->rows + slot);
    if (position_[variable] < 0) answer.cut_duals.push_back({slot_cut_[slot], price_[variable]});
  }
}

Basis Kernel::basis() const {
  Basis basis;
  basis.positions.resize(program_->columns + program_->rows);
  const auto mark = [&](int first, int count, const AlignedVector& lower) {
    for (int j = 0; j < count; ++j) {
      basis.positions[first + j] =
          column_values_[first + j] > lower[j] ? Position::at_upper : Position::at_lower;
    }
  };
  mark(0, program_->columns, program_->lower);
  mark(program_->columns, program_->rows, program_->row_lower);
  for (const int variable : basic_) {
    if (variable >= variable_of_row(program_->rows)) continue;
    basis.positions[bundles_->sources[piece_[variable]].column] = Position::basic;
  }
  for (int slot = 0; slot < slots(); ++slot) {
    if (position_[variable_of_row(program_->rows + slot)] < 0)
      basis.binding_cuts.push_back(slot_cut_[slot]);
  }
  return basis;
}

}  // namespace drsddp::lp
