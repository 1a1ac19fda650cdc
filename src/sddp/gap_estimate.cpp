#include "sddp/gap_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/random.hpp"
#include "base/statistics.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/streams.hpp"

namespace drsddp::sddp {
namespace {

// The weights, leant towards the dear outcomes by enough to move a whole path's cost about
// kLeanInDeviations standard deviations.
std::vector<double> leant_to_dear(const std::vector<double>& weights, const OutcomeValues& values,
                                  int stages) {
  constexpr double kLeanInDeviations = 2.5;
  std::vector<double> costs(weights.size(), 0.0);
  for (std::size_t k = 0; k < values.outcomes.size(); ++k)
    costs[values.outcomes[k]] = values.primal_costs[k];
  const double radius =
      kLeanInDeviations / std::sqrt(static_cast<double>(stages * values.outcomes.size()));
  return ambiguity::worst_case_weights({.radius = radius}, weights, costs);
}

// Along one path, how far the cuts fall short of a full solve of the next stage, summed. Each
// outcome's own noise cancels, which is why this varies so much less than a simulated cost.
//
// Much of the gap lies on rare dear paths, where training has seldom been. So half the paths lean
// that way, and each residual is weighted by its true probability over its chance in that mixture.
double summed_residuals(const Approximation& approximation, const std::vector<lp::Basis>& bases,
                        bool leaning, base::Random random, lp::Solver& solver) {
  std::vector<double> state = approximation.problem().initial_state;
  double present_value = 1;
  double odds_if_leaning = 1;
  double sum = 0;
  for (int stage = 0; stage < approximation.stages(); ++stage) {
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    const OutcomeValues values =
        solve_all_outcomes(solver, approximation.lp(stage), bases[stage], outcomes, state);
    if (values.failed()) return std::numeric_limits<double>::infinity();
    const Valuation valuation = upper_valuation(outcomes, values);
    if (stage > 0) {
      const double residual = valuation.cost - approximation.lp(stage - 1).future_cost(state);
      sum += present_value * residual * 2 / (1 + odds_if_leaning);
    }
    const std::vector<double> leant =
        leant_to_dear(valuation.weights, values, approximation.stages());
    const int outcome = random.pick(leaning ? leant : valuation.weights);
    odds_if_leaning *= leant[outcome] / valuation.weights[outcome];
    auto next = next_state(solver, approximation.lp(stage), state, outcomes[outcome]);
    if (!next) return std::numeric_limits<double>::infinity();
    state = std::move(*next);
    present_value *= approximation.problem().stages[stage].discount;
  }
  return sum;
}

// A sum of few residuals is skewed, and its interval needs many paths to hold. Such paths are
// cheap, so a small problem gets as many as cost the same as on a year of weeks.
int path_count(const Approximation& approximation, int least) {
  constexpr int kSolvesPerTypicalPath = 1500;
  constexpr int kMostTimesLeast = 25;
  int solves = 0;
  for (int stage = 0; stage < approximation.stages(); ++stage) {
    solves += static_cast<int>(approximation.outcomes(stage).tour().size());
  }
  return (least + least % 2) * std::clamp(kSolvesPerTypicalPath / solves, 1, kMostTimesLeast);
}

std::optional<GapEstimate> estimate_from(const std::vector<double>& sums) {
  // A plain path and a leaning one differ in their means, so only their pairs are alike.
  const int paths = static_cast<int>(sums.size());
  const int pairs = std::max(paths / 2, 2);
  std::vector<double> samples(pairs);
  for (int path = 0; path < paths; ++path)
    samples[path * pairs / paths] += sums[path] * pairs / paths;
  // base::mean_of rounds differently, and a resumed log must match an unbroken one.
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / pairs;
  if (!std::isfinite(mean)) return std::nullopt;
  const double standard_error = std::sqrt(base::variance_about(mean, samples) / pairs);
  return GapEstimate{mean, standard_error, base::student_t_975(pairs - 1) * standard_error, paths};
}

}  // namespace

std::optional<GapEstimate> estimate_gap(const Approximation& approximation,
                                        const std::vector<lp::Basis>& bases,
                                        const TrainingOptions& options, int iteration,
                                        double target, Workforce& workforce) {
  constexpr int kMostTimesFirst = 4;
  if (approximation.problem().cyclic || options.gap_paths < 2) return std::nullopt;
  const int first_paths = path_count(approximation, options.gap_paths);
  std::vector<double> sums;
  for (int paths = first_paths;; paths *= 2) {
    const int done = static_cast<int>(sums.size());
    const auto follow = [&](int task, lp::Solver& solver) {
      const int path = done + task;
      return summed_residuals(approximation, bases, path % 2 == 1,
                              base::Random::keyed(options.seed, Stream::gap, iteration, path),
                              solver);
    };
    std::ranges::copy(workforce.map<double>(paths - done, follow), std::back_inserter(sums));
    const std::optional<GapEstimate> gap = estimate_from(sums);
    const bool is_in_doubt = gap && gap->mean < target && target < gap->mean + gap->margin_95;
    if (!is_in_doubt || paths >= kMostTimesFirst * first_paths) return gap;
  }
}

}  // namespace drsddp::sddp
