#pragma once

#include <string>
#include <vector>

#include "hydro/grid.hpp"
#include "hydro/horizon.hpp"
#include "hydro/rivers.hpp"

namespace drsddp::hydro {

/// A state: the water on its way to a place that gets there so many stages from now.
struct Transit {
  int place = 0;
  int stages_ahead = 1;
  double initial_mm3 = 0;
};

/// The share of a stage's steady flow that arrives so many stages later. Stages count as having
/// their usual hours, so that the states are the same in all of them.
double share_arriving(const Reach& reach, const Calendar& calendar, int stages_later);

/// By place and then by time. In a problem's state they follow the reservoirs.
std::vector<Transit> transits_of(const Rivers& rivers, const Calendar& calendar);

/// "water due at Lower in 2 stages".
std::string name_of(const Rivers& rivers, const Transit& transit);

/// How the system is connected, with names resolved to indexes. It is the same in every stage.
struct Network {
  Rivers rivers;
  std::vector<Link> links;
  std::vector<double> energy_content_mwh_per_mm3;  ///< By reservoir.
  double richest_water_mwh_per_mm3 = 0;            ///< What the default penalties are paid on.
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

Network map_network(const System& system, const InflowModel& inflows);

}  // namespace drsddp::hydro
