#include "study/energy.hpp"

#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "system/lookup.hpp"
#include "system/rivers.hpp"
#include "system/units.hpp"

namespace drsddp::study {
namespace {

double total_gwh(std::span<const double> amounts, const std::vector<double>& mwh_per_unit) {
  return std::inner_product(mwh_per_unit.begin(), mwh_per_unit.end(), amounts.begin(), 0.0) /
         hydro::kMwhPerGwh;
}

}  // namespace

EnergyMeter::EnergyMeter(const hydro::System& system)
    : by_reservoir_(hydro::mwh_per_stored(system)) {
  const hydro::Rivers rivers = hydro::map_rivers(system);
  const std::vector<double> by_place = hydro::energy_by_place_mwh_per_mm3(system, rivers);
  for (const hydro::Catchment& catchment : system.catchments) {
    const auto place = rivers.place.find(catchment.name);
    by_catchment_.push_back(place == rivers.place.end() ? 0 : by_place[place->second]);
  }
}

std::optional<double> EnergyMeter::value_per_mwh(int reservoir, double value_per_stored) const {
  if (by_reservoir_[reservoir] == 0) return std::nullopt;
  return value_per_stored / by_reservoir_[reservoir];
}

std::vector<double> EnergyMeter::gwh_per_cumec(double hours) const {
  std::vector<double> gwh = by_catchment_;
  for (double& value : gwh) value *= hours * hydro::kMm3PerCumecHour / hydro::kMwhPerGwh;
  return gwh;
}

double EnergyMeter::stored_gwh(std::span<const double> storage) const {
  return total_gwh(storage, by_reservoir_);
}

double EnergyMeter::inflow_gwh(std::span<const double> inflow, double hours) const {
  return total_gwh(inflow, by_catchment_) * hours * hydro::kMm3PerCumecHour;
}

std::vector<int> nodes_of_reservoirs(const hydro::System& system) {
  const hydro::Rivers rivers = hydro::map_rivers(system);
  std::vector<const hydro::HydroStation*> first(rivers.names.size());
  const auto keep_larger = [](const hydro::HydroStation*& kept, const hydro::HydroStation* other) {
    if (other == nullptr) return;
    if (kept == nullptr || std::pair(other->capacity_mw.greatest(), other->name) >
                               std::pair(kept->capacity_mw.greatest(), kept->name))
      kept = other;
  };
  for (int s = 0; s < base::count(rivers.stations); ++s) {
    keep_larger(first[rivers.stations[s].from], &system.hydro_stations[s]);
  }
  const std::vector<int> order = hydro::upstream_first(rivers);
  for (auto place = order.rbegin(); place != order.rend(); ++place) {
    if (first[*place] != nullptr) continue;
    for (const int below : rivers.flows_into[*place]) keep_larger(first[*place], first[below]);
  }
  std::vector<int> nodes(system.reservoirs.size(), -1);
  for (int r = 0; r < base::count(nodes); ++r) {
    if (first[r] != nullptr) nodes[r] = hydro::index_named(system.nodes, first[r]->node);
  }
  return nodes;
}

}  // namespace drsddp::study
