// How the kernel inverts a basis. A network's basis is nearly triangular, so most columns of the
// inverse follow from one or two earlier ones.
#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "lp/kernel_inline.hpp"

namespace drsddp::lp {
namespace {

constexpr double kLeastTrianglePivot = 1e-3;
constexpr double kLeastStartPivot = 1e-9;
// A price on the wrong side of a piece's cost is let be while it costs less than this.
constexpr double kWrongSideCost = 1e-8;
// The future cost and the cuts have endless pieces, and no price is exact.
constexpr double kWidestPiece = 1e4;

}  // namespace

void Kernel::allocate() {
  const int states = cuts_->states();
  rows_ = base::count(bundles_->kept_rows);
  size_ = padded(rows_ + states + 2);
  const int variables = variable_of_row(size_);
  inverse_.resize(size_);
  for (AlignedVector* vector : {&price_, &cost_above_, &cost_below_}) vector->resize(variables);
  for (AlignedVector* vector :
       {&basic_value_, &basic_lower_, &basic_upper_, &edge_weight_, &direction_, &products_}) {
    vector->resize(size_);
  }
  pivot_row_.assign(variables, 0.0);
  position_.resize(variables);
  basic_.resize(size_);
  resting_piece_.resize(size_);
  slot_cut_.resize(slots());
  slot_entries_.resize(slots() * (states + 1));
  column_scratch_.resize(size_ + 1);
  pieces_.resize(slot_piece(slots()));
  std::ranges::copy(bundles_->pieces, pieces_.begin());
  values_known_ = false;
  lost_ = false;
}

void Kernel::tilt_state_costs(double tilt) {
  for (int k = 0; k < base::count(program_->state_preference); ++k) {
    const int piece = bundles_->first_piece[k];
    if (pieces_[piece].cost == Bundles::kWall) continue;
    pieces_[piece].cost = bundles_->pieces[piece].cost - tilt * program_->state_preference[k];
  }
}

// Rests every variable at a breakpoint, and notes in wanted_piece_ those that should be basic.
void Kernel::read_positions(const Basis& basis, int binding_cuts) {
  piece_ = bundles_->first_piece;
  piece_.resize(variable_of_row(size_));
  wanted_piece_.assign(piece_.size(), -1);
  column_values_ = bundles_->empty_values;
  for (int column = 0; column < base::count(basis.positions); ++column) {
    const int piece = bundles_->piece_of_column[column];
    const int variable = bundles_->variable_of_column[column];
    const Position position = basis.positions[column];
    if (variable < 0) continue;
    if (position == Position::basic) {
      wanted_piece_[variable] = piece >= 0 ? piece : bundles_->first_piece[variable];
    } else if (piece >= 0 && position == bundles_->sources[piece].when_full) {
      ++piece_[variable];
    }
  }
  for (const Bundles::FoldedRow& folded : bundles_->folded_rows) {
    if (basis.positions[folded.slack.column] == Position::basic) continue;
    wanted_piece_[folded.variable] = -1;
  }
  for (int variable = 0; variable < variable_of_row(rows_); ++variable) {
    const int first = bundles_->first_piece[variable];
    int& wanted = wanted_piece_[variable];
    if (wanted >= 0) piece_[variable] = wanted;
    if (wanted >= 0 && pieces_[wanted].cost == Bundles::kWall) {
      wanted = variable >= variable_of_row(0) ? first - 1 : -1;
    }
    rest_below(variable, piece_[variable]);
    for (int piece = first; piece < piece_[variable]; ++piece) {
      column_values_[bundles_->sources[piece].column] = bundles_->sources[piece].full_value;
    }
  }
  for (int slot = 0; slot < slots(); ++slot) {
    const int variable = variable_of_row(rows_ + slot);
    write_slot(slot, slot < binding_cuts ? basis.binding_cuts[slot] : -1);
    rest_below(variable, slot_piece(slot) + 1);
    if (slot >= binding_cuts) wanted_piece_[variable] = slot_piece(slot);
  }
  next_slot_ = binding_cuts;
}

// Gives `row` to a variable whose other rows are all resolved.
template <int kWidth>
void Kernel::resolve_row(int row, int variable) {
  double* column = inverse_.column(row);
  std::fill_n(column, size_, 0.0);
  const std::span<const Entry> entries = column_entries(variable);
  double pivot = 0;
  for (const Entry& entry : entries) pivot += entry.index == row ? entry.value : 0;
  for (const Entry& entry : entries) {
    if (entry.index != row)
      add_multiple<kWidth>(column, -entry.value / pivot, inverse_.column(entry.index), size_);
  }
  column[row] = 1 / pivot;

  int piece = wanted_piece_[variable];
  if (piece < 0) {
    stand_ins_.push_back(row);
    resting_piece_[row] = piece_[variable];
    piece = piece_[variable] - (cost_above_[variable] == Bundles::kWall ? 1 : 0);
  }
  make_basic(variable, piece, row);
  resolved_[row] = 1;
  if (row >= rows_) return;
  for (const Entry& entry : bundles_->by_row[row]) {
    ready_[ready_count_] = entry.index;
    ready_count_ += --open_rows_[entry.index] == 1 ? 1 : 0;
  }
}

// Where the triangle stops, a row's own variable stands in for the one that belongs there.
template <int kWidth>
void Kernel::invert_triangle() {
  constexpr int kNeverReady = 1 << 30;
  wanted_.clear();
  stand_ins_.clear();
  resolved_.assign(size_, 0);
  open_rows_.assign(variable_of_row(0), kNeverReady);
  ready_.resize(variable_of_row(0) + 1);
  ready_count_ = 0;
  for (int variable = 0; variable < variable_of_row(0); ++variable) {
    if (wanted_piece_[variable] < 0) continue;
    wanted_.push_back(variable);
    open_rows_[variable] = base::count(bundles_->by_variable[variable]);
    if (open_rows_[variable] == 1) ready_[ready_count_++] = variable;
  }
  for (int row = size_ - 1; row >= 0; --row) {
    if (row >= rows_ || wanted_piece_[variable_of_row(row)] >= 0)
      resolve_row<kWidth>(row, variable_of_row(row));
  }
  for (int stand_in = rows_ - 1; stand_in >= 0; --stand_in) {
    while (ready_count_ > 0) {
      const int variable = ready_[--ready_count_];
      if (open_rows_[variable] != 1) continue;
      const Entry* open = nullptr;
      for (const Entry& entry : bundles_->by_variable[variable])
        open = resolved_[entry.index] == 0 ? &entry : open;
      if (std::abs(open->value) >= kLeastTrianglePivot) resolve_row<kWidth>(open->index, variable);
    }
    if (resolved_[stand_in] == 0) resolve_row<kWidth>(stand_in, variable_of_row(stand_in));
  }
}

// The variables left over replace the stand-ins. One that finds no pivot stays out of the basis.
template <int kWidth>
void Kernel::pivot_in_the_rest() {
  for (const int variable : wanted_) {
    if (position_[variable] >= 0 || stand_ins_.empty()) continue;
    compute_direction<kWidth>(variable);
    const auto best = std::ranges::max_element(
        stand_ins_, {}, [this](int position) { return std::abs(direction_[position]); });
    const int position = *best;
    if (std::abs(direction_[position]) < kLeastStartPivot) continue;
    stand_ins_.erase(best);
    inverse_.select_row(position);
    inverse_.pivot<kWidth>(direction_.data(), products_.data());
    rest_below(basic_[position], resting_piece_[position]);
    make_basic(variable, wanted_piece_[variable], position);
  }
}

template <int kWidth>
void Kernel::compute_prices() {
  double* basic_cost = direction_.data();
  const int size = size_;
  for (int i = 0; i < size; ++i) {
    const double cost = pieces_[piece_[basic_[i]]].cost;
    basic_cost[i] = cost == -Bundles::kWall ? 0 : cost;
  }
  double* weights = edge_weight_.data();
  double* duals = price_.data() + variable_of_row(0);
  std::fill_n(weights, size, 0.0);
  for (int row = 0; row < size; ++row) {
    const double* column = inverse_.column(row);
    duals[row] = sum_in_lanes<kWidth>(size, [=](auto& sum, int i) {
      using R = Register<kWidth>;
      const typename R::Vector entries = R::at(column + i);
      R::at(weights + i) += entries * entries;
      sum += R::at(basic_cost + i) * entries;
    });
  }
  for (int variable = 0; variable < variable_of_row(0); ++variable) {
    double price = 0;
    for (const Entry& entry : column_entries(variable)) price += entry.value * duals[entry.index];
    price_[variable] = price;
  }
}

// Moves each variable to the breakpoint that its price favours, which makes the basis dual
// feasible. False if that is beyond reach, as for a cut that is priced below zero.
bool Kernel::rest_where_priced() {
  const auto matters = [this](double wrong_by, int piece) {
    return wrong_by > 0 &&
           wrong_by * std::min(kWidestPiece, pieces_[piece + 1].start - pieces_[piece].start) >
               kWrongSideCost;
  };
  for (int variable = 0; variable < variable_of_row(size_); ++variable) {
    while (matters(price_[variable] - cost_above_[variable], piece_[variable])) {
      if (variable == cuts_->states()) return false;
      cross(variable, piece_[variable], true);
    }
    while (matters(cost_below_[variable] - price_[variable], piece_[variable] - 1)) {
      if (variable >= variable_of_row(rows_)) return false;
      cross(variable, piece_[variable] - 1, false);
    }
  }
  return true;
}

[[gnu::noinline]] bool Kernel::restore_prices() {
  vectorised([this]<int kWidth>() { compute_prices<kWidth>(); });
  const bool dual_feasible = rest_where_priced();
  refine_values();
  return dual_feasible;
}

bool Kernel::set_tilt(double tilt) {
  if (lost_) return false;
  tilt_state_costs(tilt);
  for (int k = 0; k < cuts_->states(); ++k) {
    if (position_[k] < 0) rest_below(k, piece_[k]);
  }
  return restore_prices();
}

void Kernel::start(const ScaledProgram& program, const CutPool& cuts, const Basis& basis,
                   double tilt) {
  program_ = &program;
  bundles_ = &program.bundles;
  cuts_ = &cuts;
  allocate();
  tilt_state_costs(tilt);
  // With no cut binding, every basis can be made dual feasible.
  for (const int binding_cuts : {std::min(base::count(basis.binding_cuts), slots() - 1), 0}) {
    read_positions(basis, binding_cuts);
    vectorised([this]<int kWidth>() {
      invert_triangle<kWidth>();
      pivot_in_the_rest<kWidth>();
      compute_prices<kWidth>();
    });
    if (rest_where_priced()) return;
  }
}

}  // namespace drsddp::lp
