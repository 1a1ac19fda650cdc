#include "hydro/quantities.hpp"

#include <optional>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::hydro {
namespace {

Range not_negative() { return {0, kLargestNumber}; }

Range at_most_capacity(double capacity_mw) {
  // A capacity that is itself wrong is reported once, not again through its outage.
  return {0, capacity_mw >= 0 ? capacity_mw : kLargestNumber,
          base::concat("Give an outage from 0 to the capacity, ", capacity_mw, " MW")};
}

Range shedding_limit(bool is_share) {
  return is_share ? Range{0, 1, "Give a share from 0 to 1, such as 0.05 for 5%"} : not_negative();
}

Varying varying(std::string label, const base::Location& owner_origin, const Series& series,
                Range range, bool by_block) {
  return {std::move(label), series.origin.file.empty() ? owner_origin : series.origin, &series,
          std::move(range), by_block};
}

/// Lists the quantities of one thing.
struct Owner {
  Quantities& all;
  std::string name;
  base::Location origin;

  void constant(const char* what, std::optional<double> value, Range range = not_negative()) const {
    if (!value) return;
    all.constants.push_back({base::concat(what, " of ", name), origin, *value, std::move(range)});
  }
  void by_block(const char* what, const Series& series, Range range = {}) const {
    all.by_week.push_back(
        varying(base::concat(what, " of ", name), origin, series, std::move(range), true));
  }
  void by_week(const char* what, const Series& series, Range range = {}) const {
    all.by_week.push_back(
        varying(base::concat(what, " of ", name), origin, series, std::move(range), false));
  }
};

void list_reservoir(const Reservoir& reservoir, Quantities& all) {
  const Owner owner{all, reservoir.name, reservoir.origin};
  owner.constant("initial storage", reservoir.initial_mm3, {});
  owner.constant("energy content", reservoir.energy_mwh_per_mm3);
  owner.by_week("maximum storage", reservoir.max_mm3, not_negative());
  for (int k = 0; k < base::count(reservoir.contingent); ++k) {
    const Owner tranche{all, base::concat("contingent tranche ", k + 1, " of ", reservoir.name),
                        reservoir.origin};
    tranche.by_week("level", reservoir.contingent[k].level_mm3,
                    {-kLargestNumber, 0, "Give its floor in Mm3 as a negative number"});
    tranche.by_week("penalty", reservoir.contingent[k].penalty_per_mm3_week, not_negative());
  }
}

void list_water(const System& system, Quantities& all) {
  for (const Reservoir& reservoir : system.reservoirs) list_reservoir(reservoir, all);
  for (const Arc& arc : system.arcs) {
    const Owner owner{all, label_of(arc), arc.origin};
    owner.constant("minimum flow", arc.min_cumecs);
    owner.constant("maximum flow", arc.max_cumecs);
    owner.constant("penalty below the minimum", arc.below_min_penalty_per_1000m3);
    owner.constant("penalty above the maximum", arc.above_max_penalty_per_1000m3);
  }
  for (const HydroStation& station : system.hydro_stations) {
    const Owner owner{all, station.name, station.origin};
    owner.constant("capacity", station.capacity_mw);
    owner.constant("specific power", station.mw_per_cumec);
    owner.constant("spillway limit", station.spillway_max_cumecs);
    owner.constant("overspill penalty", station.overspill_penalty_per_1000m3);
    owner.constant("O&M cost", station.om_cost_per_mwh, {});
    owner.by_block("outage", station.outage_mw, at_most_capacity(station.capacity_mw));
  }
  for (const Catchment& catchment : system.catchments) {
    all.records.push_back(varying("inflow of " + catchment.name, catchment.origin,
                                  catchment.inflow_cumecs, {}, false));
  }
  for (const TerminalTranche& tranche : system.terminal_value) {
    const Owner owner{all, "a terminal tranche", tranche.origin};
    owner.constant("stored energy", tranche.up_to_gwh);
    owner.constant("value", tranche.value_per_mwh);
  }
  for (const DecisionRule& rule : system.decision_rules) {
    const Owner owner{all, "the decision rule on " + rule.station, rule.origin};
    owner.constant("intercept", rule.intercept_mwh, {});
    owner.constant("slope", rule.slope_mwh_per_mm3, {});
  }
}

void list_generation(const System& system, Quantities& all) {
  for (const Fuel& fuel : system.fuels) {
    const Owner owner{all, fuel.name, fuel.origin};
    owner.by_block("price", fuel.price_per_gj);
    owner.constant("CO2 content", fuel.co2_tonnes_per_gj, {});
  }
  for (const ThermalStation& station : system.thermal_stations) {
    const Owner owner{all, station.name, station.origin};
    owner.constant("capacity", station.capacity_mw);
    owner.constant("heat rate", station.heat_rate_gj_per_mwh);
    owner.constant("O&M cost", station.om_cost_per_mwh, {});
    owner.by_block("outage", station.outage_mw, at_most_capacity(station.capacity_mw));
  }
  for (const FixedStation& station : system.fixed_stations) {
    const Owner owner{all, station.name, station.origin};
    owner.by_block("output", station.output_mw);
    owner.by_block("outage", station.outage_mw, not_negative());
  }
}

void list_grid(const System& system, Quantities& all) {
  for (const Node& node : system.nodes) {
    Owner{all, node.name, node.origin}.by_block("demand", node.demand_mw);
  }
  for (const Line& line : system.lines) {
    const Owner owner{all, label_of(line), line.origin};
    owner.constant("capacity", line.capacity_mw);
    owner.constant("resistance", line.resistance);
    owner.by_block("outage", line.outage_mw, at_most_capacity(line.capacity_mw));
    for (const LossTranche& tranche : line.losses) {
      owner.constant("end of a loss tranche", tranche.up_to_mw);
      owner.constant("loss fraction", tranche.fraction,
                     {0, 1, "Give a fraction from 0 to 1, such as 0.03 for 3%"});
    }
  }
  for (const SheddingTranche& tranche : system.shedding) {
    const Owner owner{all, base::concat("shedding ", tranche.name, " at ", tranche.node),
                      tranche.origin};
    owner.by_block("limit", tranche.limit, shedding_limit(tranche.limit_is_share));
    owner.by_block("price", tranche.price_per_mwh);
  }
  for (const EnergyTranche& tranche : system.energy_limits) {
    const Owner owner{all, base::concat("energy tranche ", tranche.name, " at ", tranche.node),
                      tranche.origin};
    owner.by_week("limit", tranche.limit, shedding_limit(tranche.limit_is_share));
    owner.by_week("price", tranche.price_per_mwh);
    owner.by_week("switch", tranche.applies, {0, 1});
  }
}

}  // namespace

