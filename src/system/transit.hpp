#pragma once

#include <span>
#include <vector>

#include "system/horizon.hpp"
#include "system/rivers.hpp"

/// Water that takes time to arrive.
namespace drsddp::hydro {

/// A state: the water on its way to a place that gets there so many stages from now.
struct Transit {
  int place = 0;
  int stages_ahead = 1;
  double initial_mm3 = 0;
};

/// The hours of each stage from the horizon's first, for as long as its water is on the way.
std::vector<double> hours_until_all_arrives(const System& system, const Horizon& horizon,
                                            const Rivers& rivers);

/// The share of a stage's steady flow that arrives so many stages later. `hours` start with its
/// own.
double share_arriving(const Reach& reach, std::span<const double> hours, int stages_later);

/// All that any of the first `stages` needs, by place and then by time.
std::vector<Transit> transits_of(const Rivers& rivers, std::span<const double> hours, int stages);

}  // namespace drsddp::hydro
