#include "sddp/stopping.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

// A bound has not stalled, only paused, while the gap estimate is more than this share of it.
constexpr double kWidestGapAtAStall = 0.05;

bool stands_still(const StoppingRules& rules, std::span<const double> lower_bounds) {
  if (!rules.stall_iterations || base::count(lower_bounds) <= *rules.stall_iterations) return false;
  const double rise = lower_bounds.back() - lower_bounds.rbegin()[*rules.stall_iterations];
  return rise <= rules.stall_tolerance * scale_of(lower_bounds);
}

// As the bound comes to a stand, and then once in each further window. Within a round it stands
// still anyway.
bool stall_is_tested(const StoppingRules& rules, const Rounds& rounds,
                     std::span<const double> lower_bounds) {
  const int done = base::count(lower_bounds);
  if (!stands_still(rules, lower_bounds) || !rounds.ends_series(done)) return false;
  const int before = rounds.series(done).first - 1;
  const int window = rules.stall_iterations.value_or(1);
  return done / window > before / window || !stands_still(rules, lower_bounds.first(before));
}

// On a large tree a gap falls more slowly than 1 / iterations, so an earlier test would be wasted.
double next_test(double target, const Rounds& rounds, const LatestGap& latest) {
  constexpr int kFirstTest = 10;
  if (latest.iteration == 0) return kFirstTest;
  const double excess = target > 0 ? latest.share_of_bound / target : model::kUnlimited;
  return std::floor(latest.iteration * (rounds.are_pooled() ? std::clamp(excess, 1.2, 4.0) : 1.5));
}

}  // namespace

std::string to_string(StopReason reason) {
  constexpr std::array kNames{"iterations", "time_limit", "gap", "stalled", "interrupted"};
  return kNames.at(static_cast<std::size_t>(reason));
}

double scale_of(std::span<const double> lower_bounds) {
  return lower_bounds.empty() ? 1 : std::max(std::abs(lower_bounds.back()), 1.0);
}

double top_share(const GapEstimate& gap, double lower_bound) {
  return (gap.mean + gap.margin_95) / scale_of({&lower_bound, 1});
}

bool gap_is_due(const StoppingRules& rules, const Rounds& rounds,
                std::span<const double> lower_bounds, const LatestGap& latest) {
  const int done = base::count(lower_bounds);
  if (done == 0 || !rounds.ends_series(done)) return false;
  if (stall_is_tested(rules, rounds, lower_bounds)) return true;
  if (rules.gap) return done == latest.iteration || done >= next_test(*rules.gap, rounds, latest);
  std::int64_t due = 200;
  while (due < rounds.series(done).first) due *= 2;
  return due <= done;
}

std::optional<StopReason> reason_from_progress(const StoppingRules& rules, const Rounds& rounds,
                                               std::span<const double> lower_bounds,
                                               const std::optional<GapEstimate>& gap) {
  const double scale = scale_of(lower_bounds);
  if (rules.gap && gap && top_share(*gap, scale) <= *rules.gap) return StopReason::gap;
  if (stall_is_tested(rules, rounds, lower_bounds) &&
      (!gap || gap->mean <= kWidestGapAtAStall * scale)) {
    return StopReason::stalled;
  }
  if (base::count(lower_bounds) >= rules.iterations) return StopReason::iterations;
  return std::nullopt;
}

}  // namespace drsddp::sddp
