#include <algorithm>

#include "components/component.hpp"
#include "components/reservoirs.hpp"
#include "stage/levels.hpp"

namespace drsddp::hydro {
namespace {

void build_transits(StageBuilder& builder) {
  const Network& network = builder.network;
  if (network.transits.empty()) return;
  const std::vector<double> content = energy_by_place_mwh_per_mm3(builder.system, network.rivers);
  for (const auto& [place, stages_ahead, initial_mm3] : network.transits) {
    const std::string name = base::concat("water due at ", network.rivers.names[place], " in ",
                                          stages_ahead, stages_ahead == 1 ? " stage" : " stages");
    const std::string label = transit_label(stages_ahead, network.rivers.names[place]);
    const State due{State::Kind::transit, label, name,        initial_mm3,
                    content[place],       place, stages_ahead};
    const Expression end = builder.state(due, name, 0, network.most_water_mm3[place]);
    builder.layout.own_bounds.push_back({name, "Mm3", end, network.most_water_mm3[place]});
    builder.layout.in_transit_mm3.add(end);
  }
}

/// A place's flows in one block.
struct Outflow {
  Expression gross;
  Expression net;  ///< Less those arrivals that set out in this stage.
};

std::vector<ByBlock<Outflow>> outflows_by_place(const StageBuilder& builder) {
  std::vector outflows(builder.network.rivers.names.size(),
                       ByBlock<Outflow>(builder.nothing.size()));
  for (const auto& [reach, flow, price_of_more] : builder.layout.moves) {
    const double prompt_share = share_arriving(reach, builder.hours_from_now, 0);
    for (const int b : builder.blocks) {
      outflows[reach.from][b].gross.add(flow[b]);
      outflows[reach.from][b].net.add(flow[b]);
      outflows[reach.to][b].net.add(flow[b], -prompt_share);
    }
  }
  return outflows;
}

/// Adds, to a row's incoming state, the water that was due at the place so many stages ahead.
void add_water_due(const StageBuilder& builder, int place, int stages_ahead, double coefficient,
                   model::Constraint& row) {
  for (int k = 0; k < base::count(builder.states); ++k) {
    const State& state = builder.states[k];
    if (state.place == place && state.stages_ahead == stages_ahead)
      row.incoming_state.push_back({k, coefficient});
  }
}

/// Of a block, or with block -1 of the stage.
double hours_of(const StageBuilder& builder, int block) {
  return block < 0 ? stage_hours(builder.system, builder.date) : builder.layout.hours[block];
}

/// To end the name of a row or a variable with.
std::string place_in(const StageBuilder& builder, int place, int block) {
  return builder.network.rivers.names[place] + (block < 0 ? "" : builder.in_block(block));
}

/// 0 <= what is not taken <= the most that the inflow may take in this season. It is a reservoir's
/// storage, or a junction's flow.
Expression add_negative_inflow(StageBuilder& builder, int place, int block) {
  const int catchment = builder.network.catchment_of_place[place];
  if (catchment < 0) return {};
  const double most_cumecs =
      -builder.network.inflow_range.least[builder.date.season - 1][catchment];
  if (most_cumecs <= 0) return {};
  const bool in_energy = builder.system.catchments[catchment].in_energy;
  const std::string& name = builder.network.rivers.names[place];
  const bool is_lake = builder.network.rivers.is_reservoir(place);
  const double per_mm3 = builder.dry_price(
      place, in_energy ? std::nullopt : builder.system.flow_penalties.negative_inflow_per_1000m3);
  const double price = is_lake ? per_mm3 : per_mm3 * (hours_of(builder, block) * kMm3PerCumecHour);
  const double units_per_cumec =
      is_lake ? stage_hours(builder.system, builder.date) * stored_per_flow_hour(in_energy) : 1;
  Expression not_taken =
      builder.variable(base::concat(kNegativeInflow, " from ", place_in(builder, place, block)),
                       most_cumecs * units_per_cumec);
  builder.charge(Cost::limit_penalty, not_taken, price);
  builder.layout.soft_limits.push_back({kNegativeInflow, name,
                                        is_lake ? storage_unit(in_energy) : "cumecs", block,
                                        not_taken, -model::kUnlimited, 0, price});
  return not_taken;
}

/// Within a stage a lake may be anywhere that it may start or end.
Store store_of(const StageBuilder& builder, int r) {
  const Reservoir& lake = builder.system.reservoirs[r];
  const Horizon& horizon = builder.network.horizon;
  Store store{lake.name, storage_unit(lake.in_energy), r, {{}, 1}, builder.end_of(r)};
  std::tie(store.lowest, store.highest) = builder.range_of(store.end);
  const auto allow = [&](double storage) {
    store.lowest = std::min(store.lowest, storage);
    store.highest = std::max(store.highest, storage);
  };
  const bool is_first = builder.date == horizon.start;
  if (is_first) allow(lake.initial_storage);
  if (is_first && !horizon.steady_state) return store;
  const Date before = is_first ? horizon.last() : builder.date + -1;
  allow(lowest_storage(lake, before));
  allow(highest_storage(builder.system, lake, before));
  return store;
}

/// The lake's balance in each block of a sequence, as flows. What belongs to the whole stage is
/// spread evenly over it.
void balance_levels(StageBuilder& builder, int r, const ByBlock<Outflow>& outflow,
                    const Level& lost) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const double per_hour = stored_per_flow_hour(reservoir.in_energy);
  const double per_stored = 1 / (hours_of(builder, -1) * per_hour);
  const Levels levels = add_levels(builder, store_of(builder, r));
  for (const int b : builder.blocks) {
    Level sum{outflow[b].net};
    sum.add(levels.change[b], 1 / (hours_of(builder, b) * per_hour));
    sum.add(lost, per_stored);
    model::Constraint& row = constrain_level(builder, "water balance of " + place_in(builder, r, b),
                                             reservoir.in_energy ? "MW" : "cumecs", r, 0, sum, 0,
                                             builder.inflow_stored(r, -per_stored));
    add_water_due(builder, r, 1, -per_stored, row);
  }
  builder.layout.reservoirs[r].levels = levels.after;
}

/// What blocks draw above the stage's mean net outflow <= cycles * days * size
void limit_cycles(StageBuilder& builder, int r, const ByBlock<Outflow>& outflow) {
  const Reservoir& lake = builder.system.reservoirs[r];
  if (!lake.max_cycles_per_day || builder.blocks.size() < 2) return;
  const double hours = hours_of(builder, -1);
  const auto [lowest, highest] = builder.range_of(builder.end_of(r));
  const double most_flow_hours = *lake.max_cycles_per_day * days_in(hours) * (highest - lowest) /
                                 stored_per_flow_hour(lake.in_energy);
  const Rate drawn = builder.rate("swing of " + lake.name,
                                  [&](int b) { return most_flow_hours / hours_of(builder, b); });
  const char* unit = lake.in_energy ? "MW" : "cumecs";
  for (const int b : builder.blocks) {
    Expression sum = drawn[b];
    for (const int other : builder.blocks)
      sum.add(outflow[other].net, hours_of(builder, other) / hours - (other == b ? 1 : 0));
    builder.constrain("swing of " + place_in(builder, r, b), unit, 0, sum, model::kUnlimited);
  }
  builder.constrain("cycles of " + lake.name, unit, -model::kUnlimited,
                    builder.over_hours(drawn, 1 / hours), most_flow_hours / hours);
}

/// end storage + net outflow + evaporation - start storage - water due - inflow taken = 0
void balance_reservoir(StageBuilder& builder, int r, const ByBlock<Outflow>& outflow) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const LakeLayout& lake = builder.layout.reservoirs[r];
  LossLayout loss{.place = r,
                  .not_taken = add_evaporation(builder, r),
                  .kept_or_passed = builder.end_of(r),
                  .of_inflow = add_negative_inflow(builder, r, -1),
                  .inflow = builder.inflow_stored(r, 1)};
  loss.not_taken.add(loss.of_inflow);
  loss.kept_or_passed.constant -= lowest_storage(reservoir, builder.date);
  Expression sum = builder.end_of(r);
  for (const int b : builder.blocks) {
    const double per_cumec = builder.layout.hours[b] * stored_per_flow_hour(reservoir.in_energy);
    sum.add(outflow[b].net, per_cumec);
    loss.kept_or_passed.add(outflow[b].gross, per_cumec);
  }
  Level lost{lake.evaporation_mm3, lake.evaporation_per_start_mm3};
  lost.own.add(loss.of_inflow, -1);
  if (!loss.not_taken.terms.empty()) builder.layout.losses.push_back(std::move(loss));
  if (!builder.runs.empty()) return balance_levels(builder, r, outflow, lost);
  limit_cycles(builder, r, outflow);
  sum.add(lost.own);
  model::Constraint& row =
      builder.constrain("water balance of " + reservoir.name, storage_unit(reservoir.in_energy), 0,
                        sum, 0, builder.inflow_stored(r, -1));
  row.incoming_state = {{r, lost.per_start - 1}};
  add_water_due(builder, r, 1, -1, row);
}

