#include "hydro/stage_result.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "base/count.hpp"
#include "hydro/head.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// Less surplus than this is rounding error.
constexpr double kNegligibleMw = 1e-9;

StageCosts read_costs(const CostParts<Expression>& costs, std::span<const double> variables) {
  return {{costs.thermal.at(variables), costs.hydro_om.at(variables), costs.shedding.at(variables),
           costs.flow_penalty.at(variables), costs.contingent_storage.at(variables),
           costs.terminal.at(variables), costs.spill.at(variables), costs.lines.at(variables),
           costs.surplus.at(variables), costs.limit_penalty.at(variables)}};
}

std::vector<MissedLimit> read_missed_limits(const StageLayout& layout,
                                            std::span<const double> variables) {
  constexpr double kNegligibleShare = 1e-7;
  std::vector<MissedLimit> missed;
  for (const SoftLimit& soft : layout.soft_limits) {
    const double value = soft.value.at(variables);
    const double limit = std::clamp(value, soft.lower, soft.upper);
    const double miss = std::abs(value - limit);
    if (miss <= kNegligibleShare * std::max(std::abs(limit), 1.0)) continue;
    missed.push_back(
        {soft.kind, soft.name, soft.unit, soft.block, limit, value, miss * soft.cost_per_unit});
  }
  return missed;
}

/// Applies `read` to each block of each thing.
template <typename Part, typename Read>
auto read_blocks(const std::vector<ByBlock<Part>>& things, const Read& read) {
  std::vector<ByBlock<decltype(read(Part{}))>> results(things.size());
  for (int i = 0; i < base::count(things); ++i) {
    results[i].reserve(things[i].size());
    for (const Part& block : things[i]) results[i].push_back(read(block));
  }
  return results;
}

void read_storage(const StageLayout& layout, const model::StageSolution& solution,
                  StageResult& result) {
  const Network& network = *layout.network;
  for (int r = 0; r < base::count(layout.reservoirs); ++r) {
    const LakeLayout& lake = layout.reservoirs[r];
    const double start_mm3 = solution.incoming_state[r];
    result.reservoirs.push_back(
        {start_mm3, solution.outgoing_state[r], -solution.incoming_slopes[r],
         lake.evaporation_mm3.at(solution.variables) + lake.evaporation_per_start_mm3 * start_mm3});
    result.stored_energy_gwh +=
        solution.outgoing_state[r] * network.energy_content_mwh_per_mm3[r] / kMwhPerGwh;
  }
  for (int k = 0; k < base::count(network.transits); ++k) {
    result.in_transit_mm3 += solution.outgoing_state[layout.reservoirs.size() + k];
  }
}

/// Sets each node's surplus to what it has before the lines are counted.
void sum_local_surplus(const System& system, const Network& network, int b, StageResult& result) {
  for (int p = 0; p < base::count(system.pumps); ++p) {
    result.nodes[network.pump_node[p]][b].pump_mw +=
        result.pump_cumecs[p][b] * system.pumps[p].mw_per_cumec;
  }
  for (ByBlock<NodeResult>& node : result.nodes) {
    node[b].surplus_mw = node[b].fixed_mw + node[b].shed_mw - node[b].demand_mw - node[b].pump_mw;
  }
  for (int s = 0; s < base::count(result.hydro_stations); ++s) {
    result.nodes[network.hydro_node[s]][b].surplus_mw += result.hydro_stations[s][b].generation_mw;
  }
  for (int s = 0; s < base::count(result.thermal_mw); ++s) {
    result.nodes[network.thermal_node[s]][b].surplus_mw += result.thermal_mw[s][b];
  }
}

/// Changes a link's flow, and the surplus at its ends to match.
void set_flow(const Network& network, int l, int b, double flow_mw, double lost_mw,
              StageResult& result) {
  const Link& link = network.links[l];
  LineResult& line = result.lines[l];
  const double half_loss_mw = lost_mw / 2;
  result.nodes[link.from][b].surplus_mw -= flow_mw + half_loss_mw - line.sent_mw[b];
  result.nodes[link.to][b].surplus_mw += flow_mw - half_loss_mw - line.received_mw[b];
  line.sent_mw[b] = flow_mw + half_loss_mw;
  line.received_mw[b] = flow_mw - half_loss_mw;
}

/// Only the net flow of a pair of links is kept. That loses less, so neither end is left short.
void read_net_flows(const StageLayout& layout, std::span<const double> variables, int b,
                    StageResult& result) {
  const Network& network = *layout.network;
  for (int l = 0; l < base::count(network.links); ++l) {
    const Link& link = network.links[l];
    const double flow_mw = layout.link_mw[l][b].at(variables);
    if (link.is_pinned) {
      set_flow(network, l, b, flow_mw, layout.link_loss_mw[l][b].at(variables), result);
      continue;
    }
    const double net_mw = std::max(flow_mw - layout.link_mw[link.reverse][b].at(variables), 0.0);
    set_flow(network, l, b, net_mw, loss_mw(link, net_mw), result);
  }
}

/// Imports that a node does not need stay with the sender. Each sweep moves them a line back.
void cancel_unneeded_imports(const Network& network, int b, StageResult& result) {
  bool changed = true;
  for (int sweep = 0; changed && sweep < base::count(result.nodes); ++sweep) {
    changed = false;
    for (int l = 0; l < base::count(network.links); ++l) {
      const Link& link = network.links[l];
      const double received_mw = result.lines[l].received_mw[b];
      const double unneeded_mw = std::min(result.nodes[link.to][b].surplus_mw, received_mw);
      if (unneeded_mw <= kNegligibleMw || link.is_pinned) continue;
      const double flow_mw = flow_that_delivers(link, received_mw - unneeded_mw);
      set_flow(network, l, b, flow_mw, loss_mw(link, flow_mw), result);
      changed = true;
    }
  }
}

