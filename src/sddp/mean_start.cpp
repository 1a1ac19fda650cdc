#include "sddp/mean_start.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::sddp {
namespace {

model::Outcome mean_outcome(const std::vector<model::Outcome>& outcomes) {
  model::Outcome mean{"the mean", 1, std::vector<double>(outcomes.front().noise.size())};
  std::map<std::pair<int, int>, double> effects;
  for (const model::Outcome& outcome : outcomes) {
    if (outcome.probability == 0) continue;
    for (int k = 0; k < base::count(mean.noise); ++k)
      mean.noise[k] += outcome.probability * outcome.noise[k];
    for (const auto& [noise, memory, coefficient] : outcome.effects)
      effects[{noise, memory}] += outcome.probability * coefficient;
  }
  for (const auto& [pair, coefficient] : effects)
    mean.effects.push_back({pair.first, pair.second, coefficient});
  return mean;
}

// Enough passes for the discount to leave next to nothing of the cycles beyond them.
int passes_for(const model::MultistageProblem& problem) {
  constexpr double kMostPasses = 500;
  return static_cast<int>(std::min(kMostPasses, 10 / (1 - model::cycle_discount(problem))));
}

}  // namespace

std::optional<TrainingResult> start_from_mean(const model::MultistageProblem& problem,
                                              const TrainingOptions& options) {
  const auto is_certain = [](const model::Stage& stage) { return stage.outcomes.size() == 1; };
  if (!problem.cyclic || std::ranges::all_of(problem.stages, is_certain)) return std::nullopt;
  model::MultistageProblem mean = problem;
  mean.opening_outcomes.clear();
  for (model::Stage& stage : mean.stages) stage.outcomes = {mean_outcome(stage.outcomes)};
  TrainingResult result;
  try {
    result = train(mean, {.stop = {.iterations = passes_for(problem)},
                          .seed = options.seed,
                          .solver = {.threads = 1, .kernel = options.solver.kernel}});
  } catch (const base::SolveError&) {
    // Training on the real outcomes will say which of them fails.
    return std::nullopt;
  }
  for (std::vector<Cut>& cuts : result.state.policy.cuts) {
    std::erase_if(cuts, [](const Cut& cut) { return cut.feasibility; });
    cuts.erase(cuts.begin(), cuts.end() - std::min(base::count(cuts), options.forward_paths));
    for (Cut& cut : cuts) cut.iteration = 1;
  }
  return result;
}

}  // namespace drsddp::sddp
