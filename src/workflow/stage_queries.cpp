#include "workflow/stage_queries.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/base/errors.hpp"
#include "text/names.hpp"

namespace drsddp::workflow {
namespace {

std::optional<int> position_of_name(const std::string& name, std::span<const std::string> names) {
  auto found = std::ranges::find(names, name);
  if (found == names.end()) found = std::ranges::find(names, io::name_key(name), io::name_key);
  if (found == names.end()) return std::nullopt;
  return static_cast<int>(found - names.begin());
}

/// A stage starts within the limits of the one before. Cuts prove nothing outside them.
void check_state_limits(const model::MultistageProblem& problem, const sddp::StatePoint& point,
                        const std::string& argument) {
  constexpr double kRoundingShare = 1e-7;
  const model::Stage& before = problem.stages[std::max(point.stage - 1, 0)];
  base::Diagnostics diagnostics;
  for (int k = 0; k < base::count(before.outgoing_state); ++k) {
    const model::Variable& limits = before.variables[before.outgoing_state[k]];
    const double start = point.stage == 0 ? problem.initial_state[k] : limits.lower;
    const double lower = std::min(limits.lower, start);
    const double upper = std::max(limits.upper, start);
    const double value = point.incoming_state[k];
    if (std::abs(value - std::clamp(value, lower, upper)) <= kRoundingShare * (upper - lower))
      continue;
    diagnostics.error(
        {argument},
        base::concat(io::in_quotes(problem.state_names[k]), " cannot start the step at ", value),
        base::concat("Give a value from ", lower, " to ", upper));
  }
  diagnostics.throw_if_errors();
}

}  // namespace

std::vector<double> values_in_order(const NamedValues& given, std::span<const std::string> names,
                                    std::span<const std::optional<double>> fallbacks) {
  const base::Location where{given.argument};
  base::Diagnostics diagnostics;
  std::vector<std::optional<double>> found(names.size());
  for (const auto& [name, value] : given.values) {
    const std::optional<int> k = position_of_name(name, names);
    if (!k) {
      diagnostics.error(where, "there is no " + io::in_quotes(name), io::suggest_from(name, names));
    } else if (std::exchange(found[*k], value)) {
      diagnostics.error(where, io::in_quotes(name) + " is given twice", "Keep one of the two");
    } else if (!std::isfinite(value)) {
      diagnostics.error(where, io::in_quotes(name) + " is not finite", "Give a number");
    }
  }
  std::vector<double> values;
  for (int k = 0; k < base::count(names); ++k) {
    const std::optional<double> value = found[k] ? found[k] : fallbacks[k];
    if (!value) diagnostics.error(where, io::in_quotes(names[k]) + " is missing", "Give its value");
    values.push_back(value.value_or(0));
  }
  diagnostics.throw_if_errors();
  return values;
}

sddp::StatePoint point_at(const model::MultistageProblem& problem, int step,
                          const NamedValues& state) {
  if (step < 1 || step > base::count(problem.stages)) {
    throw base::InputError({"step"}, base::concat("there is no step ", step),
                           base::concat("Give one from 1 to ", problem.stages.size()));
  }
  std::vector<std::optional<double>> fallbacks(problem.stages.front().outgoing_state.size());
  fallbacks.resize(problem.initial_state.size(), 0.0);
  if (step == 1) fallbacks.assign(problem.initial_state.begin(), problem.initial_state.end());
  sddp::StatePoint point{step - 1, values_in_order(state, problem.state_names, fallbacks),
                         step == 1};
  check_state_limits(problem, point, state.argument);
  return point;
}

CostToGo cost_to_go_at(const model::MultistageProblem& problem, const sddp::Policy& policy,
                       const sddp::Risk& risk, const sddp::StatePoint& point,
                       const sddp::SolverOptions& solver) {
  sddp::Policy this_step{std::vector<std::vector<sddp::Cut>>(policy.cuts.size())};
  this_step.cuts[point.stage] = policy.cuts[point.stage];
  std::vector points(problem.stages.front().outgoing_state.size() + 1, point);
  for (int k = 0; k + 1 < base::count(points); ++k) points[k].rising_state = k;
  CostToGo found;
  for (const auto& valuation : sddp::evaluate(problem, this_step, risk, points, solver)) {
    if (!valuation) {
      throw base::SolveError(base::concat("from there, some outcome leaves step ", point.stage + 1,
                                          " or a later one with no solution."));
    }
    const int k = base::count(found.slopes);
    if (points[k].rising_state) found.slopes.push_back(valuation->slopes[k]);
    found.cost = valuation->cost;
  }
  return found;
}

sddp::Policy begin_at(const sddp::StatePoint& point, model::MultistageProblem& problem,
                      const sddp::Policy& policy) {
  std::vector<model::Stage>& stages = problem.stages;
  std::rotate(stages.begin(), stages.begin() + point.stage, stages.end());
  if (!problem.cyclic) stages.resize(stages.size() - point.stage);
  if (!point.opening) problem.opening_outcomes.clear();
  problem.initial_state = point.incoming_state;
  sddp::Policy first_step{std::vector<std::vector<sddp::Cut>>(stages.size())};
  first_step.cuts.front() = policy.cuts[point.stage];
  return first_step;
}

}  // namespace drsddp::workflow
