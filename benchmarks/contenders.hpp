#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "plain_model.hpp"
#include "study/case.hpp"

namespace drsddp::benchmark {

/// The bound and the time after each iteration of one training run.
struct Trace {
  std::vector<double> bounds;
  std::vector<double> seconds;
  std::vector<double> gaps, gap_seconds;  ///< Each estimate as a share of the bound, and when.
  std::optional<double> simulated_mean;
  std::int64_t lp_solves = 0;
  std::int64_t pivots = 0;
  std::chrono::steady_clock::time_point began = std::chrono::steady_clock::now();

  void record(double bound) {
    bounds.push_back(bound);
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count());
  }
};

/// The rivals take a finite horizon and one forward path.
inline const std::vector<model::Outcome>& outcomes_of(const model::MultistageProblem& problem,
                                                      int stage) {
  return stage == 0 && !problem.opening_outcomes.empty() ? problem.opening_outcomes
                                                         : problem.stages[stage].outcomes;
}

/// SDDP as the textbooks have it: one warm model per stage, and Level-1 cut selection.
Trace train_textbook(const model::MultistageProblem& problem, const sddp::TrainingOptions& options,
                     ModelMaker make_model);

/// StOpt's passes, with no risk and a known first stage. As in its examples, each LP is built
/// afresh with all its cuts and solved by CLP's presolve and dual simplex.
Trace train_stopt(const model::MultistageProblem& problem, const sddp::TrainingOptions& options);

struct HourlyRace {
  double seconds = 0;         ///< Ours, with making the LPs and reading and auditing the answers.
  double rival_seconds = 0;   ///< In its solver alone.
  double worst_relative = 0;  ///< Between the two optima of a stage.
};

/// Follows the first sequence by the hour, and gives each of its LPs to a rival from cold.
HourlyRace race_by_the_hour(const study::Case& study_case, ModelMaker make_model);

struct Agreement {
  std::int64_t kernel_solves = 0;
  double worst_relative = 0;
  double worst_at_zero = 0;  ///< In $, where the optimum is under $1.
};

/// Trains a policy, then solves every outcome at its trial states with the kernel and with plain
/// CLP holding all the cuts.
Agreement compare_kernel_with_clp(const model::MultistageProblem& problem,
                                  const sddp::TrainingOptions& options);

}  // namespace drsddp::benchmark
