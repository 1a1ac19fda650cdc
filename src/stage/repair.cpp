#include <algorithm>

#include "base/count.hpp"
#include "stage/result.hpp"
#include "system/head.hpp"
#include "system/tailwater.hpp"

namespace drsddp::hydro {
namespace {

/// Less surplus than this is rounding error.
constexpr double kNegligibleMw = 1e-9;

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
void read_net_flows(const StageLayout& layout, int b, StageResult& result) {
  const Network& network = *layout.network;
  for (int l = 0; l < base::count(network.links); ++l) {
    const Link& link = network.links[l];
    const double flow_mw = layout.link_mw[l][b].at(result.variables);
    if (link.is_pinned) {
      set_flow(network, l, b, flow_mw, layout.link_loss_mw[l][b].at(result.variables), result);
      continue;
    }
    const double net_mw =
        std::max(flow_mw - layout.link_mw[link.reverse][b].at(result.variables), 0.0);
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
      if (unneeded_mw <= kNegligibleMw || link.is_pinned || link.is_signed) continue;
      const double flow_mw = flow_that_delivers(link, received_mw - unneeded_mw);
      set_flow(network, l, b, flow_mw, loss_mw(link, flow_mw), result);
      changed = true;
    }
  }
}

/// A station's output in one block, as planes in how much of its outflow it releases.
std::vector<HeadPlane> planes_in_release(const System& system, const StageLayout& layout, int s,
                                         double outflow, const StageResult& result) {
  std::vector<HeadPlane> planes = layout.hydro_stations[s].planes;
  const HydroStation& station = system.hydro_stations[s];
  const double mean_mm3 = result.mean_storage(layout.network->rivers.stations[s].from);
  for (HeadPlane& plane : planes) {
    plane = {plane.mw + plane.mw_per_mm3 * mean_mm3 + plane.mw_per_spilled_cumec * outflow,
             plane.mw_per_cumec - plane.mw_per_spilled_cumec};
  }
  const std::optional<double> most = most_mw_per_cumec(station, layout.date, mean_mm3);
  if (most) planes.push_back({0, *most});
  return planes;
}

/// The planes in release leave out what spill adds to the tailwater, so they would spill too much.
/// This gives the release that truly makes that output, or else all that the turbines can take.
double release_against_tailwater(const System& system, const StageResult& result, int s, int b,
                                 double mw) {
  const HydroStation& station = system.hydro_stations[s];
  if (station.tailwater_rise.empty()) return 0;
  const int lake = result.layout->network->rivers.stations[s].from;
  const double outflow = result.hydro_stations[s][b].release + result.hydro_stations[s][b].spill;
  const double usual = station.tailwater_m ? mw_per_cumec_at(system.reservoirs[lake], station,
                                                             result.mean_storage(lake))
                                           : station.specific_power.at(result.layout->date);
  return std::min({mw / (usual - mw_per_cumec_lost(station, outflow)), outflow,
                   station.max_release_cumecs.value_or(0)});
}

/// Water that makes only surplus power, or none, takes the spillway as far as that is free.
void spill_unneeded_release(const System& system, const StageLayout& layout, int b,
                            StageResult& result) {
  for (int s = 0; s < base::count(result.hydro_stations); ++s) {
    HydroResult& station = result.hydro_stations[s][b];
    const StationLayout& own = layout.hydro_stations[s];
    double& surplus_mw = result.nodes[layout.injections[own.injection].node][b].surplus_mw;
    const double room = own.free_spill[b] - station.spill;
    const bool has_surplus = surplus_mw > kNegligibleMw && station.generation_mw > 0;
    const bool has_head = !layout.network->head_planes[s].empty() || own.planes.size() > 1;
    if (room <= 0 || (!has_surplus && !has_head)) continue;
    const std::vector<HeadPlane> planes =
        planes_in_release(system, layout, s, station.release + station.spill, result);
    const double needed_mw = station.generation_mw - (has_surplus ? surplus_mw : 0);
    double kept_flow = std::max(station.release - room, 0.0);
    for (const HeadPlane& plane : planes) {
      if (plane.mw_per_cumec == 0) continue;
      kept_flow = std::max(kept_flow, (needed_mw - plane.mw) / plane.mw_per_cumec);
    }
    kept_flow = std::min(kept_flow, station.release);
    const double true_flow = release_against_tailwater(system, result, s, b, needed_mw);
    double kept_mw = true_flow > kept_flow ? needed_mw : station.generation_mw;
    kept_flow = std::max(kept_flow, true_flow);
    if (kept_flow == station.release && kept_mw == station.generation_mw) continue;
    for (const HeadPlane& plane : planes) {
      kept_mw = std::min(kept_mw, plane.mw + plane.mw_per_cumec * kept_flow);
    }
    surplus_mw -= station.generation_mw - kept_mw;
    station = {kept_flow, station.spill + (station.release - kept_flow), kept_mw};
    result.injected_mw[own.injection][b] = kept_mw;
  }
}

void curtail_unneeded_output(const StageLayout& layout, int b, StageResult& result) {
  for (const auto& [i, available_mw, is_free] : layout.renewable_stations) {
    double& surplus_mw = result.nodes[layout.injections[i].node][b].surplus_mw;
    if (!is_free || surplus_mw <= kNegligibleMw) continue;
    const double unneeded_mw = std::min(surplus_mw, result.injected_mw[i][b]);
    result.injected_mw[i][b] -= unneeded_mw;
    surplus_mw -= unneeded_mw;
  }
}

/// Leaves what each battery holds as it was.
void net_charge_and_discharge(const StageLayout& layout, int b, StageResult& result) {
  for (const auto& [discharge, charge, efficiency, is_free] : layout.batteries) {
    if (!is_free) continue;
    double& out_mw = result.injected_mw[discharge][b];
    double& in_mw = result.injected_mw[charge][b];
    const double net_mw = out_mw - efficiency * in_mw;
    if (out_mw <= 0 || in_mw <= 0) continue;
    out_mw = std::max(net_mw, 0.0);
    in_mw = std::max(-net_mw, 0.0) / efficiency;
  }
}

/// Sets each node's surplus to what it has before the lines are counted.
void sum_local_surplus(const StageLayout& layout, int b, StageResult& result) {
  for (ByBlock<NodeResult>& node : result.nodes) {
    node[b].surplus_mw = node[b].fixed_mw + node[b].shed_mw - node[b].demand_mw;
  }
  for (int i = 0; i < base::count(layout.injections); ++i) {
    const Injection& own = layout.injections[i];
    result.nodes[own.node][b].surplus_mw += (own.is_load ? -1 : 1) * result.injected_mw[i][b];
  }
}

}  // namespace

void repair_waste(const System& system, StageResult& result) {
  const StageLayout& layout = *result.layout;
  const ByBlock<double> zeros(layout.hours.size());
  result.lines.assign(layout.network->links.size(), {zeros, zeros});
  for (int b = 0; b < base::count(zeros); ++b) {
    net_charge_and_discharge(layout, b, result);
    sum_local_surplus(layout, b, result);
    read_net_flows(layout, b, result);
    cancel_unneeded_imports(*layout.network, b, result);
    spill_unneeded_release(system, layout, b, result);
    curtail_unneeded_output(layout, b, result);
    // A shortfall is not hidden in a negative surplus: it shows as a balance that does not close.
    for (ByBlock<NodeResult>& node : result.nodes) {
      if (node[b].surplus_mw <= kNegligibleMw) node[b].surplus_mw = 0;
    }
  }
}

}  // namespace drsddp::hydro
