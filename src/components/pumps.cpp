#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing pump_table(Pump& pump, System& system) {
  Rows rows{{"from", Name{&pump.from, &kWaters}, required("Lower"), kAnyPlace},
            {"to", Name{&pump.to, &kWaters}, required("Upper"), kAnyPlace},
            node_row(pump.node, system),
            {"max_cumecs", Varying{&pump.max_cumecs, "maximum flow", By::block, "pump-limits"},
             required("50")},
            {"mw_per_cumec", Number{&pump.mw_per_cumec, "power drawn per cumec"}, required("1.2")},
            owner_row(pump.owner)};
  add_service_rows(rows, pump.first_stage, pump.last_stage, system);
  return {pump.name, "pump " + pump.name, {&pump.name}, &pump.origin, std::move(rows)};
}

Rows pump_keys(System& system) {
  return {{"pumps", things(Form::by_name, system.pumps, system, pump_table)}};
}

void check_pumps(const System& system, base::Diagnostics& diagnostics) {
  check_names("pump", diagnostics, system.pumps);
  for (const Pump& pump : system.pumps) {
    if (pump.from != pump.to) continue;
    diagnostics.error(pump.origin, base::concat("A pump joins ", pump.from, " to itself"),
                      "Correct one of its ends");
  }
}

void warn_of_free_energy(Advice& advice) {
  const Rivers& rivers = advice.rivers;
  const std::vector<double> content = energy_by_place_mwh_per_mm3(advice.system, rivers);
  for (const Pump& pump : advice.system.pumps) {
    const int from = rivers.place.at(pump.from);
    const int to = rivers.place.at(pump.to);
    const double gain_mw = (content[to] - content[from]) * kMm3PerCumecHour;
    if (!places_below(rivers, to)[from] || gain_mw <= pump.mw_per_cumec * (1 + 1e-9)) continue;
    advice.diagnostics.warn(
        pump.origin,
        base::concat(pump.name, " draws ", pump.mw_per_cumec, " MW per cumec, and the water makes ",
                     base::rounded_text(gain_mw), " on its way back down"),
        "That is power from nothing: a pump draws more than the turbines make");
  }
}

void build_pumps(StageBuilder& builder) {
  const Rivers& rivers = builder.network.rivers;
  for (const Pump& pump : builder.system.pumps) {
    const Rate flow = builder.rate("pumping at " + pump.name, [&](int b) {
      return is_in_service(pump, builder.date) ? pump.max_cumecs.at(builder.date, b) : 0;
    });
    Rate load_mw;
    add_rate(load_mw, flow, pump.mw_per_cumec);
    builder.move_water({{rivers.place.at(pump.from), rivers.place.at(pump.to)}, flow});
    builder.inject({"pump", pump.name, builder.node_named(pump.node), load_mw, 0, /*is_load=*/true,
                    pump.owner});
    builder.count("pumped", pump.name, flow);
    builder.publish({pump.name, pump.node, pump.from, pump.to, flow, load_mw});
  }
}

const Among kPumps{"pump", [](const System& system) { return names_of(system.pumps); }};

}  // namespace

Component pumps() {
  return {.keys = pump_keys,
          .check = check_pumps,
          .advise = warn_of_free_energy,
          .build = build_pumps,
          .table = {"pumps", By::block, {"pump", "node", "from", "to", "flow_cumecs", "load_mw"}},
          .countables = {{"pumped_cumecs", &kPumps}, {"pumped_mm3", &kPumps, kMm3PerCumecHour}}};
}

}  // namespace drsddp::hydro
