#include "drsddp/sddp/gap_estimate.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "drsddp/base/random.hpp"
#include "drsddp/base/student_t.hpp"
#include "drsddp/sddp/outcome_values.hpp"
#include "drsddp/sddp/streams.hpp"

namespace drsddp::sddp {
namespace {

// Along one path, how far the cuts fall short of a full solve of the next stage, summed. Each
// outcome's own noise cancels, which is why this varies so much less than a simulated cost.
double summed_residuals(const Approximation& approximation, const std::vector<lp::Basis>& bases,
                        base::Random random, lp::Solver& solver) {
  std::vector<double> state = approximation.problem().initial_state;
  double present_value = 1;
  double sum = 0;
  for (int stage = 0; stage < approximation.stages(); ++stage) {
    const OutcomeSet& outcomes = approximation.outcomes(stage);
    const OutcomeValues values =
        solve_all_outcomes(solver, approximation.lp(stage), bases[stage], outcomes, state);
    if (values.failed()) return std::numeric_limits<double>::infinity();
    const Valuation valuation = upper_valuation(outcomes, values);
    if (stage > 0) {
      sum += present_value * (valuation.cost - approximation.lp(stage - 1).future_cost(state));
    }
    state = values.outgoing_state(random.pick(valuation.weights));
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
  return least * std::clamp(kSolvesPerTypicalPath / solves, 1, kMostTimesLeast);
}

}  // namespace

std::optional<GapEstimate> estimate_gap(const Approximation& approximation,
                                        const std::vector<lp::Basis>& bases,
                                        const TrainingOptions& options, int iteration,
                                        Workforce& workforce) {
  if (approximation.problem().cyclic || options.gap_paths < 2) return std::nullopt;
  const int paths = path_count(approximation, options.gap_paths);
  const std::vector<double> sums = workforce.map<double>(paths, [&](int path, lp::Solver& solver) {
    return summed_residuals(approximation, bases,
                            base::Random::keyed(options.seed, Stream::gap, iteration, path),
                            solver);
  });
  const double mean = std::accumulate(sums.begin(), sums.end(), 0.0) / paths;
  if (!std::isfinite(mean)) return std::nullopt;
  double squares = 0;
  for (const double sum : sums) squares += (sum - mean) * (sum - mean);
  const double standard_error = std::sqrt(squares / (paths - 1) / paths);
  return GapEstimate{mean, standard_error, base::student_t_975(paths - 1) * standard_error, paths};
}

}  // namespace drsddp::sddp
