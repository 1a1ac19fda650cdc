#pragma once

#include <optional>
#include <span>
#include <string>

#include "drsddp/base/errors.hpp"
#include "sddp/approximation.hpp"

namespace drsddp::sddp {

/// Why a stage has no solution at some state.
struct Failure {
  std::string explanation;  ///< In the problem's own terms.
  std::string mps;
  /// Above 0 at this state, and at most 0 at every state where the stage is feasible. Unset if the
  /// state makes no difference, or if the solver and not the model is at fault.
  std::optional<model::Plane> separating_plane;
  /// The stage's own feasibility cut that it could not meet, by index among its cuts, or -1.
  int unmet_cut = -1;

  base::SolveError error() const { return base::SolveError(explanation, mps); }
};

Failure diagnose(const Approximation& approximation, int step, std::span<const double> state,
                 const model::Outcome& outcome);
/// The same for one of the problem's stages in any form.
Failure diagnose(const model::MultistageProblem& problem, int stage_index, const StageLp& stage_lp,
                 std::span<const double> state, const model::Outcome& outcome);

}  // namespace drsddp::sddp