/// evaporation = what is due - what is missed, as a flow. Gives both.
std::pair<Expression, Expression> add_junction_evaporation(StageBuilder& builder, int place,
                                                           int block) {
  const int j = builder.network.junction_of_place[place];
  if (j < 0) return {};
  const Junction& junction = builder.system.junctions[j];
  const double mm3 =
      junction.evaporation_mm.at(builder.date) * kMm3PerMmOfDepth * junction.area_km2;
  const double due_cumecs = mm3 / (hours_of(builder, -1) * kMm3PerCumecHour);
  const double mm3_per_cumec = hours_of(builder, block) * kMm3PerCumecHour;
  const Expression missed =
      builder.variable("missed evaporation of " + place_in(builder, place, block), due_cumecs);
  Expression cumecs{due_cumecs, {}};
  cumecs.add(missed, -1);
  builder.layout.junction_evaporation_mm3[j].add(cumecs, mm3_per_cumec);
  if (due_cumecs > 0) {
    const double price =
        builder.dry_price(place, junction.evaporation_penalty_per_1000m3) * mm3_per_cumec;
    builder.charge(Cost::limit_penalty, missed, price);
    builder.layout.soft_limits.push_back({kEvaporation, junction.name, "cumecs", block, cumecs,
                                          due_cumecs, model::kUnlimited, price});
  }
  return {cumecs, missed};
}

