#pragma once

#include <memory>
#include <string>
#include <vector>

#include "hydro/expression.hpp"
#include "hydro/network.hpp"

namespace drsddp::hydro {

/// The kinds of soft limit that only a dry place should miss.
inline constexpr const char* kEvaporation = "evaporation";
inline constexpr const char* kNegativeInflow = "negative inflow not taken";

template <typename Value>
using ByBlock = std::vector<Value>;

struct StationLayout {
  Expression release_cumecs;
  Expression spill_cumecs;
  Expression generation_mw;
  /// Up to this spill, water may go round the turbines with no change in cost or to any limit.
  double free_spill_cumecs = 0;
};

struct NodeLayout {
  Expression demand_mw;  ///< Over the noise.
  Expression fixed_mw;   ///< Over the noise.
  Expression shed_mw;
  Expression price_per_mwh;  ///< Over the duals.
};

struct LakeLayout {
  Expression evaporation_mm3;  ///< But for its part that is by the start storage.
  double evaporation_per_start_mm3 = 0;
};

/// Limits that may be missed, at a price.
struct SoftLimit {
  const char* kind;  ///< "minimum flow".
  std::string name;
  const char* unit;
  int block = -1;  ///< Or the whole stage.
  Expression value;
  double lower = -model::kUnlimited;
  double upper = model::kUnlimited;
  double cost_per_unit = 0;  ///< For all the block's hours.
};

/// A place that evaporation or a negative inflow takes water from, unless it is dry. No LP can say
/// "unless", so what is not taken has a price. Units are a lake's storage, or a junction's flow.
struct LossLayout {
  int place = 0;
  Expression not_taken;
  Expression kept_or_passed;  ///< 0 if the place is dry.
  Expression of_inflow;       ///< The part of `not_taken` that is a negative inflow's.
  Expression inflow;          ///< Over the noise.
};

/// A bound that the system does not have, but a safe cut needs.
struct OwnBound {
  std::string name;
  const char* unit;
  Expression value;
  double upper = 0;
};

template <typename Amount>
struct CostParts {
  Amount thermal{};  ///< Fuel, carbon and O&M.
  Amount hydro_om{};
  Amount shedding{};
  Amount flow_penalty{};
  Amount contingent_storage{};
  Amount terminal{};  ///< From the terminal value table; no part of the operating cost.
  Amount spill{};
  Amount lines{};
  Amount surplus{};
  Amount limit_penalty{};  ///< For every soft limit that is not on a flow.
};

/// Where each physical quantity sits in a stage's LP. Expressions are over its variables unless
/// marked. A block of no hours is not in the LP, and all its quantities are 0.
struct StageLayout {
  Date date;
  std::shared_ptr<const Network> network;
  ByBlock<double> hours;
  CostParts<Expression> costs;
  std::vector<LakeLayout> reservoirs;
  std::vector<ByBlock<StationLayout>> hydro_stations;
  std::vector<ByBlock<Expression>> thermal_mw;
  std::vector<ByBlock<Expression>> arc_cumecs;
  std::vector<ByBlock<Expression>> pump_cumecs;
  std::vector<ByBlock<Expression>> withdrawal_cumecs;
  std::vector<ByBlock<Expression>> link_mw;       ///< At the middle of the line.
  std::vector<ByBlock<Expression>> link_loss_mw;  ///< Of pinned links alone.
  std::vector<ByBlock<NodeLayout>> nodes;
  std::vector<SoftLimit> soft_limits;
  std::vector<LossLayout> losses;  ///< Upstream first.
  std::vector<OwnBound> own_bounds;
};

}  // namespace drsddp::hydro
