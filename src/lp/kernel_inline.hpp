// The kernel's small accessors, inline so that each CPU's version of its loops contains them.
#pragma once

#include "drsddp/lp/kernel.hpp"

namespace drsddp::lp {

inline double Kernel::value_of(int variable) const {
  return position_[variable] >= 0 ? basic_value_[position_[variable]] : value_[variable];
}

inline std::span<const Entry> Kernel::row_entries(int row) const {
  if (row < program_->rows) return program_->by_row[row];
  const std::size_t width = cuts_->states() + 1;
  return {slot_entries_.data() + (row - program_->rows) * width, width};
}

// Valid until the next call.
inline std::span<const Entry> Kernel::column_entries(int variable) {
  if (variable >= first_activity_) {
    column_scratch_.assign(1, {variable - first_activity_, -1.0});
    return column_scratch_;
  }
  const std::span<const Entry> own = program_->by_column[variable];
  if (state_index_[variable] < 0) return own;
  column_scratch_.assign(own.begin(), own.end());
  for (int row = program_->rows; row < size_; ++row) {
    const double value = row_entries(row)[state_index_[variable]].value;
    if (value != 0) column_scratch_.push_back({row, value});
  }
  return column_scratch_;
}

inline void Kernel::write_slot(int slot, int cut) {
  constexpr double kNoLimit = 1e30;
  const int states = cuts_->states();
  Entry* entries = slot_entries_.data() + slot * (states + 1);
  for (int k = 0; k < states; ++k) {
    entries[k] = {program_->state_columns[k], cut < 0 ? 0 : -cuts_->slopes(cut)[k]};
  }
  entries[states] = {program_->future_column(), cut < 0 || cuts_->is_feasibility(cut) ? 0.0 : 1.0};
  slot_cut_[slot] = cut;
  lower_[activity_of(program_->rows + slot)] = cut < 0 ? -kNoLimit : cuts_->intercept(cut);
  upper_[activity_of(program_->rows + slot)] = kNoLimit;
}

inline void Kernel::make_basic(int variable, int position) {
  basic_[position] = variable;
  basic_lower_[position] = lower_[variable];
  basic_upper_[position] = upper_[variable];
  position_[variable] = position;
  value_[variable] = 0;
  freedom_[variable] = 0;
}

inline void Kernel::make_nonbasic(int variable, bool at_upper) {
  position_[variable] = -1;
  value_[variable] = at_upper ? upper_[variable] : lower_[variable];
  freedom_[variable] = lower_[variable] == upper_[variable] ? 0 : at_upper ? -1 : 1;
}

}  // namespace drsddp::lp
