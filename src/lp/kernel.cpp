// How the kernel takes in new right-hand sides and cuts.
#include "lp/kernel.hpp"

#include <algorithm>

#include "lp/kernel_inline.hpp"

namespace drsddp::lp {

// The carried states move a cut as parameters move a row.
double Kernel::shift_of(int row, const AlignedVector& shifts) const {
  if (row < rows_.first_cut_row()) return shifts[bundles_->kept_rows[row]];
  const std::span<const double> carried = program_->carried(shifts);
  const CutPool::Coefficients slopes = cuts_->carried_slopes(rows_.cut_in(row));
  double shift = 0;
  for (std::size_t k = 0; k < carried.size(); ++k) shift -= slopes[k] * carried[k];
  return shift;
}

void Kernel::refine_values() {
  double* residuals = by_row_.data();
  for (int variable = 0; variable < rows_.own_variable(0); ++variable)
    by_variable_[variable] = value_of(variable);
  for (int row = 0; row < rows_.size(); ++row)
    residuals[row] = shift_of(row, shifts_) + value_of(rows_.own_variable(row));
  rows_.add_activities(0, by_variable_, residuals);
  tableau_->absorb(residuals, basic_value_.data());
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
    if (is_basic(variable)) {
      make_basic(variable, piece);
      continue;
    }
    const double change = pieces_[piece_[variable]].start - before;
    for (const Entry& entry : bundles_->by_variable[variable])
      residuals[entry.index] += entry.value * change;
  }
}

void Kernel::set_row_shifts(const AlignedVector& shifts) {
  double* residuals = by_row_.data();
  const int* kept_rows = bundles_->kept_rows.data();
  const int first_cut_row = rows_.first_cut_row();
  for (int row = 0; row < first_cut_row; ++row)
    residuals[row] = shifts[kept_rows[row]] - shifts_[kept_rows[row]];
  for (int row = first_cut_row; row < rows_.size(); ++row)
    residuals[row] = shift_of(row, shifts) - shift_of(row, shifts_);
  shifts_ = shifts;
  move_folded_bounds(residuals);
  if (values_known_) return tableau_->absorb(residuals, basic_value_.data());
  refine_values();
  values_known_ = true;
}

// A slack cut may soon bind again, so a few are kept. Each makes every pivot a little dearer.
int Kernel::free_cut_row() {
  constexpr int kSlackCutsKept = 4;
  const int loaded = rows_.size() - rows_.first_cut_row();
  const auto is_slack = [this](int nth) {
    return is_basic(rows_.own_variable(rows_.first_cut_row() + nth));
  };
  int slack = 0;
  for (int nth = 0; nth < loaded; ++nth) slack += is_slack(nth) ? 1 : 0;
  if (slack < kSlackCutsKept && rows_.size() < rows_.capacity()) return rows_.size();
  if (slack == 0) return -1;
  do {
    last_replaced_ = (last_replaced_ + 1) % loaded;
  } while (!is_slack(last_replaced_));
  return rows_.first_cut_row() + last_replaced_;
}

// A cut row's own variable has one piece, which ends where its cut binds.
void Kernel::write_cut_row(int row, int cut) {
  constexpr double kNoLimit = 1e30;
  rows_.set_cut(row, cut);
  const int piece = cut_piece(row);
  pieces_[piece - 1] = {-kNoLimit, -Bundles::kInfiniteCost};
  pieces_[piece] = {-kNoLimit, 0};
  pieces_[piece + 1] = {-cuts_->intercept(cut), Bundles::kInfiniteCost};
}

bool Kernel::load_cut(int cut) {
  if (std::ranges::count(rows_.loaded_cuts(), cut) > 0) return false;
  const int row = free_cut_row();
  if (row < 0) return false;
  write_cut_row(row, cut);
  tableau_->load_row(row);
  double activity = shift_of(row, shifts_);
  rows_.for_each_entry(row,
                       [&](int variable, double value) { activity += value * value_of(variable); });
  const int own = rows_.own_variable(row);
  make_basic(own, cut_piece(row));
  basic_value_[tableau_->position(own)] = -activity;
  edge_weight_[tableau_->position(own)] = 1;
  return true;
}

}  // namespace drsddp::lp
