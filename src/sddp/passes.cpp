#include "sddp/passes.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

// Where to take a cut, so that at a kink it values one more unit; or the last unit, if the stage
// before can hold no more.
std::vector<double> just_inside(const Approximation& approximation, int step,
                                const std::vector<double>& trial) {
  std::vector<double> inside = approximation.lp(step).just_above(trial);
  const model::Stage& before = approximation.problem().stages[approximation.stage_at(step - 1)];
  for (int k = 0; k < count(before.outgoing_state); ++k) {
    const model::Variable& state = before.variables[before.outgoing_state[k]];
    if (inside[k] > state.upper) inside[k] = std::max(state.lower, 2 * trial[k] - inside[k]);
  }
  return inside;
}

// A cut from beside a kink is a hair low at the kink itself, where the best decisions lie. So that
// the bound does not stall short of the optimum, a long run cuts a few paths just where they are.
bool cuts_at_its_trial(std::ptrdiff_t iteration_of_path) {
  constexpr int kLongRun = 1000;
  constexpr int kIterationsForEach = 8;
  return iteration_of_path > kLongRun && iteration_of_path % kIterationsForEach == 0;
}

// Each chain costs a factorisation and a long first solve, and a round's many paths keep the
// workers busy without them.
int chain_count(const OutcomeSet& outcomes, int wanted, int round_length) {
  constexpr int kLongestWithAllChains = 2;
  const int chains = outcomes.chain_count(wanted);
  if (wanted > 0 || round_length <= kLongestWithAllChains) return chains;
  return (chains * kLongestWithAllChains + round_length - 1) / round_length;
}

}  // namespace

Passes::Passes(Approximation& approximation, Workforce& workforce, const TrainingOptions& options,
               const Rounds& rounds, TrainingState& state)
    : approximation_(approximation),
      workforce_(workforce),
      options_(options),
      rounds_(rounds),
      policy_(state.policy),
      warm_(unpack_warm_start(state.warm_start, approximation)) {
  policy_.cuts.resize(approximation.stages());
}

// A path that meets an infeasible stage adds a feasibility cut, and all are tried again.
std::vector<Path> Passes::feasible_paths(int iteration) {
  const int most_attempts = 100 * approximation_.stages() * (approximation_.states() + 1);
  for (int attempt = 0; attempt < most_attempts * options_.forward_paths; ++attempt) {
    std::vector<Path> paths =
        draw_paths(approximation_, warm_.steering, options_, iteration, iteration, workforce_);
    const auto failed =
        std::ranges::find_if(paths, [](const Path& path) { return path.failed_outcome >= 0; });
    if (failed == paths.end()) return paths;
    exclude_state(iteration, failed->first_step + count(failed->bases), failed->states.back(),
                  failed->failed_outcome);
  }
  throw base::SolveError("no feasible path through the stages was found. The last obstacle: " +
                         root_causes_.rbegin()->second.explanation);
}

// In a longer round a path that fails just ends there, and the backward pass excludes its state.
void Passes::start_round(int iteration) {
  // A run that ends on its limit leaves every stage with all its cuts.
  const int last = std::clamp(options_.stop.iterations, iteration, rounds_.last(iteration));
  Steering& steering = warm_.steering;
  if (last == iteration) {
    warm_.round = {iteration, last};
    paths_ = feasible_paths(iteration);
  } else {
    warm_.round = {iteration, last, approximation_.cut_counts(), steering};
    paths_ = draw_paths(approximation_, steering, options_, iteration, last, workforce_);
  }
  std::ranges::copy(paths_.front().bases, steering.bases.begin());
  steering.cycle_end_states.clear();
  if (!approximation_.problem().cyclic) return;
  for (const Path& path : paths_) steering.cycle_end_states.push_back(path.states.back());
}

// Draws again the paths of the round that an earlier run left unfinished, if there is one.
bool Passes::take_up_round(int iteration) {
  const RoundStart& round = warm_.round;
  if (round.iteration < rounds_.first(iteration) || round.iteration >= iteration ||
      round.last < iteration || round.last > rounds_.last(iteration))
    return false;
  Policy earlier;
  for (int stage = 0; stage < approximation_.stages(); ++stage) {
    const auto first = policy_.cuts[stage].begin();
    earlier.cuts.emplace_back(first, first + round.cuts[stage]);
  }
  paths_ = draw_paths({approximation_.problem(), options_.risk, earlier}, round.steering, options_,
                      round.iteration, round.last, workforce_);
  return true;
}

void Passes::iterate(int iteration) {
  if (paths_.empty() && !take_up_round(iteration)) start_round(iteration);
  const int steps = approximation_.stages() - (approximation_.problem().cyclic ? 0 : 1);
  const std::int64_t paths = count(paths_);
  // The round's cuts are numbered from the last step back, and then by path.
  const std::int64_t share = std::int64_t{steps} * options_.forward_paths;
  const std::int64_t end = share * (iteration - warm_.round.iteration + 1);
  for (std::int64_t next = end - share; next < end;) {
    const int step = steps - static_cast<int>(next / paths);
    const std::int64_t size = std::min(end - next, paths - next % paths);
    cut_stage(iteration, step, std::span(paths_).subspan(next % paths, size));
    next += size;
    if (next % paths == 0) approximation_.arrange_cuts(step - 1);
  }
  if (iteration < warm_.round.last) return;
  paths_.clear();
  warm_.round = {};
}

