#include "system/rivers.hpp"

#include <algorithm>
#include <numeric>

#include "base/count.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

int add_place(Rivers& rivers, const std::string& name) {
  rivers.place.emplace(name, base::count(rivers.names));
  rivers.names.push_back(name);
  rivers.flows_into.emplace_back();
  return base::count(rivers.names) - 1;
}

int place_named(Rivers& rivers, const std::string& name) {
  const auto found = rivers.place.find(name);
  return found == rivers.place.end() ? add_place(rivers, name) : found->second;
}

template <typename ArcOrStation>
Reach add_reach(Rivers& rivers, const ArcOrStation& way) {
  Reach reach{place_named(rivers, way.from), place_named(rivers, way.to), way.origin};
  rivers.flows_into[reach.from].push_back(reach.to);
  if (reach.to != rivers.sea) reach.travel_hours = way.travel_hours;
  reach.flow_before_cumecs = way.flow_before_cumecs;
  return reach;
}

std::vector<double> best_paths_mwh_per_mm3(const System& system, const Rivers& rivers) {
  std::vector<std::vector<int>> stations_from(rivers.names.size());
  for (int s = 0; s < base::count(rivers.stations); ++s) {
    stations_from[rivers.stations[s].from].push_back(s);
  }
  std::vector<double> best(rivers.names.size());
  std::vector<int> order = upstream_first(rivers);
  std::ranges::reverse(order);
  for (const int place : order) {
    for (const int next : rivers.flows_into[place]) best[place] = std::max(best[place], best[next]);
    for (const int s : stations_from[place]) {
      const double mw_per_cumec = usual_specific_power(system.hydro_stations[s]);
      best[place] = std::max(best[place], mw_per_cumec + best[rivers.stations[s].to]);
    }
  }
  for (double& mw_per_cumec : best) mw_per_cumec /= kMm3PerCumecHour;
  return best;
}

}  // namespace

Rivers map_rivers(const System& system) {
  Rivers rivers;
  for (const Reservoir& reservoir : system.reservoirs) add_place(rivers, reservoir.name);
  rivers.sea = add_place(rivers, kSea);
  for (const Arc& arc : system.arcs) rivers.arcs.push_back(add_reach(rivers, arc));
  for (const HydroStation& station : system.hydro_stations) {
    rivers.stations.push_back(add_reach(rivers, station));
  }
  for (const Pump& pump : system.pumps) {
    Reach way{place_named(rivers, pump.from), place_named(rivers, pump.to), pump.origin};
    for (const double cumecs : pump.max_cumecs.values)
      way.most_cumecs = std::max(way.most_cumecs, cumecs);
    rivers.uphill.push_back(std::move(way));
  }
  return rivers;
}

std::vector<Reach> Rivers::downhill() const {
  std::vector<Reach> reaches = arcs;
  reaches.insert(reaches.end(), stations.begin(), stations.end());
  return reaches;
}

std::vector<bool> places_below(const Rivers& rivers, int source) {
  std::vector<bool> reached(rivers.names.size());
  reached[source] = true;
  std::vector<int> pending{source};
  while (!pending.empty()) {
    const int place = pending.back();
    pending.pop_back();
    for (const int next : rivers.flows_into[place]) {
      if (!reached[next]) pending.push_back(next);
      reached[next] = true;
    }
  }
  return reached;
}

std::vector<bool> places_reached(const Rivers& rivers, int source) {
  Rivers all_ways{.names = rivers.names, .flows_into = rivers.flows_into};
  for (const Reach& way : rivers.uphill) {
    if (way.from != rivers.sea) all_ways.flows_into[way.from].push_back(way.to);
  }
  return places_below(all_ways, source);
}

std::vector<int> river_of_place(const Rivers& rivers) {
  std::vector<int> river(rivers.names.size());
  std::iota(river.begin(), river.end(), 0);
  for (const auto* reaches : {&rivers.arcs, &rivers.stations, &rivers.uphill}) {
    for (const Reach& reach : *reaches) {
      if (reach.from == rivers.sea || reach.to == rivers.sea) continue;
      std::ranges::replace(river, int{river[reach.from]}, int{river[reach.to]});
    }
  }
  return river;
}

std::vector<int> upstream_first(const Rivers& rivers) {
  std::vector<int> reaches_in(rivers.names.size());
  for (const std::vector<int>& targets : rivers.flows_into) {
    for (const int target : targets) ++reaches_in[target];
  }
  std::vector<int> order;
  for (int place = 0; place < base::count(reaches_in); ++place) {
    if (reaches_in[place] == 0) order.push_back(place);
  }
  for (int done = 0; done < base::count(order); ++done) {
    for (const int target : rivers.flows_into[order[done]]) {
      if (--reaches_in[target] == 0) order.push_back(target);
    }
  }
  return order;
}

std::vector<double> energy_by_place_mwh_per_mm3(const System& system, const Rivers& rivers) {
  std::vector<double> content = best_paths_mwh_per_mm3(system, rivers);
  for (int r = 0; rivers.is_reservoir(r); ++r) {
    content[r] = system.reservoirs[r].energy_mwh_per_mm3.value_or(content[r]);
  }
  return content;
}

std::vector<double> mwh_per_stored(const System& system) {
  std::vector<double> content = energy_by_place_mwh_per_mm3(system, map_rivers(system));
  content.resize(system.reservoirs.size());
  for (int r = 0; r < base::count(content); ++r) {
    if (system.reservoirs[r].in_energy) content[r] = kMwhPerGwh;
  }
  return content;
}

std::optional<double> overcounted_energy_mwh_per_mm3(const System& system, int reservoir) {
  constexpr double kRounding = 1e-12;
  if (system.reservoirs[reservoir].in_energy) return std::nullopt;
  const Rivers rivers = map_rivers(system);
  const std::vector<bool> below = places_below(rivers, reservoir);
  double mw_per_cumec = 0;
  for (int s = 0; s < base::count(rivers.stations); ++s) {
    if (!below[rivers.stations[s].from]) continue;
    mw_per_cumec += usual_specific_power(system.hydro_stations[s]);
  }
  const double sum = mw_per_cumec / kMm3PerCumecHour;
  const double best = best_paths_mwh_per_mm3(system, rivers)[reservoir];
  return sum > best * (1 + kRounding) ? std::optional(sum) : std::nullopt;
}

}  // namespace drsddp::hydro
