#include "hydro/network.hpp"

#include <algorithm>
#include <utility>

#include "base/count.hpp"
#include "hydro/head.hpp"
#include "hydro/inflows.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// All that lies above each place: full lakes, the greatest inflows, and every pump; and
/// as much again for each stage that water may spend on its way.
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
    const auto [lowest_mm3, highest_mm3] = storage_range_mm3(system.reservoirs[place]);
    own[place] += 2 * (highest_mm3 - lowest_mm3);
  }
  for (int p = 0; p < base::count(rivers.pumps); ++p) {
    own[rivers.pumps[p].to] += std::ranges::max(system.pumps[p].max_cumecs.values) * mm3_per_cumec;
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

template <typename Plant>
std::vector<int> nodes_of(const System& system, const std::vector<Plant>& plants) {
  std::vector<int> nodes;
  nodes.reserve(plants.size());
  for (const Plant& plant : plants) nodes.push_back(index_named(system.nodes, plant.node));
  return nodes;
}

template <typename Owner>
std::vector<int> noise_of_factors(const System& system, const std::vector<Owner>& owners,
                                  Series Owner::*factor) {
  const std::vector<WeatherRecord> weather = weather_records(system);
  std::vector<int> noise;
  for (const Owner& owner : owners) {
    const auto found = std::ranges::find(weather, &(owner.*factor), &WeatherRecord::factor);
    const int index = static_cast<int>(found - weather.begin());
    noise.push_back(found == weather.end() ? -1 : base::count(system.catchments) + index);
  }
  return noise;
}

}  // namespace

Network map_network(const System& system, const Horizon& horizon, InflowRange inflow_range) {
  Network network{map_rivers(system), map_grid(system), energy_content_mwh_per_mm3(system)};
  network.priced_water = priced_water(system, network.rivers, system.flow_penalties.energy_content);
  network.dry_price_per_mm3 = dry_prices_per_mm3(system, horizon, network.rivers);
  network.stage_hours = hours_until_all_arrives(system, horizon, network.rivers);
  network.inflow_range = std::move(inflow_range);
  network.transits = transits_of(network.rivers, network.stage_hours, horizon.stages);
  for (const std::string& place : network.rivers.names) {
    network.catchment_of_place.push_back(index_named(system.catchments, place));
  }
  network.most_water_mm3 = most_water_mm3(system, network);
  network.hydro_node = nodes_of(system, system.hydro_stations);
  network.thermal_node = nodes_of(system, system.thermal_stations);
  network.pump_node = nodes_of(system, system.pumps);
  for (const HydroStation& station : system.hydro_stations) {
    network.head_planes.push_back(head_planes_of(system, station));
  }
  network.demand_noise = noise_of_factors(system, system.nodes, &Node::demand_factor);
  network.output_noise =
      noise_of_factors(system, system.fixed_stations, &FixedStation::output_factor);
  return network;
}

}  // namespace drsddp::hydro