// The chains are fixed by the problem and each starts from a given basis, so the values do not
// depend on how the workers share them.
std::vector<OutcomeValues> Passes::solve_stage(int step,
                                               std::span<const std::vector<double>> states,
                                               std::span<const lp::Basis* const> bases,
                                               int chains) {
  const StageLp& stage_lp = approximation_.lp(step);
  const OutcomeSet& outcomes = approximation_.outcomes(step);
  const std::vector<OutcomeValues> parts =
      workforce_.map<OutcomeValues>(count(states) * chains, [&](int task, lp::Solver& solver) {
        solver.start(stage_lp.program, stage_lp.cuts, *bases[task / chains]);
        return solve_outcomes(solver, stage_lp, outcomes, outcomes.chain(task % chains, chains),
                              states[task / chains]);
      });
  std::vector<OutcomeValues> values(states.size());
  for (int task = 0; task < count(parts); ++task) values[task / chains].append(parts[task]);
  return values;
}

void Passes::cut_stage(int iteration, int step, std::span<const Path> paths) {
  const int stage = approximation_.stage_at(step);
  std::vector<const std::vector<double>*> trials;
  std::vector<std::vector<double>> states;
  std::vector<const lp::Basis*> bases;
  for (const Path& path : paths) {
    if (step >= count(path.states)) continue;
    trials.push_back(&path.states[step]);
    states.push_back(
        cuts_at_its_trial(warm_.round.iteration + (&path - paths_.data()) / options_.forward_paths)
            ? path.states[step]
            : just_inside(approximation_, step, path.states[step]));
    bases.push_back(stage < count(path.bases) ? &path.bases[stage] : &warm_.steering.bases[stage]);
  }
  const int chains = chain_count(approximation_.outcomes(step), options_.chains,
                                 count(paths_) / options_.forward_paths);
  std::vector<OutcomeValues> values = solve_stage(step, states, bases, chains);
  for (int index = 0; index < count(trials); ++index) {
    const std::vector<double>& trial = *trials[index];
    if (values[index].failed()) {
      states[index] = trial;
      values[index] = solve_stage(step, {&trial, 1}, {&bases[index], 1}, chains).front();
    }
    if (values[index].failed()) {
      exclude_state(iteration, step, trial, values[index].failed_outcome);
      continue;
    }
    const Valuation valuation = lower_valuation(approximation_.outcomes(step), values[index]);
    remember_worst_case(warm_.steering, stage, valuation.weights);
    add_cut(step, {plane_through(states[index], valuation), trial, iteration});
  }
}

double Passes::lower_bound() {
  const std::vector<double>& state = approximation_.problem().initial_state;
  const lp::Basis* basis = &warm_.steering.bases.front();
  const int chains = approximation_.outcomes(0).chain_count(options_.chains);
  const OutcomeValues values = solve_stage(0, {&state, 1}, {&basis, 1}, chains).front();
  if (values.failed()) exclude_state(0, 0, state, values.failed_outcome);
  const Valuation valuation = lower_valuation(approximation_.outcomes(0), values);
  if (approximation_.problem().opening_outcomes.empty()) {
    remember_worst_case(warm_.steering, 0, valuation.weights);
  }
  return valuation.cost;
}

void Passes::adopt(const Policy& policy) {
  for (int stage = 0; stage < count(policy.cuts); ++stage) {
    for (const Cut& cut : policy.cuts[stage]) add_cut(stage + 1, cut);
  }
}

// A cut on the cost from `step` on belongs to the stage before it.
void Passes::add_cut(int step, Cut cut) {
  const int stage = approximation_.stage_at(step - 1);
  approximation_.add_cut(stage, cut);
  policy_.cuts[stage].push_back(std::move(cut));
}

// Throws if no earlier decision could have avoided the failure.
void Passes::exclude_state(int iteration, int step, const std::vector<double>& state, int outcome) {
  Failure failure = diagnose(approximation_, step, state, approximation_.outcomes(step)[outcome]);
  const std::optional<model::Plane> plane = failure.separating_plane;
  const auto root = root_causes_.find({approximation_.stage_at(step), failure.unmet_cut});
  if (root != root_causes_.end()) failure = root->second;
  if (step == 0 || !plane) {
    if (root != root_causes_.end())
      failure.explanation += " No earlier decisions can prevent this.";
    throw failure.error();
  }
  const int stage = approximation_.stage_at(step - 1);
  root_causes_[{stage, count(policy_.cuts[stage])}] = std::move(failure);
  add_cut(step, {*plane, state, iteration, true});
}

}  // namespace drsddp::sddp
