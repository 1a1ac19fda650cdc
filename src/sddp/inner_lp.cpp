#include "sddp/inner_lp.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::sddp {

double surplus_cost(const model::Stage& stage, int state) {
  return stage.surplus_state_cost.empty() ? model::kUnlimited : stage.surplus_state_cost[state];
}

StageLp inner_lp(const Approximation& approximation, int stage,
                 const std::vector<ValuedPoint>& points) {
  const model::MultistageProblem& problem = approximation.problem();
  lp::Program program = approximation.lp(stage).program.original;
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
    // States are measured from their mean, which keeps the rows well conditioned.
    double centre = 0;
    for (const ValuedPoint& point : points) centre += point.state[k] / base::count(points);
    lp::Row link{{-centre, -centre}, {{program.state_columns[k], -1}}};
    for (int p = 0; p < base::count(points); ++p) {
      link.columns.push_back({first_weight + p, points[p].state[k] - centre});
    }
    const double cost = surplus_cost(problem.stages[stage + 1], k);
    if (std::isfinite(cost)) {
      link.columns.push_back({base::count(program.columns), 1});
      program.columns.push_back({{0, lp::kInfinity}, discount * cost});
    }
    program.rows.push_back(std::move(link));
  }
  return {problem.stages[stage], std::move(program)};
}

}  // namespace drsddp::sddp