/// A station's output in one stage, as planes in its release alone.
std::vector<HeadPlane> planes_in_release(const System& system, const StageLayout& layout, int s,
                                         const StageResult& result) {
  std::vector<HeadPlane> planes = layout.network->head_planes[s];
  const HydroStation& station = system.hydro_stations[s];
  if (planes.empty()) return {{0, station.mw_per_cumec.at(layout.date)}};
  const double mean_mm3 = result.mean_storage_mm3(layout.network->rivers.stations[s].from);
  for (HeadPlane& plane : planes) {
    plane = {plane.mw + plane.mw_per_mm3 * mean_mm3, plane.mw_per_cumec};
  }
  const std::optional<double> most = most_mw_per_cumec(station, layout.date, mean_mm3);
  if (most) planes.push_back({0, *most});
  return planes;
}

/// Water that makes only surplus power, or none, takes the spillway as far as that is free.
void spill_unneeded_release(const System& system, const StageLayout& layout, int b,
                            StageResult& result) {
  for (int s = 0; s < base::count(result.hydro_stations); ++s) {
    HydroResult& station = result.hydro_stations[s][b];
    double& surplus_mw = result.nodes[layout.network->hydro_node[s]][b].surplus_mw;
    const double room_cumecs = layout.hydro_stations[s][b].free_spill_cumecs - station.spill_cumecs;
    const bool has_surplus = surplus_mw > kNegligibleMw && station.generation_mw > 0;
    if (room_cumecs <= 0 || (!has_surplus && layout.network->head_planes[s].empty())) continue;
    const std::vector<HeadPlane> planes = planes_in_release(system, layout, s, result);
    const double needed_mw = station.generation_mw - (has_surplus ? surplus_mw : 0);
    double kept_cumecs = std::max(station.release_cumecs - room_cumecs, 0.0);
    for (const HeadPlane& plane : planes) {
      if (plane.mw_per_cumec == 0) continue;
      kept_cumecs = std::max(kept_cumecs, (needed_mw - plane.mw) / plane.mw_per_cumec);
    }
    if (kept_cumecs >= station.release_cumecs) continue;
    double kept_mw = station.generation_mw;
    for (const HeadPlane& plane : planes) {
      kept_mw = std::min(kept_mw, plane.mw + plane.mw_per_cumec * kept_cumecs);
    }
    surplus_mw -= station.generation_mw - kept_mw;
    station = {kept_cumecs, station.spill_cumecs + (station.release_cumecs - kept_cumecs), kept_mw};
  }
}

void settle_power(const System& system, const StageLayout& layout,
                  std::span<const double> variables, StageResult& result) {
  const Network& network = *layout.network;
  const ByBlock<double> zeros(layout.hours.size());
  for (const Link& link : network.links) {
    result.lines.push_back({system.nodes[link.from].name, system.nodes[link.to].name, zeros, zeros,
                            system.lines[link.line].name});
  }
  for (int b = 0; b < base::count(zeros); ++b) {
    sum_local_surplus(system, network, b, result);
    read_net_flows(layout, variables, b, result);
    cancel_unneeded_imports(network, b, result);
    spill_unneeded_release(system, layout, b, result);
    // A shortfall is not hidden in a negative surplus: it shows as a balance that does not close.
    for (ByBlock<NodeResult>& node : result.nodes) {
      if (node[b].surplus_mw <= kNegligibleMw) node[b].surplus_mw = 0;
    }
  }
}

}  // namespace

double StageResult::mean_storage_mm3(int place) const {
  if (place >= base::count(reservoirs)) return 0;
  return (reservoirs[place].start_mm3 + reservoirs[place].end_mm3) / 2;
}

StageResult read_stage(const System& system, const StageLayout& layout,
                       const model::StageSolution& solution) {
  const std::span<const double> variables = solution.variables;
  StageResult result{layout.date, layout.hours, read_costs(layout.costs, variables)};
  result.inflow_cumecs = solution.noise;
  result.inflow_cumecs.resize(system.catchments.size());
  read_storage(layout, solution, result);
  const auto value = [&](const Expression& quantity) { return quantity.at(variables); };
  result.thermal_mw = read_blocks(layout.thermal_mw, value);
  result.arc_cumecs = read_blocks(layout.arc_cumecs, value);
  result.pump_cumecs = read_blocks(layout.pump_cumecs, value);
  result.withdrawal_cumecs = read_blocks(layout.withdrawal_cumecs, value);
  result.hydro_stations = read_blocks(layout.hydro_stations, [&](const StationLayout& at) {
    return HydroResult{at.release_cumecs.at(variables), at.spill_cumecs.at(variables),
                       at.generation_mw.at(variables)};
  });
  result.nodes = read_blocks(layout.nodes, [&](const NodeLayout& at) {
    return NodeResult{at.demand_mw.at(solution.noise), at.fixed_mw.at(solution.noise),
                      at.shed_mw.at(variables), 0, at.price_per_mwh.at(solution.duals)};
  });
  result.missed_limits = read_missed_limits(layout, variables);
  for (const OwnBound& bound : layout.own_bounds) {
    constexpr double kAllButRounding = 1 - 1e-7;
    if (value(bound.value) < kAllButRounding * bound.upper) continue;
    result.own_bounds_met.push_back({bound.name, bound.unit, bound.upper});
  }
  settle_power(system, layout, variables, result);
  return result;
}

}  // namespace drsddp::hydro
