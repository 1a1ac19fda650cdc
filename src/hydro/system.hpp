#pragma once

#include <optional>
#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "hydro/series.hpp"

/// The power system as plain data. Things refer to each other by name; a reader gives every
/// mention of a thing the spelling of its definition, so names are compared exactly here.
/// Each member has a row in system_table.cpp.
namespace drsddp::hydro {

/// Where rivers end. Any other water name that is not a reservoir is a junction.
inline constexpr const char* kSea = "SEA";

struct ContingentTranche {
  Series level_mm3;  ///< Its floor: negative, and below the previous tranche's.
  Series penalty_per_mm3_week;
};

struct Reservoir {
  std::string name;
  double initial_mm3 = 0;
  Series max_mm3;
  std::vector<ContingentTranche> contingent;
  base::Location origin;
  /// Replaces the energy content that its best path to the sea gives it.
  std::optional<double> energy_mwh_per_mm3;
};

/// A river or canal. Its limits are soft; a penalty left unset is the system's default.
struct Arc {
  std::string from;
  std::string to;
  double min_cumecs = 0;
  std::optional<double> max_cumecs;
  std::optional<double> below_min_penalty_per_1000m3;
  std::optional<double> above_max_penalty_per_1000m3;
  base::Location origin;
};

struct HydroStation {
  std::string name;
  std::string from;  ///< Head water.
  std::string to;    ///< Tail water.
  std::string node;
  double capacity_mw = 0;
  double mw_per_cumec = 0;
  std::optional<double> spillway_max_cumecs;
  std::optional<double> overspill_penalty_per_1000m3;
  double om_cost_per_mwh = 0;
  Series outage_mw;
  base::Location origin;
};

struct Fuel {
  std::string name;
  Series price_per_gj;
  double co2_tonnes_per_gj = 0;
  base::Location origin;
};

struct ThermalStation {
  std::string name;
  std::string node;
  std::string fuel;  ///< May be empty where the heat rate is 0.
  double capacity_mw = 0;
  double heat_rate_gj_per_mwh = 0;
  double om_cost_per_mwh = 0;
  std::optional<Date> first_week;
  std::optional<Date> last_week;
  Series outage_mw;
  base::Location origin;
};

struct FixedStation {
  std::string name;
  std::string node;
  Series output_mw;
  Series outage_mw;
  base::Location origin;
};

struct Node {
  std::string name;
  Series demand_mw;
  base::Location origin;
};

struct LossTranche {
  double up_to_mw = 0;  ///< Cumulative.
  double fraction = 0;
  bool operator==(const LossTranche&) const = default;
};

/// One direction. Where the reverse line is not listed, the formulation copies this one.
struct Line {
  std::string from;
  std::string to;
  double capacity_mw = 0;
  std::vector<LossTranche> losses;  ///< With neither these nor a resistance, it is lossless.
  std::optional<double> resistance;
  Series outage_mw;
  base::Location origin;
};

/// Load that may be shed at a price. Its limit is 0 in the weeks and blocks where it is not
/// offered.
struct SheddingTranche {
  std::string name;
  std::string node;
  std::string sector;
  bool limit_is_share = true;  ///< Of the node's demand; otherwise MW.
  Series limit;
  Series price_per_mwh;
  base::Location origin;
};

/// Energy-limited demand response. In a week, the tranches of one node, sector and list of blocks
/// together cap that sector's shedding over those blocks, and their prices add to its cost.
struct EnergyTranche {
  std::string name;
  std::string node;
  std::string sector;
  std::vector<std::string> blocks;
  bool limit_is_share = true;  ///< Of the energy demanded in those blocks; otherwise GWh.
  Series limit;
  Series price_per_mwh;
  Series applies = Series::constant(1);  ///< 1 or 0 by week.
  base::Location origin;
};

/// In the given weeks, a station's flow in MWh is compared with
/// intercept + slope * (the reservoir's start storage + its inflow that week).
struct DecisionRule {
  enum class Flow { generation, spill, combined };
  enum class Sense { at_most, equal, at_least };
  std::string station;
  std::string reservoir;
  Flow flow = Flow::generation;
  Sense sense = Sense::at_most;
  double intercept_mwh = 0;
  double slope_mwh_per_mm3 = 0;
  std::vector<int> weeks;  ///< Of the year, ascending.
  base::Location origin;
};

struct TerminalTranche {
  double up_to_gwh = 0;  ///< Cumulative.
  double value_per_mwh = 0;
  base::Location origin;
};

/// The inflow record of a reservoir or a junction. All catchments cover the same weeks.
struct Catchment {
  std::string name;
  Series inflow_cumecs;
  base::Location origin;
};

struct FlowPenalties {
  double below_min_per_mwh = 500;
  double above_max_per_mwh = 50;
  bool operator==(const FlowPenalties&) const = default;
};

struct System {
  const Calendar* calendar = &kWeekly;
  std::vector<std::string> blocks;
  Series hours;
  std::vector<Node> nodes;
  std::vector<Line> lines;
  std::vector<Reservoir> reservoirs;
  std::vector<Arc> arcs;
  std::vector<HydroStation> hydro_stations;
  std::vector<ThermalStation> thermal_stations;
  std::vector<FixedStation> fixed_stations;
  std::vector<Fuel> fuels;
  Series carbon_price_per_tonne;
  std::vector<SheddingTranche> shedding;
  std::vector<EnergyTranche> energy_limits;
  std::vector<DecisionRule> decision_rules;
  std::vector<TerminalTranche> terminal_value;
  std::vector<Catchment> catchments;
  FlowPenalties flow_penalties;
  base::Location origin;
};

}  // namespace drsddp::hydro
