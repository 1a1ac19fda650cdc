#include "hydro/network.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/head.hpp"
#include "hydro/inflows.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

double richest_water_mwh_per_mm3(const System& system, const Rivers& rivers) {
  const std::vector<double> content = energy_by_place_mwh_per_mm3(system, rivers);
  const bool has_lake = !names_measured(system.reservoirs, false).empty();
  double richest = 0;
  for (int place = 0; place < base::count(content); ++place) {
    if (rivers.is_reservoir(place) ? !system.reservoirs[place].in_energy : !has_lake) {
      richest = std::max(richest, content[place]);
    }
  }
  return richest;
}

/// By catchment. No year but the training ones may bear on a policy.
Inflows greatest_inflows(const System& system, const InflowModel& inflows) {
  Inflows greatest(system.catchments.size());
  const auto cover = [&](const Inflows& cumecs) {
    for (int c = 0; c < base::count(greatest); ++c) greatest[c] = std::max(greatest[c], cumecs[c]);
  };
  for (const int year : inflows.years) {
    for (Date date = system.calendar->first_of(year); date.year == year; date = date + 1) {
      cover(recorded_inflows(system, date));
    }
  }
  for (const auto& [when, outcomes] : inflows.given) {
    for (const GivenOutcome& outcome : outcomes) cover(outcome.constant_cumecs);
  }
  return greatest;
}

/// All that lies above each place: full lakes, a flood far beyond the record, and every pump; and
/// as much again for each stage that water may spend on its way.
std::vector<double> most_water_mm3(const System& system, const InflowModel& inflows,
                                   const Network& network) {
  constexpr double kFloodOverRecord = 10;
  const Rivers& rivers = network.rivers;
  const double mm3_per_cumec =
      kMm3PerCumecHour * base::count(system.blocks) * std::ranges::max(system.hours.values);
  const Inflows greatest = greatest_inflows(system, inflows);
  std::vector<double> own(rivers.names.size(), 1);
  for (int place = 0; place < base::count(own); ++place) {
    const int catchment = network.catchment_of_place[place];
    if (catchment >= 0) own[place] += kFloodOverRecord * greatest[catchment] * mm3_per_cumec;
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

double share_arriving(const Reach& reach, const Calendar& calendar, int stages_later) {
  return std::max(0.0, 1 - std::abs(reach.travel_hours / calendar.usual_hours - stages_later));
}

std::vector<Transit> transits_of(const Rivers& rivers, const Calendar& calendar) {
  std::vector<std::vector<double>> due_mm3(rivers.names.size());
  for (const Reach& reach : rivers.downhill()) {
    std::vector<double>& due = due_mm3[reach.to];
    for (int k = 0; k * calendar.usual_hours < reach.travel_hours; ++k) {
      if (k == base::count(due)) due.push_back(0);
      const double hours =
          std::min(reach.travel_hours - k * calendar.usual_hours, calendar.usual_hours);
      due[k] += reach.flow_before_cumecs * hours * kMm3PerCumecHour;
    }
  }
  std::vector<Transit> transits;
  for (int place = 0; place < base::count(due_mm3); ++place) {
    for (int k = 0; k < base::count(due_mm3[place]); ++k) {
      transits.push_back({place, k + 1, due_mm3[place][k]});
    }
  }
  return transits;
}

std::string name_of(const Rivers& rivers, const Transit& transit) {
  return base::concat("water due at ", rivers.names[transit.place], " in ", transit.stages_ahead,
                      transit.stages_ahead == 1 ? " stage" : " stages");
}

Network map_network(const System& system, const InflowModel& inflows) {
  Network network{map_rivers(system), map_grid(system), energy_content_mwh_per_mm3(system)};
  network.richest_water_mwh_per_mm3 = richest_water_mwh_per_mm3(system, network.rivers);
  network.transits = transits_of(network.rivers, *system.calendar);
  for (const std::string& place : network.rivers.names) {
    network.catchment_of_place.push_back(index_named(system.catchments, place));
  }
  network.most_water_mm3 = most_water_mm3(system, inflows, network);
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
