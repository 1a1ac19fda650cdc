#pragma once

#include <optional>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/policy.hpp"
#include "lp/solver.hpp"

namespace drsddp::sddp {

/// By stage, the range of each noise value over which cuts are proved.
std::vector<std::vector<lp::Interval>> noise_ranges(const model::MultistageProblem& problem);

/// A stage as an LP whose parameters are the incoming state without its memory, the noise, and the
/// outgoing memory. Its columns and rows are the stage's variables and constraints, in order. The
/// future floor is left at 0.
lp::Program stage_program(const model::MultistageProblem& problem, int stage,
                          std::span<const lp::Interval> noise_range);

/// Gives such an LP the columns and rows of another stage that has the same states and noise.
void restate(lp::Program& program, const model::Stage& source);

/// A constraint as a row of such an LP, with so many states before the memory.
lp::Row row_of(const model::Constraint& constraint, int decided_states);

/// A stage's LP with its cuts.
struct StageLp {
  /// `source` must outlive it.
  StageLp(const model::Stage& source, lp::Program unscaled)
      : stage(&source), program(lp::scale(std::move(unscaled))), cuts(program) {}
  void add(const Cut& cut);
  /// What the cuts, or failing them the floor, say of the cost-to-go at an outgoing state.
  double future_cost(std::span<const double> state) const;
  /// An incoming state with a little more of each part, or of one. Where the cost has a kink, its
  /// slopes there are those of one more unit.
  std::vector<double> just_above(std::span<const double> state, std::optional<int> only = {}) const;

  /// The states that come before the memory.
  int decided_states() const { return cuts.states(); }
  std::vector<double> parameters(std::span<const double> state,
                                 const model::Outcome& outcome) const;
  /// Appends the slopes, by incoming state, of the solver's last lower bound.
  void append_slopes(const lp::Solver& solver, const model::Outcome& outcome,
                     std::vector<double>& slopes) const;
  /// The slopes of that bound by parameter.
  std::vector<double> parameter_slopes(const lp::Solver& solver) const;
  /// Slopes by parameter, as slopes by incoming state.
  std::vector<double> state_slopes(std::vector<double> by_parameter,
                                   const model::Outcome& outcome) const;
  /// Of the solver's last decision. It lies within the state's bounds.
  std::vector<double> outgoing_state(const lp::Solver& solver) const;

  const model::Stage* stage;
  lp::ScaledProgram program;
  lp::CutPool cuts;
};

}  // namespace drsddp::sddp
