#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// Calls visit(reach, flow) for each flow in the block that runs downhill.
template <typename Visit>
void for_each_downhill_flow(const StageBuilder& builder, int b, const Visit& visit) {
  const Rivers& rivers = builder.network.rivers;
  for (int a = 0; a < base::count(rivers.arcs); ++a) {
    visit(rivers.arcs[a], builder.layout.arc_cumecs[a][b]);
  }
  for (int s = 0; s < base::count(rivers.stations); ++s) {
    visit(rivers.stations[s], builder.layout.hydro_stations[s][b].release_cumecs);
    visit(rivers.stations[s], builder.layout.hydro_stations[s][b].spill_cumecs);
  }
}

/// A place's flows in one block.
struct Outflow {
  Expression gross_cumecs;
  Expression net_cumecs;  ///< Less those arrivals that set out in this stage.
};

std::vector<ByBlock<Outflow>> outflows_by_place(const StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  std::vector outflows(rivers.names.size(), ByBlock<Outflow>(builder.layout.hours.size()));
  for (const int b : builder.blocks) {
    const auto leave = [&](int place, const Expression& flow) {
      outflows[place][b].gross_cumecs.add(flow);
      outflows[place][b].net_cumecs.add(flow);
    };
    const auto pass = [&](const Reach& reach, const Expression& flow) {
      leave(reach.from, flow);
      outflows[reach.to][b].net_cumecs.add(flow, -share_arriving(reach, builder.hours_from_now, 0));
    };
    for_each_downhill_flow(builder, b, pass);
    for (int p = 0; p < base::count(rivers.pumps); ++p) {
      pass(rivers.pumps[p], builder.layout.pump_cumecs[p][b]);
    }
    for (int w = 0; w < base::count(builder.system.withdrawals); ++w) {
      leave(rivers.place.at(builder.system.withdrawals[w].from),
            builder.layout.withdrawal_cumecs[w][b]);
    }
  }
  return outflows;
}

/// Adds, to a row's incoming state, the water that was due at the place so many stages ahead.
void add_water_due(const StageBuilder& builder, int place, int stages_ahead, double coefficient,
                   model::Constraint& row) {
  const std::vector<Transit>& transits = builder.network.transits;
  for (int k = 0; k < base::count(transits); ++k) {
    if (transits[k].place != place || transits[k].stages_ahead != stages_ahead) continue;
    row.incoming_state.push_back({base::count(builder.system.reservoirs) + k, coefficient});
  }
}

/// end storage + net outflow + evaporation - start storage - water due - inflow taken = 0
void balance_reservoir(StageBuilder& builder, int r, const ByBlock<Outflow>& outflow) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const LakeLayout& lake = builder.layout.reservoirs[r];
  LossLayout loss{.place = r,
                  .not_taken = add_evaporation(builder, r),
                  .kept_or_passed = builder.end_state_mm3(r),
                  .of_inflow = add_negative_inflow(builder, r, -1),
                  .inflow = builder.inflow_mm3(r, 1)};
  loss.not_taken.add(loss.of_inflow);
  loss.kept_or_passed.constant -= lowest_mm3(reservoir, builder.date);
  Expression sum = builder.end_state_mm3(r);
  for (const int b : builder.blocks) {
    const double per_cumec = builder.layout.hours[b] * stored_per_flow_hour(reservoir.in_energy);
    sum.add(outflow[b].net_cumecs, per_cumec);
    loss.kept_or_passed.add(outflow[b].gross_cumecs, per_cumec);
  }
  sum.add(lake.evaporation_mm3);
  sum.add(loss.of_inflow, -1);
  model::Constraint& row =
      builder.constrain("water balance of " + reservoir.name, storage_unit(reservoir.in_energy), 0,
                        sum, 0, builder.inflow_mm3(r, -1));
  row.incoming_state = {{r, lake.evaporation_per_start_mm3 - 1}};
  add_water_due(builder, r, 1, -1, row);
  if (!loss.not_taken.terms.empty()) builder.layout.losses.push_back(std::move(loss));
}

/// In each block: net outflow - inflow taken - water due, spread evenly over the stage = 0
void balance_junction(StageBuilder& builder, int place, const ByBlock<Outflow>& outflow) {
  const int catchment = builder.network.catchment_of_place[place];
  const double cumecs_per_mm3 = 1 / (stage_hours(builder.system, builder.date) * kMm3PerCumecHour);
  for (const int b : builder.blocks) {
    const Expression not_taken = add_negative_inflow(builder, place, b);
    Expression sum = outflow[b].net_cumecs;
    sum.add(not_taken, -1);
    model::Constraint& row = builder.constrain(
        base::concat("water balance of ", builder.network.rivers.names[place], builder.in_block(b)),
        "cumecs", 0, sum, 0);
    if (catchment >= 0) row.noise = {{catchment, -1}};
    add_water_due(builder, place, 1, -cumecs_per_mm3, row);
    if (not_taken.terms.empty()) continue;
    builder.layout.losses.push_back(
        {place, not_taken, outflow[b].gross_cumecs, not_taken, {0, {{catchment, 1}}}});
  }
}

/// water due in k stages - that which was due in k + 1 - this stage's flows that take k = 0
void balance_transit(StageBuilder& builder, int k) {
  const Transit& transit = builder.network.transits[k];
  Expression sum = builder.end_state_mm3(base::count(builder.system.reservoirs) + k);
  for (const int b : builder.blocks) {
    for_each_downhill_flow(builder, b, [&](const Reach& reach, const Expression& flow) {
      if (reach.to != transit.place) return;
      sum.add(flow, -share_arriving(reach, builder.hours_from_now, transit.stages_ahead) *
                        builder.mm3_per_cumec(b));
    });
  }
  model::Constraint& row =
      builder.constrain("balance of " + name_of(builder.network.rivers, transit), "Mm3", 0, sum, 0);
  add_water_due(builder, transit.place, transit.stages_ahead + 1, -1, row);
}

}  // namespace

void add_water_balances(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  const std::vector<ByBlock<Outflow>> outflows = outflows_by_place(builder);
  // In this order a single sweep of the rows finds the bound that conservation puts on each flow.
  for (const int place : upstream_first(rivers)) {
    if (rivers.is_junction(place)) balance_junction(builder, place, outflows[place]);
    if (!rivers.is_reservoir(place)) continue;
    balance_reservoir(builder, place, outflows[place]);
    add_storage_limits(builder, place);
  }
  for (int k = 0; k < base::count(builder.network.transits); ++k) balance_transit(builder, k);
}

}  // namespace drsddp::hydro
