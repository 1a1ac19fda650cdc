#pragma once

#include <vector>

#include "hydro/default_prices.hpp"
#include "hydro/grid.hpp"
#include "hydro/inflow_range.hpp"
#include "hydro/transit.hpp"

namespace drsddp::hydro {

/// How the system is connected, with names resolved to indexes. It is the same in every stage.
struct Network {
  Rivers rivers;
  std::vector<Link> links;
  std::vector<double> energy_content_mwh_per_mm3;  ///< By reservoir.
  std::vector<PricedWater> priced_water;           ///< By place.
  std::vector<double> dry_price_per_mm3;           ///< By place.
  std::vector<double> stage_hours;                 ///< As `hours_until_all_arrives` gives them.
  InflowRange inflow_range;
  std::vector<Transit> transits;
  /// By place, far more than can pass it in a stage. It bounds what conservation alone does not.
  std::vector<double> most_water_mm3;
  std::vector<int> catchment_of_place;  ///< -1 where nothing flows in.
  std::vector<int> hydro_node;
  std::vector<int> thermal_node;
  std::vector<int> pump_node;
  std::vector<std::vector<HeadPlane>> head_planes;  ///< By station.
  /// By node and by fixed station: its factor's index in the noise, or -1.
  std::vector<int> demand_noise;
  std::vector<int> output_noise;
};

Network map_network(const System& system, const Horizon& horizon, InflowRange inflow_range);

}  // namespace drsddp::hydro
