#include "sddp/passes.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

// Enough to keep many workers busy, and few enough that an iteration never takes long.
constexpr int kPointsPerBatch = 256;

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
      warm_(unpack_warm_start(state.warm_start, approximation.stages())),
      relaxations_(approximation, options, rounds, state, warm_) {
  policy_.cuts.resize(approximation.stages());
}

// A lone iteration's path that meets an infeasible stage adds a feasibility cut, and is tried
// again. In a longer round it just ends there, and the backward pass excludes its state.
std::vector<Path> Passes::feasible_paths(int first, int last) {
  const int most_attempts = 100 * approximation_.stages() * (approximation_.states() + 1);
  for (int attempt = 0; attempt < most_attempts * options_.forward_paths; ++attempt) {
    std::vector<Path> paths =
        draw_paths(relaxations_.approximation(), warm_.steering, options_, first, last, workforce_);
    const auto failed =
        std::ranges::find_if(paths, [](const Path& path) { return path.failed_outcome >= 0; });
    if (failed == paths.end()) return paths;
    if (relaxations_.stop_merging()) continue;
    if (last > first) return paths;
    exclude_state(first, failed->first_step + count(failed->bases), failed->states.back(),
                  failed->failed_outcome);
  }
  throw base::SolveError("no feasible path through the stages was found. The last obstacle: " +
                         root_causes_.rbegin()->second.explanation);
}

void Passes::start_round(int iteration) {
  const int last = rounds_.last(iteration);
  Steering& steering = warm_.steering;
  if (iteration == 1 && rounds_.are_pooled())
    steering.bases = typical_bases(approximation_, workforce_.solver());
  paths_ = feasible_paths(iteration, last);
  warm_.round = {iteration, last, approximation_.cut_counts(), steering};
  std::ranges::copy(paths_.front().bases, steering.bases.begin());
  steering.cycle_end_states.clear();
  if (!approximation_.problem().cyclic) return;
  for (const Path& path : paths_) steering.cycle_end_states.push_back(path.states.back());
}

// Draws again the paths of the round that an earlier run left unfinished, if there is one. An
// earlier release may have given it another length.
bool Passes::take_up_round(int iteration) {
  const RoundStart& round = warm_.round;
  if (round.iteration == 0 || round.iteration >= iteration || round.last < iteration) return false;
  Policy earlier;
  for (int stage = 0; stage < approximation_.stages(); ++stage) {
    const auto first = policy_.cuts[stage].begin();
    earlier.cuts.emplace_back(first, first + round.cuts[stage]);
  }
  const Approximation as_it_was(relaxations_.approximation().problem(), options_.risk, earlier,
                                options_.solver.threads);
  paths_ = draw_paths(as_it_was, round.steering, options_, round.iteration, round.last, workforce_);
  return true;
}

void Passes::iterate(int iteration) {
  if (paths_.empty() && !take_up_round(iteration)) start_round(iteration);
  const int steps = approximation_.stages() - (approximation_.problem().cyclic ? 0 : 1);
  const std::int64_t paths = count(paths_);
  // The round's cuts are numbered from the last step back, and then by trial point.
  const std::int64_t share = std::int64_t{steps} * options_.forward_paths;
  const std::int64_t end = share * (iteration - warm_.round.iteration + 1);
  for (std::int64_t next = end - share; next < end; ++next) {
    const int step = steps - static_cast<int>(next / paths);
    take_cut(iteration, step, static_cast<int>(next % paths));
    if ((next + 1) % paths == 0) relaxations_.arrange_cuts(step - 1);
  }
  if (iteration == warm_.round.last) warm_.round = {};
}

void Passes::end_round() {
  relaxations_.review(paths_, workforce_);
  paths_.clear();
  batch_ = {};
}

// A cut from beside a kink is a hair low at the kink itself, where the best decisions lie. So that
// the bound does not stall short of the optimum, a long run cuts a few paths just where they are.
bool Passes::cuts_just_where_it_is(int path) const {
  constexpr int kLongRun = 1000;
  constexpr int kIterationsForEach = 8;
  const int iteration = warm_.round.iteration + path / options_.forward_paths;
  return iteration > kLongRun && iteration % kIterationsForEach == 0;
}

