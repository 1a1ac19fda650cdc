#include "sddp/follower.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/evaluate.hpp"
#include "sddp/outcome_values.hpp"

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

Follower::Follower(const model::MultistageProblem& problem, const Risk& risk, const Policy& policy,
                   const SolverOptions& solver)
    : approximation_(problem, risk, policy, solver.threads),
      relaxed_(without_feasibility_cuts(problem, policy)),
      workforce_(solver, Workforce::kAnyNumber),
      bases_(typical_bases(approximation_, workforce_.solver())) {}

void Follower::run(std::span<Trial* const> trials, const EndsRun& ends) {
  workforce_.map_here<char>(base::count(trials), [&](int index, lp::Solver& solver) {
    run_one(*trials[index], ends, solver);
    return '\0';
  });
}

void Follower::run_one(Trial& trial, const EndsRun& ends, lp::Solver& solver) const {
  if (trial.bases.empty()) trial.bases = bases_;
  trial.states.clear();
  std::vector<double> variables;
  for (const std::vector<double>& noise : trial.scenario.noise) {
    const int stage = approximation_.stage_at(trial.first_step + base::count(trial.states));
    const auto decide = [&](const StageLp& stage_lp, const lp::Basis& basis) {
      solver.start(stage_lp.program, stage_lp.cuts, basis);
      return next_state(solver, stage_lp,
                        trial.states.empty() ? trial.scenario.initial_state : trial.states.back(),
                        {.noise = noise});
    };
    std::optional<std::vector<double>> next = decide(approximation_.lp(stage), trial.bases[stage]);
    if (next) trial.bases[stage] = solver.basis();
    if (!next && relaxed_) next = decide(relaxed_->lp(stage), {});
    if (!next) return;
    variables.resize(approximation_.lp(stage).stage->variables.size());
    for (int j = 0; j < base::count(variables); ++j) variables[j] = solver.value(j);
    if (ends && ends(stage, variables)) return;
    trial.states.push_back(std::move(*next));
  }
}

Policy Follower::add_cuts(const std::vector<States>& states) {
  const int stages = approximation_.stages();
  if (base::count(states) != stages) {
    throw base::InputError({}, "the states do not match the stages", "Give a list for each stage");
  }
  Policy made{std::vector<std::vector<Cut>>(stages)};
  for (int stage = stages - (approximation_.problem().cyclic ? 1 : 2); stage >= 0; --stage) {
    for (const std::vector<double>& state : states[stage]) {
      approximation_.check_scenario({state}, "a cut");
    }
    const auto cut_at = [&](int index, lp::Solver& own) {
      return cut_after(approximation_, stage, bases_[(stage + 1) % stages], states[stage][index],
                       own);
    };
    for (std::optional<Cut>& cut :
         workforce_.map_here<std::optional<Cut>>(base::count(states[stage]), cut_at)) {
      if (!cut) continue;
      approximation_.add_cut(stage, *cut);
      made.cuts[stage].push_back(std::move(*cut));
    }
    approximation_.arrange_cuts(stage);
  }
  return made;
}

Policy cuts_at(const model::MultistageProblem& problem, const Risk& risk,
               const std::vector<std::vector<std::vector<double>>>& states,
               const SolverOptions& solver) {
  return Follower(problem, risk, {}, solver).add_cuts(states);
}

}  // namespace drsddp::sddp
