#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "system/system.hpp"

/// Output that depends on the level of a station's reservoir.
namespace drsddp::hydro {

/// The planes that the station's output stays under at its usual tailwater: its own, fitted ones,
/// or none.
std::vector<HeadPlane> head_planes_of(const System& system, const HydroStation& station);

/// What a metre of gross head adds to its MW per cumec.
inline double mw_per_cumec_per_gross_m(const HydroStation& station) {
  return station.mw_per_cumec_per_m * (1 - station.head_loss_share);
}

/// The lake must have usable levels.
double level_m_at(const Reservoir& lake, double storage_mm3);

/// Whether there are two or more, in order.
bool has_usable_levels(const Reservoir& lake);

/// From the reservoir's levels, the tailwater and the losses.
double mw_per_cumec_at(const Reservoir& lake, const HydroStation& station, double storage_mm3);

/// What the planes allow at that release, mean storage and spill.
double mw_under(std::span<const HeadPlane> planes, double release_cumecs, double storage_mm3,
                double spill_cumecs = 0);

/// The most that a cumec can make at a station whose given planes allow power with no flow at that
/// storage: a quarter more than it is rated at, or than the planes give at full flow.
std::optional<double> most_mw_per_cumec(const HydroStation& station, Date date, double storage_mm3);

/// How far fitted planes are from the true output with no spill, both held to the capacity.
struct HeadFit {
  std::string station;
  int planes = 0;
  double worst_error_mw = 0;  ///< Positive where the planes give too much.
  double share_of_capacity = 0;
};

/// For each station whose planes are fitted.
std::vector<HeadFit> head_fits(const System& system);

}  // namespace drsddp::hydro
