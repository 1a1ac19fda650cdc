#include "stage/result.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "base/count.hpp"
#include "system/units.hpp"

namespace drsddp::hydro {
namespace {

std::vector<MissedLimit> read_missed_limits(const StageLayout& layout,
                                            std::span<const double> variables) {
  constexpr double kNegligibleShare = 1e-7;
  std::vector<MissedLimit> missed;
  for (const SoftLimit& soft : layout.soft_limits) {
    const double value = soft.value.at(variables);
    const double limit = std::clamp(value, soft.lower, soft.upper);
    const double miss = std::abs(value - limit);
    if (miss <= kNegligibleShare * std::max(std::abs(limit), 1.0)) continue;
    missed.push_back(
        {soft.kind, soft.name, soft.unit, soft.block, limit, value, miss * soft.cost_per_unit});
  }
  return missed;
}

/// Applies `read` to each block.
template <typename Read>
auto in_blocks(const StageLayout& layout, const Read& read) {
  ByBlock<decltype(read(0))> values(layout.hours.size());
  for (int b = 0; b < base::count(values); ++b) values[b] = read(b);
  return values;
}

void read_storage(const StageLayout& layout, const model::StageSolution& solution,
                  StageResult& result) {
  const Network& network = *layout.network;
  for (int r = 0; r < base::count(layout.reservoirs); ++r) {
    const LakeLayout& lake = layout.reservoirs[r];
    const double start = solution.incoming_state[r];
    result.reservoirs.push_back(
        {start, solution.outgoing_state[r], -solution.incoming_slopes[r],
         lake.evaporation_mm3.at(solution.variables) + lake.evaporation_per_start_mm3 * start});
    result.stored_energy_gwh += solution.outgoing_state[r] * network.mwh_per_stored[r] / kMwhPerGwh;
  }
  result.in_transit_mm3 = layout.in_transit_mm3.at(solution.variables);
}

double value_of(const Capacity& capacity, std::span<const double> duals) {
  constexpr double kRoundingShare = 1e-9;
  double value = 0;
  for (const Capacity::Bound& bound : capacity.bounds) {
    const double saving = bound.saving.at(duals);
    double size = 1;
    for (const auto& [row, coefficient] : bound.saving.terms)
      size += std::abs(coefficient * duals[row]);
    if (std::abs(saving) <= kRoundingShare * size) continue;
    value += (saving > 0 ? bound.per_mw : bound.lower_per_mw) * saving;
  }
  return value;
}

}  // namespace

std::vector<double> shortage_mwh(const StageLayout& layout, std::span<const double> variables,
                                 double least_price_per_mwh) {
  constexpr double kNegligibleMwh = 1e-3;
  std::vector<double> by_node(layout.nodes.size());
  for (const auto& [node, price_per_mwh, mwh] : layout.shedding) {
    if (price_per_mwh >= least_price_per_mwh)
      by_node[node] += mwh.coefficient * variables[mwh.index];
  }
  std::ranges::replace_if(
      by_node, [](double mwh) { return mwh < kNegligibleMwh; }, 0.0);
  return by_node;
}

double StageResult::mean_storage(int place) const {
  if (place >= base::count(reservoirs)) return 0;
  return (reservoirs[place].start_storage + reservoirs[place].end_storage) / 2;
}

double StageResult::price_per_mwh(int node) const {
  double sum = 0;
  for (int b = 0; b < base::count(hours); ++b) sum += hours[b] * nodes[node][b].price_per_mwh;
  return sum / total_hours();
}

double StageResult::curtailed_mw(int block, std::optional<int> station) const {
  const std::span<const RenewableLayout> all = layout->renewable_stations;
  double mw = 0;
  for (const RenewableLayout& own : station ? all.subspan(*station, 1) : all)
    mw += std::max(own.available_mw[block].at(noise) - injected_mw[own.injection][block], 0.0);
  return mw;
}

double StageResult::operating_cost() const {
  return std::accumulate(costs.begin(), costs.end() - 1, 0.0);
}

double StageResult::energy_mwh(std::string_view source) const {
  double mwh = 0;
  for (int b = 0; b < base::count(hours); ++b) {
    for (int i = 0; i < base::count(injected_mw); ++i) {
      if (layout->injections[i].source == source) mwh += hours[b] * injected_mw[i][b];
    }
  }
  return mwh;
}

std::optional<double> StageResult::number_in(const Cell& cell, int block) const {
  if (const auto* amount = std::get_if<Expression>(&cell)) return amount->at(variables);
  if (const auto* rate = std::get_if<Rate>(&cell)) return (*rate)[block].at(variables);
  if (const auto* reading = std::get_if<Reading>(&cell)) return (*reading)(*this, block);
  return std::nullopt;
}

StageResult read_stage(const System& system, std::shared_ptr<const StageLayout> shared_layout,
                       const model::StageSolution& solution) {
  const StageLayout& layout = *shared_layout;
  const std::span<const double> variables = solution.variables;
  StageResult result{layout.date,
                     layout.hours,
                     std::move(shared_layout),
                     solution.variables,
                     solution.incoming_state,
                     solution.incoming_slopes};
  const auto value = [&](const Expression& quantity) { return quantity.at(variables); };
  const auto values = [&](const Rate& rate) {
    return in_blocks(layout, [&](int b) { return value(rate[b]); });
  };
  std::ranges::transform(layout.costs, result.costs.begin(), value);
  result.inflows = result.noise = solution.noise;
  result.inflows.resize(system.catchments.size());
  read_storage(layout, solution, result);
  for (const Injection& power : layout.injections) result.injected_mw.push_back(values(power.mw));
  for (const Move& move : layout.moves) result.moved.push_back(values(move.flow));
  for (const StationLayout& at : layout.hydro_stations) {
    result.hydro_stations.push_back(in_blocks(layout, [&](int b) {
      return HydroResult{value(at.release[b]), value(at.spill[b]),
                         result.injected_mw[at.injection][b]};
    }));
  }
  for (const ByBlock<NodeLayout>& at : layout.nodes) {
    result.nodes.push_back(in_blocks(layout, [&](int b) {
      return NodeResult{at[b].demand_mw.at(solution.noise), at[b].fixed_mw.at(solution.noise),
                        value(at[b].shed_mw), 0, at[b].price_per_mwh.at(solution.duals)};
    }));
  }
  for (const Injection& fixed : layout.fixed_outputs)
    result.fixed_mw.push_back(
        in_blocks(layout, [&](int b) { return fixed.mw[b].at(solution.noise); }));
  for (const Capacity& capacity : layout.capacities)
    result.capacity_values.push_back(value_of(capacity, solution.duals));
  for (const Expression& price : layout.shadow_prices)
    result.shadow_prices.push_back(price.at(solution.duals));
  result.missed_limits = read_missed_limits(layout, variables);
  repair_waste(system, result);
  return result;
}

}  // namespace drsddp::hydro
