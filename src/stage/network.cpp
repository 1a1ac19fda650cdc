#include "stage/network.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "system/head.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

/// All that lies above each place: full lakes, the greatest inflows, and all that is lifted or
/// returned; and as much again for each stage that water may spend on its way.
std::vector<double> most_water_mm3(const System& system, const Network& network) {
  const Rivers& rivers = network.rivers;
  const double mm3_per_cumec = std::max(
      kMm3PerCumecHour * base::count(system.blocks) * std::ranges::max(system.hours.values),
      kMm3PerCumecHour * std::ranges::max(network.stage_hours));
  const std::vector<double>& greatest = network.inflow_range.greatest;
  std::vector<double> own(rivers.names.size(), 1);
  for (int place = 0; place < base::count(own); ++place) {
    const int catchment = network.catchment_of_place[place];
    if (catchment >= 0) own[place] += greatest[catchment] * mm3_per_cumec;
    if (!rivers.is_reservoir(place)) continue;
    const auto [lowest_mm3, highest_mm3] = storage_range(system.reservoirs[place]);
    own[place] += 2 * (highest_mm3 - lowest_mm3);
  }
  for (const Reach& way : rivers.uphill) own[way.to] += way.most_cumecs * mm3_per_cumec;
  for (const Withdrawal& each : system.withdrawals)
    own[rivers.place.at(each.from)] +=
        std::max(-std::ranges::min(each.cumecs.values), 0.0) * mm3_per_cumec;
  for (const Junction& each : system.junctions) {
    const double rain_mm = std::max(-std::ranges::min(each.evaporation_mm.values), 0.0);
    own[rivers.place.at(each.name)] += rain_mm * kMm3PerMmOfDepth * each.area_km2;
  }
  std::vector<int> own_delays(own.size());
  for (const Transit& transit : network.transits) {
    own[transit.place] += transit.initial_mm3;
    ++own_delays[transit.place];
  }
  std::vector<double> most(own.size());
  std::vector<int> delays(own.size(), 1);
  for (int source = 0; source < base::count(own); ++source) {
    const std::vector<bool> below = places_below(rivers, source);
    for (int place = 0; place < base::count(own); ++place) {
      if (!below[place]) continue;
      most[place] += own[source];
      delays[place] += own_delays[source];
    }
  }
  for (int place = 0; place < base::count(most); ++place) most[place] *= delays[place];
  return most;
}

}  // namespace

Network map_network(const System& system, const Horizon& horizon, InflowRange inflow_range) {
  Network network{horizon, map_rivers(system), map_grid(system), mwh_per_stored(system)};
  network.priced_water = priced_water(system, network.rivers, system.flow_penalties.energy_content);
  network.dry_prices = dry_prices(system, horizon, network.rivers);
  network.dearest_per_mwh = dearest_power_per_mwh(system, horizon, network.rivers);
  network.stage_hours = hours_until_all_arrives(system, horizon, network.rivers);
  network.inflow_range = std::move(inflow_range);
  network.transits = transits_of(network.rivers, network.stage_hours, horizon.stages);
  for (const std::string& place : network.rivers.names) {
    network.catchment_of_place.push_back(index_named(system.catchments, place));
    network.junction_of_place.push_back(index_named(system.junctions, place));
  }
  network.most_water_mm3 = most_water_mm3(system, network);
  for (const HydroStation& station : system.hydro_stations) {
    network.head_planes.push_back(head_planes_of(system, station));
  }
  return network;
}

}  // namespace drsddp::hydro
