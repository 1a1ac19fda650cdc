#include "components/formulation.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>
#include <numeric>
#include <utility>

#include "components/component.hpp"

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
  if (system.reservoirs.empty()) return std::vector<double>(network.transits.size(), 1);
  const Rivers& rivers = network.rivers;
  std::vector<int> smallest_first(system.reservoirs.size());
  std::iota(smallest_first.begin(), smallest_first.end(), 0);
  std::ranges::sort(smallest_first, {}, [&](int r) {
    return std::pair(system.reservoirs[r].max_storage.at(start), system.reservoirs[r].name);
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
  std::vector<double> preference = network.mwh_per_stored;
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

/// Of equally cheap decisions, one that leaves more in an account is better, but water comes first.
void prefer_accounts(std::span<const StageBuilder> builders, std::vector<double>& preference) {
  constexpr double kShareOfLargestLake = 0.01;
  const auto size_of = [&](int state) {
    double size = 1;
    for (const StageBuilder& builder : builders) {
      const auto [low, high] = builder.range_of(builder.end_of(state));
      size = std::max(size, high - low);
    }
    return size;
  };
  double largest_lake = 0;
  for (int k = 0; k < base::count(builders.front().states); ++k) {
    const State::Kind kind = builders.front().states[k].kind;
    if (kind == State::Kind::reservoir)
      largest_lake = std::max(largest_lake, preference[k] * size_of(k));
    if (kind != State::Kind::account) continue;
    preference.push_back(kShareOfLargestLake * std::sqrt(k + std::numbers::pi) * largest_lake /
                         size_of(k));
  }
}

bool spans_stages(const System& system, const Component& component) {
  return component.spans_stages != nullptr && component.spans_stages(system);
}

/// They must be all the stages if any component spans them.
std::vector<StageBuilder> build_stages(const System& system,
                                       const std::shared_ptr<const Network>& network, int first,
                                       int count) {
  std::vector<StageBuilder> builders;
  builders.reserve(count);
  for (int t = first; t < first + count; ++t) builders.emplace_back(system, network, t);
  for (const Component& component : components()) {
    for (StageBuilder& builder : builders) {
      if (!component.table.name.empty()) builder.layout.tables.push_back(component.table);
      if (component.build != nullptr) component.build(builder);
    }
    if (spans_stages(system, component)) component.build_all(builders);
  }
  for (StageBuilder& builder : builders) price_capacities(builder);
  return builders;
}

FormulatedStage finished(StageBuilder& builder) {
  return {std::move(builder.stage), std::make_shared<const StageLayout>(std::move(builder.layout))};
}

}  // namespace

Formulation formulate(const System& system, const Horizon& horizon, Uncertainty uncertainty) {
  const auto network =
      std::make_shared<const Network>(map_network(system, horizon, std::move(uncertainty.range)));
  std::vector<StageBuilder> builders = build_stages(system, network, 0, horizon.stages);
  Formulation formulation{.states = builders.front().states};
  std::ranges::move(uncertainty.memory, std::back_inserter(formulation.states));
  model::MultistageProblem& problem = formulation.problem;
  for (const State& state : formulation.states) {
    problem.state_names.push_back(state.title);
    problem.initial_state.push_back(state.initial);
  }
  problem.state_preference = storage_preference(system, *network, horizon.start);
  prefer_accounts(builders, problem.state_preference);
  problem.cyclic = horizon.steady_state;
  problem.opening_outcomes = std::move(uncertainty.known);
  for (int t = 0; t < horizon.stages; ++t) {
    StageBuilder& builder = builders[t];
    list_block_means(builder);
    builder.stage.outcomes = std::move(uncertainty.outcomes[t]);
    builder.stage.memory_rules = std::move(uncertainty.memory_rules[t]);
    builder.stage.discount = discount_after(horizon, t);
    problem.stages.push_back(std::move(builder.stage));
    formulation.stages.push_back(std::make_shared<const StageLayout>(std::move(builder.layout)));
  }
  return formulation;
}

StageMaker::StageMaker(const System& system, const Horizon& horizon, InflowRange range)
    : system_(system),
      network_(std::make_shared<const Network>(map_network(system, horizon, std::move(range)))) {
  const auto needs_all = [&](const Component& each) { return spans_stages(system, each); };
  if (std::ranges::none_of(components(), needs_all)) return;
  for (StageBuilder& builder : build_stages(system, network_, 0, horizon.stages))
    all_.push_back(finished(builder));
}

FormulatedStage StageMaker::make(int t) const {
  return all_.empty() ? finished(build_stages(system_, network_, t, 1).front()) : all_[t];
}

}  // namespace drsddp::hydro
