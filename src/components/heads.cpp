#include "components/heads.hpp"

#include <algorithm>

#include "system/head.hpp"
#include "system/tailwater.hpp"

namespace drsddp::hydro {
namespace {

Thing rise_table(RisePoint& point, HydroStation& plant) {
  const Recording by_flow{When::always, base::concat("rise at ", point.outflow_cumecs, " cumecs")};
  Rows rows{{"outflow_cumecs", Number{&point.outflow_cumecs, "outflow"}, required("0"),
             "Release and spill together.", elsewhere()},
            {"rise_m", Number{&point.rise_m, "rise", any_sign()}, required("0"), "", by_flow}};
  return {"the tailwater of " + plant.name, "", {}, nullptr, std::move(rows)};
}

Thing plane_table(HeadPlane& plane, HydroStation& plant) {
  const std::string name = base::concat("head plane ", &plane - plant.head_planes.data() + 1);
  const auto as = [&](const char* key) { return Recording{When::always, name + key}; };
  Rows rows{
      {"mw", Number{&plane.mw, "constant", any_sign()}, {}, "", as(" mw")},
      {"mw_per_cumec", Number{&plane.mw_per_cumec, "slope in release"}, required("0.9"), "",
       as(" mw_per_cumec")},
      {"mw_per_mm3", Number{&plane.mw_per_mm3, "slope in storage"}, Use{}, "", as(" mw_per_mm3")},
      {"mw_per_spilled_cumec",
       Number{&plane.mw_per_spilled_cumec, "slope in spill", {-kLargestNumber, 0}},
       Use{},
       "",
       {When::unless_usual, name + " mw_per_spilled_cumec"}}};
  return {base::concat(name, " of ", plant.name), "", {}, nullptr, std::move(rows)};
}

void check_given_planes(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  for (const HeadPlane& plane : station.head_planes) {
    const double lowest_mm3 = lake == nullptr ? 0 : storage_range(*lake).first;
    if (it.refuse(lake == nullptr && plane.mw_per_mm3 != 0,
                  "has a head plane that depends on storage, but it draws from no reservoir",
                  "Remove mw_per_mm3, or correct `from`") ||
        it.refuse(plane.mw + plane.mw_per_mm3 * lowest_mm3 < 0,
                  "has a head plane below 0 MW when idle and empty, so it could never stop",
                  "Raise that plane's mw; storage is measured as the initial storage is")) {
      return;
    }
  }
}

void warn_of_unlike_heads(const System& system, const HydroStation& station,
                          base::Diagnostics& diagnostics) {
  constexpr double kMostRatio = 1.25;
  if (!station.tailwater_m) return;
  const Reservoir& lake = system.reservoirs[index_named(system.reservoirs, station.from)];
  const double least = mw_per_cumec_at(lake, station, storage_range(lake).first);
  const double most = mw_per_cumec_at(lake, station, storage_range(lake).second);
  const double usual = usual_specific_power(station);
  if (usual * kMostRatio >= least && usual <= most * kMostRatio) return;
  diagnostics.warn(
      station.origin,
      base::concat("The head of ", station.name, " gives ", base::rounded_text(least, 3), " to ",
                   base::rounded_text(most, 3), " MW per cumec, but its mw_per_cumec is ", usual),
      "Check its tailwater and its reservoir's levels");
}

void warn_of_power_without_flow(const System& system, const HydroStation& station,
                                base::Diagnostics& diagnostics) {
  if (station.head_planes.empty()) return;
  const int lake = index_named(system.reservoirs, station.from);
  const double idle_mw = mw_under(station.head_planes, 0,
                                  lake < 0 ? 0 : storage_range(system.reservoirs[lake]).second);
  if (idle_mw <= 0) return;
  diagnostics.warn(
      station.origin,
      base::concat("The head planes of ", station.name, " allow ", base::rounded_text(idle_mw),
                   " MW at no release, which training will count on"),
      "Add a plane with mw_per_cumec alone, at the station's best");
}

}  // namespace

Rows head_rows(HydroStation& plant) {
  const Range share{0, 1, "Give a share from 0 to 1, such as 0.02 for 2%"};
  const Range possible{0, 0.00981, "Give at most 0.00981, which is an efficiency of 100%"};
  return {
      {"head_planes", things(Form::list, plant.head_planes, plant, plane_table), Use{},
       "Output is under each, in release and mean storage."},
      {"tailwater_m", Number{&plant.tailwater_m, "tailwater level", any_sign()}, Use{},
       "Fits head planes to the levels of its reservoir."},
      {"head_loss_m", Number{&plant.head_loss_m, "head loss"}},
      {"head_loss_share", Number{&plant.head_loss_share, "share of the head lost", share}},
      {"mw_per_cumec_per_m", Number{&plant.mw_per_cumec_per_m, "power per metre of head", possible},
       Use{.usual = kUsualMwPerCumecPerM}},
      {"tailwater_rise", things(Form::list, plant.tailwater_rise, plant, rise_table), Use{},
       "How far the tailwater stands above its usual level, by outflow."}};
}

void check_head(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  const bool has_planes = !station.head_planes.empty();
  it.refuse((has_planes || has_fitted_head(station)) && !station.max_release_cumecs,
            "has a head but no limit on its turbines' flow", "Add max_release_cumecs");
  it.refuse(has_planes && has_fitted_head(station),
            "has both head planes and a tailwater to fit them to", "Keep one of them");
  check_given_planes(station, lake, it);
  const bool has_rise = !station.tailwater_rise.empty();
  if (it.refuse(has_rise && !has_usable_rise(station),
                "has too few points of tailwater_rise, or they are out of order",
                "List two or more by rising outflow, starting at 0, with rises that do not fall")) {
    return;
  }
  const double most_lost = mw_per_cumec_lost(station, kLargestNumber);
  if (!station.tailwater_m) {
    it.refuse(has_rise && std::ranges::min(station.specific_power.values) <= most_lost,
              "has no head left when its tailwater is highest",
              "Give each rise_m from the tailwater's usual level");
    const bool has_rate =
        station.head_loss_share != 0 || station.mw_per_cumec_per_m != kUsualMwPerCumecPerM;
    it.refuse(station.head_loss_m != 0 || (has_rate && !has_rise),
              "has head losses or a power per metre, but no tailwater", "Add tailwater_m");
  } else if (!it.refuse(
                 lake == nullptr || lake->levels.empty(),
                 "has a tailwater, but does not draw from a reservoir with levels",
                 "Give the reservoir its levels; at a constant head, use mw_per_cumec alone") &&
             has_usable_levels(*lake) && station.head_loss_share <= 1) {
    it.refuse(mw_per_cumec_at(*lake, station, storage_range(*lake).first) <= most_lost,
              "has no head left when its reservoir is lowest",
              "Measure tailwater_m and the levels from the same datum, and check the losses");
  }
}

void advise_on_head(const HydroStation& station, Advice& advice) {
  warn_of_unlike_heads(advice.system, station, advice.diagnostics);
  warn_of_power_without_flow(advice.system, station, advice.diagnostics);
}

}  // namespace drsddp::hydro
