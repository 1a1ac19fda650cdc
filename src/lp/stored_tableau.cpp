#include "lp/stored_tableau.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace drsddp::lp {
namespace {

/// Covers some registers in strips short enough to stay out of memory.
template <typename Strip>
void in_strips(int registers, const Strip& strip) {
  int first = 0;
  for (; first + 4 <= registers; first += 4) strip.template operator()<4>(first);
  if (registers - first == 3) strip.template operator()<3>(first);
  if (registers - first == 2) strip.template operator()<2>(first);
  if (registers - first == 1) strip.template operator()<1>(first);
}

}  // namespace

std::span<const Entry> StoredTableau::short_entries(int variable) const {
  if (variable >= rows_->own_variable(keys_)) return {};
  return bundles_->in_short_rows[variable];
}

// Subtracts multiples of the short rows from kWidth interleaved equations, to rid them of the keys.
template <int kWidth>
void StoredTableau::eliminate_keys(double* by_place) {
  using R = Register<kWidth>;
  const double* on_keys = by_place + width_ * kWidth;
  double* multiples = by_row_.data();
  const int keys = keys_;
  for (int row = 0; row < keys; ++row) {
    typename R::Vector sum = {};
    for (const Entry& entry : inverse_.column(row))
      sum += entry.value * R::at(on_keys + entry.index * kWidth);
    R::at(multiples + row * kWidth) = sum;
  }
  const int* place = place_.data();
  const int* own_place = place + rows_->own_variable(0);
  for (int row = 0; row < keys; ++row) {
    // A row with its own variable as a key at no cost, as a slack one has, is not needed.
    if (kWidth == 1 && multiples[row] == 0) continue;
    const typename R::Vector multiple = R::at(multiples + row * kWidth);
    R::at(by_place + own_place[row] * kWidth) -= multiple;
    for (const Entry& entry : bundles_->by_row[row])
      R::at(by_place + place[entry.index] * kWidth) -= entry.value * multiple;
  }
}

// Subtracts from a row these multiples of the stored ones.
void StoredTableau::eliminate(std::span<const Entry> linked, double* row) {
  if (linked.empty()) return;
  vectorised([=, this]<int kWidth>() {
    using R = Register<kWidth>;
    in_strips(width_ / kWidth, [&]<int kRegisters>(int first) {
      typename R::Vector sum[kRegisters] = {};
      for (const auto [position, factor] : linked) {
        const double* source = stored_row(position) + first * kWidth;
#pragma GCC unroll 4
        for (int v = 0; v < kRegisters; ++v) sum[v] += factor * R::at(source + v * kWidth);
      }
#pragma GCC unroll 4
      for (int v = 0; v < kRegisters; ++v) R::at(row + (first + v) * kWidth) -= sum[v];
    });
  });
}

// Restates an equation in the nonbasic variables alone.
void StoredTableau::eliminate_basic(double* by_place) {
  eliminate_keys<1>(by_place);
  Entry* next = linked_.data();
  for (int position = keys_; position < rows_->size(); ++position) {
    *next = {position, by_place[width_ + position]};
    next += next->value != 0 ? 1 : 0;
  }
  eliminate({linked_.data(), next}, by_place);
}

void StoredTableau::load_row(int row) {
  const int own = rows_->own_variable(row);
  if (position_[own] < 0) set_basic(own, row);
  double* equation = by_place_.data();
  std::fill_n(equation, places(), 0.0);
  rows_->for_each_entry(row,
                        [&](int variable, double value) { equation[place_[variable]] = value; });
  eliminate_basic(equation);
  std::copy_n(equation, width_, stored_row(position_[own]));
}

void StoredTableau::store_linking_rows() {
  vectorised([this]<int kWidth>() {
    double* equations = by_place_.data();
    for (int first = keys_; first < rows_->size(); first += kWidth) {
      const int count = std::min(kWidth, rows_->size() - first);
      std::fill_n(equations, places() * kWidth, 0.0);
      for (int lane = 0; lane < count; ++lane) {
        rows_->for_each_entry(first + lane, [&](int variable, double value) {
          equations[place_[variable] * kWidth + lane] = value;
        });
      }
      eliminate_keys<kWidth>(equations);
      for (int lane = 0; lane < count; ++lane) {
        double* row = stored_row(first + lane);
        for (int column = 0; column < width_; ++column)
          row[column] = equations[column * kWidth + lane];
      }
    }
  });
}

void StoredTableau::compute_pivot_row() {
  if (pivot_position_ < keys_) return compute_key_row(pivot_position_);
  pivot_row_.list_all();
  std::copy_n(stored_row(pivot_position_), width_, pivot_row_.data());
}

void StoredTableau::compute_key_row(int key) {
  const std::span<const Entry> selected = inverse_.select_row(key);
  const int* place = place_.data();
  const int* own_place = place + rows_->own_variable(0);
  auto next = selected.begin();
  for (; next != selected.end() && next->index < keys_; ++next) {
    const auto [row, factor] = *next;
    pivot_row_.add(own_place[row], factor);
    for (const Entry& entry : bundles_->by_row[row])
      pivot_row_.add(place[entry.index], factor * entry.value);
  }
  pivot_linkage_ = {next, selected.end()};
  if (pivot_linkage_.empty()) return;
  pivot_row_.list_all();
  eliminate(pivot_linkage_, pivot_row_.data());
}

