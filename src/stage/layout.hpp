#pragma once

#include <memory>
#include <string>
#include <vector>

#include "stage/network.hpp"
#include "stage/published.hpp"

namespace drsddp::hydro {

/// The kinds of soft limit that only a dry place should miss.
inline constexpr const char* kEvaporation = "evaporation";
inline constexpr const char* kNegativeInflow = "negative inflow not taken";

inline constexpr const char* kReserveNotHeld = "reserve not held";

/// Power that one thing supplies at a node, or draws there.
struct Injection {
  std::string_view source;  ///< Its kind, which has a total of its own: "thermal".
  std::string name;
  int node = 0;
  Rate mw;
  double capacity_mw = 0;
  bool is_load = false;
  std::string owner;
  double co2_tonnes_per_mwh = 0;
};

/// A capacity in MW, as the bounds that it sets on variables.
struct Capacity {
  struct Bound {
    int variable = 0;
    double per_mw = 1;        ///< How far the variable's upper bound rises with each MW.
    double lower_per_mw = 0;  ///< The same for the variable's lower bound.
    Expression saving;        ///< Over the duals: minus the variable's reduced cost.
  };
  std::string_view kind;
  std::string name;
  std::vector<Bound> bounds;
};

/// Load that may be shed at one price.
struct Shed {
  int node = 0;
  double price_per_mwh = 0;
  model::Term mwh;
};

/// Water that one thing takes from one place to another.
struct Move {
  Reach reach;
  Rate flow;
  /// A proven limit on what one more unit of water costs if it is sent this way.
  double price_of_more = model::kUnlimited;
};

struct StationLayout {
  Rate release;
  Rate spill;
  /// Up to this spill, water may go round the turbines with no change in cost or to any limit.
  ByBlock<double> free_spill;
  int injection = 0;
  int move = 0;
  std::vector<HeadPlane> planes;  ///< One or more.
};

struct RenewableLayout {
  int injection = 0;
  Rate available_mw;     ///< Over the noise.
  bool is_free = false;  ///< Its output may fall with no change in cost or to any limit.
};

struct BatteryLayout {
  int discharge = 0;  ///< Injections.
  int charge = 0;
  double efficiency = 1;
  bool is_free = false;  ///< To waste less would change no cost and no limit.
};

struct NodeLayout {
  Expression demand_mw;  ///< Over the noise.
  Expression fixed_mw;   ///< Over the noise.
  Expression shed_mw;
  Expression price_per_mwh;  ///< Over the duals.
};

/// What a store holds, or a change in that.
struct Level {
  Expression own;
  double per_start = 0;  ///< Of a store that is a state.

  void add(const Level& other, double factor = 1) {
    own.add(other.own, factor);
    per_start += factor * other.per_start;
  }
};

struct LakeLayout {
  Expression evaporation_mm3;  ///< But for its part that is by the start storage.
  double evaporation_per_start_mm3 = 0;
  ByBlock<Level> levels;  ///< After each block, if they are in sequence.
};

/// Limits that may be missed, at a price.
struct SoftLimit {
  const char* kind;  ///< "minimum flow".
  std::string name;
  const char* unit;
  int block = -1;  ///< Or the whole stage.
  Expression value;
  double lower = -model::kUnlimited;
  double upper = model::kUnlimited;
  double cost_per_unit = 0;  ///< For all the block's hours.
};

/// A place that evaporation or a negative inflow takes water from, unless it is dry. No LP can say
/// "unless", so what is not taken has a price. Units are a lake's storage, or a junction's flow.
struct LossLayout {
  int place = 0;
  Expression not_taken;
  Expression kept_or_passed;  ///< 0 if the place is dry.
  Expression of_inflow;       ///< The part of `not_taken` that is a negative inflow's.
  Expression inflow;          ///< Over the noise.
};

/// A bound that the system does not have, but a safe cut needs.
struct OwnBound {
  std::string name;
  const char* unit;
  Expression value;
  double upper = 0;
};

/// Where each physical quantity sits in a stage's LP. Expressions are over its variables unless
/// marked.
struct StageLayout {
  Date date;
  std::shared_ptr<const Network> network;
  ByBlock<double> hours;
  ByCost<Expression> costs;
  std::vector<Injection> injections;
  std::vector<Injection> fixed_outputs;  ///< Over the noise.
  std::vector<Capacity> capacities;      ///< The same ones in every stage.
  std::vector<Shed> shedding;
  std::vector<Move> moves;  ///< Those of Rivers::downhill come first.
  std::vector<Table> tables;
  std::vector<Figure> figures;
  std::vector<Expression> shadow_prices;  ///< Over the duals, for tables to show.

  // The rivers and the grid, which are repaired and audited after a solve.
  std::vector<LakeLayout> reservoirs;
  std::vector<Expression> junction_evaporation_mm3;
  Expression in_transit_mm3;
  std::vector<StationLayout> hydro_stations;
  std::vector<RenewableLayout> renewable_stations;
  std::vector<BatteryLayout> batteries;
  std::vector<Rate> link_mw;       ///< At the middle of the line.
  std::vector<Rate> link_loss_mw;  ///< Of pinned links alone.
  std::vector<ByBlock<NodeLayout>> nodes;
  std::vector<SoftLimit> soft_limits;
  std::vector<LossLayout> losses;  ///< Upstream first.
  std::vector<OwnBound> own_bounds;
};

}  // namespace drsddp::hydro
