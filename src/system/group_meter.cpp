#include "system/group_meter.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "system/head.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// From its lowest level up to that storage.
double mean_level_m(const Reservoir& lake, double storage_mm3) {
  LevelPoint before = lake.levels.front();
  const double range_mm3 = storage_mm3 - before.storage_mm3;
  if (range_mm3 <= 0) return before.level_m;
  double sum = 0;
  for (LevelPoint point : lake.levels) {
    if (point.storage_mm3 > storage_mm3) point = {storage_mm3, level_m_at(lake, storage_mm3)};
    sum += (point.storage_mm3 - before.storage_mm3) * (point.level_m + before.level_m) / 2;
    before = point;
    if (point.storage_mm3 == storage_mm3) break;
  }
  return sum / range_mm3;
}

}  // namespace

std::optional<std::vector<int>> stations_between(const System& system, const Rivers& rivers,
                                                 int from, int to) {
  struct Way {
    double mw_per_cumec = 0;
    std::vector<int> stations;
  };
  std::vector<std::optional<Way>> best(rivers.names.size());
  best[from].emplace();
  const auto offer = [&](int place, Way way) {
    std::optional<Way>& kept = best[place];
    if (!kept || way.mw_per_cumec > kept->mw_per_cumec) kept = std::move(way);
  };
  for (const int place : upstream_first(rivers)) {
    const std::optional<Way>& here = best[place];
    if (!here) continue;
    if (place == to) return here->stations;
    for (int s = 0; s < base::count(rivers.stations); ++s) {
      if (rivers.stations[s].from != place) continue;
      Way way{here->mw_per_cumec + usual_specific_power(system.hydro_stations[s]), here->stations};
      way.stations.push_back(s);
      offer(rivers.stations[s].to, std::move(way));
    }
    for (const int next : rivers.flows_into[place]) offer(next, *here);
  }
  return std::nullopt;
}

GroupMeter::GroupMeter(const System& system, const Rivers& rivers, const ReservoirGroup& group)
    : system_(system) {
  for (int s = 0; s < base::count(rivers.stations); ++s)
    lake_of_station_.push_back(system.hydro_stations[s].tailwater_m ? rivers.stations[s].from : -1);
  for (const auto& [name, from, to, up_to_mm3] : group.members) {
    const int r = rivers.place.at(name);
    const Reservoir& lake = system.reservoirs[r];
    const auto stations = stations_between(system, rivers, from.empty() ? r : rivers.place.at(from),
                                           to.empty() ? rivers.sea : rivers.place.at(to));
    Member& member = members_.emplace_back(Member{r, up_to_mm3.value_or(storage_range(lake).second),
                                                  stations.value_or(std::vector<int>{})});
    if (from.empty() && to.empty())
      member.own_mwh_per_unit = lake.in_energy ? kMwhPerGwh : lake.energy_mwh_per_mm3;
  }
}

/// A station's specific power is taken to be that at the mean of all its lake's levels.
double GroupMeter::mwh_per_unit(const Member& member, Date date,
                                std::span<const double> storage) const {
  if (member.own_mwh_per_unit) return *member.own_mwh_per_unit;
  double mw_per_cumec = 0;
  for (const int s : member.stations) {
    const HydroStation& station = system_.hydro_stations[s];
    if (!is_in_service(station, date) || station.capacity_mw.at(date) == 0) continue;
    mw_per_cumec += station.specific_power.at(date);
    if (lake_of_station_[s] < 0) continue;
    const Reservoir& lake = system_.reservoirs[lake_of_station_[s]];
    mw_per_cumec -=
        mw_per_cumec_per_gross_m(station) * (mean_level_m(lake, lake.levels.back().storage_mm3) -
                                             mean_level_m(lake, storage[lake_of_station_[s]]));
  }
  return mw_per_cumec / kMm3PerCumecHour;
}

double GroupMeter::stored_mwh(Date date, std::span<const double> storage) const {
  double mwh = 0;
  for (const Member& member : members_)
    mwh += std::min(storage[member.reservoir], member.full) * mwh_per_unit(member, date, storage);
  return mwh;
}

std::vector<double> GroupMeter::full_storage(Date date) const {
  std::vector<double> full;
  for (const Reservoir& lake : system_.reservoirs) full.push_back(storage_range(lake).second);
  for (const Member& member : members_)
    full[member.reservoir] = std::max(full[member.reservoir], member.full);
  for (int r = 0; r < base::count(full); ++r) {
    if (is_unfilled(system_, system_.reservoirs[r].name, date)) full[r] = 0;
  }
  return full;
}

}  // namespace drsddp::hydro
