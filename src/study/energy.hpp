#pragma once

#include <optional>
#include <span>
#include <vector>

#include "system/system.hpp"

namespace drsddp::study {

/// Measures water by what it would generate in all the stations below it.
class EnergyMeter {
 public:
  explicit EnergyMeter(const hydro::System& system);

  double mwh_per_stored(int reservoir) const { return by_reservoir_[reservoir]; }
  /// A reservoir above no station has none.
  std::optional<double> value_per_mwh(int reservoir, double value_per_stored) const;
  const std::vector<double>& mwh_per_mm3_by_catchment() const { return by_catchment_; }
  /// By catchment, for a flow that lasts so long.
  std::vector<double> gwh_per_cumec(double hours) const;
  /// Any values after the reservoirs' are ignored.
  double stored_gwh(std::span<const double> storage) const;
  /// `inflow_cumecs` is by catchment.
  double inflow_gwh(std::span<const double> inflow, double hours) const;

 private:
  std::vector<double> by_reservoir_;
  std::vector<double> by_catchment_;
};

/// By reservoir, the node of the first station that its water reaches, or of the largest of
/// several. -1 if it reaches none.
std::vector<int> nodes_of_reservoirs(const hydro::System& system);

}  // namespace drsddp::study
