#include <algorithm>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing fuel_table(Fuel& fuel, System& /*system*/) {
  Rows rows{
      {"price_per_gj", Varying{&fuel.price_per_gj, "price", By::stage, "fuel-prices", any_sign()},
       required("8")},
      {"co2_tonnes_per_gj", Number{&fuel.co2_tonnes_per_gj, "CO2 content", any_sign()}}};
  return {fuel.name, "fuel " + fuel.name, {&fuel.name}, &fuel.origin, std::move(rows)};
}

Rows fuel_keys(System& system) {
  const Varying carbon{&system.carbon_price_per_tonne, "carbon price", By::stage, "carbon-price",
                       any_sign()};
  return {{"fuels", things(Form::by_name, system.fuels, system, fuel_table)},
          {"carbon_price_per_tonne",
           carbon,
           {},
           "",
           {When::unless_usual, "price_per_tonne", "carbon"}}};
}

void advise_on_fuels(Advice& advice) {
  const System& system = advice.system;
  bool emits = false;
  for (const Fuel& fuel : system.fuels) {
    const bool is_burnt =
        std::ranges::count(system.thermal_stations, fuel.name, &ThermalStation::fuel) > 0;
    advice.idle(!is_burnt, "price", "no station burns it", "the fuel " + fuel.name, fuel.origin);
    emits = emits || (is_burnt && fuel.co2_tonnes_per_gj != 0);
  }
  advice.idle(!emits && !system.carbon_price_per_tonne.is_always(0), "carbon price",
              "no fuel that is burnt has co2_tonnes_per_gj", "the system", system.origin);
}

}  // namespace

Component fuels() { return {.keys = fuel_keys, .advise = advise_on_fuels}; }

}  // namespace drsddp::hydro
