#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/quantities.hpp"
#include "hydro/soft_flow.hpp"
#include "hydro/units.hpp"

namespace drsddp::hydro {
namespace {

/// One station in one block.
struct StationBlock {
  StageBuilder& builder;
  int s;
  int b;
  const HydroStation& station = builder.system.hydro_stations[s];
  StationLayout& flows = builder.layout.hydro_stations[s][b];
  std::string where = station.name + builder.in_block(b);
  double capacity_mw = available_mw(station, builder.date, b);
  double turbine_cumecs = is_in_service(station, builder.date)
                              ? station.max_release_cumecs.value_or(model::kUnlimited)
                              : 0;
};

/// output = specific power * release
void add_plain_turbines(const StationBlock& at, double mw_per_cumec) {
  const double at_capacity = mw_per_cumec > 0 ? at.capacity_mw / mw_per_cumec : model::kUnlimited;
  at.flows.release_cumecs =
      at.builder.variable("release at " + at.where, std::min(at_capacity, at.turbine_cumecs));
  at.flows.generation_mw.add(at.flows.release_cumecs, mw_per_cumec);
}

/// output <= each plane, at the release and the mean of the start and end storage
void add_turbines_under_planes(const StationBlock& at, const std::vector<HeadPlane>& planes) {
  StageBuilder& builder = at.builder;
  if (at.capacity_mw <= 0) return;
  at.flows.release_cumecs = builder.variable("release at " + at.where, at.turbine_cumecs);
  at.flows.generation_mw = builder.variable("generation at " + at.where, at.capacity_mw);
  const int lake = builder.network.rivers.stations[at.s].from;
  for (int k = 0; k < base::count(planes); ++k) {
    const HeadPlane& plane = planes[k];
    Expression sum = at.flows.generation_mw;
    sum.add(at.flows.release_cumecs, -plane.mw_per_cumec);
    if (plane.mw_per_mm3 != 0) sum.add(builder.end_state_mm3(lake), -plane.mw_per_mm3 / 2);
    model::Constraint& row = builder.constrain(base::concat("head plane ", k + 1, " of ", at.where),
                                               "MW", -model::kUnlimited, sum, plane.mw);
    if (plane.mw_per_mm3 != 0) row.incoming_state = {{lake, -plane.mw_per_mm3 / 2}};
  }
}

void add_turbines(const StationBlock& at) {
  const std::vector<HeadPlane>& planes = at.builder.network.head_planes[at.s];
  if (planes.empty()) return add_plain_turbines(at, at.station.mw_per_cumec.at(at.builder.date));
  const bool is_plain = planes.size() == 1 && planes[0].mw == 0 && planes[0].mw_per_mm3 == 0;
  if (is_plain) return add_plain_turbines(at, planes[0].mw_per_cumec);
  add_turbines_under_planes(at, planes);
}

/// Gives whether any of them is on what the turbines do.
bool add_minimums(const StationBlock& at) {
  StageBuilder& builder = at.builder;
  const HydroStation& station = at.station;
  const double usual_per_mwh = builder.system.flow_penalties.below_min_per_mwh;
  const double per_cumec =
      builder.penalty_per_mm3(station.from, station.below_min_penalty_per_1000m3, usual_per_mwh) *
      builder.mm3_per_cumec(at.b);
  const double per_mw =
      station.below_min_penalty_per_mwh.value_or(usual_per_mwh) * builder.layout.hours[at.b];
  const auto at_least = [&](const char* kind, const char* unit, const Expression& value,
                            double least, double per_unit, Expression& cost) {
    if (least <= 0) return false;
    builder.constrain_softly(
        {kind, station.name, unit, at.b, value, least, model::kUnlimited, per_unit}, cost);
    return true;
  };
  CostParts<Expression>& costs = builder.layout.costs;
  Expression outflow = at.flows.release_cumecs;
  outflow.add(at.flows.spill_cumecs);
  at_least("minimum outflow", "cumecs", outflow, station.min_outflow_cumecs.at(builder.date, at.b),
           per_cumec, costs.flow_penalty);
  const double least_cumecs = least_release_cumecs(station, builder.date, at.b);
  const bool on_release = at_least("minimum release", "cumecs", at.flows.release_cumecs,
                                   least_cumecs, per_cumec, costs.flow_penalty);
  const bool on_output =
      at_least("minimum output", "MW", at.flows.generation_mw,
               least_mw(station, builder.date, at.b), per_mw, costs.limit_penalty);
  return on_release || on_output;
}

bool is_in_a_constraint(const System& system, const HydroStation& station) {
  return std::ranges::any_of(
      std::array{Counted::generation, Counted::release, Counted::spill},
      [&](Counted counted) { return is_constrained(system, counted, station.name); });
}

}  // namespace

FlowLimits spillway_limits(const StageBuilder& builder, const HydroStation& station) {
  return {0, station.spillway_max_cumecs.value_or(model::kUnlimited), 0,
          builder.penalty_per_mm3(station.from, station.overspill_penalty_per_1000m3,
                                  builder.system.flow_penalties.above_max_per_mwh)};
}

double spill_cost_per_mm3(const HydroStation& station, Date date) {
  return station.spill_cost_per_1000m3 * k1000M3PerMm3 +
         station.spill_cost_per_mwh * station.mw_per_cumec.at(date) /
             stored_per_flow_hour(station.in_energy);
}

void add_hydro_stations(StageBuilder& builder) {
  for (int s = 0; s < base::count(builder.system.hydro_stations); ++s) {
    const HydroStation& station = builder.system.hydro_stations[s];
    const FlowLimits spillway = spillway_limits(builder, station);
    const double spill_per_hour =
        spill_cost_per_mm3(station, builder.date) * stored_per_flow_hour(station.in_energy);
    const bool is_free = station.om_cost_per_mwh == 0 && spill_per_hour == 0 &&
                         !is_in_a_constraint(builder.system, station);
    for (const int b : builder.blocks) {
      const StationBlock at{builder, s, b};
      const double hours = builder.layout.hours[b];
      add_turbines(at);
      at.flows.spill_cumecs =
          add_soft_flow(builder, "spill at " + at.where, station.name, spillway, b);
      builder.charge(builder.layout.costs.hydro_om, at.flows.generation_mw,
                     station.om_cost_per_mwh * hours);
      builder.charge(builder.layout.costs.spill, at.flows.spill_cumecs, spill_per_hour * hours);
      const bool has_minimum = add_minimums(at);
      at.flows.free_spill_cumecs = is_free && !has_minimum ? spillway.max_cumecs : 0;
    }
  }
}

}  // namespace drsddp::hydro
