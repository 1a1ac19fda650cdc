#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/model/problem.hpp"
#include "drsddp/model/solution.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::sddp {

struct SimulationOptions {
  int sequences = 1;
  int steps = 0;  ///< Stage visits per sequence; 0 is each stage once. More needs a cyclic problem.
  /// The noise of (sequence, step), called from any thread. If unset, each step draws one of the
  /// stage's outcomes by its worst-case weight under `risk`, which with no risk is its nominal one.
  std::function<std::vector<double>(int sequence, int step)> noise;
  /// Names a sequence in errors. Optional.
  std::function<std::string(int sequence)> sequence_name;
  Risk risk;
  std::uint64_t seed = 1;
  SolverOptions solver;
  /// If set, a sequence that meets an infeasible stage comes here in place of the sink, in its
  /// turn, and the rest go on.
  std::function<void(int sequence, const base::SolveError&)> on_failure = {};
  /// A sequence's start and its first steps' noise, before `noise` or the draws take over. Called
  /// from any thread.
  std::function<model::Scenario(int sequence)> scenario = {};
  /// If set, it is told, just before the sink, the least that the sequence could have cost had its
  /// noise been known, in the first stage's money. In a cyclic problem that plan must end with no
  /// less of any state than the policy did.
  std::function<void(int sequence, double cost)> on_foresight = {};
  /// If set, it is shown each decision, and gives the constraints that this breaks, if any. They
  /// are added for that visit alone and it is decided again, until none is broken or they leave no
  /// solution; the last solution stands. Called from any thread.
  std::function<std::vector<model::Constraint>(const model::StageSolution&)> further_constraints =
      {};
  /// If false, duals and slopes at a kink may be those of either side, which saves a solve for each
  /// state.
  bool settles_marginals = true;
};

using SequenceSink = std::function<void(int sequence, std::span<const model::StageSolution>)>;

/// Follows the policy along each sequence and hands the sequences to `sink` in order, on the
/// calling thread, holding only a few at a time. A sequence's result depends on no other sequence.
/// Throws base::SolveError if a stage is infeasible and there is no `on_failure`.
SolveCounts simulate(const model::MultistageProblem& problem, const Policy& policy,
                     const SimulationOptions& options, const SequenceSink& sink);

}  // namespace drsddp::sddp
