#include "study/energy.hpp"

#include <numeric>

#include "hydro/rivers.hpp"
#include "hydro/units.hpp"

namespace drsddp::study {
namespace {

double total_gwh(std::span<const double> amounts, const std::vector<double>& mwh_per_unit) {
  return std::inner_product(mwh_per_unit.begin(), mwh_per_unit.end(), amounts.begin(), 0.0) /
         hydro::kMwhPerGwh;
}

}  // namespace

EnergyMeter::EnergyMeter(const hydro::System& system)
    : by_reservoir_(hydro::energy_content_mwh_per_mm3(system)) {
  const hydro::Rivers rivers = hydro::map_rivers(system);
  for (const hydro::Catchment& catchment : system.catchments) {
    by_catchment_.push_back(hydro::energy_content_mwh_per_mm3(system, rivers, catchment.name));
  }
}

std::optional<double> EnergyMeter::value_per_mwh(int reservoir, double value_per_mm3) const {
  if (by_reservoir_[reservoir] == 0) return std::nullopt;
  return value_per_mm3 / by_reservoir_[reservoir];
}

std::vector<double> EnergyMeter::gwh_per_cumec(double hours) const {
  std::vector<double> gwh = by_catchment_;
  for (double& value : gwh) value *= hours * hydro::kMm3PerCumecHour / hydro::kMwhPerGwh;
  return gwh;
}

double EnergyMeter::stored_gwh(std::span<const double> storage_mm3) const {
  return total_gwh(storage_mm3, by_reservoir_);
}

double EnergyMeter::inflow_gwh(std::span<const double> inflow_cumecs, double hours) const {
  return total_gwh(inflow_cumecs, by_catchment_) * hours * hydro::kMm3PerCumecHour;
}

}  // namespace drsddp::study
