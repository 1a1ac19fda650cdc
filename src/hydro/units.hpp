#pragma once

namespace drsddp::hydro {

inline constexpr double kSecondsPerHour = 3600;
inline constexpr double kM3PerMm3 = 1e6;
inline constexpr double kMwhPerGwh = 1000;
/// What a flow of one cumec moves in an hour.
inline constexpr double kMm3PerCumecHour = kSecondsPerHour / kM3PerMm3;

}  // namespace drsddp::hydro
