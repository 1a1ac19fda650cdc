#include "synthetic/synthetic.hpp"

namespace drsddp::synthetic {

std::vector<hydro::Catchment> new_zealand_inflows(const SyntheticRecord& record) {
  // The North Island's rivers follow the winter rain; the Southern Alps' follow the summer melt.
  constexpr int kNorth = 0;
  constexpr int kSouth = 1;
  constexpr int kLastWeek = hydro::kWeekly.seasons;
  // Name, region, mean cumecs, seasonal swing, wettest week, log spread, spell share.
  const std::vector<Climate> climates{{"Moawhango", kNorth, 35, 0.2, 36, 0.3, 0.35},
                                      {"Rotoaira", kNorth, 20, 0.3, 36, 0.5, 0.35},
                                      {"Taupo", kNorth, 105, 0.3, 36, 0.4, 0.25},
                                      {"Ohakuri", kNorth, 35, 0.2, 35, 0.3, 0.35},
                                      {"Maraetai", kNorth, 50, 0.2, 35, 0.3, 0.35},
                                      {"Waikaremoana", kNorth, 17, 0.4, 30, 0.7, 0.15},
                                      {"Matahina", kNorth, 65, 0.2, 36, 0.3, 0.6},
                                      {"Cobb", kNorth, 5, 0.4, 34, 0.7, 0.15},
                                      {"Coleridge", kSouth, 25, 0.2, 42, 0.4, 0.4},
                                      {"Tekapo", kSouth, 85, 0.4, 1, 0.45, 0.2},
                                      {"Pukaki", kSouth, 125, 0.6, 4, 0.5, 0.2},
                                      {"Ohau", kSouth, 80, 0.4, kLastWeek, 0.45, 0.2},
                                      {"Benmore", kSouth, 60, 0.35, 48, 0.5, 0.3},
                                      {"Hawea", kSouth, 65, 0.3, 45, 0.6, 0.2},
                                      {"Dunstan", kSouth, 440, 0.3, 50, 0.4, 0.45},
                                      {"Manapouri", kSouth, 400, 0.15, 42, 0.65, 0.1}};
  return synthetic_inflows(climates, record);
}

std::vector<hydro::Node> new_zealand_demand() {
  // Name, mean MW, seasonal swing, daily swing. A smelter flattens the South Island's load.
  return synthetic_demand(
      {{"North", 2650, 0.10, 0.22}, {"Wellington", 400, 0.15, 0.26}, {"South", 1750, 0.05, 0.12}},
      1);
}

}  // namespace drsddp::synthetic
