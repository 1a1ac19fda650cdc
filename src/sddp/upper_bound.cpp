#include "drsddp/sddp/upper_bound.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "drsddp/base/count.hpp"
#include "drsddp/base/errors.hpp"
#include "drsddp/base/random.hpp"
#include "drsddp/sddp/approximation.hpp"
#include "drsddp/sddp/inner_lp.hpp"
#include "drsddp/sddp/outcome_values.hpp"
#include "drsddp/sddp/streams.hpp"
#include "drsddp/sddp/workforce.hpp"

namespace drsddp::sddp {
namespace {

using States = std::vector<std::vector<double>>;

States sample_path(const Approximation& approximation, const std::vector<lp::Basis>& bases,
                   base::Random random, lp::Solver& solver) {
  States states;
  std::vector<double> state = approximation.problem().initial_state;
  for (int stage = 0; stage + 1 < approximation.stages(); ++stage) {
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    const OutcomeValues values =
        solve_all_outcomes(solver, approximation.lp(stage), bases[stage], outcomes, state);
    if (values.failed()) break;
    state = values.outgoing_state(random.pick(upper_valuation(outcomes, values).weights));
    states.push_back(state);
  }
  return states;
}

}  // namespace

UpperBound certify_upper_bound(const model::MultistageProblem& problem, const Policy& policy,
                               const UpperBoundOptions& options) {
  const Approximation approximation(problem, options.risk, policy);
  if (problem.cyclic) {
    throw base::InputError({}, "no upper bound can be certified for a cyclic horizon",
                           "Use a finite horizon");
  }
  Workforce workforce(options.solver, options.points);
  const std::vector<lp::Basis> bases = typical_bases(approximation, workforce.solver());
  const std::vector<States> paths =
      workforce.map_here<States>(options.points, [&](int path, lp::Solver& solver) {
        return sample_path(approximation, bases,
                           base::Random::keyed(options.seed, Stream::upper_bound, path), solver);
      });
  std::vector<ValuedPoint> points;
  for (int stage = approximation.stages() - 1; stage >= 0; --stage) {
    const StageLp stage_lp = stage + 1 == approximation.stages() ? approximation.lp(stage)
                                                                 : inner_lp(problem, stage, points);
    States states{problem.initial_state};
    if (stage > 0) {
      states = spanning_states(problem, stage - 1);
      std::set<std::vector<double>> all(states.begin(), states.end());
      for (const States& path : paths) {
        if (stage <= base::count(path)) all.insert(path[stage - 1]);
      }
      if (!policy.cuts.empty()) {
        const std::vector<Cut>& cuts = policy.cuts[stage - 1];
        for (int k = std::max(0, base::count(cuts) - options.points); k < base::count(cuts); ++k) {
          if (base::count(cuts[k].trial_state) == approximation.states())
            all.insert(cuts[k].trial_state);
        }
      }
      states.assign(all.begin(), all.end());
    }
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    solve_outcomes(
        (workforce.solver().start(stage_lp.program, stage_lp.cuts, {}), workforce.solver()),
        stage_lp, outcomes, outcomes.tour().first(1), states[states.size() / 2]);
    const lp::Basis basis = workforce.solver().basis();
    const std::vector<double> costs =
        workforce.map_here<double>(base::count(states), [&](int index, lp::Solver& solver) {
          const OutcomeValues values =
              solve_all_outcomes(solver, stage_lp, basis, outcomes, states[index]);
          return values.failed() ? model::kUnlimited : upper_valuation(outcomes, values).cost;
        });
    points.clear();
    for (int k = 0; k < base::count(states); ++k) {
      if (std::isfinite(costs[k])) points.push_back({states[k], costs[k]});
    }
    if (points.empty()) {
      throw base::InputError({},
                             "no upper bound can be certified: no point is known to be feasible",
                             "Train for longer, or use more points");
    }
    if (options.on_progress)
      options.on_progress(approximation.stages() - stage, approximation.stages());
  }
  return {points.front().cost, workforce.counts()};
}

}  // namespace drsddp::sddp
