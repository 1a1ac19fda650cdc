#pragma once

#include "drsddp/model/problem.hpp"

namespace drsddp::sddp {

/// A relaxation of the stage, whatever its data: from any state and noise, it costs no more.
///
/// Each of its mergeable sums replaces the constraints that it adds up, and any solution of those
/// meets their sum (a surrogate relaxation). Variables that are then alike in every coefficient and
/// in cost become one, which loses nothing more. Those whose prices differ stay apart.
model::Stage merged_stage(const model::Stage& stage);

}  // namespace drsddp::sddp