/// net outflow + evaporation - inflow taken - water due, spread evenly over the stage = 0
void balance_flows(StageBuilder& builder, int place, int block, const Outflow& outflow) {
  const int catchment = builder.network.catchment_of_place[place];
  LossLayout loss{.place = place,
                  .kept_or_passed = outflow.gross,
                  .of_inflow = add_negative_inflow(builder, place, block)};
  const auto [evaporation, missed] = add_junction_evaporation(builder, place, block);
  loss.not_taken = loss.of_inflow;
  loss.not_taken.add(missed);
  if (catchment >= 0) loss.inflow.terms = {{catchment, 1}};
  Expression sum = outflow.net;
  sum.add(loss.of_inflow, -1);
  sum.add(evaporation);
  model::Constraint& row =
      builder.constrain("water balance of " + place_in(builder, place, block), "cumecs", 0, sum, 0);
  if (catchment >= 0) row.noise = {{catchment, -1}};
  add_water_due(builder, place, 1, -1 / (hours_of(builder, -1) * kMm3PerCumecHour), row);
  if (!loss.not_taken.terms.empty()) builder.layout.losses.push_back(std::move(loss));
}

/// In each block, or with a pond on the mean of the stage.
void balance_junction(StageBuilder& builder, int place, const ByBlock<Outflow>& outflow) {
  const int j = builder.network.junction_of_place[place];
  if (j < 0 || !builder.system.junctions[j].has_pond) {
    for (const int b : builder.blocks) balance_flows(builder, place, b, outflow[b]);
    return;
  }
  Outflow mean;
  for (const int b : builder.blocks) {
    const double share = hours_of(builder, b) / hours_of(builder, -1);
    mean.gross.add(outflow[b].gross, share);
    mean.net.add(outflow[b].net, share);
  }
  balance_flows(builder, place, -1, mean);
}

