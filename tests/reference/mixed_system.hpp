#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/model/problem.hpp"

/// Seeded, made-up systems that mix every feature of plant, and their optima by other means.
///
///     Upper --High--> Weir --Run--> Lower --Low--> SEA         Region --Pool--> SEA
///       |  `-----------canal---------^ |
///       `<------------Lift-------------'          South --Old, New--> North
namespace drsddp::reference {

inline constexpr int kMixedStages = 3;
inline constexpr int kMixedYears = 3;
using ByStage = std::array<double, kMixedStages>;
using ByYearAndStage = std::array<ByStage, kMixedYears>;
using Pair = std::array<double, 2>;  ///< By block, or by node with North first.

/// A feature that the seed leaves out has a size or a price of 0.
struct MixedSystem {
  explicit MixedSystem(int seed);
  std::string system_yaml() const;
  std::string config_yaml() const;

  bool monthly = false;
  int stages = kMixedStages;  ///< At most that many.
  double stage_hours = 0;
  Pair hours{};
  double annual_discount = 1;
  ambiguity::Set risk;

  /// Upper, Weir and Lower in cumecs, and Region in MW.
  std::array<ByYearAndStage, 4> inflows{};
  ByYearAndStage cold{};  ///< On North's demand.
  ByYearAndStage wind{};
  /// Upper and Lower in Mm3, and Region in GWh.
  std::array<double, 3> initial{}, capacity{}, storage_penalty{};
  std::array<ByStage, 3> least_storage{};
  double evaporation_mm = 0, area_km2 = 0, area_km2_per_mm3 = 0;

  std::vector<std::array<double, 3>> high_planes;  ///< Constant, by release and by storage.
  ByStage high_mw_per_cumec{};
  double high_travel_hours = 0, high_flow_before = 0;
  double canal_travel_hours = 0, canal_flow_before = 0;
  ByStage canal_least{}, canal_most{};
  int run_first_stage = 0;
  double run_least_outflow = 0, run_least_release = 0, run_least_mw = 0;
  double low_spillway = 0, low_spill_per_1000m3 = 0, pool_spill_per_mwh = 0;
  double pump_cumecs = 0;
  Pair withdrawal_cumecs{};

  std::array<Pair, 2> demand_mw{};
  Pair surplus_per_mwh{};
  double coal_least_mw = 0;
  int old_line_last_stage = 0;
  Pair line_per_mwh{};

  double corridor_mw = 0;
  double co2_cap_tonnes = 0;
  double reserve_mm3 = 0;

  ByStage coal_per_gj{3, 3, 3};
  double pile_gj = 0, pile_initial_gj = 0, pile_delivery_gj = 0, pile_end_per_gj = 0;
  double cheap_coal_gj = 0;  ///< If any, more than this in a stage costs 2 more.
  /// A contract for gas, or for the pile. It renews at the start of that stage, from 0.
  bool contract_is_for_coal = false;
  int renewal_stage = 0;
  double contract_per_gj = 0, contract_min_gj = 0, contract_max_gj = 0, contract_taken_gj = 0;
  double co2_budget_tonnes = 0, co2_budget_penalty = 0;  ///< It is hard with no penalty.
  /// Soft limits on Pool's output less half of Coal's, over the year. Either may be infinite.
  double balance_least_mwh = -HUGE_VAL, balance_most_mwh = HUGE_VAL;

  bool weir_has_pond = false;
  double weir_evaporation_mm = 0;  ///< Over 20 km2.
  double high_mw_per_spill = 0;    ///< In its first plane.
  double low_rise_m = 0;           ///< For each 100 cumecs, up to 300.
  double lower_dead_mm3 = 0;  ///< If any, it is filled in the stage before the first and in that.
  ByStage gas_mw{}, gas_om_per_mwh{}, new_line_mw{};
  int corridor_first_stage = 0, corridor_last_stage = 0;
  ByStage group_share{};
  double group_upper_mm3 = 0;   ///< The most of Upper that counts.
  int group_charged_stage = 0;  ///< From 1. With 0, each stage pays for its own shortfall.
  int gas_notice = 0;
  ByStage gas_committed_mw{};
  std::optional<ambiguity::Set> later_risk;  ///< CVaR's from the second stage on.
};

/// The whole scenario tree as one LP, written from the manual. With a `memory`, only the inflows
/// are taken from that problem.
std::optional<double> whole_tree_cost(const MixedSystem& system,
                                      const model::MultistageProblem* memory = nullptr);

}  // namespace drsddp::reference
