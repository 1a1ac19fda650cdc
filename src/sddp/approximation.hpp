#pragma once

#include <optional>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/options.hpp"
#include "sddp/outcome_set.hpp"
#include "sddp/stage_lp.hpp"

namespace drsddp::sddp {

/// A problem with its cost-to-go replaced by a policy's cuts: the outer approximation.
///
/// A `step` counts stage visits from 0. It differs from the stage only in a cyclic problem.
class Approximation {
 public:
  /// Checks all three arguments. `problem` must outlive the object. It is built on so many
  /// threads, where 0 is every core.
  Approximation(const model::MultistageProblem& problem, const Risk& risk, const Policy& policy,
                int threads = 1);

  const model::MultistageProblem& problem() const { return *problem_; }
  int stages() const { return static_cast<int>(lps_.size()); }
  int states() const { return static_cast<int>(problem_->state_names.size()); }
  int stage_at(int step) const { return step % stages(); }
  const StageLp& lp(int step) const { return lps_[stage_at(step)]; }
  const OutcomeSet& outcomes(int step) const {
    return step == 0 && opening_ ? *opening_ : outcomes_[stage_at(step)];
  }

  /// A copy of a stage that has only its final cost, if any.
  StageLp without_cuts(int stage) const;

  /// Throws base::InputError unless its state and its noise fit the problem.
  void check_scenario(const model::Scenario& scenario, const std::string& name) const;

  void add_cut(int stage, const Cut& cut) { lps_[stage].add(cut); }
  /// After adding cuts, to keep searches among them short.
  void arrange_cuts(int stage) { lps_[stage].cuts.arrange(); }
  /// The policy's, by stage.
  std::vector<int> cut_counts() const;

 private:
  const model::MultistageProblem* problem_;
  std::vector<StageLp> lps_;
  std::vector<OutcomeSet> outcomes_;
  std::optional<OutcomeSet> opening_;
};

/// A basis for each stage, from one path through middling outcomes. It depends on the
/// approximation alone, so work that starts from it does not depend on other work.
std::vector<lp::Basis> typical_bases(const Approximation& approximation, lp::Solver& solver);

/// Feasibility cuts guard against the training outcomes. Where unseen noise makes them impossible
/// to meet, the stage itself may still be feasible. Nothing if the policy has none.
std::optional<Approximation> without_feasibility_cuts(const model::MultistageProblem& problem,
                                                      const Policy& policy);

/// Gives the last stage's LP the cost that follows the horizon, as cuts.
void add_final_cost(const model::MultistageProblem& problem, StageLp& last);

}  // namespace drsddp::sddp
