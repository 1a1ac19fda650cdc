#include "stage/builder.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "stage/result.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"
#include "system/plant.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {

StageBuilder::StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections,
                           int step)
    : system(whole_system),
      network(*connections),
      date(network.horizon.start + step),
      hours_from_now(std::span(network.stage_hours).subspan(step)),
      runs(runs_of(system, date)) {
  stage.name = to_string(date);
  layout.date = date;
  layout.network = std::move(connections);
  const int block_count = base::count(system.blocks);
  for (int b = 0; b < block_count; ++b) {
    layout.hours.push_back(block_hours(system, date, b));
    if (layout.hours[b] > 0) blocks.push_back(b);
  }
  nothing.resize(block_count);
  supply_mw.assign(system.nodes.size(), nothing);
  for (const UserConstraint& constraint : system.constraints) {
    for (const ConstraintTerm& term : constraint.terms)
      counts[{term.quantity.counted(), term.of}] = nothing;
  }
}

Expression StageBuilder::variable(std::string name, double upper, double lower) {
  return upper <= 0 ? Expression{} : bounded(std::move(name), lower, upper);
}

Expression StageBuilder::bounded(std::string name, double lower, double upper) {
  stage.variables.push_back({std::move(name), lower, upper, 0});
  return {0, {{base::count(stage.variables) - 1, 1}}};
}

int StageBuilder::add_capacity(std::string_view kind, std::string name) {
  layout.capacities.push_back({kind, std::move(name)});
  return base::count(layout.capacities) - 1;
}

Expression StageBuilder::up_to_capacity(int capacity, std::string name, double upper,
                                        double per_mw) {
  layout.capacities[capacity].bounds.push_back({base::count(stage.variables), per_mw});
  return bounded(std::move(name), 0, std::max(upper, 0.0));
}

Rate StageBuilder::rate(const std::string& name, const std::function<double(int)>& upper) {
  Rate each = nothing;
  for (const int b : blocks) each[b] = variable(name + in_block(b), upper(b));
  return each;
}

/// flow = min - shortfall + within + excess. Parallel columns need no row, and no cost is negative,
/// so that a small total is never the difference of large numbers.
Expression StageBuilder::soft_flow(const std::string& name, const std::string& owner,
                                   const FlowLimits& limits, int block) {
  using model::kUnlimited;
  const bool has_max = limits.max_cumecs < kUnlimited;
  const Expression shortfall = variable("shortfall of " + name, limits.min_cumecs);
  const Expression within = variable(name, limits.max_cumecs - limits.min_cumecs);
  const Expression excess = variable("excess of " + name, has_max ? kUnlimited : 0);
  const double below_per_cumec = limits.below_min_per_mm3 * mm3_per_cumec(block);
  const double above_per_cumec = limits.above_max_per_mm3 * mm3_per_cumec(block);
  charge(Cost::flow_penalty, shortfall, below_per_cumec);
  charge(Cost::flow_penalty, excess, above_per_cumec);
  Expression flow{limits.min_cumecs, {}};
  flow.add(shortfall, -1);
  flow.add(within);
  flow.add(excess);
  std::vector<SoftLimit>& reported = layout.soft_limits;
  if (limits.min_cumecs > 0) {
    reported.push_back({"minimum flow", owner, "cumecs", block, flow, limits.min_cumecs, kUnlimited,
                        below_per_cumec});
  }
  if (has_max) {
    reported.push_back({"maximum flow", owner, "cumecs", block, flow, -kUnlimited,
                        limits.max_cumecs, above_per_cumec});
  }
  return flow;
}

Expression StageBuilder::state(State own, std::string variable_name, double lower, double upper) {
  states.push_back(std::move(own));
  stage.outgoing_state.push_back(base::count(stage.variables));
  // Nothing is proved of an account. The rivers add their part later.
  stage.surplus_state_cost.push_back(states.back().kind == State::Kind::account ? model::kUnlimited
                                                                                : 0);
  return bounded(std::move(variable_name), lower, upper);
}

void StageBuilder::charge(Cost kind, const Expression& amount, double price) {
  layout.costs.of(kind).add(amount, price);
  for (const model::Term& term : amount.terms) {
    stage.variables[term.index].cost += price * term.coefficient;
  }
}

model::Constraint& StageBuilder::constrain(std::string name, std::string unit, double lower,
                                           const Expression& sum, double upper,
                                           const Expression& noise) {
  const double constant = sum.constant + noise.constant;
  return stage.constraints.emplace_back(model::Constraint{std::move(name),
                                                          std::move(unit),
                                                          lower - constant,
                                                          upper - constant,
                                                          sum.terms,
                                                          {},
                                                          noise.terms});
}

/// lower <= value + shortfall - excess <= upper
void StageBuilder::constrain_softly(SoftLimit limit, Cost kind) {
  const auto [least, greatest] = range_of(limit.value);
  if (limit.lower <= least && limit.upper >= greatest) return;
  const std::string name =
      base::concat(limit.kind, ' ', limit.name, limit.block < 0 ? "" : in_block(limit.block));
  const Expression shortfall = variable("shortfall of " + name, limit.lower - least);
  const Expression excess = variable("excess of " + name, greatest - limit.upper);
  charge(kind, shortfall, limit.cost_per_unit);
  charge(kind, excess, limit.cost_per_unit);
  for (const auto& [index, coefficient] : limit.value.terms) {
    if (stage.variables[index].upper < model::kUnlimited) continue;
    const Expression& miss = coefficient > 0 ? excess : shortfall;
    if (miss.terms.empty()) continue;
    layout.own_bounds.push_back(
        {name, limit.unit, miss, stage.variables[miss.terms.front().index].upper});
  }
  Expression sum = limit.value;
  sum.add(shortfall);
  sum.add(excess, -1);
  constrain(name, limit.unit, limit.lower, sum, limit.upper);
  layout.soft_limits.push_back(std::move(limit));
}

