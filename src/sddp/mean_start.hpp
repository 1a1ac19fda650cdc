#pragma once

#include <optional>

#include "drsddp/sddp/train.hpp"

namespace drsddp::sddp {

/// A cut for each stage and forward path of a cyclic problem, from training with each stage's
/// outcomes replaced by their mean. A stage's cost is convex in its noise and every ambiguity set
/// holds the nominal weights, so the cuts are valid here too.
///
/// They supply most of the cost of all later cycles, which ordinary iterations add only a little at
/// a time. None if the problem is not cyclic, has no noise to average, or fails at the mean.
std::optional<TrainingResult> start_from_mean(const model::MultistageProblem& problem,
                                              const TrainingOptions& options);

}  // namespace drsddp::sddp
