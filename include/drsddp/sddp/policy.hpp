#pragma once

#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"

namespace drsddp::sddp {

struct Cut {
  /// cost-to-go >= plane(state); or, for a feasibility cut, 0 >= plane(state).
  model::Plane plane;
  std::vector<double> trial_state;
  int iteration = 0;  ///< From 1; 0 if the cut came from elsewhere.
  /// Keeps the state away from where some later outcome would have no solution.
  bool feasibility = false;
  bool operator==(const Cut&) const = default;
};

/// For each stage, cuts under the cost-to-go after it, in the next stage's money, oldest first.
/// The last stage has none unless the problem is cyclic.
struct Policy {
  std::vector<std::vector<Cut>> cuts;
  bool operator==(const Policy&) const = default;
};

double value_at(const model::Plane& plane, std::span<const double> state);

}  // namespace drsddp::sddp
