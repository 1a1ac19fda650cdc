#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {

/// energy stored or on its way + the unfilled part of each tranche >= the end of the table
void add_terminal_value(StageBuilder& builder) {
  Expression total_gwh;
  // The first tranche reaches down to the least energy that contingent storage allows.
  double start_gwh = 0;
  for (int r = 0; r < base::count(builder.system.reservoirs); ++r) {
    const double gwh_per_mm3 = builder.network.energy_content_mwh_per_mm3[r] / kMwhPerGwh;
    total_gwh.add(builder.end_state_mm3(r), gwh_per_mm3);
    start_gwh += gwh_per_mm3 * builder.stage.variables[builder.stage.outgoing_state[r]].lower;
  }
  const std::vector<double> by_place =
      energy_by_place_mwh_per_mm3(builder.system, builder.network.rivers);
  int state = base::count(builder.system.reservoirs);
  for (const Transit& transit : builder.network.transits) {
    total_gwh.add(builder.end_state_mm3(state++), by_place[transit.place] / kMwhPerGwh);
  }
  for (int k = 0; k < base::count(builder.system.terminal_value); ++k) {
    const TerminalTranche& tranche = builder.system.terminal_value[k];
    const Expression unfilled = builder.variable(
        base::concat("unfilled part of terminal tranche ", k + 1), tranche.up_to_gwh - start_gwh);
    builder.charge(builder.layout.costs.terminal, unfilled, tranche.value_per_mwh * kMwhPerGwh);
    total_gwh.add(unfilled);
    start_gwh = tranche.up_to_gwh;
  }
  builder.constrain("terminal stored energy", "GWh", start_gwh, total_gwh, model::kUnlimited);
}

}  // namespace drsddp::hydro