std::vector<TrialPoint> Passes::trial_points(int step) const {
  std::vector<TrialPoint> points = states_of_paths(paths_, step);
  if (!rounds_.is_in_wide_round(warm_.round.iteration)) return points;
  draw_together(approximation_.problem().stages[step - 1],
                cuts_before(warm_.round, policy_.cuts[step - 1]), points);
  for (auto& [path, state] : points) {
    if (cuts_just_where_it_is(path)) state = paths_[path].states[step];
  }
  return points;
}

std::vector<OutcomeValues> Passes::values_at(int step, int first,
                                             std::span<const StartedState> states) {
  const StageLp& stage_lp = relaxations_.approximation().lp(step);
  const OutcomeSet& outcomes = approximation_.outcomes(step);
  const int groups = relaxations_.groups(count(outcomes.tour()));
  if (groups < count(outcomes.tour())) {
    return values_from_groups(stage_lp, outcomes, states, groups, warm_.round.iteration + first,
                              workforce_);
  }
  const int chains = chain_count(outcomes, options_.chains, count(paths_) / options_.forward_paths);
  return values_of_all(stage_lp, outcomes, states, chains, workforce_);
}

Passes::Batch Passes::value_batch(int step, int first) {
  const int stage = approximation_.stage_at(step);
  const OutcomeSet& outcomes = approximation_.outcomes(step);
  std::vector<TrialPoint> trials = trial_points(step);
  Batch batch{step, first};
  std::vector<StartedState> states;
  for (int index = first; index < std::min(first + kPointsPerBatch, count(trials)); ++index) {
    const auto& [path, state] =
        batch.points.emplace_back(ValuedPoint{std::move(trials[index])}).trial;
    const std::vector<lp::Basis>& bases = paths_[path].bases;
    states.push_back(
        {cuts_just_where_it_is(path) ? state : just_inside(approximation_, step, state),
         stage < count(bases) ? &bases[stage] : &warm_.steering.bases[stage]});
  }
  std::vector<OutcomeValues> values = values_at(step, first, states);
  // Only the whole problem, at a state that a path reached, may call for a feasibility cut.
  for (int index = 0; index < count(states); ++index) {
    if (!values[index].failed()) continue;
    TrialPoint& trial = batch.points[index].trial;
    trial.state = paths_[trial.path].states[step];
    states[index] = {trial.state, &whole_bases()[stage]};
    values[index] = values_of_all(approximation_.lp(step), outcomes, {&states[index], 1},
                                  outcomes.chain_count(options_.chains), workforce_)[0];
  }
  std::vector<std::vector<double>> weights(states.size());
  workforce_.for_each_here(count(states), [&](int index) {
    ValuedPoint& point = batch.points[index];
    point.failed_outcome = values[index].failed_outcome;
    if (values[index].failed()) return;
    Valuation valuation = lower_valuation(outcomes, values[index]);
    point.plane = plane_through(states[index].state, valuation);
    weights[index] = std::move(valuation.weights);
  });
  for (const std::vector<double>& own : weights) {
    batch.weights.resize(std::max(batch.weights.size(), own.size()));
    std::ranges::transform(own, batch.weights, batch.weights.begin(), std::plus{});
  }
  return batch;
}

void Passes::take_cut(int iteration, int step, int index) {
  const int first = index / kPointsPerBatch * kPointsPerBatch;
  if (batch_.step != step || batch_.first != first) batch_ = value_batch(step, first);
  if (index - first >= count(batch_.points)) return;
  ValuedPoint& point = batch_.points[index - first];
  if (point.failed_outcome >= 0)
    return exclude_state(iteration, step, point.trial.state, point.failed_outcome);
  if (index == 0)
    remember_worst_case(warm_.steering, approximation_.stage_at(step), batch_.weights);
  add_cut(step, {std::move(point.plane), std::move(point.trial.state), iteration});
}

double Passes::lower_bound() {
  const StartedState start{approximation_.problem().initial_state, &whole_bases().front()};
  const OutcomeSet& outcomes = approximation_.outcomes(0);
  const OutcomeValues values = values_of_all(approximation_.lp(0), outcomes, {&start, 1},
                                             outcomes.chain_count(options_.chains), workforce_)[0];
  if (values.failed()) exclude_state(0, 0, start.state, values.failed_outcome);
  const Valuation valuation = lower_valuation(outcomes, values);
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
  relaxations_.add_cut(stage, cut);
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
