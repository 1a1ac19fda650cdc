#include "drsddp/sddp/evaluate.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/approximation.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

std::optional<Valuation> value_point(const Approximation& approximation, const StatePoint& point,
                                     const lp::Basis& basis, lp::Solver& solver) {
  const int step = point.opening ? point.stage : point.stage + approximation.stages();
  const OutcomeSet& outcomes = approximation.outcomes(step);
  const StageLp& stage_lp = approximation.lp(step);
  const std::vector<double>& state = point.incoming_state;
  for (const std::vector<double>& at : {stage_lp.just_above(state, point.rising_state), state}) {
    const OutcomeValues values = solve_all_outcomes(solver, stage_lp, basis, outcomes, at);
    if (values.failed()) continue;
    Valuation valuation = lower_valuation(outcomes, values);
    for (int k = 0; k < base::count(at); ++k)
      valuation.cost -= valuation.slopes[k] * (at[k] - state[k]);
    return valuation;
  }
  return std::nullopt;
}

}  // namespace

model::Plane plane_through(std::span<const double> state, const Valuation& valuation) {
  model::Plane plane{0, valuation.slopes};
  plane.intercept = valuation.cost - value_at(plane, state);
  return plane;
}

struct Evaluator::Parts {
  Parts(const model::MultistageProblem& problem, const Policy& policy, const Risk& risk,
        const SolverOptions& solver)
      : approximation(problem, risk, policy, solver.threads),
        workforce(solver, Workforce::kAnyNumber),
        bases(typical_bases(approximation, workforce.solver())) {}
  Approximation approximation;
  Workforce workforce;
  std::vector<lp::Basis> bases;
};

Evaluator::Evaluator(const model::MultistageProblem& problem, const Policy& policy,
                     const Risk& risk, const SolverOptions& solver)
    : parts_(std::make_unique<Parts>(problem, policy, risk, solver)) {}

Evaluator::~Evaluator() = default;

void Evaluator::add_cut(int stage, const Cut& cut) {
  Approximation& approximation = parts_->approximation;
  if (stage < 0 || stage >= approximation.stages() ||
      base::count(cut.plane.slopes) != approximation.states()) {
    throw base::InputError({}, "a cut does not fit the problem",
                           "Give a stage that exists and a slope for each state");
  }
  approximation.add_cut(stage, cut);
  approximation.arrange_cuts(stage);
}

std::vector<std::optional<Valuation>> Evaluator::evaluate(std::span<const StatePoint> points) {
  const Approximation& approximation = parts_->approximation;
  for (const StatePoint& point : points) {
    if (point.stage < 0 || point.stage >= approximation.stages() ||
        base::count(point.incoming_state) != approximation.states() ||
        !std::ranges::all_of(point.incoming_state, [](double x) { return std::isfinite(x); })) {
      throw base::InputError({}, "a point to evaluate does not fit the problem",
                             "Give a stage that exists and a finite value for each state");
    }
  }
  return parts_->workforce.map_here<std::optional<Valuation>>(
      base::count(points), [&](int index, lp::Solver& solver) {
        return value_point(approximation, points[index], parts_->bases[points[index].stage],
                           solver);
      });
}

std::vector<std::optional<Valuation>> evaluate(const model::MultistageProblem& problem,
                                               const Policy& policy, const Risk& risk,
                                               std::span<const StatePoint> points,
                                               const SolverOptions& solver) {
  return Evaluator(problem, policy, risk, solver).evaluate(points);
}

}  // namespace drsddp::sddp
