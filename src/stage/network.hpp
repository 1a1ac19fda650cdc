#pragma once

#include <vector>

#include "system/default_prices.hpp"
#include "system/grid.hpp"
#include "system/inflow_range.hpp"
#include "system/transit.hpp"

namespace drsddp::hydro {

/// How the system is connected, with names resolved to indexes. It is the same in every stage.
struct Network {
  Horizon horizon;
  Rivers rivers;
  std::vector<Link> links;
  std::vector<double> mwh_per_stored;     ///< By reservoir.
  std::vector<PricedWater> priced_water;  ///< By place.
  std::vector<double> dry_prices;         ///< By place.
  std::vector<double> dearest_per_mwh;    ///< By node.
  std::vector<double> stage_hours;        ///< As `hours_until_all_arrives` gives them.
  InflowRange inflow_range;
  std::vector<Transit> transits;
  /// By place, far more than can pass it in a stage. It bounds what conservation alone does not.
  std::vector<double> most_water_mm3;
  std::vector<int> catchment_of_place;              ///< -1 where nothing flows in.
  std::vector<int> junction_of_place;               ///< In System::junctions, or -1.
  std::vector<std::vector<HeadPlane>> head_planes;  ///< By station, at its usual tailwater.
};

Network map_network(const System& system, const Horizon& horizon, InflowRange inflow_range);

}  // namespace drsddp::hydro
