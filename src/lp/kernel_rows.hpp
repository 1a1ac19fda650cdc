#pragma once

#include <vector>

#include "lp/bundles.hpp"
#include "lp/cut_pool.hpp"
#include "lp/simd.hpp"

namespace drsddp::lp {

/// The rows that the kernel holds: the bundles' own, then a row for each loaded cut. A row's
/// entries leave out its own variable.
class KernelRows {
 public:
  /// Holds no cut. Both references must outlive their use.
  void reset(const Bundles& bundles, const CutPool& cuts, int most_cuts) {
    bundles_ = &bundles;
    cuts_ = &cuts;
    first_cut_row_ = bundles.by_row.size();
    capacity_ = padded(first_cut_row_ + most_cuts);
    cut_width_ = padded(cuts.states() + 1);
    cut_entries_.resize(static_cast<std::size_t>(capacity_ - first_cut_row_) * cut_width_);
    loaded_.clear();
  }

  const Bundles& bundles() const { return *bundles_; }
  int first_cut_row() const { return first_cut_row_; }
  int size() const { return first_cut_row_ + static_cast<int>(loaded_.size()); }
  int capacity() const { return capacity_; }
  int own_variable(int row) const { return bundles_->first_row_variable + row; }
  int cut_in(int row) const { return loaded_[row - first_cut_row_]; }
  const std::vector<int>& loaded_cuts() const { return loaded_; }

  /// Writes over a cut row, or adds one if `row` is the size.
  void set_cut(int row, int cut) {
    if (row == size()) loaded_.emplace_back();
    loaded_[row - first_cut_row_] = cut;
    double* entries = cut_entries_.data() + (row - first_cut_row_) * cut_width_;
    const CutPool::Coefficients slopes = cuts_->slopes(cut);
    for (int k = 0; k < cuts_->states(); ++k) *entries++ = -slopes[k];
    *entries++ = cuts_->is_feasibility(cut) ? 0 : 1;
    std::fill_n(entries, cut_width_ - cuts_->states() - 1, 0.0);
  }

  /// Calls visit(variable, coefficient).
  template <typename Visit>
  void for_each_entry(int row, const Visit& visit) const {
    if (row < first_cut_row_) {
      for (const Entry& entry : bundles_->by_row[row]) visit(entry.index, entry.value);
      return;
    }
    const double* entries = cut_entries(row);
    for (int k = 0, states = cuts_->states(); k <= states; ++k) visit(k, entries[k]);
  }

  /// Adds to each row's sum, from row `first` on, its entries times the variables' values.
  void add_activities(int first, const AlignedVector& values, double* sums) const {
    for (int row = first; row < first_cut_row_; ++row) {
      double sum = sums[row];
      for (const Entry& entry : bundles_->by_row[row]) sum += entry.value * values[entry.index];
      sums[row] = sum;
    }
    vectorised([&]<int kWidth>() {
      for (int row = first_cut_row_; row < size(); ++row)
        sums[row] += dot<kWidth>(cut_entries(row), values.data(), cut_width_);
    });
  }

  /// Adds to each variable's sum its entries, from row `first` on, times the rows' duals.
  void add_prices(int first, const double* duals, AlignedVector& sums) const {
    for (int row = first; row < first_cut_row_; ++row) {
      const double dual = duals[row];
      for (const Entry& entry : bundles_->by_row[row]) sums[entry.index] += entry.value * dual;
    }
    vectorised([&]<int kWidth>() {
      for (int row = first_cut_row_; row < size(); ++row)
        add_multiple<kWidth>(sums.data(), duals[row], cut_entries(row), cut_width_);
    });
  }

 private:
  const double* cut_entries(int row) const {
    return cut_entries_.data() + (row - first_cut_row_) * cut_width_;
  }

  const Bundles* bundles_ = nullptr;
  const CutPool* cuts_ = nullptr;
  int first_cut_row_ = 0;
  int capacity_ = 0;
  int cut_width_ = 0;
  std::vector<int> loaded_;
  AlignedVector cut_entries_;  ///< By cut row: on the states, then the future cost.
};

}  // namespace drsddp::lp
