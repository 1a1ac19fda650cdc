#include "drsddp/sddp/upper_bound.hpp"

#include <cmath>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/bound_points.hpp"
#include "sddp/inner_lp.hpp"
#include "sddp/outcome_values.hpp"

namespace drsddp::sddp {
namespace {

// Each outcome's cost is that of a feasible decision, and the worst case is monotone in those, so
// these values are at least the true ones. A state where some outcome has no solution is dropped.
std::vector<ValuedPoint> value_from_above(const StageLp& stage_lp, const OutcomeSet& outcomes,
                                          const States& states, Workforce& workforce) {
  lp::Solver& first = workforce.solver();
  first.start(stage_lp.program, stage_lp.cuts, {});
  solve_outcomes(first, stage_lp, outcomes, outcomes.tour().first(1), states[states.size() / 2]);
  const lp::Basis basis = first.basis();
  std::vector<ValuedPoint> points =
      workforce.map_here<ValuedPoint>(base::count(states), [&](int index, lp::Solver& solver) {
        const OutcomeValues values =
            solve_all_outcomes(solver, stage_lp, basis, outcomes, states[index]);
        if (values.failed()) return ValuedPoint{states[index], model::kUnlimited};
        // Rounded outward by the accuracy to which a solve is certified.
        const double cost = upper_valuation(outcomes, values).cost;
        return ValuedPoint{states[index],
                           cost + lp::Certificate::kRelativeGapTolerance * std::abs(cost)};
      });
  std::erase_if(points, [](const ValuedPoint& point) { return point.cost == model::kUnlimited; });
  if (points.empty()) {
    throw base::InputError(
        {}, "no upper bound can be certified, since no point is known to be feasible",
        "Train for longer, or use more points");
  }
  return points;
}

}  // namespace

UpperBound certify_upper_bound(const model::MultistageProblem& problem, const Policy& policy,
                               const UpperBoundOptions& options) {
  if (problem.cyclic) {
    throw base::InputError({}, "no upper bound can be certified for a cyclic horizon",
                           "Use a finite horizon");
  }
  if (!problem.stages.empty() && !problem.stages.front().memory_rules.empty()) {
    throw base::InputError({}, "no upper bound can be certified for a problem with memory",
                           "Use the gap estimate instead");
  }
  if (options.points < 1)
    throw base::InputError({}, "the bound has no points", "Ask for 1 or more");
  const Approximation approximation(problem, options.risk, policy);
  Workforce workforce(options.solver, options.points);
  const std::vector<States> states = choose_bound_points(approximation, policy, options, workforce);

  const int stages = approximation.stages();
  std::vector<ValuedPoint> points;
  for (int stage = stages - 1; stage >= 0; --stage) {
    const StageLp stage_lp =
        stage == stages - 1 ? approximation.lp(stage) : inner_lp(approximation, stage, points);
    points = value_from_above(stage_lp, approximation.outcomes(stage), states[stage], workforce);
    if (options.on_progress) options.on_progress(stages - stage, stages);
  }
  return {points.front().cost, workforce.counts()};
}

}  // namespace drsddp::sddp
