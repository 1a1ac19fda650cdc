#pragma once

#include <algorithm>

namespace drsddp::hydro {

inline constexpr double kSecondsPerHour = 3600;
inline constexpr int kHoursPerDay = 24;
inline constexpr double kM3PerMm3 = 1e6;
inline constexpr double kMwhPerGwh = 1000;
/// What a flow of one cumec moves in an hour.
inline constexpr double kMm3PerCumecHour = kSecondsPerHour / kM3PerMm3;
inline constexpr double k1000M3PerMm3 = kM3PerMm3 / 1000;
/// Over a km2.
inline constexpr double kMm3PerMmOfDepth = 1e-3;

/// A shorter time counts as one day, in which each block comes round once.
constexpr double days_in(double hours) { return std::max(hours / kHoursPerDay, 1.0); }

/// What a unit of flow stores in an hour: Mm3 for a cumec, or GWh for a MW.
constexpr double stored_per_flow_hour(bool in_energy) {
  return in_energy ? 1 / kMwhPerGwh : kMm3PerCumecHour;
}
constexpr const char* storage_unit(bool in_energy) { return in_energy ? "GWh" : "Mm3"; }

}  // namespace drsddp::hydro
