#include "drsddp/sddp/inner_lp.hpp"

#include <algorithm>
#include <cmath>

#include "drsddp/base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "drsddp/base/text.hpp"

namespace drsddp::sddp {
namespace {

double surplus_cost(const model::Stage& stage, int state) {
  return stage.surplus_state_cost.empty() ? model::kUnlimited : stage.surplus_state_cost[state];
}

}  // namespace

StageLp inner_lp(const model::MultistageProblem& problem, int stage,
                 const std::vector<ValuedPoint>& points) {
  lp::Program program = stage_program(problem, stage);
  const double discount = program.future_weight;
  // Costs are measured from the least, which the future column carries, to keep them small.
  program.future_floor = std::ranges::min(points, {}, &ValuedPoint::cost).cost;

  const int first_weight = base::count(program.columns);
  lp::Row convexity{{1, 1}};
  for (const ValuedPoint& point : points) {
    convexity.columns.push_back({base::count(program.columns), 1});
    program.columns.push_back({{0, 1}, discount * (point.cost - program.future_floor)});
  }
  program.rows.push_back(std::move(convexity));

  for (int k = 0; k < base::count(program.state_columns); ++k) {
    lp::Row link{{0, 0}, {{program.state_columns[k], -1}}};
    for (int p = 0; p < base::count(points); ++p) {
      link.columns.push_back({first_weight + p, points[p].state[k]});
    }
    const double cost = surplus_cost(problem.stages[stage + 1], k);
    if (std::isfinite(cost)) {
      link.columns.push_back({base::count(program.columns), 1});
      program.columns.push_back({{0, lp::kInfinity}, discount * cost});
    }
    program.rows.push_back(std::move(link));
  }
  return StageLp(std::move(program));
}

std::vector<std::vector<double>> spanning_states(const model::MultistageProblem& problem,
                                                 int stage) {
  // Every corner is worth its solves while they are few; beyond that, surplus stands in for them.
  constexpr int kMostStatesForAllCorners = 8;
  constexpr std::size_t kMostCorners = 4096;
  const model::Stage& source = problem.stages[stage];
  const int states = base::count(source.outgoing_state);
  std::vector<std::vector<double>> corners(1);
  for (const int index : source.outgoing_state) corners[0].push_back(source.variables[index].lower);
  for (int k = 0; k < states; ++k) {
    const model::Variable& state = source.variables[source.outgoing_state[k]];
    const double cost = surplus_cost(problem.stages[stage + 1], k);
    if (state.lower == state.upper || (states > kMostStatesForAllCorners && std::isfinite(cost))) {
      continue;
    }
    if (corners.size() == kMostCorners) {
      throw base::InputError(
          {},
          base::concat("no upper bound can be certified: more than 12 states, among them '",
                       problem.state_names[k], "', have no known limit on the cost of a surplus"),
          "Use the gap estimate instead");
    }
    for (int c = base::count(corners) - 1; c >= 0; --c) {
      corners.push_back(corners[c]);
      corners.back()[k] = state.upper;
    }
  }
  return corners;
}

}  // namespace drsddp::sddp
