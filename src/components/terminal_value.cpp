#include "base/statistics.hpp"
#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing terminal_table(TerminalTranche& tranche, System& /*system*/) {
  const Recording by_end{When::always,
                         base::concat("value_per_mwh up to ", tranche.up_to_gwh, " GWh")};
  Rows rows{{"up_to_gwh", Number{&tranche.up_to_gwh, "stored energy"}, required("1000"),
             "Cumulative GWh.", elsewhere()},
            {"value_per_mwh", Number{&tranche.value_per_mwh, "value"}, required("80"),
             "No higher than the tranche before.", by_end}};
  return {"a terminal tranche", "", {}, &tranche.origin, std::move(rows)};
}

Rows terminal_keys(System& system) {
  return {{"terminal_value", things(Form::list, system.terminal_value, system, terminal_table),
           Use{}, "The value of the energy stored after the last stage.",
           Recording{When::always, "", kTerminalValuePart}}};
}

void check_terminal_order(const System& system, base::Diagnostics& diagnostics) {
  for (int k = 1; k < base::count(system.terminal_value); ++k) {
    const TerminalTranche& tranche = system.terminal_value[k];
    const TerminalTranche& previous = system.terminal_value[k - 1];
    if (tranche.up_to_gwh < previous.up_to_gwh || tranche.value_per_mwh > previous.value_per_mwh) {
      diagnostics.error(tranche.origin,
                        base::concat("Terminal tranche ", k + 1, " is out of order"),
                        "List the tranches by cumulative GWh, with values that do not rise");
    }
  }
}

void warn_of_terminal_units(Advice& advice) {
  if (!advice.horizon.terminal_value) return;
  const System& system = advice.system;
  const std::vector<double> content = mwh_per_stored(system);
  double full_gwh = 0;
  for (int r = 0; r < base::count(content); ++r) {
    full_gwh += content[r] * base::mean_of(system.reservoirs[r].max_storage.values) / kMwhPerGwh;
  }
  const TerminalTranche& last = system.terminal_value.back();
  if (!are_far_apart(last.up_to_gwh, full_gwh)) return;
  advice.suspect_unit(
      last.origin,
      base::concat("The terminal value table ends at ", last.up_to_gwh,
                   " GWh, and full reservoirs hold ", base::rounded_text(full_gwh, 3), " GWh"),
      "the table is in GWh and storage in millions of m3");
}

/// energy stored or on its way + the unfilled part of each tranche >= the end of the table
void build_terminal_value(StageBuilder& builder) {
  if (!builder.network.horizon.terminal_value || builder.date != builder.network.horizon.last())
    return;
  Expression total_gwh;
  // The first tranche reaches down to the least energy that contingent storage allows.
  double start_gwh = 0;
  for (int k = 0; k < base::count(builder.states); ++k) {
    const double gwh_per_unit = builder.states[k].mwh_per_unit / kMwhPerGwh;
    total_gwh.add(builder.end_of(k), gwh_per_unit);
    start_gwh += gwh_per_unit * builder.stage.variables[builder.stage.outgoing_state[k]].lower;
  }
  for (int k = 0; k < base::count(builder.system.terminal_value); ++k) {
    const TerminalTranche& tranche = builder.system.terminal_value[k];
    const Expression unfilled = builder.variable(
        base::concat("unfilled part of terminal tranche ", k + 1), tranche.up_to_gwh - start_gwh);
    builder.charge(Cost::terminal, unfilled, tranche.value_per_mwh * kMwhPerGwh);
    total_gwh.add(unfilled);
    start_gwh = tranche.up_to_gwh;
  }
  builder.constrain("terminal stored energy", "GWh", start_gwh, total_gwh, model::kUnlimited);
}

}  // namespace

Component terminal_value() {
  return {.keys = terminal_keys,
          .check = check_terminal_order,
          .advise = warn_of_terminal_units,
          .build = build_terminal_value};
}

}  // namespace drsddp::hydro
