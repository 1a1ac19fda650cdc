#include "lp/basis_factors.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::lp {

void BasisFactors::reset(const Elimination& done, int rows,
                         std::span<const int> position_of_column) {
  const std::vector<Elimination::Pivot>& pivots = done.pivots();
  step_of_row_.assign(rows, -1);
  step_of_position_.resize(rows);
  row_of_step_.clear();
  position_of_step_.clear();
  reciprocals_.clear();
  const auto add_step = [&](int row, int position, double pivot) {
    step_of_row_[row] = step_of_position_[position] = base::count(row_of_step_);
    row_of_step_.push_back(row);
    position_of_step_.push_back(position);
    reciprocals_.push_back(1 / pivot);
  };
  for (const auto& [row, column, value] : pivots) add_step(row, position_of_column[column], value);
  for (int row = 0; row < rows; ++row) {
    if (step_of_row_[row] < 0) add_step(row, row, 1);
  }
  lower_by_column_ = done.multiples();
  for (Entry& entry : lower_by_column_.entries) entry.index = step_of_row_[entry.index];
  upper_by_row_.clear();
  for (const Elimination::Pivot& pivot : pivots) {
    for (const auto [column, value] : done.rest_of_row(pivot.row)) {
      const int position = position_of_column[column];
      if (position >= 0 && value != 0)
        append(upper_by_row_.entries, step_of_position_[position], value);
    }
    upper_by_row_.end_line();
  }
  while (upper_by_row_.size() < rows) {
    lower_by_column_.end_line();
    upper_by_row_.end_line();
  }
  transpose(lower_by_column_, rows, lower_by_row_);
  transpose(upper_by_row_, rows, upper_by_column_);
  for (MarkedVector* vector : {&first_, &second_, &by_position_}) vector->reset(rows);
  column_.resize(rows);
  row_.resize(rows);
  undo_changes();
}

void BasisFactors::undo_changes() {
  changes_.clear();
  change_entries_.clear();
  links_.clear();
  latest_entry_.assign(reciprocals_.size(), -1);
  work_on_changes_ = 0;
}

void BasisFactors::apply_changes() {
  work_on_changes_ += changes_.size();
  for (int k = 0; k < changes(); ++k) {
    const auto [position, reciprocal, is_row] = changes_[k];
    const double before = by_position_[position];
    if (is_row) {
      double sum = 0;
      for (const Entry& entry : change_entries_[k]) sum += entry.value * by_position_[entry.index];
      by_position_.add(position, -sum);
    } else if (std::abs(before) > kRoundingNoise) {
      by_position_.add(position, -before);
      by_position_.add(position, before * reciprocal);
      for (const Entry& entry : change_entries_[k])
        by_position_.add(entry.index, -entry.value * (before * reciprocal));
    } else {
      continue;
    }
    work_on_changes_ += change_entries_[k].size();
  }
}

std::span<const Entry> BasisFactors::solve() {
  first_.drain<true>([&](int step, double value) {
    second_.add(step, value);
    for (const Entry& entry : lower_by_column_[step]) first_.add(entry.index, -entry.value * value);
  });
  second_.drain<false>([&](int step, double value) {
    value *= reciprocals_[step];
    by_position_.add(position_of_step_[step], value);
    for (const Entry& entry : upper_by_column_[step])
      second_.add(entry.index, -entry.value * value);
  });
  apply_changes();
  Entry* next = column_.data();
  by_position_.drain<true>([&](int position, double value) { *next++ = {position, value}; });
  return solved_ = {column_.data(), next};
}

// Each change of a column needs its product with the vector. Few entries of that are not zero, so
// each hands its part to the earlier changes that it is in.
void BasisFactors::add_before_change(int position, double value, int change) {
  by_position_.add(position, value);
  for (int k = latest_entry_[position]; k >= 0; k = links_[k].earlier_entry) {
    if (links_[k].change < change)
      change_sums_[links_[k].change] += change_entries_.entries[k].value * value;
    ++work_on_changes_;
  }
}

std::span<const Entry> BasisFactors::solve_transposed(std::span<const Entry> by_position) {
  change_sums_.resize(changes_.size());
  work_on_changes_ += changes_.size();
  for (const auto [position, value] : by_position) add_before_change(position, value, changes());
  for (int k = changes() - 1; k >= 0; --k) {
    const auto [position, reciprocal, is_row] = changes_[k];
    const double before = by_position_[position];
    const double sum = std::exchange(change_sums_[k], 0);
    if (std::abs(before) + std::abs(sum) <= kRoundingNoise) continue;
    if (!is_row) {
      add_before_change(position, (before - sum) * reciprocal - before, k);
      continue;
    }
    for (const Entry& entry : change_entries_[k])
      add_before_change(entry.index, -entry.value * before, k);
  }
  by_position_.drain<true>(
      [&](int position, double value) { first_.add(step_of_position_[position], value); });
  first_.drain<true>([&](int step, double value) {
    value *= reciprocals_[step];
    second_.add(step, value);
    for (const Entry& entry : upper_by_row_[step]) first_.add(entry.index, -entry.value * value);
  });
  Entry* next = row_.data();
  second_.drain<false>([&](int step, double value) {
    *next++ = {row_of_step_[step], value};
    for (const Entry& entry : lower_by_row_[step]) second_.add(entry.index, -entry.value * value);
  });
  return {row_.data(), next};
}

void BasisFactors::replace_column(int position) {
  Change change{position};
  int next = base::count(change_entries_.entries);
  change_entries_.entries.resize(next + solved_.size() - 1);
  links_.resize(change_entries_.entries.size());
  for (const Entry& entry : solved_) {
    if (entry.index == position) {
      change.reciprocal = 1 / entry.value;
      continue;
    }
    change_entries_.entries[next] = entry;
    links_[next] = {changes(), latest_entry_[entry.index]};
    latest_entry_[entry.index] = next++;
  }
  change_entries_.end_line();
  changes_.push_back(change);
}

void BasisFactors::add_to_basis_row(int position, std::span<const Entry> gains) {
  change_entries_.add_line(gains);
  changes_.push_back({position, 1, /*is_row=*/true});
}

bool BasisFactors::is_worn() const {
  constexpr std::size_t kWorkPerEntryOfFactors = 40;
  const std::size_t size =
      reciprocals_.size() + lower_by_column_.entries.size() + upper_by_row_.entries.size();
  return work_on_changes_ > kWorkPerEntryOfFactors * size;
}

}  // namespace drsddp::lp
