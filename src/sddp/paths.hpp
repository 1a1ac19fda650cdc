#pragma once

#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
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

/// The forward paths of these iterations, in order.
std::vector<Path> draw_paths(const Approximation& approximation, const Steering& steering,
                             const TrainingOptions& options, int first_iteration,
                             int last_iteration, Workforce& workforce);

}  // namespace drsddp::sddp
