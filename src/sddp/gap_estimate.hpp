#pragma once

#include <optional>
#include <vector>

#include "drsddp/sddp/train.hpp"
#include "sddp/approximation.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

/// Measures the gap on paths of its own and changes nothing, so asking for it alters no cut. There
/// is none for a cyclic problem, or if a path meets an infeasible stage. If the mean is under
/// `target` and the top of its interval is not, it takes more paths, which are cheaper than more
/// training.
std::optional<GapEstimate> estimate_gap(const Approximation& approximation,
                                        const std::vector<lp::Basis>& bases,
                                        const TrainingOptions& options, int iteration,
                                        double target, Workforce& workforce);

}  // namespace drsddp::sddp
