#include "sddp/decider.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

void read_duals(const lp::Solver& solver, std::vector<double>& duals) {
  for (int i = 0; i < base::count(duals); ++i) duals[i] = solver.dual(i);
}

// At a kink the solver's duals may be those of either side, so each is read a little to one side.
// The parameters begin with the states.
void settle_marginals(const StageLp& stage_lp, const std::vector<double>& parameters,
                      lp::Solver& solver, std::vector<double>& duals, std::vector<double>& slopes) {
  if (solver.solve_eased(parameters)) read_duals(solver, duals);
  for (int k = 0; k < stage_lp.decided_states(); ++k) {
    if (solver.solve_for_duals(stage_lp.just_above(parameters, k))) slopes[k] = solver.slope(k);
  }
}

}  // namespace

StageLp Decider::with_cuts(const model::Stage& stage, int stage_index, lp::Program program,
                           bool with_feasibility_cuts) const {
  StageLp stage_lp(stage, std::move(program));
  if (stage_index + 1 == base::count(problem.stages)) add_final_cost(problem, stage_lp);
  if (policy.cuts.empty()) return stage_lp;
  for (const Cut& cut : policy.cuts[stage_index]) {
    if (with_feasibility_cuts || !cut.feasibility) stage_lp.add(cut);
  }
  stage_lp.cuts.arrange();
  return stage_lp;
}

bool Decider::has_feasibility_cuts(int stage_index) const {
  return !policy.cuts.empty() && std::ranges::any_of(policy.cuts[stage_index], &Cut::feasibility);
}

bool Decider::solve_visit(const StageLp& stage_lp, const lp::Basis& basis,
                          const model::Outcome& outcome, lp::Solver& solver,
                          model::StageSolution& visit) const {
  const std::vector<double> parameters = stage_lp.parameters(visit.incoming_state, outcome);
  solver.start(stage_lp.program, stage_lp.cuts, basis);
  if (!solver.decide(parameters)) return false;
  const model::Stage& source = *stage_lp.stage;
  visit.cost = 0;
  visit.variables.resize(source.variables.size());
  for (int j = 0; j < base::count(source.variables); ++j) {
    visit.variables[j] = solver.value(j);
    visit.cost += source.variables[j].cost * visit.variables[j];
  }
  visit.outgoing_state = stage_lp.outgoing_state(solver);
  visit.future_cost = source.discount * solver.future_cost();
  visit.duals.resize(source.constraints.size());
  read_duals(solver, visit.duals);
  visit.incoming_slopes.clear();
  stage_lp.append_slopes(solver, outcome, visit.incoming_slopes);
  if (settles_marginals)
    settle_marginals(stage_lp, parameters, solver, visit.duals, visit.incoming_slopes);
  return true;
}

void Decider::meet_further_constraints(const StageLp& own, const BrokenRules& broken_by,
                                       const model::Outcome& outcome, lp::Solver& solver,
                                       model::StageSolution& visit) const {
  constexpr int kMostRounds = 100;
  std::vector<model::Constraint> broken = broken_by(visit);
  if (broken.empty()) return;
  const model::StageSolution first = visit;
  lp::Program program = own.program.original;
  const auto solved = [&](bool with_feasibility_cuts) {
    const StageLp held = with_cuts(*own.stage, visit.stage, program, with_feasibility_cuts);
    return solve_visit(held, {}, outcome, solver, visit);
  };
  for (int round = 0; round < kMostRounds && !broken.empty(); ++round) {
    for (const model::Constraint& constraint : broken) {
      program.rows.push_back(row_of(constraint, own.decided_states()));
    }
    if (!solved(true) && !(has_feasibility_cuts(visit.stage) && solved(false))) return;
    visit.overruled = {first};
    broken = broken_by(visit);
  }
}

}  // namespace drsddp::sddp
