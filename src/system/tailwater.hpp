#pragma once

#include <vector>

#include "system/system.hpp"

namespace drsddp::hydro {

/// Whether there are two or more points, from no outflow up, that do not fall.
bool has_usable_rise(const HydroStation& station);

/// To the tailwater's rise at that release and spill together. It rises no more after its last
/// point.
double mw_per_cumec_lost(const HydroStation& station, double outflow_cumecs);

/// `planes` hold at the usual tailwater, and the first is that of a full lake, through the origin.
std::vector<HeadPlane> with_tailwater_rise(std::vector<HeadPlane> planes,
                                           const HydroStation& station, double tolerance_mw);

}  // namespace drsddp::hydro
