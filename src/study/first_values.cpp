#include "study/first_values.hpp"

#include <algorithm>
#include <cmath>

namespace drsddp::study {

std::optional<double> water_value_shift(const Case& study_case,
                                        const sddp::TrainingResult& result) {
  if (result.first_slopes.empty() || result.halfway_slopes.empty()) return std::nullopt;
  const model::Stage& first = study_case.formulation.problem.stages.front();
  double moved = 0;
  double worth_now = 0;
  double worth_halfway = 0;
  for (int r = 0; r < study_case.reservoirs(); ++r) {
    const model::Variable& limits = first.variables[first.outgoing_state[r]];
    const double capacity = limits.upper - limits.lower;
    moved += capacity * std::abs(result.first_slopes[r] - result.halfway_slopes[r]);
    worth_now += capacity * std::abs(result.first_slopes[r]);
    worth_halfway += capacity * std::abs(result.halfway_slopes[r]);
  }
  // Where water is worth nothing, a change in the last digits of nothing is no movement.
  constexpr double kRoundingShare = 1e-9;
  if (moved <= kRoundingShare * std::max(std::abs(result.lower_bound), 1.0)) return 0;
  return moved / std::max(worth_now, worth_halfway);
}

}  // namespace drsddp::study
