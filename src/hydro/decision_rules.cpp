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
  const double mw_per_cumec = builder.system.hydro_stations[s].mw_per_cumec.at(builder.date);
  Expression energy;
  for (const int b : builder.blocks) {
    const StationLayout& station = builder.layout.hydro_stations[s][b];
    const double hours = builder.layout.hours[b];
    if (flow != Flow::spill) energy.add(station.generation_mw, hours);
    if (flow != Flow::generation) energy.add(station.spill_cumecs, mw_per_cumec * hours);
  }
  return energy;
}

/// flow - slope * (start storage + inflow)  <=, = or >=  intercept
void add_rule(StageBuilder& builder, const DecisionRule& rule, int s, int r) {
  model::Constraint& row = builder.constrain(
      base::concat("decision rule on ", rule.station, " from ", rule.reservoir), "MWh",
      rule.sense == Sense::at_most ? -model::kUnlimited : rule.intercept_mwh,
      ruled_flow_mwh(builder, s, rule.flow),
      rule.sense == Sense::at_least ? model::kUnlimited : rule.intercept_mwh);
  if (rule.slope_mwh_per_mm3 == 0) return;
  row.incoming_state = {{r, -rule.slope_mwh_per_mm3}};
  row.noise = builder.inflow_mm3(r, -rule.slope_mwh_per_mm3).terms;
}

}  // namespace

void add_decision_rules(StageBuilder& builder) {
  for (const DecisionRule& rule : builder.system.decision_rules) {
    if (std::ranges::count(rule.seasons, builder.date.season) == 0) continue;
    const int s = index_named(builder.system.hydro_stations, rule.station);
    const int r = index_named(builder.system.reservoirs, rule.reservoir);
    add_rule(builder, rule, s, r);
    for (StationLayout& block : builder.layout.hydro_stations[s]) block.free_spill_cumecs = 0;
  }
}

}  // namespace drsddp::hydro
