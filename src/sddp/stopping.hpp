#pragma once

#include <optional>
#include <span>

#include "drsddp/sddp/train.hpp"

namespace drsddp::sddp {

/// Whether the gap is estimated after this iteration. Estimates grow rarer as training goes on, so
/// that they stay a small share of its time.
bool gap_is_due(const StoppingRules& rules, int iteration);

/// Whether the latest iteration raised the bound by no more than rounding.
bool bound_stood_still(std::span<const double> lower_bounds);

/// The rule, if any, that the bounds so far and the latest iteration's gap estimate satisfy. These
/// rules fire at the same iteration in every run, resumed or not.
std::optional<StopReason> reason_from_progress(const StoppingRules& rules,
                                               std::span<const double> lower_bounds,
                                               const std::optional<GapEstimate>& gap);

}  // namespace drsddp::sddp
