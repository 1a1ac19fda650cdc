#pragma once

#include "drsddp/hydro/system.hpp"

/// What each part of the system offers in one week and block.
namespace drsddp::hydro {

double hours_in_week(const System& system, Week week);

double available_mw(const HydroStation& station, Week week, int block);
/// 0 outside its weeks of service.
double available_mw(const ThermalStation& station, Week week, int block);
double available_mw(const FixedStation& station, Week week, int block);
double available_mw(const Line& line, Week week, int block);
double available_mw(const SheddingTranche& tranche, double demand_mw, Week week, int block);
/// By more than the rounding in shares that add up to 1.
bool exceeds_demand(double shed_mw, double demand_mw);

/// O&M + heat rate * (fuel price + CO2 content * carbon price)
double running_cost_per_mwh(const System& system, const ThermalStation& station, Week week,
                            int block);

/// 0, or the floor of its last contingent tranche.
double lowest_mm3(const Reservoir& reservoir, Week week);

}  // namespace drsddp::hydro
