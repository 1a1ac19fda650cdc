#include "sddp/outcome_values.hpp"

#include <numeric>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

template <typename Value>
void extend(std::vector<Value>& values, const std::vector<Value>& more) {
  values.insert(values.end(), more.begin(), more.end());
}

Valuation worst_case_of(const OutcomeSet& outcomes, const std::vector<int>& solved,
                        const std::vector<double>& costs_as_solved) {
  std::vector<double> costs(outcomes.size(), 0.0);
  for (int k = 0; k < base::count(solved); ++k) costs[solved[k]] = costs_as_solved[k];
  Valuation valuation;
  valuation.weights = outcomes.worst_case_weights(costs);
  valuation.cost = std::inner_product(costs.begin(), costs.end(), valuation.weights.begin(), 0.0);
  return valuation;
}

}  // namespace

void OutcomeValues::append(const OutcomeValues& more) {
  extend(outcomes, more.outcomes);
  extend(lower_bounds, more.lower_bounds);
  extend(primal_costs, more.primal_costs);
  extend(slopes, more.slopes);
  if (!failed()) failed_outcome = more.failed_outcome;
}

OutcomeValues solve_outcomes(lp::Solver& solver, const StageLp& stage_lp,
                             const OutcomeSet& outcomes, std::span<const int> chain,
                             std::span<const double> state) {
  OutcomeValues values;
  values.outcomes.assign(chain.begin(), chain.end());
  values.lower_bounds.reserve(chain.size());
  values.primal_costs.reserve(chain.size());
  values.slopes.reserve(chain.size() * state.size());
  for (const int outcome : chain) {
    if (!solver.solve(stage_lp.parameters(state, outcomes[outcome]))) {
      values.failed_outcome = outcome;
      break;
    }
    values.lower_bounds.push_back(solver.lower_bound());
    values.primal_costs.push_back(solver.primal_cost());
    stage_lp.append_slopes(solver, outcomes[outcome], values.slopes);
  }
  return values;
}

OutcomeValues solve_all_outcomes(lp::Solver& solver, const StageLp& stage_lp,
                                 const lp::Basis& basis, const OutcomeSet& outcomes,
                                 std::span<const double> state) {
  solver.start(stage_lp.program, stage_lp.cuts, basis);
  return solve_outcomes(solver, stage_lp, outcomes, outcomes.tour(), state);
}

std::optional<std::vector<double>> next_state(lp::Solver& solver, const StageLp& stage_lp,
                                              std::span<const double> state,
                                              const model::Outcome& outcome) {
  if (!solver.decide(stage_lp.parameters(state, outcome))) return std::nullopt;
  return stage_lp.outgoing_state(solver);
}

Valuation lower_valuation(const OutcomeSet& outcomes, const OutcomeValues& values) {
  Valuation valuation = worst_case_of(outcomes, values.outcomes, values.lower_bounds);
  const int states = base::count(values.slopes) / base::count(values.outcomes);
  valuation.slopes.assign(states, 0.0);
  for (int solved = 0; solved < base::count(values.outcomes); ++solved) {
    const double weight = valuation.weights[values.outcomes[solved]];
    for (int k = 0; k < states; ++k)
      valuation.slopes[k] += weight * values.slopes[solved * states + k];
  }
  return valuation;
}

Valuation upper_valuation(const OutcomeSet& outcomes, const OutcomeValues& values) {
  return worst_case_of(outcomes, values.outcomes, values.primal_costs);
}

}  // namespace drsddp::sddp
