#pragma once

#include <span>
#include <vector>

#include "sddp/approximation.hpp"
#include "sddp/paths.hpp"

namespace drsddp::sddp {

struct TrialPoint {
  int path = 0;
  std::vector<double> state;  ///< Within the limits of the stage before.
};

/// Where to cut the cost from `step` on: the state of each path that got so far.
std::vector<TrialPoint> states_of_paths(std::span<const Path> paths, int step);

/// A path runs to where the cuts are too low, which among many states is a far corner that no other
/// path will visit. A cut serves more paths from nearer the middle. So this moves each point part
/// of the way to the usual state of the same worth, and lists them by worth. `cuts` are those that
/// the stage before had as the round began. The pull fades as they grow in number.
void draw_together(const model::Stage& before, std::span<const Cut> cuts,
                   std::vector<TrialPoint>& points);

/// Where to take a cut, so that at a kink it values one more unit; or the last unit, if the stage
/// before can hold no more.
std::vector<double> just_inside(const Approximation& approximation, int step,
                                const std::vector<double>& trial);

}  // namespace drsddp::sddp
