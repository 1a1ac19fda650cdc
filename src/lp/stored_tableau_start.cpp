// How a stored tableau is built. A network's basis is nearly triangular, so most columns of the
// keys' inverse follow from one or two earlier ones.
#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/stored_tableau.hpp"

namespace drsddp::lp {
namespace {

constexpr double kSafeStartPivot = 1e-3;
constexpr double kLeastStartPivot = 1e-9;

}  // namespace

// A variable becomes a row's key once its other rows have theirs. Where that stops, a row's own
// variable stands in.
void StoredTableau::invert_triangle(const std::vector<char>& wanted) {
  constexpr int kNeverReady = 1 << 30;
  const int shared = rows_->own_variable(0);
  unresolved_rows_.resize(shared);
  ready_.resize(shared + 1);
  int ready = 0;
  for (int variable = 0; variable < shared; ++variable) {
    const int rows = static_cast<int>(short_entries(variable).size());
    unresolved_rows_[variable] = wanted[variable] != 0 ? rows : kNeverReady;
    ready_[ready] = variable;
    ready += unresolved_rows_[variable] == 1 ? 1 : 0;
  }
  const auto resolve = [&](int row, int variable) {
    inverse_.extend_triangle(row, short_entries(variable));
    basic_[row] = variable;
    position_[variable] = row;
    for (const Entry& entry : bundles_->by_row[row]) {
      ready_[ready] = entry.index;
      ready += --unresolved_rows_[entry.index] == 1 ? 1 : 0;
    }
  };
  for (int row = 0; row < keys_; ++row) {
    if (wanted[rows_->own_variable(row)] != 0) resolve(row, rows_->own_variable(row));
  }
  for (int stand_in = keys_ - 1; stand_in >= 0; --stand_in) {
    while (ready > 0) {
      const int variable = ready_[--ready];
      if (unresolved_rows_[variable] != 1) continue;
      const Entry* open = nullptr;
      for (const Entry& entry : short_entries(variable))
        open = basic_[entry.index] < 0 ? &entry : open;
      if (std::abs(open->value) >= kSafeStartPivot) resolve(open->index, variable);
    }
    if (basic_[stand_in] < 0) resolve(stand_in, rows_->own_variable(stand_in));
  }
}

void StoredTableau::replace_stand_ins(const std::vector<char>& wanted, double least_pivot) {
  const auto stands_in = [&](int variable) { return wanted[variable] == 0; };
  auto stand_ins = std::ranges::count_if(std::span(basic_).first(keys_), stands_in);
  for (int& variable : left_over_) {
    if (stand_ins == 0) break;
    Entry best{-1, least_pivot};
    for (const auto [key, value] : inverse_.solve(short_entries(variable))) {
      if (stands_in(basic_[key]) && std::abs(value) > best.value) best = {key, std::abs(value)};
    }
    if (best.index < 0) continue;
    inverse_.select_row(best.index);
    inverse_.pivot();
    position_[basic_[best.index]] = -1;
    position_[variable] = best.index;
    basic_[best.index] = std::exchange(variable, -1);
    --stand_ins;
  }
  std::erase(left_over_, -1);
}

// A linking row's own variable is basic at first, so it has a column later even if it is fixed.
void StoredTableau::assign_places() {
  assign_columns(rows_->own_variable(keys_));
  // An odd number of cache lines per row spreads a column over all the cache's sets.
  stride_ = (width_ / kLanes | 1) * kLanes;
  for (int key = 0; key < keys_; ++key) set_basic(basic_[key], key);
  for (int row = keys_; row < rows_->size(); ++row) set_basic(rows_->own_variable(row), row);
}

// A variable that finds no pivot stays out of the basis.
void StoredTableau::pivot_in(int variable, const std::vector<char>& wanted) {
  const int column = place_[variable];
  Entry best{-1, kLeastStartPivot};
  for (int position = keys_; position < rows_->size(); ++position) {
    const double size = wanted[basic_[position]] != 0 ? 0 : std::abs(stored_row(position)[column]);
    if (size > best.value) best = {position, size};
  }
  if (best.index < 0) return;
  take_pivot_row(best.index);
  update_basis(column);
}

void StoredTableau::factorise(const KernelRows& rows, const std::vector<char>& wanted) {
  clear_basis(rows);
  keys_ = bundles_->short_rows;
  inverse_.reset(keys_, rows.capacity());
  invert_triangle(wanted);
  left_over_.clear();
  for (int variable = 0; variable < rows.own_variable(0); ++variable) {
    if (wanted[variable] != 0 && position_[variable] < 0) left_over_.push_back(variable);
  }
  replace_stand_ins(wanted, kSafeStartPivot);
  replace_stand_ins(wanted, kLeastStartPivot);

  assign_places();
  stored_.resize((rows.capacity() - keys_) * stride_);
  by_place_.resize(places() * kLanes);
  by_row_.resize(keys_ * kLanes);
  by_variable_.resize(position_.size());
  linked_.resize(rows.capacity() + 1);
  store_linking_rows();
  for (const int variable : left_over_) pivot_in(variable, wanted);
}

}  // namespace drsddp::lp