Quantities list_quantities(const System& system) {
  Quantities all;
  const Owner whole{all, "the system", system.origin};
  whole.constant("default penalty below a minimum flow", system.flow_penalties.below_min_per_mwh);
  whole.constant("default penalty above a maximum flow", system.flow_penalties.above_max_per_mwh);
  all.by_week.push_back(
      varying("number of hours per block", system.origin, system.hours, not_negative(), true));
  all.by_week.push_back(
      varying("carbon price", system.origin, system.carbon_price_per_tonne, {}, true));
  list_water(system, all);
  list_generation(system, all);
  list_grid(system, all);
  return all;
}

bool has_sound_shape(const System& system, const Varying& quantity) {
  const Series& series = *quantity.series;
  if (series.width != 1 && !(quantity.by_block && series.width == base::count(system.blocks)))
    return false;
  if (series.values.empty() || series.width == 0 || base::count(series.values) % series.width != 0)
    return false;
  if (series.kind == Series::Kind::dated) return true;
  return series.rows() ==
         (series.kind == Series::Kind::yearly ? series.first.calendar->seasons : 1);
}

std::string label_of(const Arc& arc) {
  return base::concat("the arc from ", arc.from, " to ", arc.to);
}

std::string label_of(const Line& line) {
  return base::concat("the line from ", line.from, " to ", line.to);
}

}  // namespace drsddp::hydro
