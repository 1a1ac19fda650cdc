#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "hydro/stage_layout.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// A stage's LP under construction, shared by the functions that each add one part of the model.
struct StageBuilder {
  StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections, Date start,
               int step);

  /// A new variable in [lower, upper], or the constant 0 if the upper bound is not above 0.
  Expression variable(std::string name, double upper, double lower = 0);
  /// Adds price * amount to the objective and to one part of the stage's cost.
  void charge(Expression& cost, const Expression& amount, double price);
  /// Adds lower <= sum + noise <= upper, where `noise` is over the noise.
  model::Constraint& constrain(std::string name, std::string unit, double lower,
                               const Expression& sum, double upper, const Expression& noise = {});
  /// Adds a row for the limit, if it can be missed at all, and charges any miss to `cost`.
  void constrain_softly(SoftLimit limit, Expression& cost);

  /// The outgoing value of a state: a reservoir, or after those a transit.
  Expression end_state_mm3(int state) const;
  /// What the reservoir's inflow brings over the stage, times the factor, over the noise.
  Expression inflow_mm3(int reservoir, double factor) const;
  double mm3_per_cumec(int block) const;
  /// The own penalty of a way from that place, or else a price on the energy in its priced water.
  double penalty_per_mm3(const std::string& from, std::optional<double> own_per_1000m3,
                         double default_per_mwh) const;
  /// " in block peak", to end a name with.
  std::string in_block(int block) const;

  const System& system;
  const Network& network;
  Date date;
  std::span<const double> hours_from_now;  ///< Of this stage and the later ones.
  std::vector<int> blocks;                 ///< Those that have hours.
  model::Stage stage;
  StageLayout layout;
};

// The parts of the model, in the order in which they must be added.

/// A variable for each state.
void add_states(StageBuilder& builder);
/// Arcs, hydro stations, pumps and withdrawals, with their limits.
void add_flows(StageBuilder& builder);
/// Losses, the limits on storage, and the balance of each place and transit.
void add_water_balances(StageBuilder& builder);
/// Thermal stations, lines, shedding and the balance of each node.
void add_power(StageBuilder& builder);
/// The rules in force in the stage.
void add_decision_rules(StageBuilder& builder);
void add_user_constraints(StageBuilder& builder);
/// The cost of ending with less stored energy than the table values.
void add_terminal_value(StageBuilder& builder);
/// Stage::surplus_state_cost, wherever the parts above leave a proof of it.
void prove_surplus_costs(StageBuilder& builder);
/// Stage::mergeable_sums: the mean over the blocks, by their hours, of each row that they repeat.
void list_block_means(StageBuilder& builder);

// Steps of those.

void add_hydro_stations(StageBuilder& builder);
/// Gives the part that is not taken.
Expression add_evaporation(StageBuilder& builder, int reservoir);
/// The same for a negative inflow: in a junction's block, or with block -1 in a reservoir's stage.
Expression add_negative_inflow(StageBuilder& builder, int place, int block);
void add_storage_limits(StageBuilder& builder, int reservoir);
/// With its energy limits. The nodes must have their demand.
void add_shedding(StageBuilder& builder);
void limit_shedding(StageBuilder& builder, int node, int block);

}  // namespace drsddp::hydro
