#pragma once

#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
#include "sddp/failure.hpp"
#include "sddp/outcome_values.hpp"
#include "sddp/warm_start.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// One trip through the stages under the current cuts.
struct Path {
  /// 0 from the initial state; in a cyclic problem, the first step of a later cycle.
  int first_step = 0;
  std::vector<std::vector<double>> states;  ///< At the start of each stage, and after the last.
  std::vector<lp::Basis> bases;
  int failed_outcome = -1;  ///< Of the stage after the last basis.

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.first_step, self.states, self.bases, self.failed_outcome);
  }
};

/// The two passes of DR-SDDP. New cuts go to both the approximation and the policy.
class Passes {
 public:
  Passes(Approximation& approximation, Workforce& workforce, const TrainingOptions& options,
         TrainingState& state);

  /// Samples the iteration's paths. A path that meets an infeasible stage adds a feasibility cut
  /// and is tried again.
  std::vector<Path> forward(int iteration);
  /// Adds a cut to each stage at each path's state, from the last stage to the first.
  void backward(int iteration, const std::vector<Path>& paths);
  /// The risk-adjusted cost of the first stage, from the initial state.
  double lower_bound();

  const WarmStart& warm_start() const { return warm_; }

 private:
  Path follow_path(int iteration, int index, const model::Scenario& guide,
                   lp::Solver& solver) const;
  std::vector<OutcomeValues> solve_stage(int step, std::span<const std::vector<double>> states,
                                         std::span<const lp::Basis* const> bases);
  void add_cut(int step, Cut cut);
  void exclude_state(int iteration, int step, const std::vector<double>& state, int outcome);

  Approximation& approximation_;
  Workforce& workforce_;
  const TrainingOptions& options_;
  Policy& policy_;
  WarmStart warm_;
  /// By stage and index of a feasibility cut, the infeasible stage that it goes back to.
  std::map<std::pair<int, int>, Failure> root_causes_;
};

}  // namespace drsddp::sddp