/// water due in k stages - that which was due in k + 1 - this stage's flows that take k = 0
void balance_transit(StageBuilder& builder, int state) {
  const State& due = builder.states[state];
  Expression sum = builder.end_of(state);
  for (const int b : builder.blocks) {
    for (const auto& [reach, flow, price_of_more] : builder.layout.moves) {
      if (reach.to != due.place) continue;
      sum.add(flow[b], -share_arriving(reach, builder.hours_from_now, due.stages_ahead) *
                           builder.mm3_per_cumec(b));
    }
  }
  model::Constraint& row = builder.constrain("balance of " + due.title, "Mm3", 0, sum, 0);
  add_water_due(builder, due.place, due.stages_ahead + 1, -1, row);
}

void build_water_balances(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  const std::vector<ByBlock<Outflow>> outflows = outflows_by_place(builder);
  builder.layout.junction_evaporation_mm3.resize(builder.system.junctions.size());
  // In this order a single sweep of the rows finds the bound that conservation puts on each flow.
  for (const int place : upstream_first(rivers)) {
    if (rivers.is_junction(place)) balance_junction(builder, place, outflows[place]);
    if (!rivers.is_reservoir(place)) continue;
    balance_reservoir(builder, place, outflows[place]);
    add_storage_limits(builder, place);
  }
  for (int k = 0; k < base::count(builder.states); ++k) {
    if (builder.states[k].kind == State::Kind::transit) balance_transit(builder, k);
  }
  if (!builder.network.transits.empty())
    builder.summarise({"in_transit_mm3", "", builder.layout.in_transit_mm3});
  for (int c = 0; c < base::count(builder.system.catchments); ++c) {
    const Catchment& own = builder.system.catchments[c];
    const Reading inflow = [c](const StageResult& at, int) { return at.inflows[c]; };
    builder.publish({own.name, only_if(!own.in_energy, inflow), only_if(own.in_energy, inflow)});
  }
}

/// One more unit of water can be sent to the sea within the stage by arcs and spillways. That
/// leaves every end state, and so all later stages, as they were; and it only loosens head planes
/// and minimums. So the cheapest way down limits what the water can add to the cost. A way with a
/// travel time is no use, since it changes the end state. Nor is anything proved where blocks
/// repeat or cycles are limited, as the water cannot then leave at once and without bearing on a
/// limit.
void prove_cost_of_extra_water(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  std::vector<double> by_place(rivers.names.size(), model::kUnlimited);
  const auto limits_cycles = [](const Reservoir& lake) {
    return lake.max_cycles_per_day.has_value();
  };
  const bool is_provable = builder.runs.empty()
                               ? std::ranges::none_of(builder.system.reservoirs, limits_cycles)
                               : !builder.system.blocks_per_day;
  if (is_provable) by_place[rivers.sea] = 0;
  const std::vector<int> order = upstream_first(rivers);
  for (auto place = order.rbegin(); place != order.rend(); ++place) {
    for (const auto& [reach, flow, price_of_more] : builder.layout.moves) {
      if (reach.from != *place || reach.travel_hours > 0) continue;
      by_place[*place] = std::min(by_place[*place], price_of_more + by_place[reach.to]);
    }
  }
  for (int k = 0; k < base::count(builder.states); ++k) {
    const State& state = builder.states[k];
    if (state.place < 0) continue;
    const double kept = state.kind == State::Kind::reservoir
                            ? 1 - builder.layout.reservoirs[k].evaporation_per_start_mm3
                            : 1;
    builder.stage.surplus_state_cost[k] +=
        state.stages_ahead > 1 ? model::kUnlimited : by_place[state.place] * kept;
  }
}

}  // namespace

Component transits() { return {.build = build_transits}; }

Component water_balances() {
  return {.build = build_water_balances,
          .table = {"inflows", By::stage, {"catchment", "inflow_cumecs", "inflow_mw"}, 2}};
}

Component extra_water() { return {.build = prove_cost_of_extra_water}; }

}  // namespace drsddp::hydro