// Scales the pivot row to be that of the column's variable, and rids the stored rows of it.
void StoredTableau::update_stored_rows(int column) {
  Entry* next = linked_.data();
  double* entry = stored_.data() + column;
  for (int position = keys_, size = rows_->size(); position < size; ++position, entry += stride_) {
    const double value = std::exchange(*entry, 0);
    *next = {position - keys_, value};
    next += static_cast<int>(std::abs(value) > kRoundingNoise) & (position != pivot_position_);
  }
  const std::span<const Entry> changed(linked_.data(), next);
  const double reciprocal = 1 / std::exchange(pivot_row_.data()[column], 0);
  vectorised([=, row = pivot_row_.data(), blocks = pivot_row_.blocks(), stored = stored_.data(),
              stride = stride_]<int kWidth>() {
    using R = Register<kWidth>;
    constexpr int kPerBlock = kLanes / kWidth;
    in_strips(static_cast<int>(blocks.size()) * kPerBlock, [&]<int kRegisters>(unsigned first) {
      typename R::Vector scaled[kRegisters];
      int offset[kRegisters];
#pragma GCC unroll 4
      for (unsigned v = 0; v < kRegisters; ++v) {
        offset[v] = blocks[(first + v) / kPerBlock] + (first + v) % kPerBlock * kWidth;
        scaled[v] = R::at(row + offset[v]) *= reciprocal;
      }
      for (const auto [index, factor] : changed) {
        double* target = stored + index * stride;
#pragma GCC unroll 4
        for (int v = 0; v < kRegisters; ++v) R::at(target + offset[v]) -= factor * scaled[v];
      }
    });
  });
}

// Fills the leaving key's position with the entering variable if that keeps the keys well
// conditioned, and otherwise with another basic one. Returns the position left for the entering.
int StoredTableau::replace_key(int entering) {
  constexpr double kLeastShareOfBest = 0.1;
  const std::span<const Entry> solution = inverse_.solve(short_entries(entering));
  const auto own = std::ranges::find(solution, pivot_position_, &Entry::index);
  const auto best = std::ranges::max_element(pivot_linkage_, {},
                                             [](Entry entry) { return std::abs(entry.value); });
  if (best == pivot_linkage_.end() ||
      (own != solution.end() &&
       std::abs(own->value) >= kLeastShareOfBest * std::abs(best->value))) {
    inverse_.pivot();
    return pivot_position_;
  }
  const int position = best->index;
  inverse_.pivot_on_column(position);
  set_basic(basic_[position], pivot_position_);
  return position;
}

int StoredTableau::update_basis(int column) {
  const int entering = std::exchange(nonbasic_[column], -1);
  int position = pivot_position_;
  if (column != spare_column_) {
    update_stored_rows(column);
    spare_column_ = column;
    if (position < keys_) position = replace_key(entering);
    if (position >= keys_) {
      std::copy_n(pivot_row_.data(), width_, stored_row(position));
      inverse_.set_column(position, inverse_.solve(short_entries(entering)));
    }
  }
  set_basic(entering, position);
  return position;
}

// Adds moves of the basic variables that are not keys, and the keys' moves that balance them.
void StoredTableau::add_to_keys(std::span<const Entry> linked, double* by_position) const {
  for (const auto [position, move] : linked) {
    by_position[position] += move;
    inverse_.add_column(position, -move, by_position);
  }
}

void StoredTableau::ftran(std::span<const Entry> columns, double* by_position) {
  for (const auto [column, factor] : columns) {
    for (const Entry& entry : short_entries(nonbasic_[column]))
      inverse_.add_column(entry.index, factor * entry.value, by_position);
  }
  Entry* next = linked_.data();
  for (int position = keys_, size = rows_->size(); position < size; ++position) {
    const double* row = stored_row(position);
    double sum = 0;
    for (const auto [column, factor] : columns) sum += factor * row[column];
    *next = {position, sum};
    next += sum != 0 ? 1 : 0;
  }
  add_to_keys({linked_.data(), next}, by_position);
}

void StoredTableau::absorb(double* residuals, double* values) {
  double* moves = by_row_.data();
  std::fill_n(moves, keys_, 0.0);
  for (int row = 0; row < keys_; ++row) {
    if (residuals[row] != 0) inverse_.add_column(row, -residuals[row], moves);
  }
  std::ranges::fill(by_variable_, 0.0);
  for (int key = 0; key < keys_; ++key) {
    by_variable_[basic_[key]] = moves[key];
    values[key] += moves[key];
  }
  // What is left in a linking row acts as a move of its own variable would.
  rows_->add_activities(keys_, by_variable_, residuals);
  moved_.clear();
  for (int row = keys_; row < rows_->size(); ++row) {
    const int own = rows_->own_variable(row);
    if (position_[own] >= 0) {
      values[position_[own]] -= residuals[row];
    } else {
      moved_.push_back({place_[own], -residuals[row]});
    }
  }
  ftran(moved_, values);
}

void StoredTableau::price(const double* basic_costs, double* prices) {
  double* equation = by_place_.data();
  std::fill_n(equation, places(), 0.0);
  for (int i = 0; i < rows_->size(); ++i) equation[width_ + i] = -basic_costs[i];
  eliminate_basic(equation);
  std::copy_n(equation, width_, prices);
}

void StoredTableau::complete_duals(const double* basic_costs, double* duals) {
  std::ranges::fill(by_variable_, 0.0);
  rows_->add_prices(keys_, duals, by_variable_);
  double* unpriced = by_row_.data();
  for (int key = 0; key < keys_; ++key)
    unpriced[key] = basic_costs[key] - by_variable_[basic_[key]];
  for (int row = 0; row < keys_; ++row) {
    double sum = 0;
    for (const Entry& entry : inverse_.column(row)) sum += entry.value * unpriced[entry.index];
    duals[row] = sum;
  }
}

}  // namespace drsddp::lp
