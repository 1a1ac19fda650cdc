#include "drsddp/sddp/evaluate.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/approximation.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

model::Plane plane_through(std::span<const double> state, const Valuation& valuation) {
  model::Plane plane{0, valuation.slopes};
  plane.intercept = valuation.cost - value_at(plane, state);
  return plane;
}

std::vector<std::optional<Valuation>> evaluate(const model::MultistageProblem& problem,
                                               const Policy& policy, const Risk& risk,
                                               std::span<const StatePoint> points,
                                               const SolverOptions& solver) {
  const Approximation approximation(problem, risk, policy);
  for (const StatePoint& point : points) {
    if (point.stage < 0 || point.stage >= approximation.stages() ||
        base::count(point.incoming_state) != approximation.states() ||
        !std::ranges::all_of(point.incoming_state, [](double x) { return std::isfinite(x); })) {
      throw base::InputError({}, "a point to evaluate does not fit the problem",
                             "Give a stage that exists and a finite value for each state");
    }
  }
  Workforce workforce(solver, base::count(points));
  const std::vector<lp::Basis> bases = typical_bases(approximation, workforce.solver());
  return workforce.map_here<std::optional<
      Valuation>>(base::count(points), [&](int index, lp::Solver& own) -> std::optional<Valuation> {
    const StatePoint& point = points[index];
    const int step = point.opening ? point.stage : point.stage + approximation.stages();
    const OutcomeSet& outcomes = approximation.outcomes(step);
    const StageLp& stage_lp = approximation.lp(step);
    const std::vector<double>& state = point.incoming_state;
    for (const std::vector<double>& at : {stage_lp.just_above(state, point.rising_state), state}) {
      const OutcomeValues values =
          solve_all_outcomes(own, stage_lp, bases[point.stage], outcomes, at);
      if (values.failed()) continue;
      Valuation valuation = lower_valuation(outcomes, values);
      for (int k = 0; k < base::count(at); ++k)
        valuation.cost -= valuation.slopes[k] * (at[k] - state[k]);
      return valuation;
    }
    return std::nullopt;
  });
}

}  // namespace drsddp::sddp
