#include "drsddp/sddp/stopping.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "drsddp/base/count.hpp"

namespace drsddp::sddp {

std::string to_string(StopReason reason) {
  constexpr std::array kNames{"iterations", "time_limit", "gap", "stalled", "interrupted"};
  return kNames.at(static_cast<std::size_t>(reason));
}

bool gap_is_due(const StoppingRules& rules, int iteration) {
  std::int64_t due = rules.gap ? 10 : 200;
  while (due < iteration) due += rules.gap ? due / 2 : due;
  return due == iteration;
}

bool bound_stood_still(std::span<const double> lower_bounds) {
  constexpr double kRounding = 1e-10;
  if (lower_bounds.size() < 2) return false;
  return lower_bounds.back() - lower_bounds[lower_bounds.size() - 2] <=
         kRounding * std::abs(lower_bounds.back());
}

std::optional<StopReason> reason_from_progress(const StoppingRules& rules,
                                               std::span<const double> lower_bounds,
                                               const std::optional<GapEstimate>& gap) {
  const int iterations = base::count(lower_bounds);
  const double scale = lower_bounds.empty() ? 1 : std::max(std::abs(lower_bounds.back()), 1.0);
  if (rules.gap && gap && gap->mean + gap->margin_95 <= *rules.gap * scale) return StopReason::gap;
  if (rules.stall_iterations && iterations > *rules.stall_iterations) {
    const double rise =
        lower_bounds.back() - lower_bounds[iterations - 1 - *rules.stall_iterations];
    if (rise <= rules.stall_tolerance * scale) return StopReason::stalled;
  }
  if (iterations >= rules.iterations) return StopReason::iterations;
  return std::nullopt;
}

}  // namespace drsddp::sddp
