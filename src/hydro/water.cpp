#include <algorithm>
#include <optional>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

using model::kUnlimited;

/// A flow may leave [min, max], at a price.
struct SoftLimits {
  double min_cumecs = 0;
  double max_cumecs = kUnlimited;
  double below_min_per_mm3 = 0;
  double above_max_per_mm3 = 0;
};

/// A reach's own penalty, or the default: a price on the energy in the system's richest water.
double penalty_per_mm3(const Network& network, std::optional<double> own_per_1000m3,
                       double default_per_mwh) {
  if (own_per_1000m3) return *own_per_1000m3 * (kM3PerMm3 / 1000);
  return default_per_mwh * std::ranges::max(network.energy_content_mwh_per_mm3);
}

SoftLimits arc_limits(const StageBuilder& builder, const Arc& arc) {
  const FlowPenalties& usual = builder.system.flow_penalties;
  return {
      arc.min_cumecs, arc.max_cumecs.value_or(kUnlimited),
      penalty_per_mm3(builder.network, arc.below_min_penalty_per_1000m3, usual.below_min_per_mwh),
      penalty_per_mm3(builder.network, arc.above_max_penalty_per_1000m3, usual.above_max_per_mwh)};
}

SoftLimits spillway_limits(const StageBuilder& builder, const HydroStation& station) {
  return {0, station.spillway_max_cumecs.value_or(kUnlimited), 0,
          penalty_per_mm3(builder.network, station.overspill_penalty_per_1000m3,
                          builder.system.flow_penalties.above_max_per_mwh)};
}

/// flow = min - shortfall + within + excess. Parallel columns need no row, and no cost is negative,
/// so that a small total is never the difference of large numbers.
Expression add_soft_flow(StageBuilder& builder, const std::string& name, const SoftLimits& limits,
                         int block) {
  const Expression shortfall = builder.variable("shortfall of " + name, limits.min_cumecs);
  const Expression within = builder.variable(name, limits.max_cumecs - limits.min_cumecs);
  const Expression excess =
      builder.variable("excess of " + name, limits.max_cumecs < kUnlimited ? kUnlimited : 0);
  const double mm3_per_cumec = builder.layout.hours[block] * kMm3PerCumecHour;
  Expression& penalty = builder.layout.costs.flow_penalty;
  builder.charge(penalty, shortfall, limits.below_min_per_mm3 * mm3_per_cumec);
  builder.charge(penalty, excess, limits.above_max_per_mm3 * mm3_per_cumec);
  Expression flow{limits.min_cumecs, {}};
  flow.add(shortfall, -1);
  flow.add(within);
  flow.add(excess);
  return flow;
}

void add_arcs(StageBuilder& builder) {
  for (int a = 0; a < base::count(builder.system.arcs); ++a) {
    const Arc& arc = builder.system.arcs[a];
    const SoftLimits limits = arc_limits(builder, arc);
    for (const int b : builder.blocks) {
      builder.layout.arc_cumecs[a][b] = add_soft_flow(
          builder, base::concat("flow from ", arc.from, " to ", arc.to, builder.in_block(b)),
          limits, b);
    }
  }
}

double max_release_cumecs(const HydroStation& station, Date date, int block) {
  if (station.mw_per_cumec == 0) return kUnlimited;
  return available_mw(station, date, block) / station.mw_per_cumec;
}

void add_hydro_stations(StageBuilder& builder) {
  for (int s = 0; s < base::count(builder.system.hydro_stations); ++s) {
    const HydroStation& station = builder.system.hydro_stations[s];
    const SoftLimits spillway = spillway_limits(builder, station);
    for (const int b : builder.blocks) {
      const std::string where = station.name + builder.in_block(b);
      StationLayout& flows = builder.layout.hydro_stations[s][b];
      flows.release_cumecs =
          builder.variable("release at " + where, max_release_cumecs(station, builder.date, b));
      flows.spill_cumecs = add_soft_flow(builder, "spill at " + where, spillway, b);
      flows.free_spill_cumecs = station.om_cost_per_mwh == 0 ? spillway.max_cumecs : 0;
      builder.charge(builder.layout.costs.hydro_om, flows.release_cumecs,
                     station.om_cost_per_mwh * station.mw_per_cumec * builder.layout.hours[b]);
    }
  }
}

/// lowest level <= end storage <= maximum
void add_storage(StageBuilder& builder) {
  for (const Reservoir& reservoir : builder.system.reservoirs) {
    builder.stage.outgoing_state.push_back(base::count(builder.stage.variables));
    builder.stage.variables.push_back({"storage of " + reservoir.name,
                                       lowest_mm3(reservoir, builder.date),
                                       reservoir.max_mm3.at(builder.date), 0});
  }
}

