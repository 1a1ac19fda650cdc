#include "drsddp/sddp/stage_lp.hpp"

#include <algorithm>
#include <cmath>

#include "drsddp/base/count.hpp"

namespace drsddp::sddp {
namespace {

void add_terms(const std::vector<model::Term>& terms, int offset, std::vector<lp::Entry>& entries) {
  for (const model::Term& term : terms) entries.push_back({offset + term.index, term.coefficient});
}

// All that any stage allows, so that cuts stay valid wherever they are used.
lp::Interval state_range(const model::MultistageProblem& problem, int state) {
  lp::Interval range{problem.initial_state[state], problem.initial_state[state]};
  for (const model::Stage& stage : problem.stages) {
    const model::Variable& variable = stage.variables[stage.outgoing_state[state]];
    range = {std::min(range.lower, variable.lower), std::max(range.upper, variable.upper)};
  }
  return range;
}

// Wide enough that a simulation on unseen noise seldom has to leave the fast path.
void add_noise_ranges(const model::MultistageProblem& problem, int stage,
                      std::vector<lp::Interval>& ranges) {
  std::vector<double> largest(problem.stages[stage].outcomes.front().noise.size(), 0.0);
  double largest_of_all = 0;
  const auto cover = [&](const std::vector<model::Outcome>& outcomes) {
    for (const model::Outcome& outcome : outcomes) {
      for (std::size_t k = 0; k < largest.size() && outcome.probability > 0; ++k) {
        largest[k] = std::max(largest[k], std::abs(outcome.noise[k]));
        largest_of_all = std::max(largest_of_all, largest[k]);
      }
    }
  };
  cover(problem.stages[stage].outcomes);
  if (stage == 0) cover(problem.opening_outcomes);
  for (const double own : largest) {
    const double limit = 3 * own + largest_of_all / 4;
    ranges.push_back({-limit, limit});
  }
}

}  // namespace

lp::Program stage_program(const model::MultistageProblem& problem, int stage) {
  const model::Stage& source = problem.stages[stage];
  const int states = base::count(problem.state_names);
  lp::Program program;
  for (const model::Variable& variable : source.variables) {
    program.columns.push_back({{variable.lower, variable.upper}, variable.cost, variable.name});
  }
  for (const model::Constraint& constraint : source.constraints) {
    lp::Row row{{constraint.lower, constraint.upper}, {}, {}, constraint.name};
    add_terms(constraint.variables, 0, row.columns);
    add_terms(constraint.incoming_state, 0, row.parameters);
    add_terms(constraint.noise, states, row.parameters);
    program.rows.push_back(std::move(row));
  }
  for (int k = 0; k < states; ++k) program.parameter_ranges.push_back(state_range(problem, k));
  add_noise_ranges(problem, stage, program.parameter_ranges);
  program.state_columns = source.outgoing_state;
  program.future_weight = source.discount;
  return program;
}

void StageLp::add(const Cut& cut) {
  if (cut.feasibility) {
    cuts.add_feasibility_cut(cut.plane.intercept, cut.plane.slopes);
  } else {
    cuts.add_optimality_cut(cut.plane.intercept, cut.plane.slopes);
  }
}

double StageLp::future_cost(std::span<const double> state) const {
  std::vector<double> scaled(state.size());
  for (std::size_t k = 0; k < state.size(); ++k) {
    scaled[k] = state[k] / program.column_unit[program.state_columns[k]];
  }
  return std::max(program.original.future_floor,
                  cuts.highest_optimality_cut(scaled.data()).value * program.cost_unit);
}

std::vector<double> parameters_of(std::span<const double> state, std::span<const double> noise) {
  std::vector<double> parameters(state.size() + noise.size());
  std::ranges::copy(noise, std::ranges::copy(state, parameters.begin()).out);
  return parameters;
}

std::vector<double> outgoing_state(const lp::Solver& solver, const StageLp& stage_lp) {
  std::vector<double> state;
  state.reserve(stage_lp.program.state_columns.size());
  for (const int column : stage_lp.program.state_columns) state.push_back(solver.value(column));
  return state;
}

}  // namespace drsddp::sddp
