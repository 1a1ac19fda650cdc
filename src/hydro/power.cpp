#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// By node and block, in MW.
using Supply = std::vector<ByBlock<Expression>>;

void add_loads(StageBuilder& builder) {
  const System& system = builder.system;
  for (const int b : builder.blocks) {
    for (int n = 0; n < base::count(system.nodes); ++n) {
      builder.layout.nodes[n][b].demand_mw = system.nodes[n].demand_mw.at(builder.date, b);
    }
    for (const FixedStation& station : system.fixed_stations) {
      builder.layout.nodes[index_named(system.nodes, station.node)][b].fixed_mw +=
          available_mw(station, builder.date, b);
    }
  }
}

void add_hydro_generation(const StageBuilder& builder, Supply& supply) {
  for (int s = 0; s < base::count(builder.system.hydro_stations); ++s) {
    for (const int b : builder.blocks) {
      supply[builder.network.hydro_node[s]][b].add(
          builder.layout.hydro_stations[s][b].release_cumecs,
          builder.system.hydro_stations[s].mw_per_cumec);
    }
  }
}

void add_thermal_stations(StageBuilder& builder, Supply& supply) {
  for (int s = 0; s < base::count(builder.system.thermal_stations); ++s) {
    const ThermalStation& station = builder.system.thermal_stations[s];
    for (const int b : builder.blocks) {
      const Expression output =
          builder.variable(base::concat("generation at ", station.name, builder.in_block(b)),
                           available_mw(station, builder.date, b));
      builder.charge(
          builder.layout.costs.thermal, output,
          running_cost_per_mwh(builder.system, station, builder.date, b) * builder.layout.hours[b]);
      supply[builder.network.thermal_node[s]][b].add(output);
      builder.layout.thermal_mw[s][b] = output;
    }
  }
}

/// Flow f in a tranche of loss l takes f (1 + l/2) and gives f (1 - l/2). Losses rise from one
/// tranche to the next, so cutting off the last ones enforces the capacity without a row.
void add_link(StageBuilder& builder, int l, int b, Supply& supply) {
  const Link& link = builder.network.links[l];
  const Line& line = builder.system.lines[link.line];
  double start_mw = 0;
  for (int k = 0; k < base::count(link.losses); ++k) {
    const LossTranche& tranche = link.losses[k];
    const Expression flow = builder.variable(
        base::concat("tranche ", k + 1, " of the line from ", builder.system.nodes[link.from].name,
                     " to ", builder.system.nodes[link.to].name, builder.in_block(b)),
        std::min(tranche.up_to_mw, available_mw(line, builder.date, b)) - start_mw);
    supply[link.from][b].add(flow, -(1 + tranche.fraction / 2));
    supply[link.to][b].add(flow, 1 - tranche.fraction / 2);
    builder.layout.link_mw[l][b].add(flow);
    start_mw = tranche.up_to_mw;
  }
}

/// By node and sector, then block, in MW.
using SectorShedding = std::map<std::pair<std::string, std::string>, ByBlock<Expression>>;

bool has_energy_limit(const StageBuilder& builder, const std::string& node) {
  return std::ranges::any_of(builder.system.energy_limits, [&](const EnergyTranche& tranche) {
    return tranche.node == node && tranche.applies.at(builder.date) != 0;
  });
}

/// By tranche, what it may shed in a block. A node sheds at most its demand. Where tranches are
/// used in the order of their prices, cutting off the dearest enforces that without a row.
std::vector<double> shedding_room_mw(const StageBuilder& builder, int b) {
  const std::vector<SheddingTranche>& tranches = builder.system.shedding;
  std::vector<int> cheapest_first(tranches.size());
  std::iota(cheapest_first.begin(), cheapest_first.end(), 0);
  std::ranges::stable_sort(cheapest_first, {},
                           [&](int k) { return tranches[k].price_per_mwh.at(builder.date, b); });
  std::vector<double> room_mw(tranches.size());
  std::vector<double> taken_mw(builder.system.nodes.size());
  for (const int k : cheapest_first) {
    const int n = index_named(builder.system.nodes, tranches[k].node);
    const double demand_mw = builder.layout.nodes[n][b].demand_mw;
    room_mw[k] = available_mw(tranches[k], demand_mw, builder.date, b);
    if (exceeds_demand(taken_mw[n] + room_mw[k], demand_mw)) room_mw[k] = demand_mw - taken_mw[n];
    if (!has_energy_limit(builder, tranches[k].node)) taken_mw[n] += std::max(room_mw[k], 0.0);
  }
  return room_mw;
}

