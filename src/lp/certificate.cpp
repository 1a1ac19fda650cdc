#include "lp/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace drsddp::lp {
namespace {

// Rounding that a sum of this size cannot avoid, as a share of its terms' magnitudes.
constexpr double kRoundingShare = 1e-13;
// Cuts are loaded well before they would show in the gap.
constexpr double kCutShareOfGap = 0.1;

double gap_tolerance(double magnitude) {
  return Certificate::kAbsoluteGapTolerance + Certificate::kRelativeGapTolerance * magnitude;
}

// The sum over i of the least of factor[i] * v for v between lower[i] and upper[i].
template <int kWidth>
double least_sum(const double* factor, const double* lower, const double* upper, int size) {
  return sum_in_lanes<kWidth>(size, [=](auto& sum, int i) {
    alignas(kAlignmentBytes) double least[kWidth];
#pragma omp simd
    for (int lane = 0; lane < kWidth; ++lane) {
      const double at_lower = factor[i + lane] * lower[i + lane];
      const double at_upper = factor[i + lane] * upper[i + lane];
      least[lane] = at_lower < at_upper ? at_lower : at_upper;
    }
    sum += Register<kWidth>::at(least);
  });
}

}  // namespace

int Certificate::find_violated_cut(const ScaledProgram& program, const CutPool& cuts,
                                   std::span<const double> carried, Answer& answer) {
  state_.resize(cuts.states());
  state_.insert(state_.end(), carried.begin(), carried.end());
  for (int k = 0; k < cuts.states(); ++k) {
    const int column = program.state_columns[k];
    state_[k] = std::clamp(answer.values[column], program.lower[column], program.upper[column]);
  }
  const CutPool::Highest feasibility = cuts.highest_feasibility_cut(state_.data());
  const double claimed = answer.values[program.future_column()];
  const CutPool::Highest optimality =
      cuts.highest_optimality_cut(state_.data(), claimed - gap_tolerance(std::abs(claimed)));
  feasibility_violation_ = feasibility.value;
  future_cost_ = std::max(optimality.value, program.lower[program.future_column()]);
  if (feasibility.value > kCutShareOfGap * kResidualTolerance) return feasibility.label;
  const double shortfall = optimality.value - claimed;
  return shortfall > kCutShareOfGap * gap_tolerance(std::abs(future_cost_)) ? optimality.label : -1;
}

bool Certificate::rows_hold(const ScaledProgram& program, const AlignedVector& row_shifts,
                            const Answer& answer) const {
  for (int i = 0; i < program.rows; ++i) {
    const double excess =
        std::max(program.row_lower[i] - activity_[i], activity_[i] - program.row_upper[i]);
    if (excess <= kResidualTolerance) continue;
    double magnitude = std::abs(row_shifts[i]);
    for (const Entry& entry : program.by_row[i]) {
      magnitude += std::abs(entry.value * answer.values[entry.index]);
    }
    if (!(excess <= kResidualTolerance + kRoundingShare * magnitude)) return false;
  }
  return feasibility_violation_ <= kResidualTolerance;
}

// The cuts' part of the Lagrangian. It is a bound only if their duals are not negative and sum to
// at most the future cost's weight, since that column has no upper bound.
double Certificate::cut_terms(const ScaledProgram& program, const CutPool& cuts, Answer& answer) {
  const double future_weight = program.cost[program.future_column()];
  double total = 0;
  for (Entry& dual : answer.cut_duals) {
    dual.value = std::max(dual.value, 0.0);
    if (!cuts.is_feasibility(dual.index)) total += dual.value;
  }
  const double shrink = total > future_weight ? future_weight / total : 1.0;
  reduced_cost_[program.future_column()] = std::max(0.0, future_weight - total);
  double terms = 0;
  for (Entry& dual : answer.cut_duals) {
    if (!cuts.is_feasibility(dual.index)) dual.value *= shrink;
    terms += dual.value * cuts.intercept(dual.index, std::span(state_).subspan(cuts.states()));
    const CutPool::Coefficients slopes = cuts.slopes(dual.index);
    for (int k = 0; k < cuts.states(); ++k) {
      reduced_cost_[program.state_columns[k]] += dual.value * slopes[k];
    }
  }
  return terms;
}

bool Certificate::accepts(const ScaledProgram& program, const CutPool& cuts,
                          const AlignedVector& row_shifts, Answer& answer) {
  const int columns = padded(program.columns);
  const int rows = padded(program.rows);
  double* values = answer.values.data();
  const double* duals = answer.row_duals.data();
  const double* lower = program.lower.data();
  const double* upper = program.upper.data();
  vectorised([=]<int>() {
#pragma omp simd
    for (int j = 0; j < columns; ++j) {
      const double raised = values[j] < lower[j] ? lower[j] : values[j];
      values[j] = raised > upper[j] ? upper[j] : raised;
    }
  });
  values[program.future_column()] = future_cost_;

  reduced_cost_ = program.cost;
  activity_ = row_shifts;
  for (int i = 0; i < program.rows; ++i) {
    double activity = activity_[i];
    const double dual = duals[i];
    for (const Entry& entry : program.by_row[i]) {
      activity += entry.value * values[entry.index];
      reduced_cost_[entry.index] -= entry.value * dual;
    }
    activity_[i] = activity;
  }

  lower_bound_ = cut_terms(program, cuts, answer);
  vectorised([&]<int kWidth>() {
    lower_bound_ +=
        least_sum<kWidth>(reduced_cost_.data(), lower, upper, columns) +
        least_sum<kWidth>(duals, program.row_lower.data(), program.row_upper.data(), rows) -
        dot<kWidth>(duals, row_shifts.data(), rows);
    primal_cost_ = dot<kWidth>(program.cost.data(), values, columns);
  });
  // The week's cost and the future's may cancel, and each carries its own error.
  const double future = program.cost[program.future_column()] * future_cost_;
  allowed_gap_ = gap_tolerance(std::abs(primal_cost_ - future) + std::abs(future));
  feasible_ = rows_hold(program, row_shifts, answer);
  return feasible_ && std::abs(primal_cost_ - lower_bound_) <= allowed_gap_;
}

bool Certificate::nearly_accepts() const {
  return feasible_ && std::abs(primal_cost_ - lower_bound_) <= 100 * allowed_gap_;
}

}  // namespace drsddp::lp
