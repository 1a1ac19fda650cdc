#include "lp/sparse_inverse.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace drsddp::lp {
namespace {

// A sum whose terms cancel but for rounding is zero, or the inverse would fill with noise.
double clean_sum(double a, double b) {
  constexpr double kCancelled = 1e-13;
  const double sum = a + b;
  const bool kept = std::abs(sum) > kCancelled * std::abs(b);
  // A mask, since no branch predictor can tell.
  return std::bit_cast<double>(std::bit_cast<std::int64_t>(sum) & -static_cast<std::int64_t>(kept));
}

}  // namespace

void SparseInverse::reset(int rows, int columns) {
  if (std::ssize(columns_) < columns) columns_.resize(columns);
  for (List& list : columns_) list.clear();
  words_ = (columns + 63) / 64;
  row_patterns_.assign(rows * words_, 0);
  scattered_.resize(rows);
}

void SparseInverse::set_column(int k, std::span<const Entry> entries) {
  for (const Entry& entry : column(k)) word(entry.index, k) &= ~bit(k);
  Entry* next = columns_[k].with_room_for(entries.size());
  for (const Entry& entry : entries) {
    word(entry.index, k) |= bit(k);
    *next++ = entry;
  }
  columns_[k].end_at(next);
}

std::span<Entry> SparseInverse::solve(std::span<const Entry> sparse) {
  std::size_t terms = 0;
  for (const Entry& entry : sparse) terms += column(entry.index).size();
  Entry* const first = solution_.with_room_for(terms + 1);
  Entry* next = first;
  double* sums = scattered_.data();
  for (const auto [k, factor] : sparse) {
    for (const auto [index, value] : column(k)) {
      sums[index] = clean_sum(sums[index], factor * value);
      next++->index = index;
    }
  }
  next = first;
  for (const Entry& term : std::span(first, terms)) {
    const double sum = std::exchange(sums[term.index], 0);
    *next = {term.index, sum};
    next += static_cast<int>(std::abs(sum) > 0);
  }
  solution_.end_at(next);
  return solution_.entries();
}

void SparseInverse::extend_triangle(int row, std::span<const Entry> sparse) {
  const double reciprocal = 1 / std::ranges::find(sparse, row, &Entry::index)->value;
  const std::span<Entry> others = solve(sparse);
  for (Entry& entry : others) entry.value *= -reciprocal;
  // There is always room for one more.
  others.data()[others.size()] = {row, reciprocal};
  set_column(row, {others.data(), others.size() + 1});
}

std::span<const Entry> SparseInverse::select_row(int position) {
  position_ = position;
  Entry* next = row_.with_room_for(columns_.size());
  const std::uint64_t* pattern = &word(position, 0);
  for (std::size_t w = 0; w < words_; ++w) {
    for (std::uint64_t bits = pattern[w]; bits != 0; bits &= bits - 1) {
      const int k = static_cast<int>(64 * w) + std::countr_zero(bits);
      const Entry* entry = column(k).data();
      while (entry->index != position) ++entry;
      *next++ = {k, entry->value};
    }
  }
  row_.end_at(next);
  return row_.entries();
}

// Subtracts a multiple of the solution from a column, whose entry at the selected position becomes
// that multiple.
void SparseInverse::subtract_solution(int k, double factor) {
  const std::span<const Entry> solution = solution_.entries();
  List& list = columns_[k];
  Entry* next = list.with_room_for(list.entries().size() + solution.size());
  double* terms = scattered_.data();
  for (const auto [index, value] : solution) terms[index] = -factor * value;
  std::uint64_t* patterns = &word(0, k);
  const std::size_t words = words_;
  const std::uint64_t own_bit = bit(k);
  const int selected = position_;
  for (const auto [index, old] : list.entries()) {
    const double sum = clean_sum(old, std::exchange(terms[index], 0));
    *next = {index, index == selected ? factor : sum};
    const bool kept = std::abs(next->value) > 0;
    patterns[index * words] ^= own_bit * static_cast<int>(!kept);
    next += static_cast<int>(kept);
  }
  // The terms that are left have no entry to go to.
  for (const Entry& entry : solution) {
    *next = {entry.index, std::exchange(terms[entry.index], 0)};
    const bool added = std::abs(next->value) > 0;
    patterns[entry.index * words] |= own_bit * static_cast<int>(added);
    next += static_cast<int>(added);
  }
  list.end_at(next);
}

void SparseInverse::pivot() {
  const double reciprocal =
      1 / std::ranges::find(solution_.entries(), position_, &Entry::index)->value;
  for (const auto [k, value] : row_.entries()) subtract_solution(k, value * reciprocal);
}

void SparseInverse::pivot_on_column(int k) {
  solution_.end_at(std::ranges::copy(column(k), solution_.with_room_for(column(k).size())).out);
  pivot();
}

}  // namespace drsddp::lp
