#pragma once

#include <span>
#include <vector>

#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

/// The inflows that a stage's LP is built to take, in cumecs. Safe cuts need every variable to be
/// bounded, and the bounds that conservation does not give are worked out from these.
struct InflowRange {
  InflowRange() = default;
  /// Of no inflow at all.
  explicit InflowRange(const System& system);

  /// Any values after the catchments' are ignored.
  void cover(Date date, std::span<const double> cumecs);
  /// The other may be empty.
  void cover(const InflowRange& other);
  void scale(std::span<const double> factors);
  bool operator==(const InflowRange&) const = default;

  std::vector<double> greatest;            ///< By catchment.
  std::vector<std::vector<double>> least;  ///< By season, then catchment; never above 0.
};

/// That of independent outcomes, with room for a flood far beyond them. It reads only what training
/// may: the training years and given outcomes.
InflowRange training_range(const System& system, const Horizon& horizon,
                           const InflowModel& inflows);

}  // namespace drsddp::hydro
