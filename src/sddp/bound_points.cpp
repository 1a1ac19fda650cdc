#include "sddp/bound_points.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "drsddp/base/errors.hpp"
#include "sddp/inner_lp.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/streams.hpp"

namespace drsddp::sddp {
namespace {

// States whose hull, with surplus where its cost is known, covers all that `stage` can end in.
States spanning_states(const model::MultistageProblem& problem, int stage, int points) {
  constexpr std::size_t kMostCorners = 4096;
  const model::Stage& source = problem.stages[stage];
  const int states = base::count(source.outgoing_state);
  // Corners are worth their solves while fewer than the points; otherwise surplus stands in.
  const bool all_corners = std::exp2(states) <= std::min<double>(points, kMostCorners);
  States corners(1);
  for (const int index : source.outgoing_state) corners[0].push_back(source.variables[index].lower);
  for (int k = 0; k < states; ++k) {
    const model::Variable& state = source.variables[source.outgoing_state[k]];
    const double cost = surplus_cost(problem.stages[stage + 1], k);
    if (state.lower == state.upper || (!all_corners && std::isfinite(cost))) {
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

// The end state of each stage but the last.
States sample_path(const Approximation& approximation, const std::vector<lp::Basis>& bases,
                   base::Random random, lp::Solver& solver) {
  constexpr double kNominalShare = 0.25;
  States states;
  std::vector<double> state = approximation.problem().initial_state;
  for (int stage = 0; stage + 1 < approximation.stages(); ++stage) {
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    const OutcomeValues values =
        solve_all_outcomes(solver, approximation.lp(stage), bases[stage], outcomes, state);
    if (values.failed()) break;
    // An outcome left unexplored would look dear from above, and so become the worst case.
    const bool nominal = random.uniform() < kNominalShare;
    const int outcome =
        random.pick(nominal ? outcomes.nominal() : upper_valuation(outcomes, values).weights);
    const auto next = next_state(solver, approximation.lp(stage), state, outcomes[outcome]);
    if (!next) break;
    state = states.emplace_back(*next);
  }
  return states;
}

// Every state that the policy can end each stage in, for as long as there are at most `most`.
std::vector<States> all_early_states(const Approximation& approximation,
                                     const std::vector<lp::Basis>& bases, int most,
                                     lp::Solver& solver) {
  std::vector<States> levels;
  States level{approximation.problem().initial_state};
  for (int stage = 0; stage + 1 < approximation.stages(); ++stage) {
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    if (level.size() * outcomes.tour().size() > static_cast<std::size_t>(most)) break;
    States next;
    for (const std::vector<double>& state : level) {
      for (const int outcome : outcomes.tour()) {
        const StageLp& stage_lp = approximation.lp(stage);
        solver.start(stage_lp.program, stage_lp.cuts, bases[stage]);
        if (auto end = next_state(solver, stage_lp, state, outcomes[outcome]))
          next.push_back(std::move(*end));
      }
    }
    level = levels.emplace_back(std::move(next));
  }
  return levels;
}

// The newest distinct trial states.
void add_trial_states(const std::vector<Cut>& cuts, int states, int most,
                      std::set<std::vector<double>>& chosen) {
  std::set<std::vector<double>> newest;
  for (auto cut = cuts.rbegin(); cut != cuts.rend() && base::count(newest) < most; ++cut) {
    if (!cut->feasibility && base::count(cut->trial_state) == states)
      newest.insert(cut->trial_state);
  }
  chosen.merge(newest);
}

}  // namespace

std::vector<States> choose_bound_points(const Approximation& approximation, const Policy& policy,
                                        const UpperBoundOptions& options, Workforce& workforce) {
  const model::MultistageProblem& problem = approximation.problem();
  std::vector<States> points{{problem.initial_state}};
  for (int stage = 0; stage + 1 < approximation.stages(); ++stage) {
    points.push_back(spanning_states(problem, stage, options.points));
  }
  const int from_training =
      policy.cuts.empty() ? 0 : std::min(options.points / 2, base::count(policy.cuts[0]));
  const std::vector<lp::Basis> bases = typical_bases(approximation, workforce.solver());
  const std::vector<States> early =
      all_early_states(approximation, bases, options.points, workforce.solver());
  const bool whole_tree = base::count(early) + 1 == approximation.stages();
  constexpr int kPathsPerThread = 8;
  const int wanted = whole_tree ? 0 : options.points - from_training;
  std::vector<States> paths;
  while (base::count(paths) < wanted) {
    if (options.on_choosing) options.on_choosing();
    const int first = base::count(paths);
    const std::vector<States> batch = workforce.map_here<States>(
        std::min(kPathsPerThread * workforce.threads(), wanted - first),
        [&](int index, lp::Solver& solver) {
          return sample_path(approximation, bases,
                             base::Random::keyed(options.seed, Stream::upper_bound, first + index),
                             solver);
        });
    paths.insert(paths.end(), batch.begin(), batch.end());
  }
  for (int stage = 1; stage < approximation.stages(); ++stage) {
    std::set<std::vector<double>> chosen(points[stage].begin(), points[stage].end());
    if (stage <= base::count(early))
      chosen.insert(early[stage - 1].begin(), early[stage - 1].end());
    for (const States& path : paths) {
      if (stage <= base::count(path)) chosen.insert(path[stage - 1]);
    }
    if (from_training > 0) {
      add_trial_states(policy.cuts[stage - 1], approximation.states(), from_training, chosen);
    }
    points[stage].assign(chosen.begin(), chosen.end());
  }
  return points;
}

}  // namespace drsddp::sddp
