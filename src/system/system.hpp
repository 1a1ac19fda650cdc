#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/series.hpp"

/// The power system as plain data. Things refer to each other by name; a reader gives every
/// mention of a thing the spelling of its definition, so names are compared exactly here.
/// Each member has a row in the keys of its component.
namespace drsddp::hydro {

/// Where rivers end. Any other water name that is not a reservoir is a junction.
inline constexpr const char* kSea = "SEA";

struct ContingentTranche {
  Series level_mm3;  ///< Its floor: negative, and below the previous tranche's.
  Series penalty_per_mm3_stage;
};

struct LevelPoint {
  double storage_mm3 = 0;
  double level_m = 0;
};

struct Reservoir {
  std::string name;
  double initial_storage = 0;
  Series max_storage;
  std::vector<ContingentTranche> contingent;
  base::Location origin;
  /// Replaces the energy content that its best path to the sea gives it.
  std::optional<double> energy_mwh_per_mm3;
  Series min_storage;  ///< Soft; 0 for none.
  std::optional<double> below_min_penalty;
  Series evaporation_mm;
  double area_km2 = 0;  ///< At a storage of 0.
  double area_km2_per_mm3 = 0;
  std::optional<double> evaporation_penalty_per_1000m3;
  std::vector<LevelPoint> levels;
  /// Its storage is in GWh, and its inflow and its stations' flows in MW. Otherwise they are in Mm3
  /// and cumecs. A name that may hold either has no unit.
  bool in_energy = false;
  std::optional<double> max_cycles_per_day;
};

/// A river or canal. Its limits are soft; a penalty left unset is the system's default.
struct Arc {
  std::string from;
  std::string to;
  Series min_cumecs;
  Series max_cumecs = Series::constant(kNoLimit);
  std::optional<double> below_min_penalty_per_1000m3;
  std::optional<double> above_max_penalty_per_1000m3;
  base::Location origin;
  double travel_hours = 0;
  double flow_before_cumecs = 0;  ///< Before the horizon, and so still on its way.
};

/// What more there is to say of a junction than its name.
struct Junction {
  std::string name;
  bool has_pond = false;  ///< It may keep water from one block for another, within a stage.
  Series evaporation_mm;
  double area_km2 = 0;
  std::optional<double> evaporation_penalty_per_1000m3;
  base::Location origin;
};

/// output <= mw + mw_per_cumec * release + mw_per_mm3 * the head water's mean storage
///           + mw_per_spilled_cumec * spill
struct HeadPlane {
  double mw = 0;
  double mw_per_cumec = 0;
  double mw_per_mm3 = 0;
  double mw_per_spilled_cumec = 0;
};

/// How far the tailwater stands above its usual level, at so much release and spill together.
struct RisePoint {
  double outflow_cumecs = 0;
  double rise_m = 0;
};

/// Water's weight times an efficiency of 92%.
inline constexpr double kUsualMwPerCumecPerM = 0.009;

/// How fast a station can move, and so what it can hold in reserve.
struct Flexibility {
  std::optional<double> ramp_mw_per_hour;
  double max_reserve_mw = 0;
  double stable_min_mw = 0;  ///< Below this output, its reserve shrinks in proportion.
  bool operator==(const Flexibility&) const = default;
};

struct HydroStation {
  std::string name;
  std::string from;  ///< Head water.
  std::string to;    ///< Tail water.
  std::string node;
  Series capacity_mw;
  Series specific_power;  ///< MW per unit of flow. With head, it only measures water as energy.
  std::optional<double> spillway_max_cumecs;
  std::optional<double> overspill_penalty_per_1000m3;
  double om_cost_per_mwh = 0;
  Series outage_mw;
  base::Location origin;
  std::optional<double> max_release_cumecs;
  double spill_cost_per_1000m3 = 0;
  double spill_cost_per_mwh = 0;
  Series min_outflow_cumecs;
  Series min_release_cumecs;
  std::optional<double> below_min_penalty_per_1000m3;
  Series min_mw;
  std::optional<double> below_min_penalty_per_mwh;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  double travel_hours = 0;
  double flow_before_cumecs = 0;
  std::vector<HeadPlane> head_planes;
  std::optional<double> tailwater_m;  ///< Asks for planes fitted to the head water's levels.
  double head_loss_m = 0;
  double head_loss_share = 0;
  double mw_per_cumec_per_m = kUsualMwPerCumecPerM;
  bool in_energy = false;  ///< As its reservoir is.
  std::string owner;
  std::vector<RisePoint> tailwater_rise;
  Flexibility flexibility;
};

struct Pump {
  std::string name;
  std::string from;
  std::string to;
  std::string node;
  Series max_cumecs;
  double mw_per_cumec = 0;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  base::Location origin;
  std::string owner;
};

/// Water that leaves the rivers for good. It may be missed, at a price. A negative flow is a
/// return.
struct Withdrawal {
  std::string name;
  std::string from;
  Series cumecs;
  std::optional<double> below_min_penalty_per_1000m3;
  base::Location origin;
};

/// A new dam takes its dead volume in equal parts, and stores nothing until it has.
struct Filling {
  std::string place;
  double dead_mm3 = 0;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  std::optional<double> below_min_penalty_per_1000m3;
  base::Location origin;
};

/// A reservoir's water, as the energy that it makes on its way between two places.
struct GroupMember {
  std::string reservoir;
  std::string from;  ///< If empty, the reservoir.
  std::string to;    ///< If empty, the sea.
  std::optional<double> up_to_mm3;
};

struct ReservoirGroup {
  std::string name;
  std::vector<GroupMember> members;
  Series min_share;  ///< Soft, of the energy that it holds when full.
  std::optional<double> below_min_penalty_per_mwh;
  /// Only the worst shortfall of the year that ends with this season is paid for.
  std::optional<double> charged_in_season;
  base::Location origin;
};

/// So much of a fuel may be bought in a stage, at this much above the fuel's price.
struct FuelOffer {
  Series max_delivery_gj;
  Series premium_per_gj;
};

/// The fuel is paid for on delivery, and can be burnt at once or kept.
struct FuelStock {
  double initial_gj = 0;
  Series max_gj;
  Series max_delivery_gj = Series::constant(kNoLimit);  ///< From all sellers together.
  double end_value_per_gj = 0;
  std::vector<FuelOffer> offers;  ///< With none, the fuel's price buys any amount.
  base::Location origin;
};

struct Fuel {
  std::string name;
  Series price_per_gj;
  double co2_tonnes_per_gj = 0;
  base::Location origin;
  std::vector<FuelStock> stock;  ///< None or one.
};

/// Fuel at its own price, within limits on all that is taken in a term. The least is paid for
/// whether it is taken or not.
struct Contract {
  std::string name;
  std::string fuel;
  Series price_per_gj;
  Series min_gj;
  Series max_gj;
  std::optional<double> taken_gj;  ///< In the term that is running, before the horizon.
  bool renews_yearly = false;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  base::Location origin;
};

struct ThermalStation {
  std::string name;
  std::string node;
  std::string fuel;  ///< May be empty where the heat rate is 0.
  Series capacity_mw;
  double heat_rate_gj_per_mwh = 0;
  Series om_cost_per_mwh;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  Series outage_mw;
  base::Location origin;
  Series min_mw;
  std::string owner;
  Flexibility flexibility;
  double fixed_cost_per_hour = 0;
};

/// Wind, sun or anything else that makes what the weather allows, or less.
struct RenewableStation {
  enum class Kind { other, wind, solar };
  std::string name;
  std::string node;
  Kind kind = Kind::other;
  Series available_mw;
  Series output_factor = Series::constant(1);  ///< By inflow year.
  double om_cost_per_mwh = 0;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  base::Location origin;
  std::string owner;
  std::optional<double> capacity_mw;

