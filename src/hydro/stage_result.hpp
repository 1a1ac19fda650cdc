#pragma once

#include <string>
#include <vector>

#include "drsddp/model/solution.hpp"
#include "hydro/stage_layout.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// Undiscounted.
struct StageCosts : CostParts<double> {
  double operating() const {
    return thermal + hydro_om + shedding + flow_penalty + contingent_storage + spill + lines +
           surplus + limit_penalty;
  }
};

struct ReservoirResult {
  double start_mm3 = 0;
  double end_mm3 = 0;
  double water_value_per_mm3 = 0;  ///< What one more Mm3 at the start would have saved.
  double evaporation_mm3 = 0;
};

struct HydroResult {
  double release_cumecs = 0;
  double spill_cumecs = 0;
  double generation_mw = 0;
};

struct LineResult {
  std::string from;
  std::string to;
  ByBlock<double> sent_mw;
  ByBlock<double> received_mw;
  std::string name;
};

struct NodeResult {
  double demand_mw = 0;
  double fixed_mw = 0;
  double shed_mw = 0;
  double surplus_mw = 0;
  double price_per_mwh = 0;
  double pump_mw = 0;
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

struct MetBound {
  std::string name;
  std::string unit;
  double value = 0;
};

/// One solved stage in physical terms. Each list follows the System's list of the same things.
struct StageResult {
  Date date;
  ByBlock<double> hours;
  StageCosts costs;
  double stored_energy_gwh = 0;       ///< At the end of the stage.
  std::vector<double> inflow_cumecs;  ///< By catchment.
  std::vector<ReservoirResult> reservoirs;
  std::vector<ByBlock<HydroResult>> hydro_stations;
  std::vector<ByBlock<double>> thermal_mw;
  std::vector<ByBlock<double>> arc_cumecs;
  std::vector<LineResult> lines;  ///< The System's, then the reverse lines that they imply.
  std::vector<ByBlock<NodeResult>> nodes;
  std::vector<ByBlock<double>> pump_cumecs;
  std::vector<ByBlock<double>> withdrawal_cumecs;
  double in_transit_mm3 = 0;  ///< At the end of the stage.
  std::vector<MissedLimit> missed_limits;
  std::vector<MetBound> own_bounds_met;

  /// Of the start and the end; 0 for a place that is no reservoir.
  double mean_storage_mm3(int place) const;
};

/// Where power is free the LP may waste it at no cost. Of those equal answers this gives the one
/// that a plant would run: lines flow one way and fill in order, and water that is not needed is
/// spilled where that is free. A block of no hours is all zeros.
StageResult read_stage(const System& system, const StageLayout& layout,
                       const model::StageSolution& solution);

}  // namespace drsddp::hydro
