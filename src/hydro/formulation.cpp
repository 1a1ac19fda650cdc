#include "hydro/formulation.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/inflows.hpp"
#include "hydro/stage_builder.hpp"

namespace drsddp::hydro {
namespace {

/// What the stage after t counts in stage t. Years are counted from the start of the horizon.
double discount_after(const Horizon& horizon, int t) {
  const int seasons = horizon.start.calendar->seasons;
  if (horizon.discounting == Discounting::each_stage) {
    return std::pow(horizon.annual_discount, 1.0 / seasons);
  }
  return (t + 1) % seasons == 0 ? horizon.annual_discount : 1;
}

/// What makes a plant keep water that costs nothing to keep: its energy, and a little more the
/// further upstream it is and the larger its lake, so that no two lakes tie.
std::vector<double> storage_preference(const System& system, const Network& network, Date start) {
  constexpr double kShareForPlace = 0.1;
  const Rivers& rivers = network.rivers;
  std::vector<int> smallest_first(system.reservoirs.size());
  std::iota(smallest_first.begin(), smallest_first.end(), 0);
  std::ranges::sort(smallest_first, {}, [&](int r) {
    return std::pair(system.reservoirs[r].max_mm3.at(start), system.reservoirs[r].name);
  });
  std::vector<double> bonus(rivers.names.size());
  for (int rank = 0; rank < base::count(smallest_first); ++rank) {
    bonus[smallest_first[rank]] = std::sqrt(rank + std::numbers::pi);
  }
  const std::vector<int> order = upstream_first(rivers);
  for (auto place = order.rbegin(); place != order.rend(); ++place) {
    double below = 0;
    for (const int next : rivers.flows_into[*place]) below = std::max(below, bonus[next]);
    bonus[*place] += below;
  }
  std::vector<double> preference = network.energy_content_mwh_per_mm3;
  const double per_bonus =
      kShareForPlace * std::max(std::ranges::max(preference), 1.0) / std::ranges::max(bonus);
  for (int r = 0; r < base::count(preference); ++r) preference[r] += per_bonus * bonus[r];
  // Water on its way counts for less than in any lake, so it is not let go sooner than need be.
  const double least = std::ranges::min(preference);
  for (const Transit& transit : network.transits) {
    preference.push_back(least / (1 + std::sqrt(transit.stages_ahead + bonus[transit.place])));
  }
  return preference;
}

}  // namespace

Formulation formulate(const System& system, const Horizon& horizon, const InflowModel& inflows,
                      const InflowRange& further) {
  InflowRange range = training_range(system, horizon, inflows);
  range.cover(further);
  const auto network =
      std::make_shared<const Network>(map_network(system, horizon, std::move(range)));
  const std::vector<std::vector<model::Outcome>> outcomes = outcomes_by_season(system, inflows);
  Formulation formulation;
  model::MultistageProblem& problem = formulation.problem;
  problem.cyclic = horizon.steady_state;
  for (const Reservoir& reservoir : system.reservoirs) {
    problem.state_names.push_back(reservoir.name);
    problem.initial_state.push_back(reservoir.initial_mm3);
  }
  for (const Transit& transit : network->transits) {
    problem.state_names.push_back(name_of(network->rivers, transit));
    problem.initial_state.push_back(transit.initial_mm3);
  }
  problem.state_preference = storage_preference(system, *network, horizon.start);
  if (inflows.first_stage_known) {
    problem.opening_outcomes = {{base::concat("inflow year ", horizon.start.year), 1,
                                 recorded_inflows(system, horizon.start)}};
  }
  for (int t = 0; t < horizon.stages; ++t) {
    StageBuilder builder(system, network, horizon.start, t);
    add_states(builder);
    add_flows(builder);
    add_water_balances(builder);
    add_power(builder);
    add_decision_rules(builder);
    add_user_constraints(builder);
    if (horizon.terminal_value && t == horizon.stages - 1) add_terminal_value(builder);
    prove_surplus_costs(builder);
    list_block_means(builder);
    builder.stage.outcomes = outcomes[builder.date.season - 1];
    builder.stage.discount = discount_after(horizon, t);
    problem.stages.push_back(std::move(builder.stage));
    formulation.stages.push_back(std::move(builder.layout));
  }
  return formulation;
}

}  // namespace drsddp::hydro
