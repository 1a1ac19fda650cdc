// The kernel's small steps, inline so that each CPU's version of its loops contains them.
#pragma once

#include "lp/kernel.hpp"

namespace drsddp::lp {

inline double Kernel::value_of(int variable) const {
  return position_[variable] >= 0 ? basic_value_[position_[variable]]
                                  : pieces_[piece_[variable]].start;
}

// Without the row's own variable.
inline std::span<const Entry> Kernel::row_entries(int row) const {
  if (row < rows_) return bundles_->by_row[row];
  const std::size_t width = cuts_->states() + 1;
  return {slot_entries_.data() + (row - rows_) * width, width};
}

// Valid until the next call.
inline std::span<const Entry> Kernel::column_entries(int variable) {
  Entry* next = column_scratch_.data();
  if (variable >= bundles_->first_row_variable) {
    *next++ = {variable - bundles_->first_row_variable, 1.0};
    return {column_scratch_.data(), next};
  }
  if (variable > cuts_->states()) return bundles_->by_variable[variable];
  for (const Entry& entry : bundles_->by_variable[variable]) *next++ = entry;
  for (int row = rows_; row < size_; ++row) {
    *next = {row, row_entries(row)[variable].value};
    next += next->value != 0 ? 1 : 0;
  }
  return {column_scratch_.data(), next};
}

// The inverse times the variable's column, cleared of rounding noise so that pivots stay sparse.
template <int kWidth>
void Kernel::compute_direction(int variable) {
  double* direction = direction_.data();
  const int size = size_;
  std::fill_n(direction, size, 0.0);
  inverse_.add_solution<kWidth>(column_entries(variable), 1, direction);
#pragma omp simd
  for (int i = 0; i < size; ++i) {
    direction[i] = std::abs(direction[i]) > DenseInverse::kRoundingNoise ? direction[i] : 0;
  }
}

// A slot's own variable has one piece, which ends where its cut binds.
inline int Kernel::slot_piece(int slot) const {
  return static_cast<int>(bundles_->pieces.size()) + 3 * slot + 1;
}

inline void Kernel::write_slot(int slot, int cut) {
  constexpr double kNoLimit = 1e30;
  const int states = cuts_->states();
  Entry* entries = slot_entries_.data() + slot * (states + 1);
  for (int k = 0; k < states; ++k) entries[k] = {k, cut < 0 ? 0 : -cuts_->slopes(cut)[k]};
  entries[states] = {states, cut < 0 || cuts_->is_feasibility(cut) ? 0.0 : 1.0};
  slot_cut_[slot] = cut;
  const int piece = slot_piece(slot);
  pieces_[piece - 1] = {-kNoLimit, -Bundles::kWall};
  pieces_[piece] = {-kNoLimit, 0};
  pieces_[piece + 1] = {cut < 0 ? kNoLimit : -cuts_->intercept(cut), Bundles::kWall};
}

// A fixed variable has no piece, and is basic in its lower sentinel.
inline void Kernel::make_basic(int variable, int piece, int position) {
  basic_[position] = variable;
  basic_lower_[position] = pieces_[piece].start;
  basic_upper_[position] = pieces_[piece + 1].start;
  position_[variable] = position;
  piece_[variable] = piece;
  cost_above_[variable] = Bundles::kWall;
  cost_below_[variable] = -Bundles::kWall;
}

inline void Kernel::rest_below(int variable, int piece) {
  position_[variable] = -1;
  piece_[variable] = piece;
  cost_above_[variable] = pieces_[piece].cost;
  cost_below_[variable] = pieces_[piece - 1].cost;
}

// Moves a variable to one end of a piece.
inline void Kernel::cross(int variable, int piece, bool upward) {
  rest_below(variable, piece + (upward ? 1 : 0));
  if (variable >= variable_of_row(rows_)) return;
  const Bundles::Source& source = bundles_->sources[piece];
  column_values_[source.column] = upward ? source.full_value : source.empty_value;
}

inline void Kernel::leave_basis(int variable, bool upward) {
  const int piece = piece_[variable];
  if (pieces_[piece].cost == -Bundles::kWall) {
    rest_below(variable, piece + 1);
  } else {
    cross(variable, piece, upward);
  }
}

}  // namespace drsddp::lp
