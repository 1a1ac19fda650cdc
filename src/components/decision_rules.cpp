#include <algorithm>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

using Flow = DecisionRule::Flow;
using Sense = DecisionRule::Sense;

const Among kHydroStations{"hydro station",
                           [](const System& system) { return names_of(system.hydro_stations); }};

Thing rule_table(DecisionRule& rule, System& system) {
  const Name station{&rule.station, &kHydroStations, "", "a decision rule"};
  const Name reservoir{&rule.reservoir, &kWaterReservoirs, "", "a decision rule"};
  Rows rows{{"station", station, required("Dam"), "A hydro station.", elsewhere()},
            {"reservoir", reservoir, required("Lake"), "A reservoir."},
            {"flow", choice(rule.flow, {"generation", "spill", "combined"}), shown()},
            {"sense", choice(rule.sense, {"at_most", "equal", "at_least"}), required("at_most"),
             "How the flow compares with the rule."},
            {"intercept_mwh", Number{&rule.intercept_mwh, "intercept", any_sign()}, shown()},
            {"slope_mwh_per_mm3", Number{&rule.slope_mwh_per_mm3, "slope", any_sign()}, shown()},
            {system.calendar->stages_word, &rule.seasons, shown(), "Of the year. Default: all."}};
  const std::string label = "the decision rule on " + rule.station;
  return {label, "decision rule of " + rule.station, {}, &rule.origin, std::move(rows)};
}

Rows rule_keys(System& system) {
  return {{"decision_rules", things(Form::list, system.decision_rules, system, rule_table), Use{},
           "Limits on a station's MWh by a reservoir's start storage plus inflow."}};
}

/// Spill is counted as the energy that it would have made.
Expression ruled_flow_mwh(const StageBuilder& builder, int s, Flow flow) {
  const double mw_per_cumec = builder.system.hydro_stations[s].specific_power.at(builder.date);
  const StationLayout& station = builder.layout.hydro_stations[s];
  Expression energy;
  for (const int b : builder.blocks) {
    const double hours = builder.layout.hours[b];
    if (flow != Flow::spill) energy.add(builder.layout.injections[station.injection].mw[b], hours);
    if (flow != Flow::generation) energy.add(station.spill[b], mw_per_cumec * hours);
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
  row.noise = builder.inflow_stored(r, -rule.slope_mwh_per_mm3).terms;
}

bool more_water_tightens(const DecisionRule& rule) {
  return (rule.slope_mwh_per_mm3 > 0 && rule.sense != Sense::at_most) ||
         (rule.slope_mwh_per_mm3 < 0 && rule.sense != Sense::at_least);
}

void build_decision_rules(StageBuilder& builder) {
  for (const DecisionRule& rule : builder.system.decision_rules) {
    if (std::ranges::count(rule.seasons, builder.date.season) == 0) continue;
    const int s = index_named(builder.system.hydro_stations, rule.station);
    const int r = index_named(builder.system.reservoirs, rule.reservoir);
    add_rule(builder, rule, s, r);
    StationLayout& station = builder.layout.hydro_stations[s];
    std::ranges::fill(station.free_spill, 0);
    const bool caps_spill = rule.flow != Flow::generation && rule.sense != Sense::at_least;
    if (caps_spill) builder.layout.moves[station.move].price_of_more = model::kUnlimited;
    if (more_water_tightens(rule)) builder.stage.surplus_state_cost[r] = model::kUnlimited;
  }
}

}  // namespace

Component decision_rules() { return {.keys = rule_keys, .build = build_decision_rules}; }

}  // namespace drsddp::hydro
