#pragma once

#include <cstdint>
#include <functional>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::sddp {

struct UpperBoundOptions {
  Risk risk;
  int points = 300;  ///< Per stage, besides those that span the state's limits.
  std::uint64_t seed = 1;
  SolverOptions solver;
  std::function<void(int stages_done, int stages)> on_progress;
  /// Called often while the points are chosen, on the calling thread. It may throw to end the work.
  std::function<void()> on_choosing = {};
};

struct UpperBound {
  double value = 0;
  SolveCounts counts;
};

/// A certified upper bound on the robust optimum, by inner approximation (Philpott, de Matos and
/// Finardi 2013). It holds whatever the policy, which only guides the choice of points.
/// Throws base::InputError where none can be certified, as for a cycle or a memory.
UpperBound certify_upper_bound(const model::MultistageProblem& problem, const Policy& policy,
                               const UpperBoundOptions& options);

}  // namespace drsddp::sddp
