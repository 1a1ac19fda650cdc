#pragma once

#include <memory>
#include <string>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "hydro/stage_layout.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// A week's LP under construction, shared by the functions that each add one part of the model.
struct StageBuilder {
  StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections,
               Date of_week);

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
  Date date;
  std::vector<int> blocks;  ///< Those that have hours.
  model::Stage stage;
  StageLayout layout;
};

/// Storage, flows and their balances.
void add_water(StageBuilder& builder);

/// Thermal stations, lines, shedding and the balance of each node. It follows `add_water`.
void add_power(StageBuilder& builder);

/// The rules in force in the week. It follows `add_water`.
void add_decision_rules(StageBuilder& builder);

/// The cost of ending with less stored energy than the table values. It follows `add_water`.
void add_terminal_value(StageBuilder& builder);

}  // namespace drsddp::hydro
