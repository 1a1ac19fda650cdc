#pragma once

#include "hydro/system.hpp"

/// What each part of the system offers in one week and block.
namespace drsddp::hydro {

double stage_hours(const System& system, Date date);

double available_mw(const HydroStation& station, Date date, int block);
/// 0 outside its weeks of service.
double available_mw(const ThermalStation& station, Date date, int block);
double available_mw(const FixedStation& station, Date date, int block);
double available_mw(const Line& line, Date date, int block);
double available_mw(const SheddingTranche& tranche, double demand_mw, Date date, int block);
/// By more than the rounding in shares that add up to 1.
bool exceeds_demand(double shed_mw, double demand_mw);

/// O&M + heat rate * (fuel price + CO2 content * carbon price)
double running_cost_per_mwh(const System& system, const ThermalStation& station, Date date,
                            int block);

/// 0, or the floor of its last contingent tranche.
double lowest_mm3(const Reservoir& reservoir, Date date);

}  // namespace drsddp::hydro
