#include <algorithm>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "sddp/approximation.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

std::optional<Cut> cut_after(const Approximation& approximation, int stage, const lp::Basis& basis,
                             std::vector<double> state, lp::Solver& solver) {
  if (state.empty()) state = approximation.problem().initial_state;
  const model::Stage& before = approximation.problem().stages[stage];
  for (int k = 0; k < base::count(before.outgoing_state); ++k) {
    const model::Variable& limits = before.variables[before.outgoing_state[k]];
    state[k] = std::clamp(state[k], limits.lower, limits.upper);
  }
  const OutcomeSet& outcomes = approximation.outcomes(stage + 1);
  const OutcomeValues values =
      solve_all_outcomes(solver, approximation.lp(stage + 1), basis, outcomes, state);
  if (values.failed()) return std::nullopt;
  return Cut{plane_through(state, lower_valuation(outcomes, values)), state};
}

}  // namespace

Policy cuts_at(const model::MultistageProblem& problem, const Risk& risk,
               const std::vector<std::vector<std::vector<double>>>& states,
               const SolverOptions& solver) {
  Approximation approximation(problem, risk, {});
  const int stages = approximation.stages();
  if (base::count(states) != stages) {
    throw base::InputError({}, "the states do not match the stages", "Give a list for each stage");
  }
  Workforce workforce(solver, base::count(states.front()));
  const std::vector<lp::Basis> bases = typical_bases(approximation, workforce.solver());
  Policy policy{std::vector<std::vector<Cut>>(stages)};
  for (int stage = stages - (problem.cyclic ? 1 : 2); stage >= 0; --stage) {
    for (const std::vector<double>& state : states[stage]) {
      approximation.check_scenario({state}, "a cut");
    }
    const auto cut_at = [&](int index, lp::Solver& own) {
      return cut_after(approximation, stage, bases[(stage + 1) % stages], states[stage][index],
                       own);
    };
    for (std::optional<Cut>& cut :
         workforce.map_here<std::optional<Cut>>(base::count(states[stage]), cut_at)) {
      if (!cut) continue;
      approximation.add_cut(stage, *cut);
      policy.cuts[stage].push_back(std::move(*cut));
    }
  }
  return policy;
}

}  // namespace drsddp::sddp
