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

}  // namespace

std::optional<GapEstimate> estimate_gap(const Approximation& approximation,
                                        const std::vector<lp::Basis>& bases,
                                        const TrainingOptions& options, int iteration,
                                        Workforce& workforce) {
  const int paths = options.gap_paths;
  if (approximation.problem().cyclic || paths < 2) return std::nullopt;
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