SectorShedding add_shedding(StageBuilder& builder) {
  ByBlock<std::vector<double>> room_mw(builder.layout.hours.size());
  for (const int b : builder.blocks) room_mw[b] = shedding_room_mw(builder, b);
  SectorShedding by_sector;
  for (int k = 0; k < base::count(builder.system.shedding); ++k) {
    const SheddingTranche& tranche = builder.system.shedding[k];
    ByBlock<NodeLayout>& node =
        builder.layout.nodes[index_named(builder.system.nodes, tranche.node)];
    ByBlock<Expression>& sector = by_sector[{tranche.node, tranche.sector}];
    sector.resize(node.size());
    for (const int b : builder.blocks) {
      const Expression shed =
          builder.variable(base::concat("shedding of ", tranche.sector, " ", tranche.name, " at ",
                                        tranche.node, builder.in_block(b)),
                           room_mw[b][k]);
      builder.charge(builder.layout.costs.shedding, shed,
                     tranche.price_per_mwh.at(builder.date, b) * builder.layout.hours[b]);
      node[b].shed_mw.add(shed);
      sector[b].add(shed);
    }
  }
  return by_sector;
}

/// shedding <= demand, where an energy limit upsets the order of the tranches
void limit_shedding(StageBuilder& builder, int n, int b) {
  const NodeLayout& node = builder.layout.nodes[n][b];
  double room_mw = 0;
  for (const model::Term& term : node.shed_mw.terms) {
    room_mw += builder.stage.variables[term.index].upper;
  }
  if (!exceeds_demand(room_mw, node.demand_mw)) return;
  builder.constrain(
      base::concat("limit on shedding at ", builder.system.nodes[n].name, builder.in_block(b)),
      "MW", -model::kUnlimited, node.shed_mw, node.demand_mw);
}

std::set<int> blocks_of(const StageBuilder& builder, const EnergyTranche& tranche) {
  std::set<int> listed;
  for (const int b : builder.blocks) {
    if (std::ranges::count(tranche.blocks, builder.system.blocks[b]) > 0) listed.insert(b);
  }
  return listed;
}

double limit_mwh(const StageBuilder& builder, const EnergyTranche& tranche) {
  const double limit = tranche.limit.at(builder.date);
  if (!tranche.limit_is_share) return limit * kMwhPerGwh;
  const auto& node = builder.layout.nodes[index_named(builder.system.nodes, tranche.node)];
  double demand_mwh = 0;
  for (const int b : blocks_of(builder, tranche)) {
    demand_mwh += node[b].demand_mw * builder.layout.hours[b];
  }
  return limit * demand_mwh;
}

/// a sector's energy shed over some blocks <= the energy bought from their tranches
void add_energy_limits(StageBuilder& builder, const SectorShedding& shedding) {
  std::map<std::tuple<std::string, std::string, std::set<std::string>>, int> rows;
  for (const EnergyTranche& tranche : builder.system.energy_limits) {
    if (tranche.applies.at(builder.date) == 0) continue;
    const auto sector = shedding.find({tranche.node, tranche.sector});
    if (sector == shedding.end()) continue;
    const std::string name = base::concat(tranche.sector, " at ", tranche.node, " in blocks ",
                                          base::join(tranche.blocks, ", "));
    const auto [group, is_new] = rows.try_emplace(
        {tranche.node, tranche.sector, {tranche.blocks.begin(), tranche.blocks.end()}});
    if (is_new) {
      Expression shed_mwh;
      for (const int b : blocks_of(builder, tranche)) {
        shed_mwh.add(sector->second[b], builder.layout.hours[b]);
      }
      group->second = builder.constrain("limit on energy shed by " + name, "MWh",
                                        -model::kUnlimited, shed_mwh, 0);
    }
    const Expression bought = builder.variable(
        base::concat("energy tranche ", tranche.name, " of ", name), limit_mwh(builder, tranche));
    builder.charge(builder.layout.costs.shedding, bought, tranche.price_per_mwh.at(builder.date));
    for (const model::Term& term : bought.terms) {
      builder.stage.constraints[group->second].variables.push_back({term.index, -1});
    }
  }
}

/// hydro + thermal + net imports + shedding >= demand - fixed generation
void balance_node(StageBuilder& builder, int n, int b, Expression supply) {
  NodeLayout& node = builder.layout.nodes[n][b];
  supply.add(node.shed_mw);
  const int row = builder.constrain(
      base::concat("power balance of ", builder.system.nodes[n].name, builder.in_block(b)), "MW",
      node.demand_mw - node.fixed_mw, supply, model::kUnlimited);
  node.price_per_mwh.terms = {{row, 1 / builder.layout.hours[b]}};
}

}  // namespace

void add_power(StageBuilder& builder) {
  Supply supply(builder.system.nodes.size(), ByBlock<Expression>(builder.layout.hours.size()));
  add_loads(builder);
  add_hydro_generation(builder, supply);
  add_thermal_stations(builder, supply);
  for (int l = 0; l < base::count(builder.network.links); ++l) {
    for (const int b : builder.blocks) add_link(builder, l, b, supply);
  }
  add_energy_limits(builder, add_shedding(builder));
  for (int n = 0; n < base::count(supply); ++n) {
    for (const int b : builder.blocks) {
      limit_shedding(builder, n, b);
      balance_node(builder, n, b, std::move(supply[n][b]));
    }
  }
}

}  // namespace drsddp::hydro
