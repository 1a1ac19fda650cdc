// How the kernel inverts a basis. A network's basis is nearly triangular, so most columns of the
// inverse follow from one or two earlier ones.
#include <algorithm>
#include <cmath>

#include "drsddp/base/count.hpp"
#include "drsddp/lp/kernel_inline.hpp"

namespace drsddp::lp {
namespace {

constexpr double kLeastTrianglePivot = 1e-3;
constexpr double kLeastStartPivot = 1e-9;
constexpr double kWrongSignTolerance = 1e-10;

}  // namespace

void Kernel::allocate() {
  const int states = cuts_->states();
  size_ = padded(program_->rows + states + 2);
  first_activity_ = padded(program_->columns);
  const int variables = first_activity_ + size_;
  inverse_.resize(size_);
  for (AlignedVector* vector :
       {&lower_, &upper_, &reduced_cost_, &value_, &freedom_, &row_values_}) {
    vector->assign(variables, 0.0);
  }
  for (AlignedVector* vector :
       {&basic_value_, &basic_lower_, &basic_upper_, &edge_weight_, &direction_, &products_}) {
    vector->resize(size_);
  }
  std::ranges::copy(program_->lower, lower_.begin());
  std::ranges::copy(program_->upper, upper_.begin());
  std::copy_n(program_->row_lower.begin(), program_->rows, lower_.begin() + first_activity_);
  std::copy_n(program_->row_upper.begin(), program_->rows, upper_.begin() + first_activity_);
  position_.assign(variables, -1);
  state_index_.assign(first_activity_, -1);
  for (int k = 0; k < states; ++k) state_index_[program_->state_columns[k]] = k;
  state_index_[program_->future_column()] = states;
  basic_.resize(size_);
  slot_cut_.resize(slots());
  slot_entries_.resize(slots() * (states + 1));
  pivot_row_.resize(variables + 1);
  candidates_.resize(variables + 1);
  touched_.resize(program_->by_row.entries.size() + slot_entries_.size() + size_);
}

// Gives `row` to a column whose other rows are all resolved, or to its own activity.
void Kernel::resolve_row(int row, int variable) {
  double* column = inverse_.column(row);
  std::fill_n(column, size_, 0.0);
  const std::span<const Entry> entries = column_entries(variable);
  const double reciprocal = 1 / std::ranges::find(entries, row, &Entry::index)->value;
  for (const Entry& entry : entries) {
    if (entry.index == row) continue;
    add_multiple(column, -entry.value * reciprocal, inverse_.column(entry.index), size_);
  }
  column[row] = reciprocal;
  make_basic(variable, row);
  resolved_[row] = 1;
  if (row >= program_->rows) return;
  for (const Entry& entry : program_->by_row[row]) {
    if (--open_rows_[entry.index] == 1) ready_.push_back(entry.index);
  }
}

// Where the triangle stops, a row's activity stands in for the column that belongs there.
void Kernel::invert_triangle() {
  int stand_in = program_->rows - 1;
  while (true) {
    while (!ready_.empty()) {
      const int column = ready_.back();
      ready_.pop_back();
      if (open_rows_[column] != 1) continue;
      for (const Entry& entry : program_->by_column[column]) {
        if (resolved_[entry.index] == 0 && std::abs(entry.value) >= kLeastTrianglePivot) {
          resolve_row(entry.index, column);
        }
      }
    }
    while (stand_in >= 0 && resolved_[stand_in] != 0) --stand_in;
    if (stand_in < 0) return;
    resolve_row(stand_in, activity_of(stand_in));
  }
}

// The columns left over replace the stand-ins. One that finds no pivot stays out of the basis.
void Kernel::pivot_in_the_rest() {
  std::vector<int>& stand_ins = ready_;
  for (int i = 0; i < size_; ++i) {
    if (basic_[i] == activity_of(i) && resolved_[i] == 1) stand_ins.push_back(i);
  }
  for (const int column : wanted_) {
    if (position_[column] >= 0 || stand_ins.empty()) continue;
    std::ranges::fill(direction_, 0.0);
    inverse_.add_solution(column_entries(column), 1, direction_.data());
    const auto best = std::ranges::max_element(
        stand_ins, {}, [this](int position) { return std::abs(direction_[position]); });
    const int position = *best;
    if (std::abs(direction_[position]) < kLeastStartPivot) continue;
    stand_ins.erase(best);
    inverse_.select_row(position);
    inverse_.pivot(direction_.data(), products_.data());
    make_nonbasic(basic_[position], false);
    make_basic(column, position);
  }
}

// Every variable is boxed, so moving each to the bound that its reduced cost favours makes the
// basis dual feasible.
void Kernel::compute_duals() {
  double* basic_cost = direction_.data();
  for (int i = 0; i < size_; ++i) {
    basic_cost[i] = basic_[i] < first_activity_ ? program_->cost[basic_[i]] : 0;
  }
  std::ranges::copy(program_->cost, reduced_cost_.begin());
  std::ranges::fill(edge_weight_, 0.0);
  double* weights = edge_weight_.data();
  const int size = size_;
  for (int row = 0; row < size; ++row) {
    const double* column = inverse_.column(row);
    for (int i = 0; i < size; i += kLanes)
      lanes(weights + i) += lanes(column + i) * lanes(column + i);
    const double dual = position_[activity_of(row)] >= 0 ? 0 : dot(basic_cost, column, size);
    reduced_cost_[activity_of(row)] = dual;
    for (const Entry& entry : row_entries(row)) reduced_cost_[entry.index] -= dual * entry.value;
  }
  for (int variable = 0; variable < activity_of(program_->rows); ++variable) {
    if (reduced_cost_[variable] * freedom_[variable] < -kWrongSignTolerance &&
        variable != program_->future_column()) {
      make_nonbasic(variable, freedom_[variable] > 0);
    }
  }
}

DRSDDP_FOR_EACH_CPU void Kernel::start(const ScaledProgram& program, const CutPool& cuts,
                                       const Basis& basis) {
  constexpr int kNeverReady = 1 << 30;
  program_ = &program;
  cuts_ = &cuts;
  allocate();
  values_known_ = false;
  const int binding = std::min(base::count(basis.binding_cuts), slots() - 1);
  for (int slot = 0; slot < slots(); ++slot) {
    write_slot(slot, slot < binding ? basis.binding_cuts[slot] : -1);
  }
  next_slot_ = binding;

  wanted_.clear();
  ready_.clear();
  open_rows_.assign(program.columns, kNeverReady);
  resolved_.assign(size_, 0);
  for (int j = 0; j < program.columns; ++j) {
    make_nonbasic(j, basis.positions[j] == Position::at_upper);
    if (basis.positions[j] != Position::basic) continue;
    wanted_.push_back(j);
    open_rows_[j] = base::count(program.by_column[j]);
    if (open_rows_[j] == 1) ready_.push_back(j);
  }
  for (int row = size_ - 1; row >= 0; --row) {
    const bool is_slot = row >= program.rows;
    const Position position = !is_slot ? basis.positions[program.columns + row]
                              : row - program.rows < binding ? Position::at_lower
                                                             : Position::basic;
    make_nonbasic(activity_of(row), position == Position::at_upper);
    if (is_slot || position == Position::basic) resolve_row(row, activity_of(row));
    if (position == Position::basic) resolved_[row] = 2;
  }
  invert_triangle();
  pivot_in_the_rest();
  compute_duals();
}

}  // namespace drsddp::lp
