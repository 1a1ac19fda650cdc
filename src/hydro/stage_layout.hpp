#pragma once

#include <memory>
#include <vector>

#include "hydro/expression.hpp"
#include "hydro/grid.hpp"
#include "hydro/rivers.hpp"
#include "hydro/series.hpp"

namespace drsddp::hydro {

template <typename Value>
using ByBlock = std::vector<Value>;

/// How the system is connected, with names resolved to indexes. It is the same in every week.
struct Network {
  Rivers rivers;
  std::vector<Link> links;
  std::vector<double> energy_content_mwh_per_mm3;  ///< By reservoir.
  std::vector<int> catchment_of_place;             ///< -1 where nothing flows in.
  std::vector<int> hydro_node;
  std::vector<int> thermal_node;
};

struct StationLayout {
  Expression release_cumecs;
  Expression spill_cumecs;
  /// Up to this spill, water may go round the turbines with no change in cost or to any rule.
  double free_spill_cumecs = 0;
};

struct NodeLayout {
  double demand_mw = 0;
  double fixed_mw = 0;
  Expression shed_mw;
  Expression price_per_mwh;  ///< Over the duals.
};

struct CostLayout {
  Expression thermal;
  Expression hydro_om;
  Expression shedding;
  Expression flow_penalty;
  Expression contingent_storage;
  Expression terminal;
};

/// Where each physical quantity sits in a week's LP. Expressions are over its variables unless
/// marked. A block of no hours is not in the LP, and all its quantities are 0.
struct StageLayout {
  Date date;
  std::shared_ptr<const Network> network;
  ByBlock<double> hours;
  CostLayout costs;
  std::vector<ByBlock<StationLayout>> hydro_stations;
  std::vector<ByBlock<Expression>> thermal_mw;
  std::vector<ByBlock<Expression>> arc_cumecs;
  std::vector<ByBlock<Expression>> link_mw;  ///< At the middle of the line.
  std::vector<ByBlock<NodeLayout>> nodes;
};

}  // namespace drsddp::hydro
