#include <algorithm>
#include <cmath>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/head.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/quantities.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// Reports the faults of one thing.
struct Inspection {
  const std::string& name;
  const base::Location& origin;
  base::Diagnostics& diagnostics;

  /// Gives `wrong`.
  bool refuse(bool wrong, const std::string& problem, std::string remedy) const {
    if (wrong) diagnostics.error(origin, base::concat(name, ' ', problem), std::move(remedy));
    return wrong;
  }
};

bool has_usable_levels(const Reservoir& lake) {
  const auto is_out_of_order = [](const LevelPoint& a, const LevelPoint& b) {
    return !(a.storage_mm3 < b.storage_mm3 && a.level_m <= b.level_m);
  };
  return lake.levels.size() > 1 &&
         std::ranges::adjacent_find(lake.levels, is_out_of_order) == lake.levels.end();
}

void check_evaporation(const Reservoir& lake, const Inspection& it) {
  const bool evaporates = !lake.evaporation_mm.is_always(0);
  it.refuse(evaporates && lake.area_km2 == 0 && lake.area_km2_per_mm3 == 0,
            "has evaporation but no area", "Give area_km2, area_km2_per_mm3 or both");
  it.refuse(
      std::ranges::any_of(
          lake.evaporation_mm.values,
          [&](double mm) { return std::abs(mm) * kMm3PerMmOfDepth * lake.area_km2_per_mm3 > 1; }),
      "would gain or lose more than all its storage in one stage's evaporation",
      "Give evaporation_mm in mm, and area_km2_per_mm3 as 1 over the mean depth in metres");
  it.refuse(evaporates && lake.area_km2 + lake.area_km2_per_mm3 * storage_range_mm3(lake).first < 0,
            "has a negative area at the bottom of its contingent storage",
            "Raise area_km2, or lower area_km2_per_mm3");
}

void check_reservoir(const Reservoir& lake, const Inspection& it) {
  const char* const unit = lake.in_energy ? "gwh" : "mm3";
  it.refuse(!lake.min_mm3.is_always(0) && !lake.below_min_penalty_per_mm3,
            "has a minimum storage but no price for missing it",
            base::concat("Add below_min_penalty_per_", unit,
                         ". For dead storage, measure from the lowest level instead, so that the "
                         "minimum is 0"));
  check_evaporation(lake, it);
  if (lake.levels.empty() ||
      it.refuse(!has_usable_levels(lake), "has too few levels, or they are out of order",
                "List two or more by rising storage, with levels that do not fall")) {
    return;
  }
  const auto [lowest, highest] = storage_range_mm3(lake);
  it.refuse(lake.levels.front().storage_mm3 > lowest || lake.levels.back().storage_mm3 < highest,
            "has levels for only part of its storage",
            base::concat("Give them from ", lowest, " to ", highest,
                         " Mm3, measured as its initial storage is"));
}

void check_given_planes(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  for (const HeadPlane& plane : station.head_planes) {
    const double lowest_mm3 = lake == nullptr ? 0 : storage_range_mm3(*lake).first;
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

void check_head(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  const bool has_planes = !station.head_planes.empty();
  it.refuse((has_planes || station.tailwater_m) && !station.max_release_cumecs,
            "has a head but no limit on its turbines' flow", "Add max_release_cumecs");
  it.refuse(has_planes && station.tailwater_m,
            "has both head planes and a tailwater to fit them to", "Keep one of them");
  check_given_planes(station, lake, it);
  if (!station.tailwater_m) {
    it.refuse(station.head_loss_m != 0 || station.head_loss_share != 0 ||
                  station.mw_per_cumec_per_m != kUsualMwPerCumecPerM,
              "has head losses or a power per metre, but no tailwater", "Add tailwater_m");
  } else if (!it.refuse(
                 lake == nullptr || lake->levels.empty(),
                 "has a tailwater, but does not draw from a reservoir with levels",
                 "Give the reservoir its levels; at a constant head, use mw_per_cumec alone") &&
             has_usable_levels(*lake) && station.head_loss_share <= 1) {
    it.refuse(mw_per_cumec_at(*lake, station, storage_range_mm3(*lake).first) <= 0,
              "has no head left when its reservoir is lowest",
              "Measure tailwater_m and the levels from the same datum, and check the losses");
  }
}

template <typename Way>
void check_travel(const Way& way, const Inspection& it) {
  it.refuse(way.flow_before_cumecs > 0 && way.travel_hours == 0,
            "has a flow before the horizon but no travel time", "Add travel_hours");
}

void check_constraint(const UserConstraint& constraint, const Inspection& it) {
  it.refuse(constraint.terms.empty(), "has no terms", "List what it adds up");
  it.refuse(constraint.at_least.is_always(-kNoLimit) && constraint.at_most.is_always(kNoLimit),
            "has no limit", "Give at_least, at_most or both");
  it.refuse(!holds_in_each_block(constraint) &&
                (constraint.at_least.width > 1 || constraint.at_most.width > 1),
            "is on the whole stage, so its limit cannot differ by block",
            "Give one value, or use a quantity in MW or cumecs");
  std::set<std::pair<int, std::string>> seen;
  for (const ConstraintTerm& term : constraint.terms) {
    it.refuse(!seen.emplace(term.quantity, term.of).second,
              base::concat("has ", kQuantities.at(term.quantity).key, " of ", term.of, " twice"),
              "Keep one term, with the sum of their coefficients");
  }
}

}  // namespace

void check_plant(const System& system, base::Diagnostics& diagnostics) {
  const auto is_sound = [&](const Quantity& quantity) { return quantity.has_sound_shape(system); };
  if (!std::ranges::all_of(list_series(system), is_sound)) return;
  for (const Reservoir& lake : system.reservoirs) {
    check_reservoir(lake, {lake.name, lake.origin, diagnostics});
  }
  for (const HydroStation& station : system.hydro_stations) {
    const Inspection it{station.name, station.origin, diagnostics};
    const int lake = index_named(system.reservoirs, station.from);
    check_head(station, lake < 0 ? nullptr : &system.reservoirs[lake], it);
    check_travel(station, it);
    it.refuse(std::ranges::max(station.min_release_cumecs.values) >
                  station.max_release_cumecs.value_or(kNoLimit),
              "has a minimum release above its turbines' limit", "Correct one of them");
  }
  for (const Arc& arc : system.arcs) {
    check_travel(arc, {"The arc from " + way_name(arc.from, arc.to), arc.origin, diagnostics});
  }
  for (const UserConstraint& constraint : system.constraints) {
    check_constraint(constraint, {"Constraint " + constraint.name, constraint.origin, diagnostics});
  }
}

}  // namespace drsddp::hydro
