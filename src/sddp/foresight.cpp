#include "sddp/foresight.hpp"

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::sddp {
namespace {

// The step's incoming state is the outgoing one of the step before, if there is one.
void append_step(const lp::Program& step, double present_value, lp::Program& whole) {
  const int states = base::count(step.state_columns);
  const int first_column = base::count(whole.columns);
  const int noise_offset = base::count(whole.parameter_ranges) - states;
  for (lp::Column column : step.columns) {
    column.cost *= present_value;
    whole.columns.push_back(std::move(column));
  }
  for (const lp::Row& own : step.rows) {
    lp::Row& row = whole.rows.emplace_back(lp::Row{own.limits, own.columns});
    for (lp::Entry& entry : row.columns) entry.index += first_column;
    for (const auto& [parameter, value] : own.parameters) {
      if (parameter >= states) {
        row.parameters.push_back({parameter + noise_offset, value});
      } else if (whole.state_columns.empty()) {
        row.parameters.push_back({parameter, value});
      } else {
        row.columns.push_back({whole.state_columns[parameter], value});
      }
    }
  }
  whole.parameter_ranges.insert(whole.parameter_ranges.end(),
                                step.parameter_ranges.begin() + states,
                                step.parameter_ranges.end() - step.carried_states);
  whole.state_columns = step.state_columns;
  for (int& column : whole.state_columns) column += first_column;
}

lp::Program whole_program(const Approximation& approximation, int steps) {
  const lp::Program& last = approximation.lp(steps - 1).program.original;
  const std::span<const lp::Interval> state_ranges(last.parameter_ranges.data(),
                                                   last.state_columns.size());
  lp::Program whole{.parameter_ranges = {state_ranges.begin(), state_ranges.end()},
                    .carried_states = last.carried_states};
  for (int step = 0; step < steps; ++step) {
    append_step(approximation.lp(step).program.original, whole.future_weight, whole);
    whole.future_weight *= approximation.lp(step).stage->discount;
  }
  for (int k = 0; k < base::count(state_ranges) && approximation.problem().cyclic; ++k) {
    whole.rows.push_back({{0, lp::kInfinity},
                          {{whole.state_columns[k], 1}},
                          {{base::count(whole.parameter_ranges), -1}}});
    whole.parameter_ranges.push_back(state_ranges[k]);
  }
  whole.parameter_ranges.insert(whole.parameter_ranges.end(), whole.carried_states,
                                {-lp::kInfinity, lp::kInfinity});
  return whole;
}

}  // namespace

Foresight::Foresight(const Approximation& approximation, int steps)
    : cyclic_(approximation.problem().cyclic),
      program_(lp::scale(whole_program(approximation, steps))),
      final_cost_(program_) {
  const model::MultistageProblem& problem = approximation.problem();
  if (!cyclic_ && steps == approximation.stages()) {
    program_.set_future_floor(approximation.lp(steps - 1).program.original.future_floor);
    for (const model::Plane& plane : problem.final_cost) {
      final_cost_.add_optimality_cut(plane.intercept, plane.slopes);
    }
  }
}

double Foresight::cost(std::span<const model::StageSolution> visits,
                       const std::string& name) const {
  const int states = final_cost_.states();
  const std::vector<double>& first = visits.front().incoming_state;
  const std::vector<double>& last = visits.back().outgoing_state;
  std::vector<double> parameters(first.begin(), first.begin() + states);
  for (const model::StageSolution& visit : visits) {
    parameters.insert(parameters.end(), visit.noise.begin(), visit.noise.end());
  }
  parameters.insert(parameters.end(), last.begin() + (cyclic_ ? 0 : states), last.end());
  constexpr int kFewestRowsForBarrier = 3000;
  lp::Solver solver(false);
  if (program_.rows >= kFewestRowsForBarrier) solver.prefer_barrier();
  solver.start(program_, final_cost_, {});
  if (!solver.solve(parameters)) {
    throw base::SolveError("no solver could certify the cost of " + name + " with foresight.");
  }
  return solver.lower_bound();
}

}  // namespace drsddp::sddp
