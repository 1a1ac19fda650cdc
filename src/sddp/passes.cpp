#include "sddp/passes.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/random.hpp"
#include "sddp/streams.hpp"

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

}  // namespace

Passes::Passes(Approximation& approximation, Workforce& workforce, const TrainingOptions& options,
               TrainingState& state)
    : approximation_(approximation),
      workforce_(workforce),
      options_(options),
      policy_(state.policy),
      warm_(unpack_warm_start(state.warm_start, approximation)) {
  policy_.cuts.resize(approximation.stages());
}

Path Passes::follow_path(int iteration, int index, const model::Scenario& guide,
                         lp::Solver& solver) const {
  const model::MultistageProblem& problem = approximation_.problem();
  // A path goes on into the next cycle as often as that cycle counts.
  const bool goes_on =
      index < count(warm_.cycle_end_states) &&
      base::Random::keyed(options_.seed, Stream::restart, iteration, index).uniform() <
          model::cycle_discount(problem);
  Path path;
  path.first_step = goes_on ? approximation_.stages() : 0;
  path.states.push_back(goes_on                       ? warm_.cycle_end_states[index]
                        : guide.initial_state.empty() ? problem.initial_state
                                                      : guide.initial_state);
  for (int stage = 0; stage < approximation_.stages(); ++stage) {
    const StageLp& stage_lp = approximation_.lp(stage);
    const OutcomeSet& outcomes = approximation_.outcomes(path.first_step + stage);
    const int drawn = base::Random::keyed(options_.seed, Stream::forward, iteration, index, stage)
                          .pick(sampling_weights(warm_, stage, outcomes));
    const std::vector<double> parameters =
        stage < count(guide.noise)
            ? stage_lp.parameters(path.states.back(), {.noise = guide.noise[stage]})
            : stage_lp.parameters(path.states.back(), outcomes[drawn]);
    solver.start(stage_lp.program, stage_lp.cuts, warm_.bases[stage]);
    if (!solver.decide(parameters)) {
      path.failed_outcome = drawn;
      break;
    }
    path.bases.push_back(solver.basis());
    path.states.push_back(stage_lp.outgoing_state(solver));
  }
  return path;
}

std::vector<Path> Passes::forward(int iteration) {
  std::vector<std::optional<model::Scenario>> guides(options_.forward_paths);
  for (int index = 0; index < count(guides) && options_.guide; ++index) {
    guides[index] = options_.guide(iteration, index);
    if (guides[index]) approximation_.check_scenario(*guides[index], "a guided path");
  }
  const int most_attempts = 100 * approximation_.stages() * (approximation_.states() + 1);
  for (int attempt = 0; attempt < most_attempts * options_.forward_paths; ++attempt) {
    std::vector<Path> paths =
        workforce_.map<Path>(options_.forward_paths, [&](int index, lp::Solver& solver) {
          // A guided path that fails says nothing of the problem, so a sampled one replaces it.
          if (guides[index]) {
            Path path = follow_path(iteration, index, *guides[index], solver);
            if (path.failed_outcome < 0) return path;
          }
          return follow_path(iteration, index, {}, solver);
        });
    const auto failed =
        std::ranges::find_if(paths, [](const Path& path) { return path.failed_outcome >= 0; });
    if (failed != paths.end()) {
      exclude_state(iteration, failed->first_step + count(failed->bases), failed->states.back(),
                    failed->failed_outcome);
      continue;
    }
    warm_.bases = paths.front().bases;
    warm_.cycle_end_states.clear();
    if (approximation_.problem().cyclic) {
      for (const Path& path : paths) warm_.cycle_end_states.push_back(path.states.back());
    }
    return paths;
  }
  throw base::SolveError("no feasible path through the stages was found. The last obstacle: " +
                         root_causes_.rbegin()->second.explanation);
}

// The chains are fixed by the problem and each starts from a given basis, so the values do not
// depend on how the workers share them.
std::vector<OutcomeValues> Passes::solve_stage(int step,
                                               std::span<const std::vector<double>> states,
                                               std::span<const lp::Basis* const> bases) {
  const StageLp& stage_lp = approximation_.lp(step);
  const OutcomeSet& outcomes = approximation_.outcomes(step);
  const int chains = outcomes.chain_count(options_.chains);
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

void Passes::backward(int iteration, const std::vector<Path>& paths) {
  const int stages = approximation_.stages();
  for (int step = approximation_.problem().cyclic ? stages : stages - 1; step > 0; --step) {
    std::vector<std::vector<double>> states;
    std::vector<const lp::Basis*> bases;
    for (const Path& path : paths) {
      states.push_back(just_inside(approximation_, step, path.states[step]));
      bases.push_back(&path.bases[step % stages]);
    }
    std::vector<OutcomeValues> values = solve_stage(step, states, bases);
    for (int index = 0; index < count(paths); ++index) {
      const std::vector<double>& trial = paths[index].states[step];
      if (values[index].failed()) {
        states[index] = trial;
        values[index] = solve_stage(step, {&trial, 1}, {&bases[index], 1}).front();
      }
      if (values[index].failed()) {
        exclude_state(iteration, step, trial, values[index].failed_outcome);
        continue;
      }
      const Valuation valuation = lower_valuation(approximation_.outcomes(step), values[index]);
      remember_worst_case(warm_, step % stages, valuation.weights);
      add_cut(step, {plane_through(states[index], valuation), trial, iteration});
    }
  }
}

double Passes::lower_bound() {
  const std::vector<double>& state = approximation_.problem().initial_state;
  const lp::Basis* basis = &warm_.bases.front();
  const OutcomeValues values = solve_stage(0, {&state, 1}, {&basis, 1}).front();
  if (values.failed()) exclude_state(0, 0, state, values.failed_outcome);
  const Valuation valuation = lower_valuation(approximation_.outcomes(0), values);
  if (approximation_.problem().opening_outcomes.empty()) {
    remember_worst_case(warm_, 0, valuation.weights);
  }
  return valuation.cost;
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
