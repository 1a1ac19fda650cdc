#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/plant.hpp"
#include "hydro/properties.hpp"
#include "hydro/stage_builder.hpp"

namespace drsddp::hydro {
namespace {

/// By node and block, in MW.
using Supply = std::vector<ByBlock<Expression>>;

/// So many MW, times a value of the noise unless its index is -1.
Expression in_weather(double mw, int noise) {
  return noise < 0 ? Expression{mw, {}} : Expression{0, {{noise, mw}}};
}

void add_loads(StageBuilder& builder) {
  const System& system = builder.system;
  for (const int b : builder.blocks) {
    for (int n = 0; n < base::count(system.nodes); ++n) {
      builder.layout.nodes[n][b].demand_mw = in_weather(
          system.nodes[n].demand_mw.at(builder.date, b), builder.network.demand_noise[n]);
    }
    for (int s = 0; s < base::count(system.fixed_stations); ++s) {
      const FixedStation& station = system.fixed_stations[s];
      builder.layout.nodes[index_named(system.nodes, station.node)][b].fixed_mw.add(
          in_weather(available_mw(station, builder.date, b), builder.network.output_noise[s]));
    }
  }
}

void add_hydro_power(const StageBuilder& builder, Supply& supply) {
  for (const int b : builder.blocks) {
    for (int s = 0; s < base::count(builder.system.hydro_stations); ++s) {
      supply[builder.network.hydro_node[s]][b].add(
          builder.layout.hydro_stations[s][b].generation_mw);
    }
    for (int p = 0; p < base::count(builder.system.pumps); ++p) {
      supply[builder.network.pump_node[p]][b].add(builder.layout.pump_cumecs[p][b],
                                                  -builder.system.pumps[p].mw_per_cumec);
    }
  }
}

void add_thermal_stations(StageBuilder& builder, Supply& supply) {
  for (int s = 0; s < base::count(builder.system.thermal_stations); ++s) {
    const ThermalStation& station = builder.system.thermal_stations[s];
    for (const int b : builder.blocks) {
      const Expression output = builder.variable(
          base::concat("generation at ", station.name, builder.in_block(b)),
          available_mw(station, builder.date, b), least_mw(station, builder.date, b));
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
  const std::string name =
      way_name(builder.system.nodes[link.from].name, builder.system.nodes[link.to].name, line.name);
  double start_mw = 0;
  for (int k = 0; k < base::count(link.losses); ++k) {
    const LossTranche& tranche = link.losses[k];
    const Expression flow = builder.variable(
        base::concat("tranche ", k + 1, " of the line from ", name, builder.in_block(b)),
        std::min(tranche.up_to_mw, available_mw(line, builder.date, b)) - start_mw);
    supply[link.from][b].add(flow, -(1 + tranche.fraction / 2));
    supply[link.to][b].add(flow, 1 - tranche.fraction / 2);
    builder.layout.link_mw[l][b].add(flow);
    if (link.is_pinned) builder.layout.link_loss_mw[l][b].add(flow, tranche.fraction);
    builder.charge(builder.layout.costs.lines, flow, line.cost_per_mwh * builder.layout.hours[b]);
    start_mw = tranche.up_to_mw;
  }
}

/// hydro + thermal - pumping + net imports + shedding - surplus = demand - fixed generation
void balance_node(StageBuilder& builder, int n, int b, Expression supply) {
  const Node& own = builder.system.nodes[n];
  NodeLayout& node = builder.layout.nodes[n][b];
  const std::string where = own.name + builder.in_block(b);
  // A free surplus needs no column.
  const bool is_free = own.surplus_cost_per_mwh == 0;
  const Expression surplus =
      builder.variable("surplus at " + where, is_free ? 0 : model::kUnlimited);
  builder.charge(builder.layout.costs.surplus, surplus,
                 own.surplus_cost_per_mwh * builder.layout.hours[b]);
  supply.add(node.shed_mw);
  supply.add(surplus, -1);
  Expression unplanned = node.fixed_mw;
  unplanned.add(node.demand_mw, -1);
  node.price_per_mwh.terms = {
      {base::count(builder.stage.constraints), 1 / builder.layout.hours[b]}};
  builder.constrain("power balance of " + where, "MW", 0, supply, is_free ? model::kUnlimited : 0,
                    unplanned);
}

}  // namespace

void add_power(StageBuilder& builder) {
  Supply supply(builder.system.nodes.size(), ByBlock<Expression>(builder.layout.hours.size()));
  add_loads(builder);
  add_hydro_power(builder, supply);
  add_thermal_stations(builder, supply);
  for (int l = 0; l < base::count(builder.network.links); ++l) {
    for (const int b : builder.blocks) add_link(builder, l, b, supply);
  }
  add_shedding(builder);
  for (int n = 0; n < base::count(supply); ++n) {
    for (const int b : builder.blocks) {
      limit_shedding(builder, n, b);
      balance_node(builder, n, b, std::move(supply[n][b]));
    }
  }
}

}  // namespace drsddp::hydro
