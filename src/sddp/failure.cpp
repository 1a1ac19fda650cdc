#include "sddp/failure.hpp"

#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "lp/mps.hpp"
#include "lp/violation.hpp"

namespace drsddp::sddp {
namespace {

using base::concat;

constexpr double kNoSlope = 1e-11;

std::string list_misses(const model::Stage& stage, const lp::Violation& violation) {
  constexpr int kMostListed = 6;
  std::vector<std::string> misses;
  for (const lp::Entry& row : violation.rows) {
    if (base::count(misses) == kMostListed) {
      misses.push_back(concat("and ", base::count(violation.rows) - kMostListed, " more"));
      break;
    }
    const model::Constraint& constraint = stage.constraints[row.index];
    misses.push_back(concat(constraint.name, " is missed by ", base::rounded_text(row.value),
                            constraint.unit.empty() ? "" : " ", constraint.unit));
  }
  if (misses.empty()) return "it cannot end in a state from which the later stages are feasible";
  return base::join(misses, "; ");
}

std::string list_relevant_states(const model::MultistageProblem& problem,
                                 std::span<const double> slopes, std::span<const double> state) {
  std::vector<std::string> parts;
  for (int k = 0; k < base::count(state); ++k) {
    if (std::abs(slopes[k]) <= kNoSlope) continue;
    parts.push_back(concat(problem.state_names[k], " at ", base::rounded_text(state[k])));
  }
  return base::join(parts, ", ");
}

}  // namespace

Failure diagnose(const Approximation& approximation, int step, std::span<const double> state,
                 const model::Outcome& outcome) {
  return diagnose(approximation.problem(), approximation.stage_at(step), approximation.lp(step),
                  state, outcome);
}

Failure diagnose(const model::MultistageProblem& problem, int stage_index, const StageLp& stage_lp,
                 std::span<const double> state, const model::Outcome& outcome) {
  const model::Stage& stage = *stage_lp.stage;
  const std::vector<double> parameters = stage_lp.parameters(state, outcome);
  const std::string subject =
      concat(stage.name.empty() ? concat("stage ", stage_index + 1) : stage.name,
             outcome.name.empty() ? "" : " with ", outcome.name);

  Failure failure;
  failure.mps = lp::to_mps(stage_lp.program, stage_lp.cuts, parameters);
  const std::optional<lp::Violation> violation =
      lp::least_violation(stage_lp.program, stage_lp.cuts, parameters);
  if (!violation) {
    failure.explanation =
        concat(subject, " looks feasible, but no solver could certify an answer.",
               " Look for costs or limits many orders of magnitude from the rest.");
    return failure;
  }
  failure.unmet_cut = violation->cut;
  failure.explanation = concat(subject, " is infeasible: ", list_misses(stage, *violation));
  model::Plane plane{0, stage_lp.state_slopes(violation->slopes, outcome)};
  const std::string start = list_relevant_states(problem, plane.slopes, state);
  failure.explanation += start.empty() ? "." : concat(", starting from ", start, ".");
  if (!start.empty()) {
    plane.intercept = violation->total - value_at(plane, state);
    failure.separating_plane = std::move(plane);
  }
  return failure;
}

}  // namespace drsddp::sddp
