#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "base/statistics.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/grid.hpp"
#include "hydro/head.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/properties.hpp"
#include "hydro/rivers.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;
using base::rounded_text;

/// Two figures that should be alike and differ by more than this suggest a factor of 1000.
constexpr double kSuspectRatio = 100;

void suspect_unit(const base::Location& where, const std::string& finding, const std::string& units,
                  Diagnostics& diagnostics) {
  diagnostics.warn(where, finding, concat("A unit may be off by 1000: ", units));
}

bool are_far_apart(double a, double b) {
  return a > 0 && b > 0 && std::max(a / b, b / a) > kSuspectRatio;
}

/// A node's power in one block, with every station at full output.
struct Adequacy {
  double demand_mw = 0;
  double generation_mw = 0;
  double imports_mw = 0;
  double shedding_mw = 0;
};

/// By node, and last for the whole system.
std::vector<Adequacy> adequacy(const System& system, const std::vector<Link>& links, Date date,
                               int b) {
  std::vector<Adequacy> nodes;
  for (const Node& node : system.nodes) nodes.push_back({node.demand_mw.at(date, b)});
  const auto add_stations = [&](const auto& stations) {
    for (const auto& station : stations) {
      nodes[index_named(system.nodes, station.node)].generation_mw +=
          available_mw(station, date, b);
    }
  };
  add_stations(system.hydro_stations);
  add_stations(system.thermal_stations);
  add_stations(system.fixed_stations);
  for (const Link& link : links) {
    nodes[link.to].imports_mw += available_mw(system.lines[link.line], date, b);
  }
  for (const SheddingTranche& tranche : system.shedding) {
    Adequacy& node = nodes[index_named(system.nodes, tranche.node)];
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
                     Diagnostics& diagnostics) {
  const double supply_mw = power.generation_mw + power.imports_mw;
  const std::string finding =
      concat(demand, " is ", rounded_text(power.demand_mw), " MW, but stations and lines can give ",
             rounded_text(supply_mw), " MW at most");
  if (are_far_apart(power.demand_mw, supply_mw)) {
    suspect_unit(where, finding + ", so only shedding can meet it", "both are in MW", diagnostics);
  } else if (power.demand_mw > supply_mw + power.shedding_mw) {
    diagnostics.warn(where, finding + ", and shedding cannot make up the rest",
                     "That stage has no solution: add capacity or shedding");
  } else {
    diagnostics.warn(where, finding + ", so only shedding can meet it",
                     "Check the demand, capacities and outages");
  }
}

/// Reports the first shortage at each node, or of the whole system if no node has one.
void warn_of_shortages(const System& system, const Horizon& horizon, Diagnostics& diagnostics) {
  const std::vector<Link> links = map_grid(system);
  const int whole = base::count(system.nodes);
  std::vector<bool> reported(whole + 1);
  for (int t = 0; t < horizon.stages; ++t) {
    const Date date = horizon.start + t;
    for (int b = 0; b < base::count(system.blocks); ++b) {
      if (system.hours.at(date, b) == 0) continue;
      const std::vector<Adequacy> power = adequacy(system, links, date, b);
      for (int n = 0; n <= whole; ++n) {
        if (reported[n] || power[n].demand_mw <= power[n].generation_mw + power[n].imports_mw) {
          continue;
        }
        reported[n] = reported[whole] = true;
        report_shortage(n == whole ? system.origin : system.nodes[n].origin,
                        concat(n == whole ? "Total demand" : "Demand at " + system.nodes[n].name,
                               " in ", to_string(date), " in block ", system.blocks[b]),
                        power[n], diagnostics);
      }
    }
  }
}

void warn_of_power_units(const System& system, Date date, Diagnostics& diagnostics) {
  double demand_mw = 0;
  for (const Node& node : system.nodes) demand_mw += base::mean_of(node.demand_mw.values);
  const auto check_capacities = [&](const auto& stations) {
    for (const auto& station : stations) {
      if (demand_mw <= 0 || station.capacity_mw <= kSuspectRatio / 10 * demand_mw) continue;
      suspect_unit(station.origin,
                   concat(station.name, " has ", station.capacity_mw, " MW, and mean demand is ",
                          rounded_text(demand_mw), " MW in all"),
                   "both are in MW", diagnostics);
      return;  // If it is the demand that is wrong, every station would repeat this.
    }
  };
  check_capacities(system.hydro_stations);
  check_capacities(system.thermal_stations);
  constexpr double kDearestRunningPerMwh = 10'000;
  constexpr double kGjPerMwh = 3.6;
  for (const ThermalStation& station : system.thermal_stations) {
    const double cost = running_cost_per_mwh(system, station, date, 0);
    if (cost > kDearestRunningPerMwh || are_far_apart(station.heat_rate_gj_per_mwh, kGjPerMwh)) {
      suspect_unit(
          station.origin,
          concat(station.name, " has a heat rate of ", station.heat_rate_gj_per_mwh, " and costs ",
                 rounded_text(cost), ' ', system.currency, "/MWh"),
          concat("heat rates are in GJ/MWh, fuel in ", system.currency, "/GJ and CO2 in t/GJ"),
          diagnostics);
    }
  }
}

/// By place, the mean inflow of the catchments at and above it.
std::vector<double> mean_flow_cumecs(const System& system, const Rivers& rivers) {
  std::vector<double> flow(rivers.names.size());
  for (const Catchment& catchment : system.catchments) {
    const auto found = rivers.place.find(catchment.name);
    if (found == rivers.place.end()) continue;
    const double mean = base::mean_of(catchment.inflow_cumecs.values);
    const std::vector<bool> below = places_reached(rivers, found->second);
    for (int place = 0; place < base::count(flow); ++place) flow[place] += below[place] ? mean : 0;
  }
  return flow;
}

void warn_of_water_units(const System& system, const Rivers& rivers, Diagnostics& diagnostics) {
  // The highest head in the world, about 1900 m, gives about 17 MW per cumec.
  constexpr double kMostMwPerCumec = 25;
  constexpr double kMostYearsToFill = 30;
  const std::vector<double> flow = mean_flow_cumecs(system, rivers);
  for (int s = 0; s < base::count(system.hydro_stations); ++s) {
    const HydroStation& station = system.hydro_stations[s];
    const double mw_per_cumec = usual_mw_per_cumec(station);
    const double mean_mw = flow[rivers.stations[s].from] * mw_per_cumec;
    if (mw_per_cumec > kMostMwPerCumec || are_far_apart(mean_mw, station.capacity_mw)) {
      const std::string rate =
          station.in_energy ? "" : concat("at ", mw_per_cumec, " MW per cumec ");
      suspect_unit(station.origin,
                   concat(station.name, " has ", station.capacity_mw, " MW, and ", rate,
                          "its mean inflow would make ", rounded_text(mean_mw, 3), " MW"),
                   station.in_energy ? "both are in MW" : "capacity is in MW and inflow in m3/s",
                   diagnostics);
    }
  }
  for (int r = 0; rivers.is_reservoir(r); ++r) {
    const Reservoir& reservoir = system.reservoirs[r];
    const double yearly_mm3 = flow[r] * stored_per_flow_hour(reservoir.in_energy) *
                              system.calendar->usual_hours * system.calendar->seasons;
    if (yearly_mm3 <= 0 || base::mean_of(reservoir.max_mm3.values) <= kMostYearsToFill * yearly_mm3)
      continue;
    suspect_unit(reservoir.origin,
                 concat(reservoir.name, " would take ",
                        rounded_text(base::mean_of(reservoir.max_mm3.values) / yearly_mm3, 3),
                        " years to fill"),
                 reservoir.in_energy ? "storage is in GWh and inflow in MW"
                                     : "storage is in millions of m3 and inflow in m3/s",
                 diagnostics);
  }
}

void warn_of_terminal_units(const System& system, Diagnostics& diagnostics) {
  const std::vector<double> content = energy_content_mwh_per_mm3(system);
  double full_gwh = 0;
  for (int r = 0; r < base::count(content); ++r) {
    full_gwh += content[r] * base::mean_of(system.reservoirs[r].max_mm3.values) / kMwhPerGwh;
  }
  const TerminalTranche& last = system.terminal_value.back();
  if (!are_far_apart(last.up_to_gwh, full_gwh)) return;
  suspect_unit(last.origin,
               concat("The terminal value table ends at ", last.up_to_gwh,
                      " GWh, and full reservoirs hold ", rounded_text(full_gwh, 3), " GWh"),
               "the table is in GWh and storage in millions of m3", diagnostics);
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
  for (const Reach& pump : rivers.pumps) is_fed[pump.to] = true;
  is_fed[rivers.sea] = true;
  for (const auto* reaches : {&rivers.arcs, &rivers.stations, &rivers.pumps}) {
    for (const Reach& reach : *reaches) {
      const std::string& name = rivers.names[reach.from];
      if (is_fed[reach.from] || index_named(system.catchments, name) >= 0) continue;
      is_fed[reach.from] = true;
      diagnostics.warn(reach.origin, concat("No water ever flows into ", name),
                       "Check its spelling, or give it an inflow record");
    }
  }
}

void warn_of_idle_limits(const System& system, Diagnostics& diagnostics) {
  for (const Line& line : system.lines) {
    const LossTranche last = loss_tranches(line).back();
    if (last.up_to_mw < line.capacity_mw) {
      diagnostics.warn(line.origin,
                       concat("The loss tranches of ", label_of(line), " end at ", last.up_to_mw,
                              " MW, so it carries no more than that"),
                       concat("Extend them to its capacity, ", line.capacity_mw, " MW"));
    } else if (last.fraction > 1) {
      suspect_unit(line.origin,
                   concat("The loss fraction of ", label_of(line), " is above 1 at full load"),
                   "a line loses resistance / 100 times the square of its flow in MW", diagnostics);
    }
  }
  for (const EnergyTranche& limit : system.energy_limits) {
    const auto is_limited = [&](const SheddingTranche& tranche) {
      return tranche.node == limit.node && tranche.sector == limit.sector;
    };
    if (std::ranges::any_of(system.shedding, is_limited)) continue;
    diagnostics.warn(limit.origin,
                     concat("Energy tranche ", limit.name, " limits nothing: sector ", limit.sector,
                            " has no shedding at ", limit.node),
                     "Give that sector a shedding tranche in MW or as a share");
  }
}

void warn_of_free_energy(const System& system, const Rivers& rivers, Diagnostics& diagnostics) {
  const std::vector<double> content = energy_by_place_mwh_per_mm3(system, rivers);
  for (int p = 0; p < base::count(rivers.pumps); ++p) {
    const Pump& pump = system.pumps[p];
    const Reach& way = rivers.pumps[p];
    const double gain_mw = (content[way.to] - content[way.from]) * kMm3PerCumecHour;
    if (!places_below(rivers, way.to)[way.from] || gain_mw <= pump.mw_per_cumec * (1 + 1e-9))
      continue;
    diagnostics.warn(
        pump.origin,
        concat(pump.name, " draws ", pump.mw_per_cumec, " MW per cumec, and the water makes ",
               rounded_text(gain_mw), " on its way back down"),
        "That is power from nothing: a pump draws more than the turbines make");
  }
  const auto is_lossy = [](const Line& line) { return loss_tranches(line).back().fraction > 0; };
  const auto priced = std::ranges::find_if(
      system.nodes, [](const Node& node) { return node.surplus_cost_per_mwh > 0; });
  if (priced == system.nodes.end() || std::ranges::none_of(system.lines, is_lossy)) return;
  diagnostics.warn(
      priced->origin,
      "Surplus has a cost, which a solution may avoid by wasting power in lines' losses",
      "Look in lines.csv for a line that flows both ways at once");
}

void warn_of_unlike_heads(const System& system, Diagnostics& diagnostics) {
  constexpr double kMostRatio = 1.25;
  for (const HydroStation& station : system.hydro_stations) {
    if (!station.tailwater_m) continue;
    const Reservoir& lake = system.reservoirs[index_named(system.reservoirs, station.from)];
    const double least = mw_per_cumec_at(lake, station, storage_range_mm3(lake).first);
    const double most = mw_per_cumec_at(lake, station, storage_range_mm3(lake).second);
    const double usual = usual_mw_per_cumec(station);
    if (usual * kMostRatio >= least && usual <= most * kMostRatio) continue;
    diagnostics.warn(
        station.origin,
        concat("The head of ", station.name, " gives ", rounded_text(least, 3), " to ",
               rounded_text(most, 3), " MW per cumec, but its mw_per_cumec is ", usual),
        "Check its tailwater and its reservoir's levels");
  }
}

void warn_of_power_without_flow(const System& system, Diagnostics& diagnostics) {
  for (const HydroStation& station : system.hydro_stations) {
    if (station.head_planes.empty()) continue;
    const int lake = index_named(system.reservoirs, station.from);
    const double idle_mw = mw_under(
        station.head_planes, 0, lake < 0 ? 0 : storage_range_mm3(system.reservoirs[lake]).second);
    if (idle_mw <= 0) continue;
    diagnostics.warn(station.origin,
                     concat("The head planes of ", station.name, " allow ", rounded_text(idle_mw),
                            " MW at no release, which training will count on"),
                     "Add a plane with mw_per_cumec alone, at the station's best");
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
  const Rivers rivers = map_rivers(system);
  warn_of_shortages(system, horizon, diagnostics);
  warn_of_power_units(system, horizon.start, diagnostics);
  warn_of_water_units(system, rivers, diagnostics);
  if (horizon.terminal_value) warn_of_terminal_units(system, diagnostics);
  warn_of_loose_water(system, rivers, diagnostics);
  warn_of_idle_limits(system, diagnostics);
  warn_of_free_energy(system, rivers, diagnostics);
  warn_of_unlike_heads(system, diagnostics);
  warn_of_power_without_flow(system, diagnostics);
  warn_of_odd_stages(system, horizon, diagnostics);
}

}  // namespace drsddp::hydro
