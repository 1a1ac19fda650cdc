#include "sddp/paths.hpp"

#include <optional>

#include "base/count.hpp"
#include "base/random.hpp"
#include "sddp/streams.hpp"

namespace drsddp::sddp {
namespace {

using base::count;

struct PathKey {
  std::uint64_t seed;
  int iteration;
  int index;
};

Path follow_path(const Approximation& approximation, const Steering& steering, PathKey key,
                 const model::Scenario& guide, lp::Solver& solver) {
  const auto [seed, iteration, index] = key;
  const model::MultistageProblem& problem = approximation.problem();
  // A path goes on into the next cycle as often as that cycle counts.
  const bool goes_on = index < count(steering.cycle_end_states) &&
                       base::Random::keyed(seed, Stream::restart, iteration, index).uniform() <
                           model::cycle_discount(problem);
  Path path;
  path.first_step = goes_on ? approximation.stages() : 0;
  path.states.push_back(goes_on                       ? steering.cycle_end_states[index]
                        : guide.initial_state.empty() ? problem.initial_state
                                                      : guide.initial_state);
  for (int stage = 0; stage < approximation.stages(); ++stage) {
    const StageLp& stage_lp = approximation.lp(stage);
    const OutcomeSet& outcomes = approximation.outcomes(path.first_step + stage);
    const int drawn = base::Random::keyed(seed, Stream::forward, iteration, index, stage)
                          .pick(sampling_weights(steering, stage, outcomes));
    const std::vector<double> parameters =
        stage < count(guide.noise)
            ? stage_lp.parameters(path.states.back(), {.noise = guide.noise[stage]})
            : stage_lp.parameters(path.states.back(), outcomes[drawn]);
    solver.start(stage_lp.program, stage_lp.cuts, steering.bases[stage]);
    if (!solver.decide(parameters)) {
      path.failed_outcome = drawn;
      break;
    }
    path.bases.push_back(solver.basis());
    path.states.push_back(stage_lp.outgoing_state(solver));
  }
  return path;
}

}  // namespace

std::vector<Path> draw_paths(const Approximation& approximation, const Steering& steering,
                             const TrainingOptions& options, int first_iteration,
                             int last_iteration, Workforce& workforce) {
  std::vector<PathKey> keys;
  std::vector<std::optional<model::Scenario>> guides;
  for (int iteration = first_iteration; iteration <= last_iteration; ++iteration) {
    for (int index = 0; index < options.forward_paths; ++index) {
      keys.push_back({options.seed, iteration, index});
      const std::optional<model::Scenario>& guide =
          guides.emplace_back(options.guide ? options.guide(iteration, index) : std::nullopt);
      if (guide) approximation.check_scenario(*guide, "a guided path");
    }
  }
  return workforce.map<Path>(count(keys), [&](int task, lp::Solver& solver) {
    // A guided path that fails says nothing of the problem, so a sampled one replaces it.
    if (const std::optional<model::Scenario>& guide = guides[task]) {
      Path path = follow_path(approximation, steering, keys[task], *guide, solver);
      if (path.failed_outcome < 0) return path;
    }
    return follow_path(approximation, steering, keys[task], {}, solver);
  });
}

}  // namespace drsddp::sddp
