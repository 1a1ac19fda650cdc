#include "drsddp/sddp/train.hpp"

#include <algorithm>
#include <chrono>

#include "base/count.hpp"
#include "sddp/gap_estimate.hpp"
#include "sddp/mean_start.hpp"
#include "sddp/passes.hpp"
#include "sddp/stopping.hpp"

namespace drsddp::sddp {
namespace {

void check_options(const model::MultistageProblem& problem, const TrainingOptions& options) {
  if (options.forward_paths < 1 || options.stop.stall_iterations.value_or(1) < 1) {
    throw base::InputError({}, "forward_paths or stall_iterations is below 1", "Give 1 or more");
  }
  if (options.stop.gap && (problem.cyclic || options.gap_paths < 2)) {
    throw base::InputError({},
                           "the gap cannot be estimated for a cyclic horizon or from under 2 paths",
                           "Stop on iterations, time or a stalled bound instead");
  }
}

int most_parallel_tasks(const Approximation& approximation, const Rounds& rounds,
                        const TrainingOptions& options) {
  if (rounds.are_pooled()) return Workforce::kAnyNumber;
  int chains = 1;
  for (int step = 0; step <= approximation.stages(); ++step) {
    chains = std::max(chains, approximation.outcomes(step).chain_count(options.chains));
  }
  return chains * options.forward_paths;
}

class Trainer {
 public:
  Trainer(const model::MultistageProblem& problem, const TrainingOptions& options,
          TrainingState start)
      : options_(options),
        state_(std::move(start)),
        approximation_(problem, options.risk, state_.policy, options.solver.threads),
        rounds_(problem, options.stop.iterations),
        workforce_(options.solver, most_parallel_tasks(approximation_, rounds_, options),
                   options.cluster),
        passes_(approximation_, workforce_, options, rounds_, state_) {}

  TrainingResult run() {
    // A resumed run may have been about to stop on the gap, or on a stall.
    const StoppingRules& rules = options_.stop;
    if (rules.gap || rules.stall_iterations) measure_gap_if_due();
    while (true) {
      if (const std::optional<StopReason> reason = reason_to_stop()) return finish(*reason);
      iterate(iterations() + 1);
    }
  }

 private:
  void iterate(int iteration) {
    const std::size_t first_cuts = state_.policy.cuts.front().size();
    if (iteration > 1 || !take_cuts_from_mean()) passes_.iterate(iteration);
    // The bound must be what the first stage's cuts give, and those come last in a round.
    const bool stands =
        !passes_.is_between_rounds() && state_.policy.cuts.front().size() == first_cuts;
    record_bound(stands ? state_.lower_bounds.back() : passes_.lower_bound());
    if (passes_.is_between_rounds()) passes_.end_round();
    gap_.reset();
    measure_gap_if_due();
    state_.warm_start = pack(passes_.warm_start());
    const IterationRecord record{iteration, state_.lower_bounds.back(), seconds(), counts(), gap_};
    if (options_.on_iteration) options_.on_iteration(record, state_);
  }

  bool take_cuts_from_mean() {
    if (!std::ranges::all_of(state_.policy.cuts, [](const auto& cuts) { return cuts.empty(); }))
      return false;
    const std::optional<TrainingResult> start = start_from_mean(approximation_.problem(), options_);
    if (!start) return false;
    passes_.adopt(start->state.policy);
    counts_at_mean_ = start->counts;
    return true;
  }

  // Every bound is valid, so the best stands when rounding makes a later one a hair lower.
  void record_bound(double bound) {
    std::vector<double>& bounds = state_.lower_bounds;
    bounds.push_back(bounds.empty() ? bound : std::max(bound, bounds.back()));
  }

  void measure_gap() {
    const double target =
        options_.stop.gap ? *options_.stop.gap * scale_of(state_.lower_bounds) : model::kUnlimited;
    gap_ = estimate_gap(approximation_, passes_.whole_bases(), options_, iterations(), target,
                        workforce_);
  }

  void measure_gap_if_due() {
    LatestGap& latest = passes_.warm_start().latest_gap;
    if (!gap_is_due(options_.stop, rounds_, state_.lower_bounds, latest)) return;
    measure_gap();
    latest = {iterations(), gap_ ? gap_->mean / scale_of(state_.lower_bounds) : model::kUnlimited};
  }

  StageLp first_stage_after(int iteration) const {
    StageLp first = approximation_.without_cuts(0);
    for (const Cut& cut : state_.policy.cuts.front()) {
      if (cut.iteration <= iteration) first.add(cut);
    }
    return first;
  }

  // Those of one more unit, at the initial state. None if the stage fails there.
  std::vector<double> slopes_of(const StageLp& first) {
    const OutcomeSet& outcomes = approximation_.outcomes(0);
    const lp::Basis basis{passes_.whole_bases().front().positions};
    const OutcomeValues values =
        solve_all_outcomes(workforce_.solver(), first, basis, outcomes,
                           first.just_above(approximation_.problem().initial_state));
    return values.failed() ? std::vector<double>{} : lower_valuation(outcomes, values).slopes;
  }

  std::optional<StopReason> reason_to_stop() {
    const StoppingRules& rules = options_.stop;
    if (const auto reason = reason_from_progress(rules, rounds_, state_.lower_bounds, gap_))
      return reason;
    // A policy without a single cut is of no use, so the first iteration always finishes.
    if (iterations() == 0) return std::nullopt;
    if (workforce_.any(options_.interrupted && options_.interrupted())) {
      return StopReason::interrupted;
    }
    if (rules.time_limit_seconds && workforce_.any(seconds() >= *rules.time_limit_seconds)) {
      return StopReason::time_limit;
    }
    return std::nullopt;
  }

  TrainingResult finish(StopReason reason) {
    TrainingResult result;
    result.iterations = iterations();
    result.lower_bound = iterations() > 0 ? state_.lower_bounds.back() : passes_.lower_bound();
    result.stop_reason = reason;
    if (!gap_ && reason != StopReason::interrupted) measure_gap();
    result.gap = gap_;
    result.counts = counts();
    if (iterations() > 1) {
      result.first_slopes = slopes_of(approximation_.lp(0));
      result.halfway_slopes = slopes_of(first_stage_after(iterations() / 2));
    }
    result.seconds = seconds();
    result.state = std::move(state_);
    return result;
  }

  SolveCounts counts() {
    SolveCounts all = workforce_.counts();
    all += counts_at_mean_;
    return all;
  }
  int iterations() const { return base::count(state_.lower_bounds); }
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  const TrainingOptions& options_;
  TrainingState state_;
  Approximation approximation_;
  Rounds rounds_;
  Workforce workforce_;
  Passes passes_;
  SolveCounts counts_at_mean_;
  std::optional<GapEstimate> gap_;  ///< Of the current cuts, if measured.
};

}  // namespace

TrainingResult train(const model::MultistageProblem& problem, const TrainingOptions& options,
                     TrainingState start) {
  check_options(problem, options);
  return Trainer(problem, options, std::move(start)).run();
}

}  // namespace drsddp::sddp
