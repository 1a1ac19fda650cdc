#include "lp/elimination.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::lp {
namespace {

constexpr double kLeastShareOfColumn = 0.1;
constexpr double kLeastEliminationPivot = 1e-10;
/// A row of one entry changes no other entry, so it needs less care.
constexpr double kLeastSinglePivot = 1e-4;
/// Longer columns are not told apart.
constexpr int kLongestListed = 63;

template <typename List>
void make_empty(std::vector<List>& lists, int size) {
  if (base::count(lists) < size) lists.resize(size);
  for (int i = 0; i < size; ++i) lists[i].clear();
}

}  // namespace

void Elimination::load(const SparseLines& columns, int rows) {
  make_empty(rows_, rows);
  make_empty(rows_of_, columns.size());
  make_empty(columns_of_length_, kLongestListed + 1);
  length_.resize(columns.size());
  is_row_done_.assign(rows, 0);
  slot_of_column_.assign(columns.size(), -1);
  pivots_.clear();
  multiples_.clear();
  least_length_ = 0;
  for (int column = 0; column < columns.size(); ++column) {
    for (const auto [row, value] : columns[column]) set(row, column, value);
    length_[column] = base::count(columns[column]);
    list_column(column);
  }
  single_rows_.clear();
  for (int row = 0; row < rows; ++row) {
    if (rows_[row].size() == 1) single_rows_.push_back(row);
  }
}

void Elimination::list_column(int column) {
  const int length = std::min(length_[column], kLongestListed);
  columns_of_length_[length].push_back(column);
  least_length_ = std::min(least_length_, length);
}

int Elimination::shortest_column() {
  for (; least_length_ <= kLongestListed; ++least_length_) {
    for (std::vector<int>& listed = columns_of_length_[least_length_]; !listed.empty();) {
      const int column = listed.back();
      listed.pop_back();
      if (std::min(length_[column], kLongestListed) == least_length_) return column;
    }
  }
  return -1;
}

void Elimination::take_column(int column) {
  length_[column] = -1;
  taken_.clear();
  for (const int row : rows_of_[column]) {
    if (is_row_done_[row] != 0) continue;
    std::vector<Entry>& entries = rows_[row];
    Entry& entry = *std::ranges::find(entries, column, &Entry::index);
    append(taken_, row, entry.value);
    entry = entries.back();
    entries.pop_back();
  }
}

Entry Elimination::choose_in_column() const {
  double largest = 0;
  for (const Entry& entry : taken_) largest = std::max(largest, std::abs(entry.value));
  const double least = std::max(kLeastShareOfColumn * largest, kLeastEliminationPivot);
  Entry best{-1, 0};
  for (const Entry& entry : taken_) {
    if (std::abs(entry.value) < least) continue;
    if (best.index < 0 || rows_[entry.index].size() < rows_[best.index].size()) best = entry;
  }
  return best;
}

void Elimination::subtract_row(int target, double multiple, std::span<const Entry> source) {
  std::vector<Entry>& entries = rows_[target];
  const int size = base::count(entries);
  for (int slot = 0; slot < size; ++slot) slot_of_column_[entries[slot].index] = slot;
  for (const auto [column, value] : source) {
    if (const int slot = slot_of_column_[column]; slot >= 0) {
      entries[slot].value -= multiple * value;
    } else {
      set(target, column, -multiple * value);
      ++length_[column];
    }
  }
  for (int slot = 0; slot < size; ++slot) slot_of_column_[entries[slot].index] = -1;
}

void Elimination::pivot(int column, Entry chosen) {
  pivots_.push_back({chosen.index, column, chosen.value});
  is_row_done_[chosen.index] = 1;
  const std::span<const Entry> rest = rows_[chosen.index];
  for (const auto [row, value] : taken_) {
    if (row == chosen.index) continue;
    if (value != 0) {
      append(multiples_.entries, row, value / chosen.value);
      if (!rest.empty()) subtract_row(row, value / chosen.value, rest);
    }
    if (rows_[row].size() == 1) single_rows_.push_back(row);
  }
  multiples_.end_line();
  for (const Entry& entry : rest) {
    --length_[entry.index];
    list_column(entry.index);
  }
}

void Elimination::run(const SparseLines& columns, int rows) {
  load(columns, rows);
  while (true) {
    if (least_length_ > 1 && !single_rows_.empty()) {
      const int row = single_rows_.back();
      single_rows_.pop_back();
      if (is_row_done_[row] != 0 || rows_[row].size() != 1) continue;
      const auto [column, value] = rows_[row].front();
      if (std::abs(value) < kLeastSinglePivot) continue;
      take_column(column);
      pivot(column, {row, value});
      continue;
    }
    const int column = shortest_column();
    if (column < 0) return;
    take_column(column);
    if (const Entry chosen = choose_in_column(); chosen.index >= 0) pivot(column, chosen);
  }
}

}  // namespace drsddp::lp
