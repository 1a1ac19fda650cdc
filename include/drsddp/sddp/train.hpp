#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::sddp {

/// The weighted mean, over sampled paths, of the summed Bellman residuals, with the cuts held
/// fixed. With no risk its expectation is exactly the policy's expected cost less the lower bound.
/// With risk, paths follow the worst-case weights. It is an estimate, never a bound.
struct GapEstimate {
  double mean = 0;
  double standard_error = 0;
  double margin_95 = 0;  ///< Half the width of the 95% interval, by Student's t.
  int paths = 0;
};

/// The top of the estimate's 95% interval, as a share of max(|lower_bound|, 1).
double top_share(const GapEstimate& gap, double lower_bound);

/// Training stops at the first rule that fires.
struct StoppingRules {
  int iterations = 100;                      ///< In all, counting those before a resume.
  std::optional<double> time_limit_seconds;  ///< For this call.
  /// The top of the gap estimate's 95% interval is at most this share of max(|bound|, 1).
  std::optional<double> gap;
  /// Over this many iterations the bound rose by at most stall_tolerance * max(|bound|, 1), and
  /// the gap estimate, if there can be one, is at most 5% of that maximum.
  std::optional<int> stall_iterations;
  double stall_tolerance = 1e-6;
  bool operator==(const StoppingRules&) const = default;
};

enum class StopReason { iterations, time_limit, gap, stalled, interrupted };

/// The enumerator's name.
std::string to_string(StopReason reason);

/// All that training carries from one iteration to the next. Training on from a copy gives the
/// same cuts, bit for bit, as never having stopped, unless it stopped on a limit on iterations.
struct TrainingState {
  Policy policy;                     ///< Only ever appended to.
  std::vector<double> lower_bounds;  ///< One per finished iteration; they never fall.
  /// Opaque bytes: simplex bases and the start of an unfinished round. If empty or from another
  /// release, training starts cold.
  std::string warm_start;
};

struct IterationRecord {
  int iteration = 0;
  double lower_bound = 0;
  double seconds = 0;  ///< Since this call began, as are the counts.
  SolveCounts counts;
  std::optional<GapEstimate> gap;  ///< If it was measured after this iteration.
};

struct TrainingOptions {
  Risk risk;
  StoppingRules stop;
  std::uint64_t seed = 1;
  /// An iteration adds one cut to each stage per path. On a large tree, iterations pool their
  /// paths in rounds. Only as a round ends does each stage have all its cuts.
  int forward_paths = 1;
  /// The units of work into which a stage's outcomes are split; 0 chooses from their number.
  /// Until rounds begin, at most forward_paths * chains workers can be busy.
  int chains = 0;
  /// The least number of paths per gap estimate, each as dear as an iteration; 0 for none. A
  /// problem of few stages and outcomes gets up to 25 times as many.
  int gap_paths = 20;
  SolverOptions solver;
  Cluster* cluster = nullptr;
  /// Called after every iteration, on the calling thread.
  std::function<void(const IterationRecord&, const TrainingState&)> on_iteration;
  /// Polled between iterations.
  std::function<bool()> interrupted;
  /// May steer a forward path, to have cuts made where sampling seldom goes. Stages beyond its
  /// noise are sampled. No bound rests on it, but it must leave some paths alone for them to close.
  std::function<std::optional<model::Scenario>(int iteration, int path)> guide = {};
  /// On a large tree, make the early cuts from cheaper relaxations of each stage.
  bool relaxations = true;
};

struct TrainingResult {
  TrainingState state;
  double lower_bound = 0;
  int iterations = 0;
  StopReason stop_reason = StopReason::iterations;
  double seconds = 0;
  SolveCounts counts;
  /// Of the final policy, unless interrupted or cyclic, where the residuals never end.
  std::optional<GapEstimate> gap;
  /// The lower bound's slopes by initial state, and those that the cuts of the first half of the
  /// iterations gave. How far they differ shows whether the first decisions have settled.
  std::vector<double> first_slopes = {};
  std::vector<double> halfway_slopes = {};
};

/// Distributionally robust SDDP (Philpott, de Matos and Kapelevich 2018). Every cut lies under the
/// true robust cost-to-go and the bound under the robust optimum, however inexact the LP solves.
/// The cuts depend on the problem, `start` and the options, but not on threads or the cluster.
/// `start` may be a saved state, or hold only a policy whose cuts are valid for this problem.
/// Throws base::InputError for a malformed problem and base::SolveError for an infeasible one.
TrainingResult train(const model::MultistageProblem& problem, const TrainingOptions& options,
                     TrainingState start = {});

}  // namespace drsddp::sddp
