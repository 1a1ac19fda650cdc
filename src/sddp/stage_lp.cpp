#include "sddp/stage_lp.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

void add_terms(const std::vector<model::Term>& terms, int offset, std::vector<lp::Entry>& entries) {
  for (const model::Term& term : terms) entries.push_back({offset + term.index, term.coefficient});
}

// As a share of a state's range: well above the solvers' tolerances, and too small to matter.
constexpr double kLittle = 0x1p-23;

double a_little_of(lp::Interval range) { return kLittle * (range.upper - range.lower); }

// All that any stage allows, so that cuts stay valid wherever they are used, and room to look just
// above it.
lp::Interval state_range(const model::MultistageProblem& problem, int state) {
  lp::Interval range{problem.initial_state[state], problem.initial_state[state]};
  for (const model::Stage& stage : problem.stages) {
    const model::Variable& variable = stage.variables[stage.outgoing_state[state]];
    range = {std::min(range.lower, variable.lower), std::max(range.upper, variable.upper)};
  }
  if (range.upper == range.lower) range.upper += 1;
  range.upper += 2 * a_little_of(range);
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
  program.state_preference = problem.state_preference;
  // Unequal, so that moving one state into another is no tie either.
  for (int k = base::count(program.state_preference); k < states; ++k) {
    program.state_preference.push_back(std::sqrt(k + std::numbers::pi));
  }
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

std::vector<double> StageLp::just_above(std::span<const double> state,
                                        std::optional<int> only) const {
  std::vector<double> above(state.begin(), state.end());
  for (int k = 0; k < base::count(above); ++k) {
    if (only.value_or(k) == k) above[k] += a_little_of(program.original.parameter_ranges[k]);
  }
  return above;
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
