#include "drsddp/hydro/formulation.hpp"

#include <cmath>
#include <memory>
#include <utility>

#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/hydro/inflows.hpp"
#include "drsddp/hydro/lookup.hpp"
#include "drsddp/hydro/week_builder.hpp"

namespace drsddp::hydro {
namespace {

Network map_network(const System& system) {
  Network network{map_rivers(system), map_grid(system), energy_content_mwh_per_mm3(system)};
  for (const std::string& place : network.rivers.names) {
    network.catchment_of_place.push_back(index_named(system.catchments, place));
  }
  for (const HydroStation& station : system.hydro_stations) {
    network.hydro_node.push_back(index_named(system.nodes, station.node));
  }
  for (const ThermalStation& station : system.thermal_stations) {
    network.thermal_node.push_back(index_named(system.nodes, station.node));
  }
  return network;
}

/// What the week after stage t counts in stage t. A year ends after every 52 stages.
double discount_after(const Horizon& horizon, int t) {
  if (horizon.discounting == Discounting::weekly) {
    return std::pow(horizon.annual_discount, 1.0 / kWeeksPerYear);
  }
  return (t + 1) % kWeeksPerYear == 0 ? horizon.annual_discount : 1;
}

/// Start storage acts through every row that it enters: its balance, and any decision rule.
std::vector<Expression> water_values(const model::Stage& stage) {
  std::vector<Expression> values(stage.outgoing_state.size());
  for (int row = 0; row < base::count(stage.constraints); ++row) {
    for (const model::Term& term : stage.constraints[row].incoming_state) {
      values[term.index].terms.push_back({row, term.coefficient});
    }
  }
  return values;
}

}  // namespace

Formulation formulate(const System& system, const Horizon& horizon, const InflowModel& inflows) {
  const auto network = std::make_shared<const Network>(map_network(system));
  const std::vector<std::vector<model::Outcome>> outcomes = outcomes_by_week(system, inflows);
  Formulation formulation;
  model::MultistageProblem& problem = formulation.problem;
  problem.cyclic = horizon.steady_state;
  for (const Reservoir& reservoir : system.reservoirs) {
    problem.state_names.push_back(reservoir.name);
    problem.initial_state.push_back(reservoir.initial_mm3);
  }
  if (inflows.first_week_known) {
    problem.opening_outcomes = {{base::concat("inflow year ", horizon.start.year), 1,
                                 recorded_inflows(system, horizon.start)}};
  }
  for (int t = 0; t < horizon.weeks; ++t) {
    WeekBuilder builder(system, network, horizon.start + t);
    add_water(builder);
    add_power(builder);
    add_decision_rules(builder);
    if (horizon.terminal_value && t == horizon.weeks - 1) add_terminal_value(builder);
    builder.stage.outcomes = outcomes[builder.week.week - 1];
    builder.stage.discount = discount_after(horizon, t);
    builder.layout.water_value_per_mm3 = water_values(builder.stage);
    problem.stages.push_back(std::move(builder.stage));
    formulation.weeks.push_back(std::move(builder.layout));
  }
  return formulation;
}

}  // namespace drsddp::hydro