/// end storage + water drawn from the tranches >= 0
void add_contingent_storage(StageBuilder& builder, int r) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  Expression covered = builder.end_storage_mm3(r);
  double top_mm3 = 0;
  for (int k = 0; k < base::count(reservoir.contingent); ++k) {
    const ContingentTranche& tranche = reservoir.contingent[k];
    const double level_mm3 = tranche.level_mm3.at(builder.date);
    const Expression drawn = builder.variable(
        base::concat("contingent tranche ", k + 1, " of ", reservoir.name), top_mm3 - level_mm3);
    builder.charge(builder.layout.costs.contingent_storage, drawn,
                   tranche.penalty_per_mm3_week.at(builder.date));
    covered.add(drawn);
    top_mm3 = level_mm3;
  }
  if (top_mm3 == 0) return;
  builder.constrain("contingent storage of " + reservoir.name, "Mm3", 0, covered, kUnlimited);
}

/// By place and block: departures - arrivals.
std::vector<ByBlock<Expression>> net_outflow_cumecs(const StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  std::vector net(rivers.names.size(), ByBlock<Expression>(builder.layout.hours.size()));
  for (const int b : builder.blocks) {
    const auto pass = [&](const Reach& reach, const Expression& flow) {
      net[reach.from][b].add(flow);
      net[reach.to][b].add(flow, -1);
    };
    for (int a = 0; a < base::count(rivers.arcs); ++a) {
      pass(rivers.arcs[a], builder.layout.arc_cumecs[a][b]);
    }
    for (int s = 0; s < base::count(rivers.stations); ++s) {
      pass(rivers.stations[s], builder.layout.hydro_stations[s][b].release_cumecs);
      pass(rivers.stations[s], builder.layout.hydro_stations[s][b].spill_cumecs);
    }
  }
  return net;
}

/// end storage + net outflow over the week - start storage - inflow = 0
void balance_reservoir(StageBuilder& builder, int r, const ByBlock<Expression>& net_outflow) {
  Expression sum = builder.end_storage_mm3(r);
  for (const int b : builder.blocks) {
    sum.add(net_outflow[b], builder.layout.hours[b] * kMm3PerCumecHour);
  }
  const int row =
      builder.constrain("water balance of " + builder.system.reservoirs[r].name, "Mm3", 0, sum, 0);
  builder.stage.constraints[row].incoming_state = {{r, -1}};
  builder.stage.constraints[row].noise = builder.inflow_mm3(r, -1);
}

/// In each block: net outflow - inflow = 0
void balance_junction(StageBuilder& builder, int place, const ByBlock<Expression>& net_outflow) {
  const int catchment = builder.network.catchment_of_place[place];
  for (const int b : builder.blocks) {
    const int row = builder.constrain(
        base::concat("water balance of ", builder.network.rivers.names[place], builder.in_block(b)),
        "cumecs", 0, net_outflow[b], 0);
    if (catchment >= 0) builder.stage.constraints[row].noise = {{catchment, -1}};
  }
}

/// One more Mm3 can always be sent to the sea within the week, which leaves every end storage, and
/// so all later weeks, as they were. On each reach it costs at most the penalty for exceeding the
/// maximum, so the cheapest way to the sea limits what it can add to the cost.
std::vector<double> cost_of_dumping_per_mm3(const StageBuilder& builder,
                                            const std::vector<int>& upstream_order) {
  const Rivers& rivers = builder.network.rivers;
  std::vector<std::vector<std::pair<int, double>>> ways_down(rivers.names.size());
  const auto add_way = [&](const Reach& reach, const SoftLimits& limits) {
    ways_down[reach.from].emplace_back(
        reach.to, limits.max_cumecs < kUnlimited ? limits.above_max_per_mm3 : 0);
  };
  for (int a = 0; a < base::count(rivers.arcs); ++a) {
    add_way(rivers.arcs[a], arc_limits(builder, builder.system.arcs[a]));
  }
  for (int s = 0; s < base::count(rivers.stations); ++s) {
    add_way(rivers.stations[s], spillway_limits(builder, builder.system.hydro_stations[s]));
  }
  std::vector<double> cost(rivers.names.size(), kUnlimited);
  cost[rivers.sea] = 0;
  for (auto place = upstream_order.rbegin(); place != upstream_order.rend(); ++place) {
    for (const auto& [next, price] : ways_down[*place]) {
      cost[*place] = std::min(cost[*place], price + cost[next]);
    }
  }
  cost.resize(builder.system.reservoirs.size());
  return cost;
}

}  // namespace

void add_water(StageBuilder& builder) {
  add_storage(builder);
  add_arcs(builder);
  add_hydro_stations(builder);
  const Rivers& rivers = builder.network.rivers;
  const std::vector<ByBlock<Expression>> net_outflow = net_outflow_cumecs(builder);
  // In this order a single sweep of the rows finds the bound that conservation puts on each flow.
  const std::vector<int> order = upstream_first(rivers);
  for (const int place : order) {
    if (rivers.is_junction(place)) balance_junction(builder, place, net_outflow[place]);
    if (!rivers.is_reservoir(place)) continue;
    balance_reservoir(builder, place, net_outflow[place]);
    add_contingent_storage(builder, place);
  }
  builder.stage.surplus_state_cost = cost_of_dumping_per_mm3(builder, order);
}

}  // namespace drsddp::hydro
