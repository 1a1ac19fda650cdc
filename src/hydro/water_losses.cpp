#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/stage_builder.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

double dry_price_per_mm3(const StageBuilder& builder, int place,
                         std::optional<double> own_per_1000m3) {
  return own_per_1000m3 ? *own_per_1000m3 * k1000M3PerMm3
                        : builder.network.dry_price_per_mm3[place];
}

}  // namespace

/// evaporation = depth * (area at 0 + growth * the mean of start and end storage) - what is missed
Expression add_evaporation(StageBuilder& builder, int r) {
  const Reservoir& reservoir = builder.system.reservoirs[r];
  const double mm3_per_km2 = reservoir.evaporation_mm.at(builder.date) * kMm3PerMmOfDepth;
  const double least_mm3 = mm3_per_km2 * reservoir.area_km2;
  Expression missed = builder.variable("missed evaporation of " + reservoir.name, least_mm3);
  LakeLayout& lake = builder.layout.reservoirs[r];
  lake.evaporation_mm3.constant = least_mm3;
  lake.evaporation_mm3.add(missed, -1);
  if (least_mm3 > 0) {
    const double penalty = dry_price_per_mm3(builder, r, reservoir.evaporation_penalty_per_1000m3);
    builder.charge(builder.layout.costs.limit_penalty, missed, penalty);
    builder.layout.soft_limits.push_back({kEvaporation, reservoir.name, "Mm3", -1,
                                          lake.evaporation_mm3, least_mm3, model::kUnlimited,
                                          penalty});
  }
  lake.evaporation_per_start_mm3 = mm3_per_km2 * reservoir.area_km2_per_mm3 / 2;
  lake.evaporation_mm3.add(builder.end_state_mm3(r), lake.evaporation_per_start_mm3);
  return missed;
}

/// 0 <= what is not taken <= the most that the inflow may take in this season
Expression add_negative_inflow(StageBuilder& builder, int place, int block) {
  const int catchment = builder.network.catchment_of_place[place];
  if (catchment < 0) return {};
  const double most_cumecs =
      -builder.network.inflow_range.least[builder.date.season - 1][catchment];
  if (most_cumecs <= 0) return {};
  const bool in_energy = builder.system.catchments[catchment].in_energy;
  const std::string& name = builder.network.rivers.names[place];
  const bool is_lake = block < 0;
  const double per_mm3 = dry_price_per_mm3(
      builder, place,
      in_energy ? std::nullopt : builder.system.flow_penalties.negative_inflow_per_1000m3);
  const double price = is_lake ? per_mm3 : per_mm3 * builder.mm3_per_cumec(block);
  const double units_per_cumec =
      is_lake ? stage_hours(builder.system, builder.date) * stored_per_flow_hour(in_energy) : 1;
  Expression not_taken = builder.variable(
      base::concat(kNegativeInflow, " from ", name, is_lake ? "" : builder.in_block(block)),
      most_cumecs * units_per_cumec);
  builder.charge(builder.layout.costs.limit_penalty, not_taken, price);
  builder.layout.soft_limits.push_back({kNegativeInflow, name,
                                        is_lake ? storage_unit(in_energy) : "cumecs", block,
                                        not_taken, -model::kUnlimited, 0, price});
  return not_taken;
}

}  // namespace drsddp::hydro
