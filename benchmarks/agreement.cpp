#include <algorithm>
#include <cmath>

#include "contenders.hpp"
#include "drsddp/base/errors.hpp"
#include "plain_stage.hpp"
#include "sddp/approximation.hpp"

namespace drsddp::benchmark {

Agreement compare_kernel_with_clp(const model::MultistageProblem& problem,
                                  const sddp::TrainingOptions& options) {
  const sddp::Policy policy = sddp::train(problem, options).state.policy;
  const sddp::Approximation approximation(problem, options.risk, policy);
  lp::Solver solver(true);
  const std::vector<lp::Basis> bases = sddp::typical_bases(approximation, solver);
  Agreement agreement;
  for (int stage = 1; stage < approximation.stages(); ++stage) {
    PlainStage plain(problem.stages[stage], strict_clp,
                     approximation.lp(stage).program.original.future_floor);
    if (stage + 1 == approximation.stages()) {
      for (const model::Plane& plane : problem.final_cost) plain.add_cut(plane);
    }
    for (const sddp::Cut& cut : policy.cuts[stage]) plain.add_cut(cut.plane);
    for (const sddp::Cut& earlier : policy.cuts[stage - 1]) {
      solver.start(approximation.lp(stage).program, approximation.lp(stage).cuts, bases[stage]);
      for (const int index : approximation.outcomes(stage).tour()) {
        const model::Outcome& outcome = approximation.outcomes(stage)[index];
        if (!solver.solve(approximation.lp(stage).parameters(earlier.trial_state, outcome))) {
          throw base::SolveError("no certified optimum for " + problem.stages[stage].name);
        }
        plain.solve(earlier.trial_state, outcome);
        const double difference = std::abs(solver.lower_bound() - plain.cost());
        if (std::abs(plain.cost()) < 1) {
          agreement.worst_at_zero = std::max(agreement.worst_at_zero, difference);
        } else {
          agreement.worst_relative =
              std::max(agreement.worst_relative, difference / std::abs(plain.cost()));
        }
      }
    }
  }
  agreement.kernel_solves = solver.counts().kernel_solves;
  return agreement;
}

}  // namespace drsddp::benchmark
