#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"
#include "hydro/quantities.hpp"
#include "hydro/stage_builder.hpp"

namespace drsddp::hydro {
namespace {

/// In GJ or tonnes an hour, for one fuel or for all.
Expression burn_rate(const StageBuilder& builder, Counted counted, const std::string& fuel, int b) {
  const System& system = builder.system;
  Expression rate;
  for (int s = 0; s < base::count(system.thermal_stations); ++s) {
    const ThermalStation& station = system.thermal_stations[s];
    if (station.fuel.empty() || (!fuel.empty() && station.fuel != fuel)) continue;
    const Fuel& own = system.fuels[index_named(system.fuels, station.fuel)];
    const double per_gj = counted == Counted::co2 ? own.co2_tonnes_per_gj : 1;
    rate.add(builder.layout.thermal_mw[s][b], station.heat_rate_gj_per_mwh * per_gj);
  }
  return rate;
}

Expression arc_flow_cumecs(const StageBuilder& builder, const std::string& name, int b) {
  Expression flow;
  for (int a = 0; a < base::count(builder.system.arcs); ++a) {
    const Arc& arc = builder.system.arcs[a];
    if (way_name(arc.from, arc.to) == name) flow.add(builder.layout.arc_cumecs[a][b]);
  }
  return flow;
}

Expression line_flow_mw(const StageBuilder& builder, const std::string& name, int b) {
  Expression flow;
  for (int l = 0; l < base::count(builder.network.links); ++l) {
    if (is_named(builder.system, builder.network.links[l], name)) {
      flow.add(builder.layout.link_mw[l][b]);
    }
  }
  return flow;
}

Expression rate_of(const StageBuilder& builder, Counted counted, const std::string& name, int b) {
  const System& system = builder.system;
  const StageLayout& layout = builder.layout;
  const int hydro = index_named(system.hydro_stations, name);
  switch (counted) {
    case Counted::generation:
      return hydro >= 0 ? layout.hydro_stations[hydro][b].generation_mw
                        : layout.thermal_mw[index_named(system.thermal_stations, name)][b];
    case Counted::release:
      return layout.hydro_stations[hydro][b].release_cumecs;
    case Counted::spill:
      return layout.hydro_stations[hydro][b].spill_cumecs;
    case Counted::arc:
      return arc_flow_cumecs(builder, name, b);
    case Counted::pumped:
      return layout.pump_cumecs[index_named(system.pumps, name)][b];
    case Counted::line:
      return line_flow_mw(builder, name, b);
    case Counted::shed:
      return layout.nodes[index_named(system.nodes, name)][b].shed_mw;
    default:
      return burn_rate(builder, counted, name, b);
  }
}

/// Rates are those of the block. The rest are of the whole stage.
Expression sum_of_terms(const StageBuilder& builder, const UserConstraint& constraint, int block) {
  Expression sum;
  for (const ConstraintTerm& term : constraint.terms) {
    const NamedQuantity& quantity = kQuantities.at(term.quantity);
    if (quantity.counted == Counted::storage) {
      sum.add(builder.end_state_mm3(index_named(builder.system.reservoirs, term.of)), term.times);
    } else if (quantity.per_hour == 0) {
      sum.add(rate_of(builder, quantity.counted, term.of, block), term.times);
    } else {
      for (const int b : builder.blocks) {
        sum.add(rate_of(builder, quantity.counted, term.of, b),
                term.times * quantity.per_hour * builder.layout.hours[b]);
      }
    }
  }
  return sum;
}

/// `block` is -1 for the whole stage.
void add_user_constraint(StageBuilder& builder, const UserConstraint& constraint, int block) {
  const Expression sum = sum_of_terms(builder, constraint, block);
  const double lower = constraint.at_least.at(builder.date, std::max(block, 0));
  const double upper = constraint.at_most.at(builder.date, std::max(block, 0));
  if (!constraint.penalty_per_unit) {
    const std::string where = block < 0 ? "" : builder.in_block(block);
    builder.constrain(base::concat("constraint ", constraint.name, where), "", lower, sum, upper);
    return;
  }
  const double price = *constraint.penalty_per_unit * (block < 0 ? 1 : builder.layout.hours[block]);
  builder.constrain_softly({"constraint", constraint.name, "", block, sum, lower, upper, price},
                           builder.layout.costs.limit_penalty);
}

}  // namespace

void add_user_constraints(StageBuilder& builder) {
  for (const UserConstraint& constraint : builder.system.constraints) {
    for (const int block : holds_in_each_block(constraint) ? builder.blocks : std::vector{-1}) {
      add_user_constraint(builder, constraint, block);
    }
  }
}

}  // namespace drsddp::hydro
