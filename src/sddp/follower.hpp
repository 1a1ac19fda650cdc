#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "sddp/approximation.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// A policy that is tried from any state in any step, and that can gain cuts where it goes.
class Follower {
 public:
  using States = std::vector<std::vector<double>>;

  struct Trial {
    int first_step = 0;
    model::Scenario scenario;  ///< From that step, for as long as it has noise.
    /// Those of its last run, by stage. They make a run from a like state quick.
    std::vector<lp::Basis> bases;
    States states;  ///< After each step of its last run, up to any that ended it.

    bool is_whole() const { return states.size() == scenario.noise.size(); }
  };
  /// Is shown a stage's variables, on any thread.
  using EndsRun = std::function<bool(int stage, std::span<const double> variables)>;

  /// `problem` must outlive it.
  Follower(const model::MultistageProblem& problem, const Risk& risk, const Policy& policy,
           const SolverOptions& solver);

  /// Runs each trial until a step has no solution, or `ends` says so.
  void run(std::span<Trial* const> trials, const EndsRun& ends);
  /// As `cuts_at`. The policy keeps them.
  Policy add_cuts(const std::vector<States>& states);

 private:
  void run_one(Trial& trial, const EndsRun& ends, lp::Solver& solver) const;

  Approximation approximation_;
  std::optional<Approximation> relaxed_;
  Workforce workforce_;
  std::vector<lp::Basis> bases_;
};

}  // namespace drsddp::sddp
