#include <cmath>
#include <unordered_map>

#include "base/statistics.hpp"
#include "checks/checks.hpp"
#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;
using base::rounded_text;

/// A node's power in one block, with every station at full output.
struct Adequacy {
  double demand_mw = 0;
  double generation_mw = 0;
  double imports_mw = 0;
  double shedding_mw = 0;
};

using NodeIndex = std::unordered_map<std::string_view, int>;

/// By node, and last for the whole system.
std::vector<Adequacy> adequacy(const System& system, const std::vector<Link>& links,
                               const NodeIndex& index, Date date, int b) {
  std::vector<Adequacy> nodes;
  for (const Node& node : system.nodes) nodes.push_back({node.demand_mw.at(date, b)});
  const auto add_stations = [&](const auto& stations) {
    for (const auto& station : stations)
      nodes[index.at(station.node)].generation_mw += available_mw(station, date, b);
  };
  add_stations(system.hydro_stations);
  add_stations(system.thermal_stations);
  add_stations(system.fixed_stations);
  add_stations(system.renewable_stations);
  add_stations(system.batteries);
  for (const Link& link : links) {
    nodes[link.to].imports_mw += available_mw(system.lines[link.line], date, b);
  }
  for (const SheddingTranche& tranche : system.shedding) {
    Adequacy& node = nodes[index.at(tranche.node)];
    node.shedding_mw += available_mw(tranche, node.demand_mw, date, b);
  }
  Adequacy whole;
  for (const Adequacy& node : nodes) {
    whole.demand_mw += node.demand_mw;
    whole.generation_mw += node.generation_mw;
    whole.shedding_mw += node.shedding_mw;
  }
  nodes.push_back(whole);
  return nodes;
}

void report_shortage(const base::Location& where, const std::string& demand, const Adequacy& power,
                     Advice& advice) {
  const double supply_mw = power.generation_mw + power.imports_mw;
  const std::string finding =
      concat(demand, " is ", rounded_text(power.demand_mw), " MW, but stations and lines can give ",
             rounded_text(supply_mw), " MW at most");
  if (are_far_apart(power.demand_mw, supply_mw)) {
    advice.suspect_unit(where, finding + ", so only shedding can meet it", "both are in MW");
  } else if (power.demand_mw > supply_mw + power.shedding_mw) {
    advice.diagnostics.warn(where, finding + ", and shedding cannot make up the rest",
                            "That stage has no solution: add capacity or shedding");
  } else {
    advice.diagnostics.warn(where, finding + ", so only shedding can meet it",
                            "Check the demand, capacities and outages");
  }
}

/// Reports the first shortage at each node, or of the whole system if no node has one.
void warn_of_shortages(const System& system, const Horizon& horizon, Advice& advice) {
  const std::vector<Link> links = map_grid(system);
  const int whole = base::count(system.nodes);
  NodeIndex index;
  for (int n = 0; n < whole; ++n) index[system.nodes[n].name] = n;
  std::vector<bool> reported(whole + 1);
  for (Date date = horizon.start; date <= horizon.last(); date = date + 1) {
    for (int b = 0; b < base::count(system.blocks); ++b) {
      if (system.hours.at(date, b) == 0) continue;
      const std::vector<Adequacy> power = adequacy(system, links, index, date, b);
      for (int n = 0; n <= whole; ++n) {
        if (reported[n] || power[n].demand_mw <= power[n].generation_mw + power[n].imports_mw) {
          continue;
        }
        reported[n] = reported[whole] = true;
        report_shortage(n == whole ? system.origin : system.nodes[n].origin,
                        concat(n == whole ? "Total demand" : "Demand at " + system.nodes[n].name,
                               " in ", to_string(date), " in block ", system.blocks[b]),
                        power[n], advice);
      }
    }
  }
}

void warn_of_power_units(const System& system, Advice& advice) {
  double demand_mw = 0;
  for (const Node& node : system.nodes) demand_mw += base::mean_of(node.demand_mw.values);
  const auto check_capacities = [&](const auto& stations) {
    for (const auto& station : stations) {
      if (demand_mw <= 0 || station.capacity_mw.greatest() <= kSuspectRatio / 10 * demand_mw)
        continue;
      advice.suspect_unit(station.origin,
                          concat(station.name, " has ", station.capacity_mw.greatest(),
                                 " MW, and mean demand is ", rounded_text(demand_mw), " MW in all"),
                          "both are in MW");
      return;  // If it is the demand that is wrong, every station would repeat this.
    }
  };
  check_capacities(system.hydro_stations);
  check_capacities(system.thermal_stations);
}

/// By place, the mean inflow of the catchments at and above it.
std::vector<double> mean_flow_cumecs(const System& system, const Rivers& rivers) {
  std::vector<double> flow(rivers.names.size());
  for (const Catchment& catchment : system.catchments) {
    const auto found = rivers.place.find(catchment.name);
    if (found == rivers.place.end()) continue;
    const double mean = base::mean_of(catchment.inflow.values);
    const std::vector<bool> below = places_reached(rivers, found->second);
    for (int place = 0; place < base::count(flow); ++place) flow[place] += below[place] ? mean : 0;
  }
  return flow;
}