void StageBuilder::hold_to_share(const std::string& name, const char* unit,
                                 const Expression& amount, double share, const Expression& demand) {
  Expression allowed;
  allowed.add(demand, -share);
  constrain("limit on " + name, unit, -model::kUnlimited, amount, 0, allowed);
}

int StageBuilder::inject(Injection power) {
  const std::string_view source = power.source;
  // Every system's results have a total of these two.
  if (source != "hydro" && source != "thermal" &&
      std::ranges::count(layout.injections, source, &Injection::source) == 0) {
    summarise({base::concat(source, "_mwh"), "",
               [=](const StageResult& at, int) { return at.energy_mwh(source); }});
  }
  add_rate(supply_mw[power.node], power.mw, power.is_load ? -1 : 1);
  layout.injections.push_back(std::move(power));
  return base::count(layout.injections) - 1;
}

int StageBuilder::move_water(Move move) {
  layout.moves.push_back(std::move(move));
  return base::count(layout.moves) - 1;
}

void StageBuilder::deliver(const std::string& fuel, const Expression& gj) {
  delivered_gj[fuel].add(gj);
  counts.try_emplace({"fuel", fuel}, nothing);
}

Expression StageBuilder::over_hours(const Rate& rate, double factor) const {
  Expression sum;
  for (const int b : blocks) sum.add(rate[b], factor * layout.hours[b]);
  return sum;
}

void StageBuilder::count(std::string_view counted, const std::string& name, const Rate& more,
                         double factor) {
  const auto sum = counts.find({counted, name});
  if (sum != counts.end()) add_rate(sum->second, more, factor);
}

/// Only flows of water have no bound of their own.
std::pair<double, double> StageBuilder::range_of(const Expression& sum) const {
  double shortest_mm3_per_cumec = model::kUnlimited;
  for (const int b : blocks) {
    shortest_mm3_per_cumec = std::min(shortest_mm3_per_cumec, mm3_per_cumec(b));
  }
  const double most_cumecs = network.most_water_mm3[network.rivers.sea] / shortest_mm3_per_cumec;
  std::pair range{sum.constant, sum.constant};
  for (const auto& [index, coefficient] : sum.terms) {
    const model::Variable& variable = stage.variables[index];
    const double at_lower = coefficient * variable.lower;
    const double at_upper =
        coefficient * (variable.upper < model::kUnlimited ? variable.upper : most_cumecs);
    range.first += std::min(at_lower, at_upper);
    range.second += std::max(at_lower, at_upper);
  }
  return range;
}

Expression StageBuilder::in_weather(double mw, const Series& factor) const {
  const int noise = noise_index(system, factor);
  return noise < 0 ? Expression{mw, {}} : Expression{0, {{noise, mw}}};
}

int StageBuilder::node_named(const std::string& name) const {
  return index_named(system.nodes, name);
}

Expression StageBuilder::inflow_stored(int reservoir, double factor) const {
  const int catchment = network.catchment_of_place[reservoir];
  if (catchment < 0) return {};
  const double per_hour = stored_per_flow_hour(system.reservoirs[reservoir].in_energy);
  return {0, {{catchment, factor * stage_hours(system, date) * per_hour}}};
}

double StageBuilder::mm3_per_cumec(int block) const {
  return layout.hours[block] * kMm3PerCumecHour;
}

double StageBuilder::penalty_per_mm3(const std::string& from, std::optional<double> own_per_1000m3,
                                     double default_per_mwh) const {
  if (own_per_1000m3) return *own_per_1000m3 * k1000M3PerMm3;
  return default_per_mwh * network.priced_water[network.rivers.place.at(from)].mwh_per_mm3;
}

double StageBuilder::dry_price(int place, std::optional<double> own_per_1000m3) const {
  return own_per_1000m3 ? *own_per_1000m3 * k1000M3PerMm3 : network.dry_prices[place];
}

std::string StageBuilder::in_block(int block) const { return " in block " + system.blocks[block]; }

void list_block_means(StageBuilder& builder) {
  if (builder.blocks.size() < 2) return;
  const std::vector<model::Constraint>& rows = builder.stage.constraints;
  std::map<std::string_view, std::vector<model::Term>> means;
  std::vector<bool> is_listed(rows.size());
  for (const int b : builder.blocks) {
    const std::string ending = builder.in_block(b);
    const double share = builder.layout.hours[b] / stage_hours(builder.system, builder.date);
    for (int row = 0; row < base::count(rows); ++row) {
      const std::string_view name = rows[row].name;
      if (is_listed[row] || !name.ends_with(ending)) continue;
      means[name.substr(0, name.size() - ending.size())].push_back({row, share});
      is_listed[row] = true;
    }
  }
  for (auto& [name, mean] : means) builder.stage.mergeable_sums.push_back(std::move(mean));
}

void price_capacities(StageBuilder& builder) {
  const model::Stage& stage = builder.stage;
  std::vector<Expression*> savings(stage.variables.size());
  for (Capacity& capacity : builder.layout.capacities) {
    for (Capacity::Bound& bound : capacity.bounds) {
      bound.saving.constant = -stage.variables[bound.variable].cost;
      savings[bound.variable] = &bound.saving;
    }
  }
  for (int row = 0; row < base::count(stage.constraints); ++row) {
    for (const auto& [variable, coefficient] : stage.constraints[row].variables) {
      if (savings[variable] != nullptr) savings[variable]->terms.push_back({row, coefficient});
    }
  }
}

}  // namespace drsddp::hydro
