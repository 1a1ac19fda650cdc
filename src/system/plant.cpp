#include "system/plant.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/statistics.hpp"
#include "system/lookup.hpp"

namespace drsddp::hydro {

namespace {

double given_hours(const System& system, Date date) {
  double hours = 0;
  for (int b = 0; b < base::count(system.blocks); ++b) hours += system.hours.at(date, b);
  return hours;
}

}  // namespace

double block_hours(const System& system, Date date, int block) {
  if (system.is_hourly()) return block < stage_hours(system, date) ? 1 : 0;
  const double given = system.hours.at(date, block);
  if (!system.has_real_lengths || given == 0) return given;
  return given / given_hours(system, date) * real_hours(date);
}

double stage_hours(const System& system, Date date) {
  if (system.is_hourly())
    return system.has_real_lengths ? real_hours(date) : date.calendar->usual_hours;
  const double given = given_hours(system, date);
  return system.has_real_lengths && given > 0 ? real_hours(date) : given;
}

double available_mw(const FixedStation& station, Date date, int block) {
  return station.output_mw.at(date, block) - station.outage_mw.at(date, block);
}

double available_mw(const RenewableStation& station, Date date, int block) {
  return is_in_service(station, date) ? station.available_mw.at(date, block) : 0;
}

double available_mw(const Battery& battery, Date date, int block) {
  return is_in_service(battery, date) ? battery.power_mw.at(date, block) : 0;
}

double available_mw(const SheddingTranche& tranche, double demand_mw, Date date, int block) {
  return tranche.limit.at(date, block) * (tranche.limit_is_share ? std::max(demand_mw, 0.0) : 1);
}

bool exceeds_demand(double shed_mw, double demand_mw) {
  constexpr double kRounding = 1e-12;
  return shed_mw > std::max(demand_mw, 0.0) * (1 + kRounding);
}

double most_reserve_mw(const Flexibility& flexibility, double output_mw, double available_mw) {
  const double stable_mw = flexibility.stable_min_mw;
  const double running_share = output_mw < stable_mw ? output_mw / stable_mw : 1;
  return std::min(running_share * flexibility.max_reserve_mw, available_mw - output_mw);
}

std::pair<double, double> ramp_range_mw(double limit_mw, std::pair<double, double> before_mw,
                                        std::pair<double, double> after_mw) {
  const double least_rises_mw = after_mw.first - before_mw.first;
  return {std::max({limit_mw, -least_rises_mw, before_mw.second - after_mw.second}),
          std::max(limit_mw, least_rises_mw)};
}

double least_release_cumecs(const HydroStation& station, Date date, int block) {
  const double left_mw = available_mw(station, date, block);
  if (left_mw <= 0) return 0;
  const double wanted_cumecs = station.min_release_cumecs.at(date, block);
  const double rated_mw = station.capacity_mw.greatest();
  if (left_mw >= rated_mw) return wanted_cumecs;
  const bool has_head = has_fitted_head(station) || !station.head_planes.empty();
  const double left_cumecs = has_head ? station.max_release_cumecs.value_or(0) * left_mw / rated_mw
                                      : left_mw / station.specific_power.at(date);
  return std::min(wanted_cumecs, left_cumecs);
}

double usual_specific_power(const HydroStation& station) {
  const Series& series = station.specific_power;
  return series.is_always(series.values.front()) ? series.values.front()
                                                 : base::mean_of(series.values);
}

double running_cost_per_mwh(const System& system, const ThermalStation& station, Date date,
                            int block, bool with_fuel) {
  const double om_per_mwh = station.om_cost_per_mwh.at(date);
  if (station.fuel.empty()) return om_per_mwh;
  const Fuel& fuel = system.fuels[index_named(system.fuels, station.fuel)];
  const double cost_per_gj = (with_fuel ? fuel.price_per_gj.at(date, block) : 0) +
                             fuel.co2_tonnes_per_gj * system.carbon_price_per_tonne.at(date, block);
  return om_per_mwh + station.heat_rate_gj_per_mwh * cost_per_gj;
}

bool is_burnt(const System& system, const std::string& fuel) {
  return std::ranges::count(system.thermal_stations, fuel, &ThermalStation::fuel) > 0;
}

bool is_constrained(const System& system, std::string_view counted, const std::string& name) {
  return std::ranges::any_of(system.constraints, [&](const UserConstraint& constraint) {
    return std::ranges::any_of(constraint.terms, [&](const ConstraintTerm& term) {
      return term.quantity.counted() == counted && term.of == name;
    });
  });
}

double lowest_storage(const Reservoir& reservoir, Date date) {
  return reservoir.contingent.empty() ? 0 : reservoir.contingent.back().level_mm3.at(date);
}

bool is_unfilled(const System& system, const std::string& place, Date date) {
  return std::ranges::any_of(system.fillings, [&](const Filling& filling) {
    return filling.place == place && date <= filling.last_stage;
  });
}

double highest_storage(const System& system, const Reservoir& reservoir, Date date) {
  return is_unfilled(system, reservoir.name, date) ? 0 : reservoir.max_storage.at(date);
}

std::pair<double, double> storage_range(const Reservoir& reservoir) {
  const std::vector<ContingentTranche>& tranches = reservoir.contingent;
  return {tranches.empty() ? 0 : std::ranges::min(tranches.back().level_mm3.values),
          std::ranges::max(reservoir.max_storage.values)};
}

}  // namespace drsddp::hydro
