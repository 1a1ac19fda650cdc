#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/properties.hpp"
#include "hydro/soft_flow.hpp"

namespace drsddp::hydro {
namespace {

void add_arcs(StageBuilder& builder) {
  for (int a = 0; a < base::count(builder.system.arcs); ++a) {
    const Arc& arc = builder.system.arcs[a];
    const std::string name = way_name(arc.from, arc.to);
    for (const int b : builder.blocks) {
      builder.layout.arc_cumecs[a][b] =
          add_soft_flow(builder, base::concat("flow from ", name, builder.in_block(b)), name,
                        arc_limits(builder, arc, b), b);
    }
  }
}

void add_pumps(StageBuilder& builder) {
  for (int p = 0; p < base::count(builder.system.pumps); ++p) {
    const Pump& pump = builder.system.pumps[p];
    if (!is_in_service(pump, builder.date)) continue;
    for (const int b : builder.blocks) {
      builder.layout.pump_cumecs[p][b] =
          builder.variable(base::concat("pumping at ", pump.name, builder.in_block(b)),
                           pump.max_cumecs.at(builder.date, b));
    }
  }
}

/// flow = what is wanted - shortfall
void add_withdrawals(StageBuilder& builder) {
  for (int w = 0; w < base::count(builder.system.withdrawals); ++w) {
    const Withdrawal& withdrawal = builder.system.withdrawals[w];
    const double per_mm3 =
        builder.penalty_per_mm3(withdrawal.from, withdrawal.below_min_penalty_per_1000m3,
                                builder.system.flow_penalties.below_min_per_mwh);
    for (const int b : builder.blocks) {
      const double wanted_cumecs = withdrawal.cumecs.at(builder.date, b);
      const double per_cumec = per_mm3 * builder.mm3_per_cumec(b);
      const Expression shortfall = builder.variable(
          base::concat("shortfall of withdrawal ", withdrawal.name, builder.in_block(b)),
          wanted_cumecs);
      builder.charge(builder.layout.costs.flow_penalty, shortfall, per_cumec);
      Expression& flow = builder.layout.withdrawal_cumecs[w][b] = {wanted_cumecs, {}};
      flow.add(shortfall, -1);
      builder.layout.soft_limits.push_back({"withdrawal", withdrawal.name, "cumecs", b, flow,
                                            wanted_cumecs, model::kUnlimited, per_cumec});
    }
  }
}

}  // namespace

FlowLimits arc_limits(const StageBuilder& builder, const Arc& arc, int block) {
  const FlowPenalties& usual = builder.system.flow_penalties;
  return {
      arc.min_cumecs.at(builder.date, block), arc.max_cumecs.at(builder.date, block),
      builder.penalty_per_mm3(arc.from, arc.below_min_penalty_per_1000m3, usual.below_min_per_mwh),
      builder.penalty_per_mm3(arc.from, arc.above_max_penalty_per_1000m3, usual.above_max_per_mwh)};
}

/// flow = min - shortfall + within + excess. Parallel columns need no row, and no cost is negative,
/// so that a small total is never the difference of large numbers.
Expression add_soft_flow(StageBuilder& builder, const std::string& name, const std::string& owner,
                         const FlowLimits& limits, int block) {
  using model::kUnlimited;
  const bool has_max = limits.max_cumecs < kUnlimited;
  const Expression shortfall = builder.variable("shortfall of " + name, limits.min_cumecs);
  const Expression within = builder.variable(name, limits.max_cumecs - limits.min_cumecs);
  const Expression excess = builder.variable("excess of " + name, has_max ? kUnlimited : 0);
  const double below_per_cumec = limits.below_min_per_mm3 * builder.mm3_per_cumec(block);
  const double above_per_cumec = limits.above_max_per_mm3 * builder.mm3_per_cumec(block);
  builder.charge(builder.layout.costs.flow_penalty, shortfall, below_per_cumec);
  builder.charge(builder.layout.costs.flow_penalty, excess, above_per_cumec);
  Expression flow{limits.min_cumecs, {}};
  flow.add(shortfall, -1);
  flow.add(within);
  flow.add(excess);
  std::vector<SoftLimit>& reported = builder.layout.soft_limits;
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

void add_flows(StageBuilder& builder) {
  add_arcs(builder);
  add_hydro_stations(builder);
  add_pumps(builder);
  add_withdrawals(builder);
}

}  // namespace drsddp::hydro
