#include <algorithm>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing arc_table(Arc& arc, System& /*system*/) {
  Rows rows{{"from", Name{&arc.from, &kWaters}, required("Lake"), kAnyPlace, elsewhere()},
            {"to", Name{&arc.to, &kWaters}, required("SEA"), kAnyPlace, elsewhere()},
            {"min_cumecs", Varying{&arc.min_cumecs, "minimum flow", By::block, "min-flows"}, Use{},
             "A soft minimum."},
            {"max_cumecs", Varying{&arc.max_cumecs, "maximum flow", By::block, "max-flows"},
             Use{.usual = kNoLimit}, "A soft maximum."},
            {"below_min_penalty_per_1000m3",
             Number{&arc.below_min_penalty_per_1000m3, "penalty below the minimum"}},
            {"above_max_penalty_per_1000m3",
             Number{&arc.above_max_penalty_per_1000m3, "penalty above the maximum"}}};
  add_travel_rows(rows, arc.travel_hours, arc.flow_before_cumecs);
  const std::string part = "arc " + way_name(arc.from, arc.to);
  return {label_of(arc), part, {&arc.from, &arc.to}, &arc.origin, std::move(rows)};
}

Rows arc_keys(System& system) {
  return {{"arcs", things(Form::list, system.arcs, system, arc_table), {}, "Rivers and canals."}};
}

void check_arcs(const System& system, base::Diagnostics& diagnostics) {
  for (const Arc& arc : system.arcs) {
    const std::string name = "The arc from " + way_name(arc.from, arc.to);
    Inspection{name, arc.origin, diagnostics}.check_travel(arc.travel_hours,
                                                           arc.flow_before_cumecs);
  }
}

void check_arc_dates(const System& system, const Horizon& horizon, base::Diagnostics& diagnostics) {
  for (const Arc& arc : system.arcs)
    check_in_order(arc.min_cumecs, arc.max_cumecs, horizon, "flow of " + label_of(arc), arc.origin,
                   diagnostics);
}

void advise_on_arcs(Advice& advice) {
  for (const Arc& arc : advice.system.arcs) {
    const auto add = [&](bool is_idle, const char* key, const char* reason) {
      advice.idle(is_idle, key, reason, label_of(arc), arc.origin);
    };
    add(arc.below_min_penalty_per_1000m3 && arc.min_cumecs.is_always(0),
        "penalty below the minimum", "it has no minimum flow");
    add(arc.above_max_penalty_per_1000m3 && arc.max_cumecs.is_always(kNoLimit),
        "penalty above the maximum", "it has no maximum flow");
    add(arc.travel_hours > 0 && arc.to == kSea, "travel time", "its water goes to the sea");
  }
}

FlowLimits arc_limits(const StageBuilder& builder, const Arc& arc, int block) {
  const FlowPenalties& usual = builder.system.flow_penalties;
  return {
      arc.min_cumecs.at(builder.date, block), arc.max_cumecs.at(builder.date, block),
      builder.penalty_per_mm3(arc.from, arc.below_min_penalty_per_1000m3, usual.below_min_per_mwh),
      builder.penalty_per_mm3(arc.from, arc.above_max_penalty_per_1000m3, usual.above_max_per_mwh)};
}

void build_arcs(StageBuilder& builder) {
  for (int a = 0; a < base::count(builder.system.arcs); ++a) {
    const Arc& arc = builder.system.arcs[a];
    const std::string name = way_name(arc.from, arc.to);
    Rate flow = builder.nothing;
    double price_of_more = is_constrained(builder.system, "arc", name) ? model::kUnlimited : 0;
    for (const int b : builder.blocks) {
      const FlowLimits limits = arc_limits(builder, arc, b);
      flow[b] = builder.soft_flow("flow from " + name + builder.in_block(b), name, limits, b);
      price_of_more = std::max(price_of_more, limits.price_of_more());
    }
    builder.move_water({builder.network.rivers.arcs[a], flow, price_of_more});
    builder.count("arc", name, flow);
    builder.publish({arc.from, arc.to, flow});
  }
}

std::vector<std::string> arc_names(const System& system) {
  std::vector<std::string> names;
  for (const Arc& arc : system.arcs) names.push_back(way_name(arc.from, arc.to));
  return names;
}

const Among kArcs{"arc", arc_names, kNameByEnds};

}  // namespace

Component arcs() {
  return {.keys = arc_keys,
          .check = check_arcs,
          .check_horizon = check_arc_dates,
          .advise = advise_on_arcs,
          .build = build_arcs,
          .table = {"arcs", By::block, {"from", "to", "flow_cumecs"}, 3},
          .countables = {{"arc_cumecs", &kArcs}, {"arc_mm3", &kArcs, kMm3PerCumecHour}}};
}

}  // namespace drsddp::hydro
