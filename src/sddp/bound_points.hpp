#pragma once

#include <vector>

#include "drsddp/sddp/upper_bound.hpp"
#include "sddp/approximation.hpp"
#include "sddp/workforce.hpp"

namespace drsddp::sddp {

using States = std::vector<std::vector<double>>;

/// For each stage, the incoming states at which the inner approximation values it. They are where
/// the policy goes under its worst-case weights, where training last looked, and enough corners to
/// span every state.
std::vector<States> choose_bound_points(const Approximation& approximation, const Policy& policy,
                                        const UpperBoundOptions& options, Workforce& workforce);

}  // namespace drsddp::sddp
