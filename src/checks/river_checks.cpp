#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "checks/checks.hpp"
#include "system/lookup.hpp"
#include "system/rivers.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;
using base::Location;

/// Follows the places that `upstream_first` left out against the flow, which must come full circle.
void report_cycle(const Rivers& rivers, const std::vector<Reach>& reaches,
                  const std::vector<int>& sorted, Diagnostics& diagnostics) {
  std::vector<bool> is_sorted(rivers.names.size());
  for (const int place : sorted) is_sorted[place] = true;
  std::vector<const Reach*> way_in(rivers.names.size());
  for (const Reach& reach : reaches) {
    if (!is_sorted[reach.from]) way_in[reach.to] = &reach;
  }
  int start =
      static_cast<int>(std::find(is_sorted.begin(), is_sorted.end(), false) - is_sorted.begin());
  for (int step = 0; step < base::count(way_in); ++step) start = way_in[start]->from;
  std::vector<std::string> names{rivers.names[start]};
  int place = start;
  do {
    place = way_in[place]->from;
    names.push_back(rivers.names[place]);
  } while (place != start);
  std::ranges::reverse(names);
  diagnostics.error(way_in[start]->origin,
                    "The rivers run in a cycle: " + base::join(names, " to "),
                    "Reverse or remove one of these arcs or stations, which can only run downhill");
}

void report_dead_end(const Rivers& rivers, int place, const Location& origin,
                     Diagnostics& diagnostics) {
  const std::string& name = rivers.names[place];
  std::vector<std::string> others = rivers.names;
  std::erase(others, name);
  const auto nearest = base::nearest_word(name, others);
  diagnostics.error(
      origin, concat("Water cannot leave ", name),
      concat(
          "Add an arc or a station from it towards ", kSea,
          nearest && rivers.is_junction(place) ? concat(", or did you mean ", *nearest, "?") : ""));
}

bool holds_energy(const System& system, const std::string& place) {
  const int reservoir = index_named(system.reservoirs, place);
  return reservoir >= 0 && system.reservoirs[reservoir].in_energy;
}

/// Energy cannot be added to water, so such a reservoir stands apart from the rivers.
void check_energy_reservoirs(const System& system, const Rivers& rivers, Diagnostics& diagnostics) {
  const auto refuse = [&](bool wrong, const std::string& place, const Location& origin) {
    if (!wrong) return;
    diagnostics.error(origin, place + " is measured in energy, so it cannot exchange water",
                      concat("Join it to nothing but stations from it to ", kSea));
  };
  for (const auto* reaches : {&rivers.arcs, &rivers.uphill}) {
    for (const Reach& reach : *reaches) {
      for (const std::string& end : {rivers.names[reach.from], rivers.names[reach.to]})
        refuse(holds_energy(system, end), end, reach.origin);
    }
  }
  for (const Withdrawal& each : system.withdrawals) {
    refuse(holds_energy(system, each.from), each.from, each.origin);
  }
  for (const HydroStation& station : system.hydro_stations) {
    refuse(holds_energy(system, station.to), station.to, station.origin);
    refuse(holds_energy(system, station.from) != station.in_energy ||
               (station.in_energy && station.to != kSea),
           station.from, station.origin);
  }
  for (const Catchment& catchment : system.catchments) {
    if (catchment.in_energy == holds_energy(system, catchment.name)) continue;
    diagnostics.error(
        catchment.origin,
        concat("The inflow of ", catchment.name,
               catchment.in_energy ? " is in MW, but no reservoir of energy has that name"
                                   : " is in cumecs, but it is measured in energy"),
        catchment.in_energy ? "Correct the name, or move it to inflows_cumecs"
                            : "Move it to inflows_mw");
  }
}

}  // namespace

void check_rivers(const System& system, Diagnostics& diagnostics) {
  const Rivers rivers = map_rivers(system);
  const std::vector<Reach> reaches = rivers.downhill();
  for (int r = 0; rivers.is_reservoir(r); ++r) {
    const Reservoir& reservoir = system.reservoirs[r];
    if (reservoir.name == kSea) {
      diagnostics.error(reservoir.origin, concat(kSea, " is where rivers end"),
                        "Give the reservoir another name");
    } else if (rivers.flows_into[rivers.place.at(reservoir.name)].empty()) {
      report_dead_end(rivers, r, reservoir.origin, diagnostics);
    }
  }
  for (const Reach& reach : reaches) {
    if (reach.from == rivers.sea) {
      diagnostics.error(reach.origin, concat("Water flows out of ", kSea),
                        "Rivers only end there: swap the two ends");
    } else if (rivers.is_junction(reach.to) && rivers.flows_into[reach.to].empty()) {
      report_dead_end(rivers, reach.to, reach.origin, diagnostics);
    }
  }
  const std::vector<int> sorted = upstream_first(rivers);
  if (sorted.size() < rivers.names.size()) report_cycle(rivers, reaches, sorted, diagnostics);
  for (const Reach& way : rivers.uphill) {
    for (const int end : {way.from, way.to}) {
      if (rivers.is_junction(end) && rivers.flows_into[end].empty())
        report_dead_end(rivers, end, way.origin, diagnostics);
    }
  }
  check_energy_reservoirs(system, rivers, diagnostics);
}

}  // namespace drsddp::hydro
