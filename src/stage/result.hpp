#pragma once

#include <numeric>
#include <string>
#include <vector>

#include "drsddp/model/solution.hpp"
#include "stage/layout.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

struct ReservoirResult {
  double start_storage = 0;
  double end_storage = 0;
  double water_value = 0;  ///< What one more unit of storage at the start would have saved.
  double evaporation_mm3 = 0;
};

struct HydroResult {
  double release = 0;
  double spill = 0;
  double generation_mw = 0;
};

struct LineResult {
  ByBlock<double> sent_mw;
  ByBlock<double> received_mw;
};

struct NodeResult {
  double demand_mw = 0;
  double fixed_mw = 0;
  double shed_mw = 0;
  double surplus_mw = 0;
  double price_per_mwh = 0;
};

struct MissedLimit {
  std::string kind;
  std::string name;
  std::string unit;
  int block = -1;  ///< Or the whole stage.
  double limit = 0;
  double value = 0;
  double cost = 0;
};

/// One solved stage in physical terms. Each list follows the System's or the layout's.
struct StageResult {
  Date date;
  ByBlock<double> hours;
  std::shared_ptr<const StageLayout> layout;
  std::vector<double> variables;
  std::vector<double> start_state;
  std::vector<double> start_slopes;  ///< Of the cost, now and later.
  ByCost<double> costs{};            ///< Undiscounted.
  double stored_energy_gwh = 0;      ///< At the end of the stage.
  std::vector<double> inflows;       ///< By catchment.
  std::vector<ReservoirResult> reservoirs;
  std::vector<ByBlock<HydroResult>> hydro_stations;
  std::vector<LineResult> lines;  ///< Follows Network::links.
  std::vector<ByBlock<NodeResult>> nodes;
  std::vector<ByBlock<double>> injected_mw;
  std::vector<ByBlock<double>> moved;
  double in_transit_mm3 = 0;  ///< At the end of the stage.
  std::vector<MissedLimit> missed_limits;
  std::vector<ByBlock<double>> fixed_mw;
  std::vector<double> capacity_values;  ///< What one more MW would have saved, in this stage.
  std::vector<double> shadow_prices;
  std::vector<double> noise;

  /// Of the start and the end; 0 for a place that is no reservoir.
  double mean_storage(int place) const;
  double total_hours() const { return std::accumulate(hours.begin(), hours.end(), 0.0); }
  /// What a rate, or a price, adds up to over the stage.
  double over_hours(const ByBlock<double>& rate) const {
    return std::inner_product(hours.begin(), hours.end(), rate.begin(), 0.0);
  }
  /// The mean over the hours.
  double price_per_mwh(int node) const;
  /// Of one renewable station, or of all.
  double curtailed_mw(int block, std::optional<int> station = {}) const;
  double operating_cost() const;
  /// What all the injections of one source supply or draw.
  double energy_mwh(std::string_view source) const;
  std::optional<double> number_in(const Cell& cell, int block = 0) const;
};

/// As it stands after `repair_waste`.
inline Reading injected_mw(int injection) {
  return [injection](const StageResult& at, int b) { return at.injected_mw[injection][b]; };
}

StageResult read_stage(const System& system, std::shared_ptr<const StageLayout> shared_layout,
                       const model::StageSolution& solution);

/// By node, the load that is shed at `least_price_per_mwh` or more. Rounding errors count as 0.
std::vector<double> shortage_mwh(const StageLayout& layout, std::span<const double> variables,
                                 double least_price_per_mwh);

/// Where power is free the LP may waste it at no cost. Of those equal answers this gives the one
/// that a plant would run: lines flow one way and fill in order, and water, wind and sun that are
/// not needed are let go where that is free. It is the last step of `read_stage`.
void repair_waste(const System& system, StageResult& result);

}  // namespace drsddp::hydro
