// What would otherwise bear on a result, or fail to, without a word.
#include <algorithm>
#include <cmath>
#include <map>

#include "base/count.hpp"
#include "base/statistics.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/default_prices.hpp"
#include "hydro/properties.hpp"

namespace drsddp::hydro {
namespace {

std::string and_others(int others) {
  return others == 0 ? "" : base::concat(" (and ", others, " more)");
}

/// Gathers one note for each key, however many things have it.
class IdleKeys {
 public:
  void add(bool is_idle, const char* key, const char* reason, const std::string& owner,
           const base::Location& origin) {
    if (!is_idle) return;
    ++found_.try_emplace({key, reason}, Found{owner, origin}).first->second.count;
  }

  void report(base::Diagnostics& diagnostics) const {
    for (const auto& [key, found] : found_) {
      diagnostics.note(found.origin, base::concat("The ", key.first, " of ", found.owner,
                                                  and_others(found.count - 1),
                                                  " changes nothing, since ", key.second));
    }
  }

 private:
  struct Found {
    std::string owner;
    base::Location origin;
    int count = 0;
  };
  std::map<std::pair<std::string, std::string>, Found> found_;
};

void add_idle_keys(const System& system, const Reservoir& lake, IdleKeys& idle) {
  const auto add = [&](bool is_idle, const char* key, const char* reason) {
    idle.add(is_idle, key, reason, lake.name, lake.origin);
  };
  const bool is_still = lake.evaporation_mm.is_always(0);
  const auto uses_levels = [&](const HydroStation& station) {
    return station.from == lake.name && station.tailwater_m;
  };
  add(lake.below_min_penalty_per_mm3 && lake.min_mm3.is_always(0), "penalty below the minimum",
      "it has no minimum storage");
  add(is_still && (lake.area_km2 != 0 || lake.area_km2_per_mm3 != 0), "area",
      "it has no evaporation_mm");
  add(is_still && lake.evaporation_penalty_per_1000m3, "evaporation penalty",
      "it has no evaporation_mm");
  add(!lake.levels.empty() && std::ranges::none_of(system.hydro_stations, uses_levels),
      "table of levels", "no station that draws from it has a tailwater_m");
}

void add_idle_keys(const HydroStation& station, IdleKeys& idle) {
  const auto add = [&](bool is_idle, const char* key, const char* reason) {
    idle.add(is_idle, key, reason, station.name, station.origin);
  };
  add(station.overspill_penalty_per_1000m3 && !station.spillway_max_cumecs, "overspill penalty",
      "its spillway has no limit");
  add(station.below_min_penalty_per_1000m3 && station.min_outflow_cumecs.is_always(0) &&
          station.min_release_cumecs.is_always(0),
      "penalty below the minimum", "it has no minimum flow");
  add(station.below_min_penalty_per_mwh && station.min_mw.is_always(0), "penalty below the minimum",
      "it has no minimum output");
  add(station.travel_hours > 0 && station.to == kSea, "travel time", "its water goes to the sea");
}

void add_idle_keys(const Arc& arc, IdleKeys& idle) {
  const auto add = [&](bool is_idle, const char* key, const char* reason) {
    idle.add(is_idle, key, reason, label_of(arc), arc.origin);
  };
  add(arc.below_min_penalty_per_1000m3 && arc.min_cumecs.is_always(0), "penalty below the minimum",
      "it has no minimum flow");
  add(arc.above_max_penalty_per_1000m3 && arc.max_cumecs.is_always(kNoLimit),
      "penalty above the maximum", "it has no maximum flow");
  add(arc.travel_hours > 0 && arc.to == kSea, "travel time", "its water goes to the sea");
}

/// The first and last rows of a run of zeros.
using ZeroRun = std::pair<int, int>;

/// Whether several other years have those seasons, and all with a flow well above nothing.
bool is_unlike_other_years(const Series& record, ZeroRun run) {
  constexpr int kLeastYears = 3;
  constexpr double kLeastShareOfMean = 0.05;
  std::map<int, std::vector<double>> others_by_season;
  for (int row = run.first; row <= run.second; ++row) others_by_season[record.date_of(row).season];
  for (int row = 0; row < record.rows(); ++row) {
    const auto others = others_by_season.find(record.date_of(row).season);
    if (others == others_by_season.end() || (row >= run.first && row <= run.second)) continue;
    others->second.push_back(record.values[row]);
  }
  return std::ranges::all_of(others_by_season, [](const auto& season) {
    const std::vector<double>& others = season.second;
    return base::count(others) >= kLeastYears &&
           std::ranges::min(others) > kLeastShareOfMean * std::abs(base::mean_of(others));
  });
}

std::vector<ZeroRun> zero_runs_of(const Series& record) {
  std::vector<ZeroRun> runs;
  for (int row = 0; row < record.rows(); ++row) {
    if (record.values[row] != 0) continue;
    if (runs.empty() || runs.back().second < row - 1) runs.emplace_back(row, row);
    runs.back().second = row;
  }
  return runs;
}

/// The last that is suspect. Inside the record a stage or two of no flow may well be real, and a
/// river that has those may have longer ones too.
std::optional<ZeroRun> padding_of(const Series& record) {
  constexpr int kLeastInside = 3;
  const std::vector<ZeroRun> runs = zero_runs_of(record);
  const auto is_inside = [&](ZeroRun run) {
    return run.first > 0 && run.second < record.rows() - 1;
  };
  const bool runs_dry = std::ranges::any_of(runs, [&](ZeroRun run) {
    return is_inside(run) && run.second - run.first + 1 < kLeastInside;
  });
  const auto found = std::find_if(runs.rbegin(), runs.rend(), [&](ZeroRun run) {
    return !(runs_dry && is_inside(run)) && is_unlike_other_years(record, run);
  });
  return found == runs.rend() ? std::nullopt : std::optional(*found);
}

}  // namespace

void warn_of_default_prices(const System& system, base::Diagnostics& diagnostics) {
  const Rivers rivers = map_rivers(system);
  const PenaltyContent content = system.flow_penalties.energy_content;
  const std::vector<PricedWater> priced = priced_water(system, rivers, content);
  const std::vector<int> river = river_of_place(rivers);
  std::vector<UnpricedLimit> unmeasured;
  std::vector<UnpricedLimit> foreign;
  for (UnpricedLimit& limit : unpriced_limits(system, rivers)) {
    const int source = priced[limit.place].place;
    if (source >= 0 && river[source] == river[limit.place]) continue;
    (source < 0 ? unmeasured : foreign).push_back(std::move(limit));
  }
  if (!unmeasured.empty()) {
    diagnostics.note(unmeasured.front().origin,
                     base::concat("No station measures the water of ", unmeasured.front().name,
                                  and_others(base::count(unmeasured) - 1),
                                  ", so its default penalty takes 1 MW per cumec"),
                     "Give it a penalty of its own to replace that");
  }
  if (foreign.empty() || content != PenaltyContent::automatic) return;
  const PricedWater& richest = priced[foreign.front().place];
  diagnostics.warn(
      foreign.front().origin,
      base::concat("The default penalty on ", foreign.front().name,
                   and_others(base::count(foreign) - 1), " is set by ", rivers.names[richest.place],
                   ", on another river, whose water makes ",
                   base::rounded_text(richest.mwh_per_mm3), " MWh per Mm3"),
      "Set penalties.energy_content to own_river, or to richest_lake to keep this, as JADE does");
}

void warn_of_padded_records(const System& system, base::Diagnostics& diagnostics) {
  std::vector<base::Diagnostic> found;
  for (const Catchment& catchment : system.catchments) {
    const Series& record = catchment.inflow_cumecs;
    if (record.kind != Series::Kind::dated || record.width != 1) continue;
    const std::optional<ZeroRun> run = padding_of(record);
    if (!run) continue;
    found.push_back({record.origin.file.empty() ? catchment.origin : record.origin,
                     base::concat("The record of ", catchment.name,
                                  run->second == record.rows() - 1 ? " ends in" : " has",
                                  " a run of zeros, from ", to_string(record.date_of(run->first)),
                                  " to ", to_string(record.date_of(run->second)),
                                  ", and is never near 0 then in other years")});
  }
  if (found.empty()) return;
  diagnostics.warn(found.front().where, found.front().problem + and_others(base::count(found) - 1),
                   "If they stand for missing values, leave those cells blank or delete the rows");
}

void note_negative_inflows(const System& system, base::Diagnostics& diagnostics) {
  std::vector<const Catchment*> losing;
  for (const Catchment& catchment : system.catchments) {
    if (std::ranges::min(catchment.inflow_cumecs.values) < 0) losing.push_back(&catchment);
  }
  if (losing.empty()) return;
  diagnostics.note(
      losing.front()->origin,
      base::concat("The record of ", losing.front()->name, and_others(base::count(losing) - 1),
                   " has negative inflows. What a dry place cannot lose is charged a "
                   "penalty, which the bound includes"),
      "A simulation's audit says how much that is");
}

void note_idle_keys(const System& system, base::Diagnostics& diagnostics) {
  IdleKeys idle;
  for (const Reservoir& lake : system.reservoirs) add_idle_keys(system, lake, idle);
  for (const HydroStation& station : system.hydro_stations) add_idle_keys(station, idle);
  for (const Arc& arc : system.arcs) add_idle_keys(arc, idle);
  bool emits = false;
  for (const Fuel& fuel : system.fuels) {
    const bool is_burnt =
        std::ranges::count(system.thermal_stations, fuel.name, &ThermalStation::fuel) > 0;
    idle.add(!is_burnt, "price", "no station burns it", "the fuel " + fuel.name, fuel.origin);
    emits = emits || (is_burnt && fuel.co2_tonnes_per_gj != 0);
  }
  idle.add(!emits && !system.carbon_price_per_tonne.is_always(0), "carbon price",
           "no fuel that is burnt has co2_tonnes_per_gj", "the system", system.origin);
  idle.report(diagnostics);
}

}  // namespace drsddp::hydro
