#pragma once

#include <optional>
#include <span>

#include "drsddp/sddp/train.hpp"
#include "sddp/rounds.hpp"

namespace drsddp::sddp {

/// What the rules measure gaps and rises against: the size of the latest bound, or 1 if more.
double scale_of(std::span<const double> lower_bounds);

/// What the schedule of estimates remembers of the last one.
struct LatestGap {
  int iteration = 0;  ///< 0 before any.
  double share_of_bound = 0;

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.iteration, self.share_of_bound);
  }
};

/// Whether the gap is estimated after the latest iteration: on a schedule that thins out, so that
/// estimates stay a small share of the time, and to test a stalled bound. Either waits for the end
/// of a series of rounds.
bool gap_is_due(const StoppingRules& rules, const Rounds& rounds,
                std::span<const double> lower_bounds, const LatestGap& latest);

/// The rule, if any, that the bounds so far and the latest iteration's gap estimate satisfy. These
/// rules fire at the same iteration in every run, resumed or not.
std::optional<StopReason> reason_from_progress(const StoppingRules& rules, const Rounds& rounds,
                                               std::span<const double> lower_bounds,
                                               const std::optional<GapEstimate>& gap);

}  // namespace drsddp::sddp
