// The kernel's dual simplex iteration.
#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "base/random.hpp"
#include "lp/extremes.hpp"
#include "lp/kernel_inline.hpp"

namespace drsddp::lp {
namespace {

constexpr double kPrimalTolerance = 1e-9;
constexpr double kRelativePrimalTolerance = 1e-14;
constexpr double kDualTolerance = 1e-12;
constexpr double kLeastPivot = 1e-9;
constexpr int kMostIdleSteps = 20;
constexpr double kPerturbation = 1e-8;
// Only a piece of infinite cost is this far away.
constexpr double kEndlessStep = 1e100;

// How far the duals can move before a price that rises at this rate reaches the cost of a
// neighbouring piece. The tolerance makes the largest pivot win among near ties, as in Harris's
// test.
double step_to_cost(double rise, double price, double above, double below) {
  const double room_above = above - price;
  const double room_below = price - below;
  const double room = rise > 0 ? room_above : room_below;
  const double rate = std::abs(rise);
  const double ratio = ((room > 0 ? room : 0.0) + kDualTolerance) / rate;
  return rate > kLeastPivot ? ratio : 2 * kEndlessStep;
}

}  // namespace

// CHUZR: the position furthest outside its piece per unit of edge length, or -1 at an optimum.
int Kernel::choose_row() const {
  const double* value = basic_value_.data();
  const double* lower = basic_lower_.data();
  const double* upper = basic_upper_.data();
  const double* weight = edge_weight_.data();
  const std::uint64_t size = padded(rows_.size());
  const IndexTag tag(static_cast<int>(size));
  const double worst = vectorised([=]<int>() {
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
    return best;
  });
  return worst > 0 ? tag.index(worst) : -1;
}

// For the columns of the row's blocks, in turn.
template <int kWidth>
void Kernel::compute_ratios(const BlockRow& row, double sign) {
  const IndexTag tag(static_cast<int>(row.blocks().size()) * kLanes);
  const double* rates = row.data();
  const double* price = price_.data();
  const double* above = cost_above_.data();
  const double* below = cost_below_.data();
  double* steps = steps_.data();
  std::uint64_t done = 0;
  for (const std::uint64_t first : row.blocks()) {
#pragma omp simd
    for (std::uint64_t lane = 0; lane < kLanes; ++lane) {
      const std::uint64_t j = first + lane;
      steps[done + lane] =
          tag.attach(step_to_cost(sign * rates[j], price[j], above[j], below[j]), done + lane);
    }
    done += kLanes;
  }
}

// CHUZC, with bound flipping: moves variables right across their pieces while that still leaves the
// leaving one outside its own. That one takes part too: it may just go on to its next piece.
template <int kWidth>
Kernel::Entering Kernel::choose_column(int position, const BlockRow& row, double sign) {
  const int leaving = tableau_->basic(position);
  const int candidates = static_cast<int>(row.blocks().size()) * kLanes;
  const IndexTag tag(candidates);
  compute_ratios<kWidth>(row, sign);
  double excess = sign * (basic_value_[position] - value_of(leaving));
  flips_.clear();
  while (true) {
    const double least = first_by<kWidth>(std::less{}, steps_.data(), candidates, kEndlessStep);
    if (least == kEndlessStep) return {};
    const int candidate = tag.index(least);
    const int column = row.blocks()[candidate / kLanes] + candidate % kLanes;
    const int variable = tableau_->variable_in(column);
    const double rise = sign * row[column];
    const int piece = piece_[variable] - (rise > 0 ? 0 : 1);
    const double width = pieces_[piece + 1].start - pieces_[piece].start;
    excess -= std::abs(rise) * width;
    if (!(excess > kPrimalTolerance)) return {column, piece};
    cross(variable, piece, rise > 0);
    steps_[candidate] = tag.attach(
        step_to_cost(rise, price_[column], cost_above_[column], cost_below_[column]), candidate);
    if (variable == leaving) continue;
    if (flips_.empty() || flips_.back().index != column) flips_.push_back({column, 0});
    flips_.back().value -= std::copysign(width, rise);
  }
}

// False if the duals did not move.
template <int kWidth>
bool Kernel::update_duals(Entering entering, const BlockRow& row, double sign) {
  const double cost = pieces_[entering.piece].cost;
  const double needed = (cost - price_[entering.column]) / row[entering.column];
  if (!(sign * needed > 0)) return false;
  double* price = price_.data();
  const double* rates = row.data();
  for (const int first : row.blocks())
    add_multiple<kWidth>(price + first, needed, rates + first, kLanes);
  return std::abs(needed) > kDualTolerance;
}

// Where many prices sit exactly on a cost, as when water is worth nothing, pivots can go round in
// circles. Perturbing each by a different amount gives every pivot some progress.
void Kernel::perturb_tied_prices() {
  base::Random random({});
  for (int column = 0; column < tableau_->width(); ++column) {
    if (tableau_->variable_in(column) < 0) continue;
    const double perturbation = kPerturbation * random.uniform(1, 2);
    const bool tied_above = cost_above_[column] - price_[column] < kPerturbation / 16;
    const bool tied_below = price_[column] - cost_below_[column] < kPerturbation / 16;
    if (tied_above != tied_below) price_[column] += tied_above ? -perturbation : perturbation;
  }
}

// Moves the values and the Devex weights to those of the next basis.
void Kernel::update_primal(int position, int column, double pivot) {
  const int size = padded(rows_.size());
  double* direction = direction_.data();
  tableau_->ftran(std::array{Entry{column, 1}}, direction);
  double* value = basic_value_.data();
  double* weight = edge_weight_.data();
  const double step = (value[position] - value_of(tableau_->basic(position))) / pivot;
  const double own_weight = weight[position] / (pivot * pivot);
  vectorised([=]<int>() {
    for (int first = 0; first < size; first += kLanes) {
#pragma omp simd
      for (int i = first; i < first + kLanes; ++i) {
        value[i] -= step * direction[i];
        const double through_pivot = direction[i] * direction[i] * own_weight;
        weight[i] = through_pivot > weight[i] ? through_pivot : weight[i];
        direction[i] = 0;
      }
    }
  });
  value[position] = value_of(tableau_->variable_in(column)) + step;
  weight[position] = std::max(own_weight, 1.0);
  ++pivots_;
}

void Kernel::swap_positions(int one, int other) {
  for (AlignedVector* vector :
       {&basic_value_, &basic_lower_, &basic_upper_, &basic_cost_, &edge_weight_})
    std::swap((*vector)[one], (*vector)[other]);
}

// False if it cannot, which leaves the prices and values unsound.
bool Kernel::iterate(int position, int& idle_steps) {
  const int leaving = tableau_->basic(position);
  const int leaving_piece = piece_[leaving];
  const bool upward = basic_value_[position] > basic_upper_[position];
  const double sign = upward ? 1 : -1;
  const BlockRow& row = tableau_->take_pivot_row(position);
  const int own_column = tableau_->place(leaving);
  price_[own_column] = basic_cost_[position];
  leave_basis(leaving, upward);
  const Entering entering = vectorised([&]<int kWidth>() {
    const Entering chosen = choose_column<kWidth>(position, row, sign);
    if (chosen.column >= 0)
      idle_steps = update_duals<kWidth>(chosen, row, sign) ? 0 : idle_steps + 1;
    return chosen;
  });
  if (entering.column < 0) {
    tableau_->update_basis(own_column);
    make_basic(leaving, leaving_piece);
    return false;
  }
  if (!flips_.empty()) tableau_->ftran(flips_, basic_value_.data());
  if (entering.column != own_column) update_primal(position, entering.column, row[entering.column]);
  const int variable = tableau_->variable_in(entering.column);
  const int taken = tableau_->update_basis(entering.column);
  if (taken != position) swap_positions(position, taken);
  make_basic(variable, entering.piece);
  return !tableau_->is_singular();
}

bool Kernel::optimise() {
  const int most_steps = 100 + 4 * rows_.capacity();
  int idle_steps = 0;
  bool perturbed = false;
  for (int steps = 0; steps < most_steps && !lost_; ++steps) {
    if (idle_steps == kMostIdleSteps) {
      perturb_tied_prices();
      perturbed = true;
      idle_steps = 0;
    }
    const int position = choose_row();
    if (position >= 0) {
      lost_ = !iterate(position, idle_steps);
    } else if (perturbed) {
      lost_ = !restore_prices();
      perturbed = false;
    } else {
      assert(is_consistent());
      return true;
    }
  }
  lost_ = true;
  return false;
}

}  // namespace drsddp::lp
