#pragma once

#include <vector>

#include "system/system.hpp"

namespace drsddp::hydro {

inline constexpr int kUsualBlocksPerDay = 8;

/// By hour, the MW that a block should keep together. The first is the net load.
using HourlyMw = std::vector<std::vector<double>>;

/// By block, the hours that it stands for, which may be none. Load blocks come with the highest net
/// load first, and others in the order of time. Stored policies depend on the result.
std::vector<std::vector<int>> group_hours(const HourlyMw& hours, const BlocksFromHours& wanted);

}  // namespace drsddp::hydro
