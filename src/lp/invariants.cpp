// What holds between the kernel's pivots, whatever the rounding. The certificate checks the
// numbers.
#include <algorithm>

#include "lp/kernel_inline.hpp"

namespace drsddp::lp {

bool Tableau::is_consistent() const {
  for (int position = 0; position < rows_->size(); ++position) {
    const int variable = basic_[position];
    if (position_[variable] != position || place_[variable] != width_ + position) return false;
  }
  for (int column = 0; column < width_; ++column) {
    const int variable = nonbasic_[column];
    if (variable >= 0 && (position_[variable] >= 0 || place_[variable] != column)) return false;
  }
  const auto is_basic = [](int position) { return position >= 0; };
  return nonbasic_[spare_column_] < 0 &&
         std::ranges::count_if(position_, is_basic) == rows_->size();
}

bool Kernel::is_consistent() const {
  if (!tableau_->is_consistent()) return false;
  for (int position = 0; position < rows_.size(); ++position) {
    const int piece = piece_[tableau_->basic(position)];
    const bool is_fixed = pieces_[piece].cost == -Bundles::kInfiniteCost;
    if (basic_lower_[position] != pieces_[piece].start ||
        basic_upper_[position] != pieces_[piece + 1].start ||
        basic_cost_[position] != (is_fixed ? 0 : pieces_[piece].cost)) {
      return false;
    }
  }
  for (int column = 0; column < tableau_->width(); ++column) {
    const int variable = tableau_->variable_in(column);
    if (variable < 0) continue;
    if (cost_above_[column] != pieces_[piece_[variable]].cost ||
        cost_below_[column] != pieces_[piece_[variable] - 1].cost) {
      return false;
    }
  }
  return true;
}

}  // namespace drsddp::lp
