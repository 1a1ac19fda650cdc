#pragma once

#include <algorithm>
#include <utility>

#include "system/system.hpp"

/// What each part of the system offers in one stage and block.
namespace drsddp::hydro {

double block_hours(const System& system, Date date, int block);
double stage_hours(const System& system, Date date);

template <typename Plant>
bool is_in_service(const Plant& plant, Date date) {
  return date >= plant.first_stage.value_or(date) && date <= plant.last_stage.value_or(date);
}

/// Of a hydro or thermal station, or a line.
template <typename Plant>
double available_mw(const Plant& plant, Date date, int block) {
  if (!is_in_service(plant, date)) return 0;
  return std::max(plant.capacity_mw.at(date, block) - plant.outage_mw.at(date, block), 0.0);
}
double available_mw(const FixedStation& station, Date date, int block);
/// In usual weather.
double available_mw(const RenewableStation& station, Date date, int block);
double available_mw(const Battery& battery, Date date, int block);
double available_mw(const SheddingTranche& tranche, double demand_mw, Date date, int block);
/// By more than the rounding in shares that add up to 1.
bool exceeds_demand(double shed_mw, double demand_mw);

/// A station's minimum gives way to an outage.
template <typename Station>
double least_mw(const Station& station, Date date, int block) {
  return std::min(station.min_mw.at(date, block), available_mw(station, date, block));
}

/// What a station can hold in reserve at that output.
double most_reserve_mw(const Flexibility& flexibility, double output_mw, double available_mw);

/// How far output may fall and rise between two blocks, given the least and the most MW in each.
/// The limit gives way to an outage or a minimum.
std::pair<double, double> ramp_range_mw(double limit_mw, std::pair<double, double> before_mw,
                                        std::pair<double, double> after_mw);

/// An outage caps a minimum release at what the remaining turbines can pass.
double least_release_cumecs(const HydroStation& station, Date date, int block);

/// With no sequence to keep it to its size, a battery has one cycle a day unless it says otherwise.
inline std::optional<double> cycles_per_day(const System& system, const Battery& battery) {
  return system.is_chronological ? battery.max_cycles_per_day
                                 : battery.max_cycles_per_day.value_or(1);
}

/// Whether its planes are made from its reservoir's levels or its tailwater's rise.
inline bool has_fitted_head(const HydroStation& station) {
  return station.tailwater_m || !station.tailwater_rise.empty();
}

/// The mean over all stages, which measures stored water as energy.
double usual_specific_power(const HydroStation& station);

/// O&M + heat rate * (fuel price + CO2 content * carbon price), or that without the fuel price.
double running_cost_per_mwh(const System& system, const ThermalStation& station, Date date,
                            int block, bool with_fuel = true);

bool is_burnt(const System& system, const std::string& fuel);

/// Whether any constraint has a term that counts this of the named thing.
bool is_constrained(const System& system, std::string_view counted, const std::string& name);

/// 0, or the floor of its last contingent tranche.
double lowest_storage(const Reservoir& reservoir, Date date);
/// Whether a new dam there has yet to take all its dead volume, at the start of that stage.
bool is_unfilled(const System& system, const std::string& place, Date date);
/// The most that it may hold at the end of the stage.
double highest_storage(const System& system, const Reservoir& reservoir, Date date);
/// In any stage: its lowest and its highest storage.
std::pair<double, double> storage_range(const Reservoir& reservoir);

}  // namespace drsddp::hydro
