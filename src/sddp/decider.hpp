#pragma once

#include <functional>
#include <vector>

#include "drsddp/model/solution.hpp"
#include "sddp/approximation.hpp"

namespace drsddp::sddp {

/// Takes a simulation's decisions, one visit at a time. The problem and the policy must outlive it.
struct Decider {
  using BrokenRules = std::function<std::vector<model::Constraint>(const model::StageSolution&)>;

  /// A stage's LP in some other form, with the policy's cuts for that stage.
  StageLp with_cuts(const model::Stage& stage, int stage_index, lp::Program program,
                    bool with_feasibility_cuts) const;
  bool has_feasibility_cuts(int stage_index) const;

  /// False if there is no solution, which leaves the visit as it was.
  bool solve_visit(const StageLp& stage_lp, const lp::Basis& basis, const model::Outcome& outcome,
                   lp::Solver& solver, model::StageSolution& visit) const;
  /// As SimulationOptions::further_constraints says.
  void meet_further_constraints(const StageLp& own, const BrokenRules& broken_by,
                                const model::Outcome& outcome, lp::Solver& solver,
                                model::StageSolution& visit) const;

  const model::MultistageProblem& problem;
  const Policy& policy;
  bool settles_marginals = true;
};

}  // namespace drsddp::sddp
