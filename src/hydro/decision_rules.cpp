#include <algorithm>

#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/stage_builder.hpp"

namespace drsddp::hydro {
namespace {

using Flow = DecisionRule::Flow;
using Sense = DecisionRule::Sense;

/// Spill is counted as the energy that it would have made.
Expression ruled_flow_mwh(const StageBuilder& builder, int s, Flow flow) {
  Expression energy;
  for (const int b : builder.blocks) {
    const StationLayout& station = builder.layout.hydro_stations[s][b];
    const double mwh_per_cumec =
        builder.system.hydro_stations[s].mw_per_cumec * builder.layout.hours[b];
    if (flow != Flow::spill) energy.add(station.release_cumecs, mwh_per_cumec);
    if (flow != Flow::generation) energy.add(station.spill_cumecs, mwh_per_cumec);
  }
  return energy;
}

/// flow - slope * (start storage + inflow)  <=, = or >=  intercept
void add_rule(StageBuilder& builder, const DecisionRule& rule, int s, int r) {
  const int row = builder.constrain(
      base::concat("decision rule on ", rule.station, " from ", rule.reservoir), "MWh",
      rule.sense == Sense::at_most ? -model::kUnlimited : rule.intercept_mwh,
      ruled_flow_mwh(builder, s, rule.flow),
      rule.sense == Sense::at_least ? model::kUnlimited : rule.intercept_mwh);
  if (rule.slope_mwh_per_mm3 == 0) return;
  builder.stage.constraints[row].incoming_state = {{r, -rule.slope_mwh_per_mm3}};
  builder.stage.constraints[row].noise = builder.inflow_mm3(r, -rule.slope_mwh_per_mm3);
}

/// Stage::surplus_state_cost rests on spilling extra water with all else unchanged. That fails if
/// the extra water tightens the rule, or if the rule caps a spillway that it might take.
void withdraw_surplus_costs(StageBuilder& builder, const DecisionRule& rule, int s, int r) {
  std::vector<double>& cost = builder.stage.surplus_state_cost;
  const bool tightens = (rule.slope_mwh_per_mm3 > 0 && rule.sense != Sense::at_most) ||
                        (rule.slope_mwh_per_mm3 < 0 && rule.sense != Sense::at_least);
  if (tightens) cost[r] = model::kUnlimited;
  if (rule.flow == Flow::generation || rule.sense == Sense::at_least) return;
  const Rivers& rivers = builder.network.rivers;
  for (int above = 0; rivers.is_reservoir(above); ++above) {
    if (places_below(rivers, above)[rivers.stations[s].from]) cost[above] = model::kUnlimited;
  }
}

}  // namespace

void add_decision_rules(StageBuilder& builder) {
  for (const DecisionRule& rule : builder.system.decision_rules) {
    if (std::ranges::count(rule.weeks, builder.date.season) == 0) continue;
    const int s = index_named(builder.system.hydro_stations, rule.station);
    const int r = index_named(builder.system.reservoirs, rule.reservoir);
    add_rule(builder, rule, s, r);
    withdraw_surplus_costs(builder, rule, s, r);
    for (StationLayout& block : builder.layout.hydro_stations[s]) block.free_spill_cumecs = 0;
  }
}

}  // namespace drsddp::hydro
