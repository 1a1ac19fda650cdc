#include <algorithm>

#include "base/count.hpp"
#include "hydro/lookup.hpp"
#include "hydro/quantities.hpp"
#include "hydro/soft_flow.hpp"

/// One more Mm3 can be sent to the sea within the stage by arcs and spillways. That leaves every
/// end state, and so all later stages, as they were; and it only loosens head planes and minimums.
/// So the cheapest way down limits what the water can add to the cost.
namespace drsddp::hydro {
namespace {

bool is_in_force(const StageBuilder& builder, const DecisionRule& rule) {
  return std::ranges::count(rule.seasons, builder.date.season) > 0;
}

double price_of_more_flow(const FlowLimits& limits) {
  return limits.max_cumecs < model::kUnlimited ? limits.above_max_per_mm3 : 0;
}

double price_of_more_flow(const StageBuilder& builder, const Arc& arc) {
  if (is_constrained(builder.system, Counted::arc, way_name(arc.from, arc.to))) {
    return model::kUnlimited;
  }
  double price = 0;
  for (const int b : builder.blocks) {
    price = std::max(price, price_of_more_flow(arc_limits(builder, arc, b)));
  }
  return price;
}

double price_of_more_flow(const StageBuilder& builder, const HydroStation& station) {
  const bool is_capped =
      std::ranges::any_of(builder.system.decision_rules, [&](const DecisionRule& rule) {
        return is_in_force(builder, rule) && rule.station == station.name &&
               rule.flow != DecisionRule::Flow::generation &&
               rule.sense != DecisionRule::Sense::at_least;
      });
  if (is_capped || is_constrained(builder.system, Counted::spill, station.name)) {
    return model::kUnlimited;
  }
  return price_of_more_flow(spillway_limits(builder, station)) +
         spill_cost_per_mm3(station, builder.date);
}

/// By place. A way with a travel time is no use, since it changes the end state.
std::vector<double> cost_of_dumping_per_mm3(const StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  std::vector<std::vector<std::pair<int, double>>> ways_down(rivers.names.size());
  const auto add_ways = [&](const std::vector<Reach>& reaches, const auto& ways) {
    for (int i = 0; i < base::count(reaches); ++i) {
      if (reaches[i].travel_hours > 0) continue;
      ways_down[reaches[i].from].emplace_back(reaches[i].to, price_of_more_flow(builder, ways[i]));
    }
  };
  add_ways(rivers.arcs, builder.system.arcs);
  add_ways(rivers.stations, builder.system.hydro_stations);
  std::vector<double> cost(rivers.names.size(), model::kUnlimited);
  cost[rivers.sea] = 0;
  const std::vector<int> order = upstream_first(rivers);
  for (auto place = order.rbegin(); place != order.rend(); ++place) {
    for (const auto& [next, price] : ways_down[*place]) {
      cost[*place] = std::min(cost[*place], price + cost[next]);
    }
  }
  return cost;
}

bool more_water_tightens(const DecisionRule& rule) {
  return (rule.slope_mwh_per_mm3 > 0 && rule.sense != DecisionRule::Sense::at_most) ||
         (rule.slope_mwh_per_mm3 < 0 && rule.sense != DecisionRule::Sense::at_least);
}

}  // namespace

void prove_surplus_costs(StageBuilder& builder) {
  const std::vector<double> by_place = cost_of_dumping_per_mm3(builder);
  std::vector<double>& cost = builder.stage.surplus_state_cost;
  for (const LakeLayout& lake : builder.layout.reservoirs) {
    cost.push_back(by_place[cost.size()] * (1 - lake.evaporation_per_start_mm3));
  }
  for (const Transit& transit : builder.network.transits) {
    cost.push_back(transit.stages_ahead == 1 ? by_place[transit.place] : model::kUnlimited);
  }
  for (const DecisionRule& rule : builder.system.decision_rules) {
    if (!is_in_force(builder, rule) || !more_water_tightens(rule)) continue;
    cost[index_named(builder.system.reservoirs, rule.reservoir)] = model::kUnlimited;
  }
}

}  // namespace drsddp::hydro
