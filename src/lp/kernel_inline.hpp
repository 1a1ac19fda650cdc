// The kernel's small steps, which all its files share.
#pragma once

#include "lp/kernel.hpp"

namespace drsddp::lp {

inline double Kernel::value_of(int variable) const {
  const int position = tableau_->position(variable);
  return position >= 0 ? basic_value_[position] : pieces_[piece_[variable]].start;
}

// Of a variable that is basic or has a column.
inline double Kernel::price_of(int variable) const {
  const int position = tableau_->position(variable);
  return position >= 0 ? basic_cost_[position] : price_[tableau_->place(variable)];
}

inline int Kernel::cut_piece(int row) const {
  return static_cast<int>(bundles_->pieces.size()) + 3 * (row - rows_.first_cut_row()) + 1;
}

// A fixed variable has no piece, and is basic in its lower sentinel.
inline void Kernel::make_basic(int variable, int piece) {
  const int position = tableau_->position(variable);
  basic_lower_[position] = pieces_[piece].start;
  basic_upper_[position] = pieces_[piece + 1].start;
  basic_cost_[position] = pieces_[piece].cost == -Bundles::kInfiniteCost ? 0 : pieces_[piece].cost;
  piece_[variable] = piece;
}

inline void Kernel::rest_below(int variable, int piece) {
  piece_[variable] = piece;
  cost_above_[tableau_->place(variable)] = pieces_[piece].cost;
  cost_below_[tableau_->place(variable)] = pieces_[piece - 1].cost;
}

// Moves a variable to one end of a piece.
inline void Kernel::cross(int variable, int piece, bool upward) {
  rest_below(variable, piece + (upward ? 1 : 0));
  if (is_cut_slack(variable)) return;
  const Bundles::Source& source = bundles_->sources[piece];
  column_values_[source.column] = upward ? source.full_value : source.empty_value;
}

inline void Kernel::leave_basis(int variable, bool upward) {
  const int piece = piece_[variable];
  if (pieces_[piece].cost == -Bundles::kInfiniteCost) {
    rest_below(variable, piece + 1);
  } else {
    cross(variable, piece, upward);
  }
}

}  // namespace drsddp::lp
