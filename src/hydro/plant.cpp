#include "hydro/plant.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "hydro/lookup.hpp"

namespace drsddp::hydro {

double stage_hours(const System& system, Date date) {
  double hours = 0;
  for (int b = 0; b < base::count(system.blocks); ++b) hours += system.hours.at(date, b);
  return hours;
}

double available_mw(const HydroStation& station, Date date, int block) {
  return station.capacity_mw - station.outage_mw.at(date, block);
}

double available_mw(const ThermalStation& station, Date date, int block) {
  if (date < station.first_week.value_or(date) || date > station.last_week.value_or(date)) return 0;
  return station.capacity_mw - station.outage_mw.at(date, block);
}

double available_mw(const FixedStation& station, Date date, int block) {
  return station.output_mw.at(date, block) - station.outage_mw.at(date, block);
}

double available_mw(const Line& line, Date date, int block) {
  return line.capacity_mw - line.outage_mw.at(date, block);
}

double available_mw(const SheddingTranche& tranche, double demand_mw, Date date, int block) {
  return tranche.limit.at(date, block) * (tranche.limit_is_share ? std::max(demand_mw, 0.0) : 1);
}

bool exceeds_demand(double shed_mw, double demand_mw) {
  constexpr double kRounding = 1e-12;
  return shed_mw > std::max(demand_mw, 0.0) * (1 + kRounding);
}

double running_cost_per_mwh(const System& system, const ThermalStation& station, Date date,
                            int block) {
  if (station.fuel.empty()) return station.om_cost_per_mwh;
  const Fuel& fuel = system.fuels[index_named(system.fuels, station.fuel)];
  const double cost_per_gj = fuel.price_per_gj.at(date, block) +
                             fuel.co2_tonnes_per_gj * system.carbon_price_per_tonne.at(date, block);
  return station.om_cost_per_mwh + station.heat_rate_gj_per_mwh * cost_per_gj;
}

double lowest_mm3(const Reservoir& reservoir, Date date) {
  return reservoir.contingent.empty() ? 0 : reservoir.contingent.back().level_mm3.at(date);
}

}  // namespace drsddp::hydro