  double installed_mw() const { return capacity_mw.value_or(available_mw.greatest()); }
};

/// It starts every stage alike and ends it no lower, so it is no state.
struct Battery {
  std::string name;
  std::string node;
  Series power_mw;
  double energy_mwh = 0;
  double round_trip_efficiency = 0;  ///< All the loss is on charging.
  std::optional<double> initial_mwh;
  std::optional<double> max_cycles_per_day;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  base::Location origin;
  std::string owner;

  double start_mwh() const { return initial_mwh.value_or(energy_mwh / 2); }
};

/// Spare output that the stations of an area must be able to give at short notice.
struct Reserve {
  std::string name;
  Series mw;
  double share_of_demand = 0;
  double penalty_per_mwh = 0;
  base::Location origin;
};

/// A thermal station whose mean output in a stage is fixed some stages before.
struct Commitment {
  std::string station;
  double notice_stages = 0;
  Series committed_mw;  ///< For the stages that were fixed before the horizon.
  base::Location origin;
};

struct FixedStation {
  std::string name;
  std::string node;
  Series output_mw;
  Series outage_mw;
  base::Location origin;
  Series output_factor = Series::constant(1);  ///< By inflow year.
  std::string owner;
};

/// The most that the weather of an inflow year may multiply a demand or an output by.
inline constexpr double kMostWeatherFactor = 10;

struct Node {
  std::string name;
  Series demand_mw;
  base::Location origin;
  Series demand_factor = Series::constant(1);  ///< By inflow year.
  double surplus_cost_per_mwh = 0;
  std::string reserve_area;
};

struct LossTranche {
  double up_to_mw = 0;  ///< Cumulative.
  double fraction = 0;
  bool operator==(const LossTranche&) const = default;
};

/// One direction. Where the reverse line is not listed, the formulation copies this one. With a
/// reactance, MW = base_mva * (angle at `from` - angle at `to` - phase shift) / (reactance * tap).
struct Line {
  std::string from;
  std::string to;
  Series capacity_mw;
  std::vector<LossTranche> losses;  ///< With neither these nor a resistance, it is lossless.
  std::optional<double> resistance;
  Series outage_mw;
  base::Location origin;
  std::string name;  ///< Tells parallel lines apart.
  double cost_per_mwh = 0;
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
  std::optional<double> reactance_pu;
  double tap = 1;
  double phase_shift_deg = 0;
  std::optional<double> min_angle_deg;
  std::optional<double> max_angle_deg;
};

/// Load that may be shed at a price. Its limit is 0 in the stages and blocks where it is not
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

/// Energy-limited demand response. In a stage, the tranches of one node, sector and list of blocks
/// together cap that sector's shedding over those blocks, and their prices add to its cost.
struct EnergyTranche {
  std::string name;
  std::string node;
  std::string sector;
  std::vector<std::string> blocks;
  bool limit_is_share = true;  ///< Of the energy demanded in those blocks; otherwise GWh.
  Series limit;
  Series price_per_mwh;
  Series applies = Series::constant(1);  ///< 1 or 0 by stage.
  base::Location origin;
};

/// In the given seasons, a station's flow in MWh is compared with
/// intercept + slope * (the reservoir's start storage + its inflow that stage).
struct DecisionRule {
  enum class Flow { generation, spill, combined };
  enum class Sense { at_most, equal, at_least };
  std::string station;
  std::string reservoir;
  Flow flow = Flow::generation;
  Sense sense = Sense::at_most;
  double intercept_mwh = 0;
  double slope_mwh_per_mm3 = 0;
  std::vector<int> seasons;  ///< Ascending.
  base::Location origin;
};

struct Among;

/// What a component lets the terms of a user's constraint count.
struct Countable {
  std::string_view key;  ///< What is counted, and then its unit: "spill_mm3".
  const Among* among = nullptr;
  /// What a rate adds to the stage's total in an hour. It is 0 for the rate itself, which makes a
  /// constraint hold in each block.
  double per_hour = 0;

