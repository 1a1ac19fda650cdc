#pragma once

#include <memory>
#include <string>
#include <vector>

#include "drsddp/hydro/system.hpp"
#include "drsddp/hydro/week_layout.hpp"
#include "drsddp/model/problem.hpp"

namespace drsddp::hydro {

/// A week's LP under construction, shared by the functions that each add one part of the model.
struct WeekBuilder {
  WeekBuilder(const System& whole_system, std::shared_ptr<const Network> connections, Week of_week);

  /// A new variable in [0, upper], or the constant 0 if there is no room.
  Expression variable(std::string name, double upper);
  /// Adds price * amount to the objective and to one part of the week's cost.
  void charge(Expression& cost, const Expression& amount, double price);
  /// Adds lower <= sum <= upper and returns its index.
  int constrain(std::string name, std::string unit, double lower, const Expression& sum,
                double upper);

  Expression end_storage_mm3(int reservoir) const;
  /// What the reservoir's inflow brings over the week, as terms over the noise.
  std::vector<model::Term> inflow_mm3(int reservoir, double factor) const;
  /// " in block peak", to end a name with.
  std::string in_block(int block) const;

  const System& system;
  const Network& network;
  Week week;
  std::vector<int> blocks;  ///< Those that have hours.
  model::Stage stage;
  WeekLayout layout;
};

/// Storage, flows and their balances.
void add_water(WeekBuilder& builder);

/// Thermal stations, lines, shedding and the balance of each node. It follows `add_water`.
void add_power(WeekBuilder& builder);

/// The rules in force in the week. It follows `add_water`.
void add_decision_rules(WeekBuilder& builder);

/// The cost of ending with less stored energy than the table values. It follows `add_water`.
void add_terminal_value(WeekBuilder& builder);

}  // namespace drsddp::hydro
