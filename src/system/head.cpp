#include "system/head.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/tailwater.hpp"

namespace drsddp::hydro {
namespace {

/// A share of the specific power when full. A smaller gain is not worth a row in every block.
constexpr double kHeadTolerance = 0.005;
constexpr int kMostSlopingPlanes = 4;
constexpr int kGridSteps = 40;

/// A station's true output, over its turbines' range and its reservoir's.
struct Surface {
  const Reservoir& lake;
  const HydroStation& station;
  double tolerance_mw;
  double lowest_mm3 = storage_range(lake).first;
  double highest_mm3 = storage_range(lake).second;
  double most_cumecs = station.max_release_cumecs.value_or(0);

  double storage_mm3(int step) const {
    return std::lerp(lowest_mm3, highest_mm3, 1.0 * step / kGridSteps);
  }
  double mw_per_cumec(int step) const { return mw_per_cumec_at(lake, station, storage_mm3(step)); }

  double tolerance_per_cumec() const { return most_cumecs > 0 ? tolerance_mw / most_cumecs : 0; }

  /// Calls visit(release, MW at the usual tailwater, MW under the planes) at each storage and each
  /// share of full flow.
  template <typename Visit>
  void compare(const std::vector<HeadPlane>& planes, const std::vector<double>& storages_mm3,
               const std::vector<double>& flow_shares, const Visit& visit) const {
    for (const double mm3 : storages_mm3) {
      const double specific_power = mw_per_cumec_at(lake, station, mm3);
      for (const double share : flow_shares) {
        const double cumecs = share * most_cumecs;
        visit(cumecs, cumecs * specific_power, mw_under(planes, cumecs, mm3));
      }
    }
  }
};

std::vector<double> midpoints(double low, double high, int cells) {
  std::vector<double> points(cells);
  for (int k = 0; k < cells; ++k) points[k] = std::lerp(low, high, (k + 0.5) / cells);
  return points;
}

Surface surface_of(const System& system, const HydroStation& station) {
  return {system.reservoirs[index_named(system.reservoirs, station.from)], station,
          system.head_tolerance_mw};
}

/// The grid steps at which to bend a concave line along the specific power. Each new one is the
/// furthest above the line so far, and so a corner of the upper hull.
std::vector<int> bends_of(const Surface& surface) {
  std::vector<int> bends{0, kGridSteps};
  while (base::count(bends) <= kMostSlopingPlanes) {
    double furthest =
        std::max(kHeadTolerance * surface.mw_per_cumec(kGridSteps), surface.tolerance_per_cumec());
    int chosen = -1;
    for (int k = 1; k < base::count(bends); ++k) {
      for (int step = bends[k - 1] + 1; step < bends[k]; ++step) {
        const double above =
            surface.mw_per_cumec(step) -
            std::lerp(surface.mw_per_cumec(bends[k - 1]), surface.mw_per_cumec(bends[k]),
                      1.0 * (step - bends[k - 1]) / (bends[k] - bends[k - 1]));
        if (above <= furthest) continue;
        furthest = above;
        chosen = step;
      }
    }
    if (chosen < 0) break;
    bends.insert(std::ranges::lower_bound(bends, chosen), chosen);
  }
  return bends;
}

/// The least concave function above q g(v), for 0 <= q <= Q and v >= 0, mixes running at full flow
/// with standing idle when empty. So each piece a + b v of g gives the plane a q + b Q v.
std::vector<HeadPlane> envelope_of(const Surface& surface) {
  const double when_full = surface.mw_per_cumec(kGridSteps);
  std::vector<HeadPlane> planes{{0, when_full, 0}};
  // A single plane is scaled to the middle of the range.
  if (surface.mw_per_cumec(0) >=
      std::min((1 - kHeadTolerance) * when_full, when_full - 2 * surface.tolerance_per_cumec()))
    return planes;
  const std::vector<int> bends = bends_of(surface);
  for (int k = 1; k < base::count(bends); ++k) {
    const double start_mm3 = surface.storage_mm3(bends[k - 1]);
    const double at_start = surface.mw_per_cumec(bends[k - 1]);
    const double slope =
        (surface.mw_per_cumec(bends[k]) - at_start) / (surface.storage_mm3(bends[k]) - start_mm3);
    if (slope <= 0) continue;
    const double mw_per_mm3 = slope * surface.most_cumecs;
    planes.push_back({-mw_per_mm3 * surface.lowest_mm3,
                      at_start - slope * (start_mm3 - surface.lowest_mm3), mw_per_mm3});
  }
  return planes;
}

/// The envelope errs on the high side alone, so it is scaled by least squares.
std::vector<HeadPlane> fitted_planes(const Surface& surface) {
  std::vector<HeadPlane> planes = envelope_of(surface);
  double products = 0;
  double squares = 0;
  surface.compare(planes, midpoints(surface.lowest_mm3, surface.highest_mm3, kGridSteps),
                  midpoints(0, 1, kGridSteps),
                  [&](double /*cumecs*/, double true_mw, double fitted_mw) {
                    products += true_mw * fitted_mw;
                    squares += fitted_mw * fitted_mw;
                  });
  const double scale = squares > 0 ? products / squares : 1;
  for (HeadPlane& plane : planes) {
    plane = {scale * plane.mw, scale * plane.mw_per_cumec, scale * plane.mw_per_mm3};
  }
  return planes;
}

/// The error peaks where something bends, so a fine grid is joined by its edges and the levels.
double worst_error_mw(const Surface& surface, const std::vector<HeadPlane>& planes) {
  constexpr int kFineSteps = 250;
  std::vector<double> storages_mm3 = midpoints(surface.lowest_mm3, surface.highest_mm3, kFineSteps);
  for (const LevelPoint& point : surface.lake.levels) {
    storages_mm3.push_back(std::clamp(point.storage_mm3, surface.lowest_mm3, surface.highest_mm3));
  }
  std::vector<double> flow_shares = midpoints(0, 1, kFineSteps);
  flow_shares.push_back(1);
  const double capacity_mw = surface.station.capacity_mw.greatest();
  double worst_mw = 0;
  surface.compare(
      planes, storages_mm3, flow_shares, [&](double cumecs, double usual_mw, double fitted_mw) {
        const double true_mw = usual_mw - cumecs * mw_per_cumec_lost(surface.station, cumecs);
        const double error_mw = std::min(fitted_mw, capacity_mw) - std::min(true_mw, capacity_mw);
        if (std::abs(error_mw) > std::abs(worst_mw)) worst_mw = error_mw;
      });
  return worst_mw;
}

}  // namespace

bool has_usable_levels(const Reservoir& lake) {
  const auto is_out_of_order = [](const LevelPoint& a, const LevelPoint& b) {
    return !(a.storage_mm3 < b.storage_mm3 && a.level_m <= b.level_m);
  };
  return lake.levels.size() > 1 &&
         std::ranges::adjacent_find(lake.levels, is_out_of_order) == lake.levels.end();
}

double level_m_at(const Reservoir& lake, double storage_mm3) {
  const auto after = std::ranges::lower_bound(lake.levels.begin() + 1, lake.levels.end() - 1,
                                              storage_mm3, {}, &LevelPoint::storage_mm3);
  const LevelPoint& before = after[-1];
  return std::lerp(before.level_m, after->level_m,
                   (storage_mm3 - before.storage_mm3) / (after->storage_mm3 - before.storage_mm3));
}

double mw_per_cumec_at(const Reservoir& lake, const HydroStation& station, double storage_mm3) {
  const double gross_head_m = level_m_at(lake, storage_mm3) - station.tailwater_m.value_or(0);
  return station.mw_per_cumec_per_m *
         (gross_head_m * (1 - station.head_loss_share) - station.head_loss_m);
}

double mw_under(std::span<const HeadPlane> planes, double release_cumecs, double storage_mm3,
                double spill_cumecs) {
  double least_mw = kNoLimit;
  for (const auto& [mw, per_cumec, per_mm3, per_spilled] : planes) {
    least_mw = std::min(least_mw, mw + per_cumec * release_cumecs + per_mm3 * storage_mm3 +
                                      per_spilled * spill_cumecs);
  }
  return least_mw;
}

std::optional<double> most_mw_per_cumec(const HydroStation& station, Date date,
                                        double storage_mm3) {
  constexpr double kBestOverRated = 1.25;
  if (station.head_planes.empty() || mw_under(station.head_planes, 0, storage_mm3) <= 0) return {};
  const double full_cumecs = station.max_release_cumecs.value_or(0);
  const double at_full_flow =
      full_cumecs > 0 ? mw_under(station.head_planes, full_cumecs, storage_mm3) / full_cumecs : 0;
  return kBestOverRated * std::max(station.specific_power.at(date), at_full_flow);
}

std::vector<HeadPlane> head_planes_of(const System& system, const HydroStation& station) {
  return station.tailwater_m ? fitted_planes(surface_of(system, station)) : station.head_planes;
}

std::vector<HeadFit> head_fits(const System& system) {
  std::vector<HeadFit> fits;
  for (const HydroStation& station : system.hydro_stations) {
    if (!station.tailwater_m) continue;
    const Surface surface = surface_of(system, station);
    const std::vector<HeadPlane> planes =
        with_tailwater_rise(fitted_planes(surface), station, system.head_tolerance_mw);
    HeadFit& fit = fits.emplace_back(
        HeadFit{station.name, base::count(planes), worst_error_mw(surface, planes)});
    const double rated_mw = station.capacity_mw.greatest();
    if (rated_mw > 0) fit.share_of_capacity = fit.worst_error_mw / rated_mw;
  }
  return fits;
}

}  // namespace drsddp::hydro
