#include "components/component.hpp"

namespace drsddp::hydro {

Component nodes();
Component reservoirs();
Component transits();
Component arcs();
Component hydro_stations();
Component pumps();
Component withdrawals();
Component water_balances();
Component demand();
Component fuels();
Component thermal_stations();
Component fixed_stations();
Component lines();
Component shedding();
Component power_balances();
Component decision_rules();
Component constraints();
Component terminal_value();
Component extra_water();

// Whatever moves water comes before the water balances, whatever injects power before the power
// balances, and whatever may be counted before the constraints.
const std::vector<Component>& components() {
  static const std::vector<Component> all{
      nodes(),          reservoirs(),     transits(),         arcs(),
      hydro_stations(), pumps(),          withdrawals(),      water_balances(),
      demand(),         fuels(),          thermal_stations(), fixed_stations(),
      lines(),          shedding(),       power_balances(),   decision_rules(),
      constraints(),    terminal_value(), extra_water()};
  return all;
}

}  // namespace drsddp::hydro