void warn_of_water_units(const System& system, const Rivers& rivers, Advice& advice) {
  // The highest head in the world, about 1900 m, gives about 17 MW per cumec.
  constexpr double kMostMwPerCumec = 25;
  constexpr double kMostYearsToFill = 30;
  const std::vector<double> flow = mean_flow_cumecs(system, rivers);
  for (int s = 0; s < base::count(system.hydro_stations); ++s) {
    const HydroStation& station = system.hydro_stations[s];
    const double mw_per_cumec = usual_specific_power(station);
    const double mean_mw = flow[rivers.stations[s].from] * mw_per_cumec;
    if (mw_per_cumec > kMostMwPerCumec || are_far_apart(mean_mw, station.capacity_mw.greatest())) {
      const std::string rate =
          station.in_energy ? "" : concat("at ", mw_per_cumec, " MW per cumec ");
      advice.suspect_unit(
          station.origin,
          concat(station.name, " has ", station.capacity_mw.greatest(), " MW, and ", rate,
                 "its mean inflow would make ", rounded_text(mean_mw, 3), " MW"),
          station.in_energy ? "both are in MW" : "capacity is in MW and inflow in m3/s");
    }
  }
  for (int r = 0; rivers.is_reservoir(r); ++r) {
    const Reservoir& reservoir = system.reservoirs[r];
    const double yearly = flow[r] * stored_per_flow_hour(reservoir.in_energy) *
                          system.calendar->usual_hours * system.calendar->seasons;
    if (yearly <= 0 || base::mean_of(reservoir.max_storage.values) <= kMostYearsToFill * yearly)
      continue;
    advice.suspect_unit(
        reservoir.origin,
        concat(reservoir.name, " would take ",
               rounded_text(base::mean_of(reservoir.max_storage.values) / yearly, 3),
               " years to fill"),
        reservoir.in_energy ? "storage is in GWh and inflow in MW"
                            : "storage is in millions of m3 and inflow in m3/s");
  }
}

void warn_of_loose_water(const System& system, const Rivers& rivers, Diagnostics& diagnostics) {
  const std::vector<double> content = energy_by_place_mwh_per_mm3(system, rivers);
  const auto feeds_a_station = [&](int source) {
    const std::vector<bool> reached = places_reached(rivers, source);
    for (int place = 0; place < base::count(reached); ++place) {
      if (reached[place] && content[place] > 0) return true;
    }
    return false;
  };
  for (const Catchment& catchment : system.catchments) {
    const bool is_placed = rivers.place.contains(catchment.name);
    if (is_placed && feeds_a_station(rivers.place.at(catchment.name))) continue;
    const auto nearest = base::nearest_word(catchment.name, rivers.names);
    diagnostics.warn(catchment.origin,
                     concat("The catchment ", catchment.name, " feeds nothing: ",
                            is_placed ? "no station lies below it"
                                      : "no reservoir, arc or station has that name"),
                     !is_placed && nearest ? concat("Did you mean ", *nearest, "?")
                                           : "Connect it to a station, or remove it");
  }
  std::vector<bool> is_fed(rivers.names.size());
  for (const std::vector<int>& targets : rivers.flows_into) {
    for (const int target : targets) is_fed[target] = true;
  }
  for (const Reach& way : rivers.uphill) is_fed[way.to] = true;
  for (const Withdrawal& each : system.withdrawals) {
    if (std::ranges::min(each.cumecs.values) < 0) is_fed[rivers.place.at(each.from)] = true;
  }
  is_fed[rivers.sea] = true;
  for (const auto* reaches : {&rivers.arcs, &rivers.stations, &rivers.uphill}) {
    for (const Reach& reach : *reaches) {
      const std::string& name = rivers.names[reach.from];
      if (is_fed[reach.from] || index_named(system.catchments, name) >= 0) continue;
      is_fed[reach.from] = true;
      diagnostics.warn(reach.origin, concat("No water ever flows into ", name),
                       "Check its spelling, or give it an inflow record");
    }
  }
}

void warn_of_odd_stages(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  // The last week of a year takes the one or two days left over, February is short, and clocks
  // change.
  const bool is_weekly = system.calendar == &kWeekly;
  const double fewest = is_weekly ? 167 : 671;
  const double most = is_weekly ? 217 : 745;
  const double usual = system.calendar->usual_hours;
  for (int t = 0; t < horizon.stages; ++t) {
    const double hours = stage_hours(system, horizon.start + t);
    if (std::round(hours) >= fewest && hours <= most) continue;
    diagnostics.warn(system.hours.origin.file.empty() ? system.origin : system.hours.origin,
                     concat("The blocks of ", to_string(horizon.start + t), " add up to ",
                            rounded_text(hours), " hours"),
                     concat("A ", system.calendar->stage_word, " has ", usual));
    return;
  }
}

}  // namespace

void warn_of_likely_slips(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  Advice advice{system, horizon, diagnostics};
  warn_of_shortages(system, horizon, advice);
  warn_of_power_units(system, advice);
  warn_of_water_units(system, advice.rivers, advice);
  warn_of_loose_water(system, advice.rivers, diagnostics);
  warn_of_odd_stages(system, horizon, diagnostics);
  for (const Component& component : components()) {
    if (component.advise != nullptr) component.advise(advice);
  }
  advice.note_idle_keys();
}

}  // namespace drsddp::hydro
