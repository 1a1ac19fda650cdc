#pragma once

#include <optional>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/policy.hpp"
#include "lp/solver.hpp"

namespace drsddp::sddp {

/// A stage as an LP whose parameters are the incoming state, then the noise. Its columns and rows
/// are the stage's variables and constraints, in order. The future floor is left at 0.
lp::Program stage_program(const model::MultistageProblem& problem, int stage);

/// A stage's LP with its cuts.
struct StageLp {
  explicit StageLp(lp::Program unscaled) : program(lp::scale(std::move(unscaled))), cuts(program) {}
  void add(const Cut& cut);
  /// What the cuts, or failing them the floor, say of the cost-to-go at an outgoing state.
  double future_cost(std::span<const double> state) const;
  /// An incoming state with a little more of each part, or of one. Where the cost has a kink, its
  /// slopes there are those of one more unit.
  std::vector<double> just_above(std::span<const double> state, std::optional<int> only = {}) const;

  lp::ScaledProgram program;
  lp::CutPool cuts;
};

std::vector<double> parameters_of(std::span<const double> state, std::span<const double> noise);

/// Of the solver's last decision. It lies within the state's bounds.
std::vector<double> outgoing_state(const lp::Solver& solver, const StageLp& stage_lp);

}  // namespace drsddp::sddp