  std::string_view counted() const { return key.substr(0, key.rfind('_')); }
};

struct ConstraintTerm {
  Countable quantity;
  std::string of;
  double times = 1;
};

/// at_least <= the sum of its terms <= at_most. It is hard unless it has a penalty.
struct UserConstraint {
  enum class Over { stage, year, horizon };

  std::string name;
  std::vector<ConstraintTerm> terms;
  Series at_least = Series::constant(-kNoLimit);
  Series at_most = Series::constant(kNoLimit);
  std::optional<double> penalty_per_unit;  ///< And per hour, if it holds in each block.
  base::Location origin;
  Over over = Over::stage;
  std::optional<double> so_far;  ///< Of a sum over more than a stage, its part before the horizon.
  std::optional<Date> first_stage;
  std::optional<Date> last_stage;
};

struct TerminalTranche {
  double up_to_gwh = 0;  ///< Cumulative.
  double value_per_mwh = 0;
  base::Location origin;
};

/// The inflow record of a reservoir or a junction.
struct Catchment {
  std::string name;
  Series inflow;
  base::Location origin;
  bool in_energy = false;  ///< As its reservoir is.
};

/// Whose energy content turns a default price per MWh into one per m3. `automatic` is the richest
/// lake's too, but the user has not said so.
enum class PenaltyContent { automatic, richest_lake, own_river };
inline const std::vector<std::string> kPenaltyContentNames{"auto", "richest_lake", "own_river"};

struct FlowPenalties {
  double below_min_per_mwh = 500;
  double above_max_per_mwh = 50;
  PenaltyContent energy_content = PenaltyContent::automatic;
  std::optional<double> negative_inflow_per_1000m3;
  std::optional<double> energy_mwh_per_mm3;  ///< In place of any lake's content.
  bool operator==(const FlowPenalties&) const = default;
};

/// The system is given by the hour, and is trained on fewer blocks that are made from the hours.
struct BlocksFromHours {
  enum class Kind { load_blocks, typical_days, in_sequence };
  Kind kind = Kind::load_blocks;
  double count = 0;
  std::optional<double> blocks_per_day;
  base::Location origin;
};

inline constexpr double kUsualBaseMva = 100;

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
  std::string currency = "$";
  std::vector<Pump> pumps;
  std::vector<Withdrawal> withdrawals;
  std::vector<UserConstraint> constraints;
  /// Each stage lasts as long as it really does, and `hours` gives only the blocks' shares.
  bool has_real_lengths = false;
  std::vector<Contract> contracts;
  std::vector<Junction> junctions;
  std::vector<Filling> fillings;
  std::vector<ReservoirGroup> reservoir_groups;
  std::vector<Commitment> commitments;
  /// No plane is fitted to a head or a tailwater for a smaller change in output than this.
  double head_tolerance_mw = 0;
  double base_mva = kUsualBaseMva;
  bool is_chronological = false;  ///< A stage's blocks follow one another in time.
  /// Each run of so many blocks is a typical day, which repeats until its hours are used up.
  std::optional<double> blocks_per_day;
  std::vector<RenewableStation> renewable_stations;
  std::vector<Battery> batteries;
  std::vector<Reserve> reserves;
  std::vector<BlocksFromHours> blocks_from_hours;  ///< None or one.

  /// Its blocks are the hours of the longest stage, of which a shorter stage uses the first.
  bool is_hourly() const { return !blocks_from_hours.empty(); }
};

}  // namespace drsddp::hydro
