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

/// By node and sector, then block, in MW.
using SectorShedding = std::map<std::pair<std::string, std::string>, ByBlock<Expression>>;

bool varies_with_weather(const StageBuilder& builder, int n) {
  return builder.network.demand_noise[n] >= 0;
}

/// In any weather.
double greatest_demand_mw(const StageBuilder& builder, int n, int b) {
  return builder.system.nodes[n].demand_mw.at(builder.date, b) *
         (varies_with_weather(builder, n) ? kMostWeatherFactor : 1);
}

/// amount <= share * demand, for a demand that is over the noise and not negative
void hold_to_share(StageBuilder& builder, const std::string& name, const char* unit,
                   const Expression& amount, double share, const Expression& demand) {
  Expression allowed;
  allowed.add(demand, -share);
  builder.constrain("limit on " + name, unit, -model::kUnlimited, amount, 0, allowed);
}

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
    const double demand_mw = greatest_demand_mw(builder, n, b);
    room_mw[k] = available_mw(tranches[k], demand_mw, builder.date, b);
    if (exceeds_demand(taken_mw[n] + room_mw[k], demand_mw)) room_mw[k] = demand_mw - taken_mw[n];
    if (has_energy_limit(builder, tranches[k].node) || varies_with_weather(builder, n)) continue;
    taken_mw[n] += std::max(room_mw[k], 0.0);
  }
  return room_mw;
}

SectorShedding add_shedding_tranches(StageBuilder& builder) {
  ByBlock<std::vector<double>> room_mw(builder.layout.hours.size());
  for (const int b : builder.blocks) room_mw[b] = shedding_room_mw(builder, b);
  SectorShedding by_sector;
  for (int k = 0; k < base::count(builder.system.shedding); ++k) {
    const SheddingTranche& tranche = builder.system.shedding[k];
    const int n = index_named(builder.system.nodes, tranche.node);
    ByBlock<NodeLayout>& node = builder.layout.nodes[n];
    ByBlock<Expression>& sector = by_sector[{tranche.node, tranche.sector}];
    sector.resize(node.size());
    for (const int b : builder.blocks) {
      const std::string name = base::concat("shedding of ", tranche.sector, " ", tranche.name,
                                            " at ", tranche.node, builder.in_block(b));
      const Expression shed = builder.variable(name, room_mw[b][k]);
      builder.charge(builder.layout.costs.shedding, shed,
                     tranche.price_per_mwh.at(builder.date, b) * builder.layout.hours[b]);
      node[b].shed_mw.add(shed);
      sector[b].add(shed);
      const double share = tranche.limit_is_share ? tranche.limit.at(builder.date, b) : 1;
      if (varies_with_weather(builder, n) && room_mw[b][k] > 0 && share < 1) {
        hold_to_share(builder, name, "MW", shed, share, node[b].demand_mw);
      }
    }
  }
  return by_sector;
}

std::set<int> blocks_of(const StageBuilder& builder, const EnergyTranche& tranche) {
  std::set<int> listed;
  for (const int b : builder.blocks) {
    if (std::ranges::count(tranche.blocks, builder.system.blocks[b]) > 0) listed.insert(b);
  }
  return listed;
}

Expression add_energy_bought(StageBuilder& builder, const EnergyTranche& tranche,
                             const std::string& name) {
  const double limit = tranche.limit.at(builder.date);
  if (!tranche.limit_is_share) return builder.variable(name, limit * kMwhPerGwh);
  const int n = index_named(builder.system.nodes, tranche.node);
  Expression demand_mwh;
  double greatest_mwh = 0;
  for (const int b : blocks_of(builder, tranche)) {
    demand_mwh.add(builder.layout.nodes[n][b].demand_mw, builder.layout.hours[b]);
    greatest_mwh += greatest_demand_mw(builder, n, b) * builder.layout.hours[b];
  }
  Expression bought = builder.variable(name, limit * greatest_mwh);
  if (varies_with_weather(builder, n) && !bought.terms.empty()) {
    hold_to_share(builder, name, "MWh", bought, limit, demand_mwh);
  }
  return bought;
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
        {tranche.node, tranche.sector, {tranche.blocks.begin(), tranche.blocks.end()}},
        base::count(builder.stage.constraints));
    if (is_new) {
      Expression shed_mwh;
      for (const int b : blocks_of(builder, tranche)) {
        shed_mwh.add(sector->second[b], builder.layout.hours[b]);
      }
      builder.constrain("limit on energy shed by " + name, "MWh", -model::kUnlimited, shed_mwh, 0);
    }
    const Expression bought = add_energy_bought(
        builder, tranche, base::concat("energy tranche ", tranche.name, " of ", name));
    builder.charge(builder.layout.costs.shedding, bought, tranche.price_per_mwh.at(builder.date));
    for (const model::Term& term : bought.terms) {
      builder.stage.constraints[group->second].variables.push_back({term.index, -1});
    }
  }
}

}  // namespace

void add_shedding(StageBuilder& builder) {
  add_energy_limits(builder, add_shedding_tranches(builder));
}

/// shedding <= demand, where the weather or an energy limit keeps bounds from seeing to that
void limit_shedding(StageBuilder& builder, int n, int b) {
  const NodeLayout& node = builder.layout.nodes[n][b];
  double room_mw = 0;
  for (const model::Term& term : node.shed_mw.terms) {
    room_mw += builder.stage.variables[term.index].upper;
  }
  if (!exceeds_demand(room_mw, node.demand_mw.constant)) return;
  hold_to_share(builder,
                base::concat("shedding at ", builder.system.nodes[n].name, builder.in_block(b)),
                "MW", node.shed_mw, 1, node.demand_mw);
}

}  // namespace drsddp::hydro
