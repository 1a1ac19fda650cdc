// The kernel's dual simplex iteration.
#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "lp/kernel_inline.hpp"

namespace drsddp::lp {
namespace {

constexpr double kPrimalTolerance = 1e-9;
constexpr double kRelativePrimalTolerance = 1e-14;
constexpr double kDualTolerance = 1e-12;
constexpr double kLeastPivot = 1e-9;
// The pivot is computed twice, by row and by column. If they differ the inverse has decayed.
constexpr double kPivotAgreement = 1e-7;
constexpr double kLeastEdgeWeight = 1e-6;
constexpr int kMostIdleSteps = 20;
constexpr double kNudge = 1e-8;
// Only a wall is this far away.
constexpr double kEndlessStep = 1e100;

}  // namespace

// The position furthest outside its piece per unit of edge length, or -1 at an optimum.
int Kernel::choose_leaving() const {
  const double* value = basic_value_.data();
  const double* lower = basic_lower_.data();
  const double* upper = basic_upper_.data();
  const double* weight = edge_weight_.data();
  const IndexTag tag(size_);
  const std::uint64_t size = size_;
  double best = 0;
#pragma omp simd reduction(max : best)
  for (std::uint64_t i = 0; i < size; ++i) {
    const double below = lower[i] - value[i];
    const double above = value[i] - upper[i];
    const double excess = below > above ? below : above;
    const double tolerance = kPrimalTolerance + kRelativePrimalTolerance * std::abs(value[i]);
    const double tagged = tag.attach(excess * excess / weight[i], i);
    const double score = excess > tolerance ? tagged : 0.0;
    best = score > best ? score : best;
  }
  return best > 0 ? tag.index(best) : -1;
}

void Kernel::compute_pivot_row(int position) {
  double* sums = pivot_row_.data();
  double* own = sums + variable_of_row(0);
  for (const auto [row, factor] : inverse_.select_row(position)) {
    own[row] = factor;
    for (const Entry& entry : row_entries(row)) sums[entry.index] += factor * entry.value;
  }
}

// The variable whose price first reaches the cost of a neighbouring piece as the duals move, or -1.
// The tolerance makes the largest pivot win among near ties, as in Harris's ratio test.
int Kernel::first_to_move(double sign) const {
  const double* row = pivot_row_.data();
  const double* price = price_.data();
  const double* above = cost_above_.data();
  const double* below = cost_below_.data();
  const IndexTag tag(variable_of_row(size_));
  const std::uint64_t variables = variable_of_row(size_);
  double least = kEndlessStep;
#pragma omp simd reduction(min : least)
  for (std::uint64_t j = 0; j < variables; ++j) {
    const double room_above = above[j] - price[j];
    const double room_below = price[j] - below[j];
    const double room = sign * row[j] > 0 ? room_above : room_below;
    const double rate = std::abs(row[j]);
    const double ratio = ((room > 0 ? room : 0.0) + kDualTolerance) / rate;
    const double step = tag.attach(rate > kLeastPivot ? ratio : 2 * kEndlessStep, j);
    least = step < least ? step : least;
  }
  return least < kEndlessStep ? tag.index(least) : -1;
}

// Moves variables right across their pieces while that still leaves the leaving one outside its
// own. The leaving variable takes part too: it may just go on to its next piece.
template <int kWidth>
Kernel::Entering Kernel::choose_entering(int position, double sign) {
  const int leaving = basic_[position];
  while (true) {
    const int variable = first_to_move(sign);
    if (variable < 0) return {};
    const bool upward = sign * pivot_row_[variable] > 0;
    const int piece = piece_[variable] - (upward ? 0 : 1);
    const double width = pieces_[piece + 1].start - pieces_[piece].start;
    const double excess = sign * (basic_value_[position] - pieces_[piece_[leaving]].start);
    if (!(excess - std::abs(pivot_row_[variable]) * width > kPrimalTolerance))
      return {variable, piece};
    cross(variable, piece, upward);
    if (variable == leaving) continue;
    inverse_.add_solution<kWidth>(column_entries(variable), upward ? -width : width,
                                  basic_value_.data());
  }
}

// False if the duals did not move.
template <int kWidth>
bool Kernel::update_prices(Entering entering, double sign) {
  using R = Register<kWidth>;
  const double cost = pieces_[entering.piece].cost;
  const double needed = (cost - price_[entering.variable]) / pivot_row_[entering.variable];
  const double step = sign * needed > 0 ? needed : 0;
  double* price = price_.data();
  double* row = pivot_row_.data();
  for (int j = 0, variables = variable_of_row(size_); j < variables; j += kWidth) {
    R::at(price + j) += step * R::at(row + j);
    R::at(row + j) = typename R::Vector{};
  }
  return std::abs(step) > kDualTolerance;
}

// Where many prices sit exactly on a cost, as when water is worth nothing, pivots can go round in
// circles. Nudging each by a different amount gives every pivot some progress.
void Kernel::nudge_tied_prices() {
  base::Random random({});
  for (int variable = 0; variable < variable_of_row(size_); ++variable) {
    const double nudge = kNudge * random.uniform(1, 2);
    const bool tied_above = cost_above_[variable] - price_[variable] < kNudge / 16;
    const bool tied_below = price_[variable] - cost_below_[variable] < kNudge / 16;
    if (tied_above != tied_below) price_[variable] += tied_above ? -nudge : nudge;
  }
}

template <int kWidth>
bool Kernel::exchange(int position, Entering entering, double pivot_by_row) {
  double* direction = direction_.data();
  compute_direction<kWidth>(entering.variable);
  const double pivot = direction[position];
  if (!(std::abs(pivot - pivot_by_row) <= kPivotAgreement * std::abs(pivot))) return false;

  const int size = size_;
  const double step = (basic_value_[position] - value_of(basic_[position])) / pivot;
  add_multiple<kWidth>(basic_value_.data(), -step, direction, size);
  basic_value_[position] = value_of(entering.variable) + step;

  double* products = products_.data();
  inverse_.pivot<kWidth>(direction, products);
  const double own_weight = products[position];
  const double reciprocal = 1 / pivot;
  double* weight = edge_weight_.data();
#pragma omp simd
  for (int i = 0; i < size; ++i) {
    const double ratio = direction[i] * reciprocal;
    const double updated = weight[i] + ratio * (ratio * own_weight - 2 * products[i]);
    weight[i] = updated > kLeastEdgeWeight ? updated : kLeastEdgeWeight;
  }
  weight[position] = own_weight * reciprocal * reciprocal;
  ++pivots_;
  return true;
}

// False if it cannot, which leaves the basis as it was but the prices unsound.
template <int kWidth>
bool Kernel::step(int position, int& idle_steps) {
  const int leaving = basic_[position];
  const int leaving_piece = piece_[leaving];
  const bool upward = basic_value_[position] > basic_upper_[position];
  const double sign = upward ? 1 : -1;
  leave_basis(leaving, upward);
  compute_pivot_row(position);
  const Entering entering = choose_entering<kWidth>(position, sign);
  if (entering.variable >= 0) {
    const double pivot = pivot_row_[entering.variable];
    idle_steps = update_prices<kWidth>(entering, sign) ? 0 : idle_steps + 1;
    if (entering.variable == leaving || exchange<kWidth>(position, entering, pivot)) {
      make_basic(entering.variable, entering.piece, position);
      return true;
    }
  }
  make_basic(leaving, leaving_piece, position);
  return false;
}

bool Kernel::optimise() {
  return vectorised([this]<int kWidth>() {
    const int most_steps = 100 + 4 * size_;
    int idle_steps = 0;
    bool nudged = false;
    for (int steps = 0; steps < most_steps && !lost_; ++steps) {
      if (idle_steps == kMostIdleSteps) {
        nudge_tied_prices();
        nudged = true;
        idle_steps = 0;
      }
      const int position = choose_leaving();
      if (position >= 0) {
        lost_ = !step<kWidth>(position, idle_steps);
      } else if (nudged) {
        lost_ = !restore_prices();
        nudged = false;
      } else {
        return true;
      }
    }
    lost_ = true;
    return false;
  });
}

}  // namespace drsddp::lp
