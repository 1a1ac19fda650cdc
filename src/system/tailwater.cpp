#include "system/tailwater.hpp"

#include <algorithm>

#include "system/head.hpp"

namespace drsddp::hydro {
namespace {

/// The fewest equal chords that follow the output with no spill.
std::vector<HeadPlane> chords_in_release(double usual_mw_per_cumec, const HydroStation& station,
                                         double tolerance_mw) {
  constexpr int kMostChords = 3;
  constexpr int kChecks = 24;
  constexpr double kShareOfFullOutput = 0.01;
  const double full_cumecs = station.max_release_cumecs.value_or(0);
  const auto output_mw = [&](double cumecs) {
    return cumecs * (usual_mw_per_cumec - mw_per_cumec_lost(station, cumecs));
  };
  for (int count = 1;; ++count) {
    std::vector<HeadPlane> chords;
    const double width = full_cumecs / count;
    for (int k = 0; k < count; ++k) {
      const double slope = (output_mw((k + 1) * width) - output_mw(k * width)) / width;
      // A chord of a part that is not concave would leave the station no way to stop.
      chords.push_back({std::max(output_mw(k * width) - slope * k * width, 0.0), slope});
    }
    double worst_mw = 0;
    for (int k = 1; k < kChecks; ++k) {
      const double cumecs = full_cumecs * k / kChecks;
      worst_mw = std::max(worst_mw, output_mw(cumecs) - mw_under(chords, cumecs, 0));
    }
    if (count == kMostChords ||
        worst_mw <= std::max(kShareOfFullOutput * output_mw(full_cumecs), tolerance_mw))
      return chords;
  }
}

}  // namespace

bool has_usable_rise(const HydroStation& station) {
  const std::vector<RisePoint>& points = station.tailwater_rise;
  const auto is_out_of_order = [](const RisePoint& a, const RisePoint& b) {
    return !(a.outflow_cumecs < b.outflow_cumecs && a.rise_m <= b.rise_m);
  };
  return points.size() > 1 && points.front().outflow_cumecs == 0 &&
         std::ranges::adjacent_find(points, is_out_of_order) == points.end();
}

double mw_per_cumec_lost(const HydroStation& station, double outflow_cumecs) {
  const std::vector<RisePoint>& points = station.tailwater_rise;
  if (points.empty()) return 0;
  const auto after = std::ranges::lower_bound(points.begin() + 1, points.end() - 1, outflow_cumecs,
                                              {}, &RisePoint::outflow_cumecs);
  const RisePoint& before = after[-1];
  const double share =
      (outflow_cumecs - before.outflow_cumecs) / (after->outflow_cumecs - before.outflow_cumecs);
  return mw_per_cumec_per_gross_m(station) *
         std::lerp(before.rise_m, after->rise_m, std::min(share, 1.0));
}

/// Spill costs output only while the turbines are full, since power is free otherwise. So one plane
/// in the whole outflow says all that matters of it.
std::vector<HeadPlane> with_tailwater_rise(std::vector<HeadPlane> planes,
                                           const HydroStation& station, double tolerance_mw) {
  // The last point is a rare flood's, so a smaller loss there is not worth a row in every block.
  constexpr double kLeastShareLostInFlood = 0.05;
  const double full_cumecs = station.max_release_cumecs.value_or(0);
  if (station.tailwater_rise.empty() || full_cumecs == 0) return planes;
  const double usual = planes.front().mw_per_cumec;
  const double lost_at_full = mw_per_cumec_lost(station, full_cumecs);
  std::vector<HeadPlane> all = chords_in_release(usual, station, tolerance_mw);
  for (auto plane = planes.begin() + 1; plane != planes.end(); ++plane)
    all.push_back({plane->mw, plane->mw_per_cumec - lost_at_full, plane->mw_per_mm3});
  const double flood_cumecs = station.tailwater_rise.back().outflow_cumecs;
  const double full_mw = full_cumecs * (usual - lost_at_full);
  const double flood_mw = full_cumecs * (usual - mw_per_cumec_lost(station, flood_cumecs));
  const double top_mw = std::min(full_mw, station.capacity_mw.greatest());
  if (top_mw - flood_mw > std::max(kLeastShareLostInFlood * top_mw, 2 * tolerance_mw)) {
    const double slope = (flood_mw - full_mw) / (flood_cumecs - full_cumecs);
    all.push_back({full_mw - slope * full_cumecs, slope, 0, slope});
  }
  return all;
}

}  // namespace drsddp::hydro
