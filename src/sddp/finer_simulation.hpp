#pragma once

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/options.hpp"
#include "sddp/decider.hpp"

/// A policy followed through stages that have more detail than those that it was trained on.
namespace drsddp::sddp {

struct FinerStage {
  model::Stage stage;  ///< Its states and noise are those of the problem's own stage.
  Decider::BrokenRules broken_by;
  /// Takes each sequence's decision, in order, on the calling thread.
  std::function<void(int sequence, int step, const model::StageSolution&)> sink;
};

struct FinerSimulation {
  std::vector<model::Scenario> scenarios;  ///< Each has its start, and the noise of every step.
  std::function<FinerStage(int stage)> make_stage;
  /// The sequence goes no further.
  std::function<void(int sequence, const base::SolveError&)> on_failure;
  SolverOptions solver;
};

/// Takes all the sequences through one step before the next, so that it holds only two stages.
void simulate_finely(const model::MultistageProblem& problem, const Policy& policy,
                     const FinerSimulation& simulation);

}  // namespace drsddp::sddp
