// The kernel's dual simplex iteration.
#include <algorithm>
#include <cmath>

#include "drsddp/lp/kernel_inline.hpp"

namespace drsddp::lp {
namespace {

constexpr double kPrimalTolerance = 1e-9;
constexpr double kRelativePrimalTolerance = 1e-14;
constexpr double kDualTolerance = 1e-12;
constexpr double kLeastPivot = 1e-9;
// The pivot is computed twice, by row and by column. If they differ the inverse has decayed.
constexpr double kPivotAgreement = 1e-7;
constexpr double kLeastEdgeWeight = 1e-6;

}  // namespace

// The position furthest outside its bounds per unit of edge length, or -1 at an optimum.
int Kernel::choose_leaving() {
  const double* value = basic_value_.data();
  const double* lower = basic_lower_.data();
  const double* upper = basic_upper_.data();
  const double* weight = edge_weight_.data();
  double* score = products_.data();
  const int size = size_;
  double best = 0;
#pragma omp simd reduction(max : best)
  for (int i = 0; i < size; ++i) {
    const double below = lower[i] - value[i];
    const double above = value[i] - upper[i];
    const double excess = below > above ? below : above;
    const double tolerance = kPrimalTolerance + kRelativePrimalTolerance * std::abs(value[i]);
    const double counted = excess > tolerance ? excess : 0.0;
    score[i] = counted * counted / weight[i];
    best = score[i] > best ? score[i] : best;
  }
  return best > 0 ? static_cast<int>(std::find(score, score + size, best) - score) : -1;
}

// Fills pivot_row_ with inverse_row . A, and candidates_ with the variables that can move the
// leaving one towards its bound. `sign` is +1 if that means down.
void Kernel::compute_pivot_row(std::span<const Entry> inverse_row, double sign) {
  double* sums = row_values_.data();
  int* touched = touched_.data();
  for (const Entry& multiplier : inverse_row) {
    const double factor = multiplier.value;
    for (const Entry& entry : row_entries(multiplier.index)) {
      sums[entry.index] += factor * entry.value;
      *touched++ = entry.index;
    }
    sums[activity_of(multiplier.index)] = -factor;
    *touched++ = activity_of(multiplier.index);
  }
  Entry* next = pivot_row_.data();
  Candidate* candidate = candidates_.data();
  const double* freedom = freedom_.data();
  const double* reduced_cost = reduced_cost_.data();
  for (const int* at = touched_.data(); at != touched; ++at) {
    const int variable = *at;
    const double value = sums[variable];
    sums[variable] = 0;
    *next = {variable, value};
    next += value != 0 ? 1 : 0;
    const double rate = sign * value * freedom[variable];
    *candidate = {variable, rate, reduced_cost[variable] * freedom[variable]};
    candidate += rate > kLeastPivot ? 1 : 0;
  }
  pivot_row_size_ = static_cast<int>(next - pivot_row_.data());
  candidate_count_ = static_cast<int>(candidate - candidates_.data());
}

// Passes over groups of near-tied candidates, noting them in flips_, while flipping a whole group
// to its other bounds still leaves some infeasibility. Returns the index of the candidate with the
// largest pivot in the last group (Harris's rule), or -1 if the LP looks infeasible.
int Kernel::choose_entering(double infeasibility) {
  flips_.clear();
  while (candidate_count_ > 0) {
    const std::span<Candidate> candidates(candidates_.data(), candidate_count_);
    double step = kInfinity;
    for (const Candidate& c : candidates) {
      step = std::min(step, (std::max(c.slack, 0.0) + kDualTolerance) / c.rate);
    }
    step *= 1 + 1e-15;
    const std::size_t flips_before = flips_.size();
    Candidate best{-1, 0, 0};
    int kept = 0;
    for (const Candidate c : candidates) {
      if (c.slack > step * c.rate) {
        candidates[kept++] = c;
        continue;
      }
      flips_.push_back(c.variable);
      infeasibility -= c.rate * (upper_[c.variable] - lower_[c.variable]);
      if (c.rate > best.rate) best = c;
    }
    if (!(infeasibility > kPrimalTolerance)) {
      flips_.resize(flips_before);
      candidates[0] = best;
      return best.variable < 0 ? -1 : 0;
    }
    candidate_count_ = kept;
  }
  return -1;
}

void Kernel::flip_bounds() {
  for (const int variable : flips_) {
    const double before = value_[variable];
    make_nonbasic(variable, freedom_[variable] > 0);
    inverse_.add_solution(column_entries(variable), before - value_[variable], basic_value_.data());
  }
}

bool Kernel::pivot(int position) {
  const bool to_upper = basic_value_[position] > basic_upper_[position];
  const double bound = to_upper ? basic_upper_[position] : basic_lower_[position];
  const double sign = to_upper ? 1 : -1;
  const std::span<const Entry> inverse_row = inverse_.select_row(position);
  compute_pivot_row(inverse_row, sign);
  const int chosen = choose_entering(std::abs(basic_value_[position] - bound));
  if (chosen < 0) return false;
  const Candidate entering = candidates_[chosen];

  double* direction = direction_.data();
  const int size = size_;
  std::fill_n(direction, size, 0.0);
  inverse_.add_solution(column_entries(entering.variable), 1, direction);
  const double pivot = direction[position];
  const double by_row = sign * entering.rate * freedom_[entering.variable];
  if (!(std::abs(pivot - by_row) <= kPivotAgreement * entering.rate)) return false;

  const double dual_step = sign * std::max(entering.slack, 0.0) / entering.rate;
  for (const Entry& entry : std::span(pivot_row_.data(), pivot_row_size_)) {
    reduced_cost_[entry.index] -= dual_step * entry.value;
  }
  const int leaving = basic_[position];
  reduced_cost_[leaving] = -dual_step;
  reduced_cost_[entering.variable] = 0;

  flip_bounds();
  const double primal_step = (basic_value_[position] - bound) / pivot;
  add_multiple(basic_value_.data(), -primal_step, direction, size);
  basic_value_[position] = value_[entering.variable] + primal_step;
  make_nonbasic(leaving, to_upper);
  make_basic(entering.variable, position);

  double* products = products_.data();
  std::fill_n(products, size, 0.0);
  inverse_.pivot(direction, products);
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

DRSDDP_FOR_EACH_CPU bool Kernel::optimise() {
  const int most_pivots = 100 + 10 * size_;
  for (int pivots = 0; pivots < most_pivots; ++pivots) {
    const int position = choose_leaving();
    if (position < 0) return true;
    if (!pivot(position)) return false;
  }
  return false;
}

}  // namespace drsddp::lp
