#pragma once

#include <optional>
#include <span>
#include <vector>

#include "drsddp/sddp/evaluate.hpp"
#include "sddp/outcome_set.hpp"
#include "sddp/stage_lp.hpp"

namespace drsddp::sddp {

/// A stage solved at one incoming state for some of its outcomes, listed in the order solved.
struct OutcomeValues {
  std::vector<int> outcomes;
  std::vector<double> lower_bounds;
  std::vector<double> primal_costs;
  std::vector<double> slopes;  ///< Of the lower bounds: a row of states per outcome.
  int failed_outcome = -1;     ///< The one that had no solution and ended the run.

  bool failed() const { return failed_outcome >= 0; }
  void append(const OutcomeValues& more);

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.outcomes, self.lower_bounds, self.primal_costs, self.slopes, self.failed_outcome);
  }
};

/// Solves the outcomes in `chain` in turn, on a solver that has been started.
OutcomeValues solve_outcomes(lp::Solver& solver, const StageLp& stage_lp,
                             const OutcomeSet& outcomes, std::span<const int> chain,
                             std::span<const double> state);

/// Starts the solver from `basis` and solves the whole tour.
OutcomeValues solve_all_outcomes(lp::Solver& solver, const StageLp& stage_lp,
                                 const lp::Basis& basis, const OutcomeSet& outcomes,
                                 std::span<const double> state);

/// Where the policy goes from `state` in one outcome, on a solver that has been started on
/// `stage_lp`. None if the stage has no solution.
std::optional<std::vector<double>> next_state(lp::Solver& solver, const StageLp& stage_lp,
                                              std::span<const double> state,
                                              const model::Outcome& outcome);

/// The worst case over all outcomes' lower bounds. Any weights in the ambiguity set would give a
/// plane under the cost-to-go; these make it tight (Philpott, de Matos and Kapelevich 2018).
Valuation lower_valuation(const OutcomeSet& outcomes, const OutcomeValues& values);

/// The worst case over all outcomes' primal costs. It has no slopes.
Valuation upper_valuation(const OutcomeSet& outcomes, const OutcomeValues& values);

}  // namespace drsddp::sddp
