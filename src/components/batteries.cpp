#include "components/component.hpp"
#include "stage/levels.hpp"
#include "system/voltage_law.hpp"

namespace drsddp::hydro {
namespace {

Thing battery_table(Battery& battery, System& system) {
  const Range efficiency{0.01, 1, "Give a fraction up to 1, such as 0.85 for 85%"};
  const Range held{0, battery.energy_mwh >= 0 ? battery.energy_mwh : kLargestNumber,
                   base::concat("Give from 0 to its size, ", battery.energy_mwh, " MWh")};
  Rows rows{node_row(battery.node, system),
            {"power_mw", Varying{&battery.power_mw, "power", By::block, "battery-power"},
             required("50"), "The most that it charges or discharges."},
            {"energy_mwh", Number{&battery.energy_mwh, "size"}, required("200")},
            {"round_trip_efficiency",
             Number{&battery.round_trip_efficiency, "round-trip efficiency", efficiency},
             required("0.85"), "The loss is on charging."},
            {"initial_mwh", Number{&battery.initial_mwh, "initial charge", held}, Use{},
             "It starts each stage with this, and ends with no less. Default: half full."},
            cycles_row(battery.max_cycles_per_day),
            owner_row(battery.owner)};
  add_service_rows(rows, battery.first_stage, battery.last_stage, system);
  return {
      battery.name, "battery " + battery.name, {&battery.name}, &battery.origin, std::move(rows)};
}

Rows battery_keys(System& system) {
  return {{"batteries", things(Form::by_name, system.batteries, system, battery_table)}};
}

void advise_on_batteries(Advice& advice) {
  const System& system = advice.system;
  for (const Battery& battery : system.batteries) {
    advice.idle(system.blocks.size() == 1, "power", "there is only one block", battery.name,
                battery.origin);
  }
}

/// gain = efficiency * charge - discharge, in each block of a sequence or else over the stage.
/// Gives the level after each block, if there is one.
Cell balance_battery(StageBuilder& builder, const Battery& battery, const Rate& loss_mw) {
  const double start_mwh = battery.start_mwh();
  const Expression end_mwh =
      builder.bounded("final charge of " + battery.name, start_mwh, battery.energy_mwh);
  const std::string name = "energy balance of " + battery.name;
  if (builder.runs.empty()) {
    Expression sum = builder.over_hours(loss_mw);
    sum.add(end_mwh);
    builder.constrain(name, "MWh", start_mwh, sum, start_mwh);
    return {};
  }
  const Levels levels =
      add_levels(builder, {battery.name, "MWh", -1, {{start_mwh}}, end_mwh, 0, battery.energy_mwh});
  Rate stored_mwh = builder.nothing;
  for (const int b : builder.blocks) {
    Expression sum = loss_mw[b];
    sum.add(levels.change[b].own, 1 / builder.layout.hours[b]);
    builder.constrain(name + builder.in_block(b), "MW", 0, sum, 0);
    stored_mwh[b] = levels.after[b].own;
  }
  return stored_mwh;
}

void build_battery(StageBuilder& builder, const Battery& battery) {
  const int capacity = builder.add_capacity("battery", battery.name);
  Rate charge_mw = builder.nothing;
  Rate discharge_mw = builder.nothing;
  for (const int b : builder.blocks) {
    if (!is_in_service(battery, builder.date)) break;
    const std::string where = battery.name + builder.in_block(b);
    const double power_mw = battery.power_mw.at(builder.date, b);
    charge_mw[b] = builder.up_to_capacity(capacity, "charging of " + where, power_mw);
    discharge_mw[b] = builder.up_to_capacity(capacity, "discharge of " + where, power_mw);
  }
  Rate loss_mw = discharge_mw;
  add_rate(loss_mw, charge_mw, -battery.round_trip_efficiency);
  const Cell stored_mwh = balance_battery(builder, battery, loss_mw);
  if (const std::optional<double> cycles = cycles_per_day(builder.system, battery)) {
    const double days = days_in(stage_hours(builder.system, builder.date));
    builder.constrain("cycles of " + battery.name, "MWh", -model::kUnlimited,
                      builder.over_hours(discharge_mw), *cycles * days * battery.energy_mwh);
  }
  const int node = builder.node_named(battery.node);
  const int out = builder.inject({"battery", battery.name, node, discharge_mw,
                                  battery.power_mw.greatest(), /*is_load=*/false, battery.owner});
  const int in = builder.inject(
      {"charging", battery.name, node, charge_mw, 0, /*is_load=*/true, battery.owner});
  const bool is_free =
      (battery.round_trip_efficiency == 1 || has_free_surplus(builder.system, node)) &&
      !is_constrained(builder.system, "generation", battery.name);
  builder.layout.batteries.push_back({out, in, battery.round_trip_efficiency, is_free});
  builder.count("generation", battery.name, discharge_mw);
  builder.publish({battery.name, battery.node, injected_mw(in), injected_mw(out), stored_mwh});
}

void build_batteries(StageBuilder& builder) {
  for (const Battery& battery : builder.system.batteries) build_battery(builder, battery);
}

}  // namespace

Component batteries() {
  return {
      .keys = battery_keys,
      .advise = advise_on_batteries,
      .build = build_batteries,
      .table = {
          "batteries", By::block, {"battery", "node", "charge_mw", "discharge_mw", "stored_mwh"}}};
}

}  // namespace drsddp::hydro
