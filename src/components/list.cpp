#include "components/component.hpp"

namespace drsddp::hydro {

Component sequence();
Component nodes();
Component reservoirs();
Component transits();
Component arcs();
Component hydro_stations();
Component pumps();
Component withdrawals();
Component fillings();
Component water_balances();
Component junctions();
Component reservoir_groups();
Component demand();
Component fuels();
Component contracts();
Component thermal_stations();
Component commitments();
Component fuel_balances();
Component fixed_stations();
Component renewable_stations();
Component batteries();
Component reserves();
Component lines();
Component voltage_law();
Component lake_levels();
Component shedding();
Component power_balances();
Component decision_rules();
Component constraints();
Component budgets();
Component terminal_value();
Component extra_water();

// The sequence comes first, as it says how series are read. Whatever moves water comes before the
// water balances, whatever injects power before the power balances, whatever delivers fuel before
// the stations that burn it, stations before reserves, and whatever may be counted before the
// constraints.
const std::vector<Component>& components() {
  static const std::vector<Component> all{sequence(),
                                          nodes(),
                                          reservoirs(),
                                          transits(),
                                          arcs(),
                                          hydro_stations(),
                                          pumps(),
                                          withdrawals(),
                                          fillings(),
                                          water_balances(),
                                          lake_levels(),
                                          junctions(),
                                          reservoir_groups(),
                                          demand(),
                                          fuels(),
                                          contracts(),
                                          thermal_stations(),
                                          commitments(),
                                          fuel_balances(),
                                          fixed_stations(),
                                          renewable_stations(),
                                          batteries(),
                                          reserves(),
                                          lines(),
                                          voltage_law(),
                                          shedding(),
                                          power_balances(),
                                          decision_rules(),
                                          constraints(),
                                          budgets(),
                                          terminal_value(),
                                          extra_water()};
  return all;
}

}  // namespace drsddp::hydro
