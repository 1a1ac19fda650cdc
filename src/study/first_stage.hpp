#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/case.hpp"
#include "study/statistics.hpp"

namespace drsddp::study {

/// What a policy says of the stage that is about to begin.
struct FirstStage {
  /// The interval of a water value is how far it may yet move with more training.
  struct WaterValue {
    std::string reservoir;
    double per_stored = 0;
    std::optional<Difference> per_mwh;  ///< None for a reservoir above no station.
  };
  std::vector<WaterValue> water_values;
  std::optional<Difference> water_value_per_mwh;  ///< Of all together.

  /// The rest are means over the stage's outcomes, with the least and the greatest as the interval.
  struct Output {
    std::string kind;
    std::string name;
    int node = 0;
    Difference mw;
  };
  std::vector<Output> outputs;          ///< Of each station, and the shedding at each node.
  std::vector<Difference> node_prices;  ///< Per MWh.
  Difference price_per_mwh;             ///< Weighted by demand.
  Difference inflow_gwh;
};

/// If not, a policy empties the lakes by the end of the horizon.
bool values_water_at_end(const Case& study_case);

/// The policy was trained for so many iterations. Throws base::SolveError if an outcome has no
/// solution.
FirstStage first_stage_of(const Case& study_case, const sddp::Policy& policy, int iterations);

}  // namespace drsddp::study
