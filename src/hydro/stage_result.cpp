#include "hydro/stage_result.hpp"

#include <algorithm>
#include <span>

#include "base/count.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// Less surplus than this is rounding error.
constexpr double kNegligibleMw = 1e-9;

StageCosts read_costs(const CostLayout& costs, std::span<const double> variables) {
  return {costs.thermal.at(variables),
          costs.hydro_om.at(variables),
          costs.shedding.at(variables),
          costs.flow_penalty.at(variables),
          costs.contingent_storage.at(variables),
          costs.terminal.at(variables)};
}

/// Applies `read` to each block of each thing.
template <typename Part, typename Read>
auto read_blocks(const std::vector<ByBlock<Part>>& things, const Read& read) {
  std::vector<ByBlock<decltype(read(0, Part{}))>> results(things.size());
  for (int i = 0; i < base::count(things); ++i) {
    results[i].reserve(things[i].size());
    for (const Part& block : things[i]) results[i].push_back(read(i, block));
  }
  return results;
}

void read_storage(const StageLayout& layout, const model::StageSolution& solution,
                  StageResult& result) {
  for (int r = 0; r < base::count(layout.network->energy_content_mwh_per_mm3); ++r) {
    result.reservoirs.push_back(
        {solution.incoming_state[r], solution.outgoing_state[r], -solution.incoming_slopes[r]});
    result.stored_energy_gwh +=
        solution.outgoing_state[r] * layout.network->energy_content_mwh_per_mm3[r] / kMwhPerGwh;
  }
}

/// Sets each node's surplus to what it has before the lines are counted.
void sum_local_surplus(const Network& network, int b, StageResult& result) {
  for (ByBlock<NodeResult>& node : result.nodes) {
    node[b].surplus_mw = node[b].fixed_mw + node[b].shed_mw - node[b].demand_mw;
  }
  for (int s = 0; s < base::count(result.hydro_stations); ++s) {
    result.nodes[network.hydro_node[s]][b].surplus_mw += result.hydro_stations[s][b].generation_mw;
  }
  for (int s = 0; s < base::count(result.thermal_mw); ++s) {
    result.nodes[network.thermal_node[s]][b].surplus_mw += result.thermal_mw[s][b];
  }
}

/// Changes a link's flow, and the surplus at its ends to match.
void set_flow(const Network& network, int l, int b, double flow_mw, StageResult& result) {
  const Link& link = network.links[l];
  LineResult& line = result.lines[l];
  const double half_loss_mw = loss_mw(link, flow_mw) / 2;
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
    const double net_mw = layout.link_mw[l][b].at(variables) -
                          layout.link_mw[network.links[l].reverse][b].at(variables);
    set_flow(network, l, b, std::max(net_mw, 0.0), result);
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
      if (unneeded_mw <= kNegligibleMw) continue;
      set_flow(network, l, b, flow_that_delivers(link, received_mw - unneeded_mw), result);
      changed = true;
    }
  }
}

/// Water that only makes surplus power takes the spillway, as far as that is free.
void spill_unneeded_release(const System& system, const StageLayout& layout, int b,
                            StageResult& result) {
  for (int s = 0; s < base::count(result.hydro_stations); ++s) {
    HydroResult& station = result.hydro_stations[s][b];
    double& surplus_mw = result.nodes[layout.network->hydro_node[s]][b].surplus_mw;
    if (surplus_mw <= kNegligibleMw || station.generation_mw <= 0) continue;
    const double mw_per_cumec = system.hydro_stations[s].mw_per_cumec;
    const double room_cumecs = layout.hydro_stations[s][b].free_spill_cumecs - station.spill_cumecs;
    const double moved_cumecs =
        std::min({surplus_mw / mw_per_cumec, station.release_cumecs, std::max(room_cumecs, 0.0)});
    station.release_cumecs -= moved_cumecs;
    station.spill_cumecs += moved_cumecs;
    station.generation_mw = station.release_cumecs * mw_per_cumec;
    surplus_mw -= moved_cumecs * mw_per_cumec;
  }
}

void settle_power(const System& system, const StageLayout& layout,
                  std::span<const double> variables, StageResult& result) {
  const Network& network = *layout.network;
  const ByBlock<double> zeros(layout.hours.size());
  for (const Link& link : network.links) {
    result.lines.push_back(
        {system.nodes[link.from].name, system.nodes[link.to].name, zeros, zeros});
  }
  for (int b = 0; b < base::count(zeros); ++b) {
    sum_local_surplus(network, b, result);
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

StageResult read_stage(const System& system, const StageLayout& layout,
                       const model::StageSolution& solution) {
  const std::span<const double> variables = solution.variables;
  StageResult result{layout.date, layout.hours, read_costs(layout.costs, variables)};
  result.inflow_cumecs = solution.noise;
  read_storage(layout, solution, result);
  const auto value = [&](int, const Expression& quantity) { return quantity.at(variables); };
  result.thermal_mw = read_blocks(layout.thermal_mw, value);
  result.arc_cumecs = read_blocks(layout.arc_cumecs, value);
  result.hydro_stations = read_blocks(layout.hydro_stations, [&](int s, const StationLayout& at) {
    const double release_cumecs = at.release_cumecs.at(variables);
    return HydroResult{release_cumecs, at.spill_cumecs.at(variables),
                       release_cumecs * system.hydro_stations[s].mw_per_cumec};
  });
  result.nodes = read_blocks(layout.nodes, [&](int, const NodeLayout& at) {
    return NodeResult{at.demand_mw, at.fixed_mw, at.shed_mw.at(variables), 0,
                      at.price_per_mwh.at(solution.duals)};
  });
  settle_power(system, layout, variables, result);
  return result;
}

}  // namespace drsddp::hydro
