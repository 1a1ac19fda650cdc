#include "hydro/stage_builder.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// The least and the greatest value of a sum. Only flows of water have no bound of their own.
std::pair<double, double> range_of(const StageBuilder& builder, const Expression& sum) {
  double shortest_mm3_per_cumec = model::kUnlimited;
  for (const int b : builder.blocks) {
    shortest_mm3_per_cumec = std::min(shortest_mm3_per_cumec, builder.mm3_per_cumec(b));
  }
  const double most_cumecs =
      builder.network.most_water_mm3[builder.network.rivers.sea] / shortest_mm3_per_cumec;
  std::pair range{sum.constant, sum.constant};
  for (const auto& [index, coefficient] : sum.terms) {
    const model::Variable& variable = builder.stage.variables[index];
    const double at_lower = coefficient * variable.lower;
    const double at_upper =
        coefficient * (variable.upper < model::kUnlimited ? variable.upper : most_cumecs);
    range.first += std::min(at_lower, at_upper);
    range.second += std::max(at_lower, at_upper);
  }
  return range;
}

}  // namespace

StageBuilder::StageBuilder(const System& whole_system, std::shared_ptr<const Network> connections,
                           Date start, int step)
    : system(whole_system),
      network(*connections),
      date(start + step),
      hours_from_now(std::span(network.stage_hours).subspan(step)) {
  stage.name = to_string(date);
  layout.date = date;
  layout.network = std::move(connections);
  const int block_count = base::count(system.blocks);
  for (int b = 0; b < block_count; ++b) {
    layout.hours.push_back(block_hours(system, date, b));
    if (layout.hours[b] > 0) blocks.push_back(b);
  }
  layout.hydro_stations.assign(system.hydro_stations.size(), ByBlock<StationLayout>(block_count));
  layout.thermal_mw.assign(system.thermal_stations.size(), ByBlock<Expression>(block_count));
  layout.arc_cumecs.assign(system.arcs.size(), ByBlock<Expression>(block_count));
  layout.pump_cumecs.assign(system.pumps.size(), ByBlock<Expression>(block_count));
  layout.withdrawal_cumecs.assign(system.withdrawals.size(), ByBlock<Expression>(block_count));
  layout.link_mw.assign(network.links.size(), ByBlock<Expression>(block_count));
  layout.link_loss_mw = layout.link_mw;
  layout.reservoirs.resize(system.reservoirs.size());
  layout.nodes.assign(system.nodes.size(), ByBlock<NodeLayout>(block_count));
}

Expression StageBuilder::variable(std::string name, double upper, double lower) {
  if (upper <= 0) return {};
  stage.variables.push_back({std::move(name), lower, upper, 0});
  return {0, {{base::count(stage.variables) - 1, 1}}};
}

void StageBuilder::charge(Expression& cost, const Expression& amount, double price) {
  cost.add(amount, price);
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
void StageBuilder::constrain_softly(SoftLimit limit, Expression& cost) {
  const auto [least, greatest] = range_of(*this, limit.value);
  if (limit.lower <= least && limit.upper >= greatest) return;
  const std::string name =
      base::concat(limit.kind, ' ', limit.name, limit.block < 0 ? "" : in_block(limit.block));
  const Expression shortfall = variable("shortfall of " + name, limit.lower - least);
  const Expression excess = variable("excess of " + name, greatest - limit.upper);
  charge(cost, shortfall, limit.cost_per_unit);
  charge(cost, excess, limit.cost_per_unit);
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

Expression StageBuilder::end_state_mm3(int state) const {
  return {0, {{stage.outgoing_state[state], 1}}};
}

Expression StageBuilder::inflow_mm3(int reservoir, double factor) const {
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

}  // namespace drsddp::hydro
