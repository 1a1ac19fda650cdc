#pragma once

#include "hydro/stage_builder.hpp"

namespace drsddp::hydro {

/// A flow may leave [min, max], at a price.
struct FlowLimits {
  double min_cumecs = 0;
  double max_cumecs = model::kUnlimited;
  double below_min_per_mm3 = 0;
  double above_max_per_mm3 = 0;
};

FlowLimits arc_limits(const StageBuilder& builder, const Arc& arc, int block);
FlowLimits spillway_limits(const StageBuilder& builder, const HydroStation& station);

/// What a unit of spill costs: a Mm3, or a GWh from a reservoir of energy.
double spill_cost_per_mm3(const HydroStation& station, Date date);

/// `name` is for the LP, and `owner` for a report of a missed limit.
Expression add_soft_flow(StageBuilder& builder, const std::string& name, const std::string& owner,
                         const FlowLimits& limits, int block);

}  // namespace drsddp::hydro
