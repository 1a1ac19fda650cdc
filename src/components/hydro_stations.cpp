#include <algorithm>
#include <array>

#include "components/flexibility.hpp"
#include "components/heads.hpp"
#include "system/head.hpp"
#include "system/tailwater.hpp"

namespace drsddp::hydro {
namespace {

Rows turbine_rows(HydroStation& plant) {
  return {
      {"mw_per_cumec", Varying{&plant.specific_power, "specific power", By::stage, "productivity"},
       required("0.9"), "", always()},
      {"spillway_max_cumecs", Number{&plant.spillway_max_cumecs, "spillway limit"}},
      {"overspill_penalty_per_1000m3",
       Number{&plant.overspill_penalty_per_1000m3, "overspill penalty"}},
      {"max_release_cumecs", Number{&plant.max_release_cumecs, "turbines' limit"}}};
}

Rows output_rows(HydroStation& plant) {
  const Range least = up_to_capacity("a minimum", plant.capacity_mw.greatest());
  return {{"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}},
          outage_row(plant.outage_mw, plant.capacity_mw.greatest()),
          {"min_mw", Varying{&plant.min_mw, "minimum output", By::block, "min-output", least},
           Use{}, "A soft minimum."},
          {"below_min_penalty_per_mwh",
           Number{&plant.below_min_penalty_per_mwh, "penalty below the minimum output"}},
          {"spill_cost_per_mwh", Number{&plant.spill_cost_per_mwh, "spill cost"}, Use{},
           "On the energy that the spill would have made."},
          owner_row(plant.owner)};
}

Rows flow_and_head_rows(HydroStation& plant) {
  Rows rows{{"spill_cost_per_1000m3", Number{&plant.spill_cost_per_1000m3, "spill cost"}},
            {"min_outflow_cumecs",
             Varying{&plant.min_outflow_cumecs, "minimum outflow", By::block, "min-outflow"}, Use{},
             "A soft minimum on release plus spill."},
            {"min_release_cumecs",
             Varying{&plant.min_release_cumecs, "minimum release", By::block, "min-release"}, Use{},
             "A soft minimum through the turbines."},
            {"below_min_penalty_per_1000m3",
             Number{&plant.below_min_penalty_per_1000m3, "penalty below a minimum flow"}}};
  append_rows(rows, head_rows(plant));
  add_travel_rows(rows, plant.travel_hours, plant.flow_before_cumecs);
  return rows;
}

Thing hydro_table(HydroStation& plant, System& system) {
  Rows rows{{"from", Name{&plant.from, &kWaters}, required("Lake"), "Its head water."},
            {"to", Name{&plant.to, &kWaters}, required("SEA"), "Its tail water, or SEA."},
            node_row(plant.node, system),
            capacity_row(plant.capacity_mw, "100")};
  if (!plant.in_energy) append_rows(rows, turbine_rows(plant));
  append_rows(rows, output_rows(plant));
  append_rows(rows, flexibility_rows(plant.flexibility));
  add_service_rows(rows, plant.first_stage, plant.last_stage, system);
  Thing thing{
      plant.name, "hydro station " + plant.name, {&plant.name}, &plant.origin, std::move(rows)};
  if (plant.in_energy) return thing;
  append_rows(thing.properties, flow_and_head_rows(plant));
  thing.into_energy = [&] {
    plant.in_energy = true;
    plant.specific_power = Series::constant(1);
    return hydro_table(plant, system);
  };
  return thing;
}

Rows hydro_keys(System& system) {
  return {{"hydro_stations", things(Form::by_name, system.hydro_stations, system, hydro_table)},
          {"head_tolerance_mw", Number{&system.head_tolerance_mw, "tolerance on head"}, Use{},
           "No plane is fitted for a smaller change in a station's output.",
           Recording{When::unless_usual, "", system.head_tolerance_mw > 0 ? "heads" : ""}}};
}

void check_hydro_stations(const System& system, base::Diagnostics& diagnostics) {
  for (const HydroStation& station : system.hydro_stations) {
    const Inspection it{station.name, station.origin, diagnostics};
    const int lake = index_named(system.reservoirs, station.from);
    check_head(station, lake < 0 ? nullptr : &system.reservoirs[lake], it);
    it.check_travel(station.travel_hours, station.flow_before_cumecs);
    it.refuse(std::ranges::max(station.min_release_cumecs.values) >
                  station.max_release_cumecs.value_or(kNoLimit),
              "has a minimum release above its turbines' limit", "Correct one of them");
  }
}

void note_idle_station_keys(const HydroStation& station, Advice& advice) {
  const auto add = [&](bool is_idle, const char* key, const char* reason) {
    advice.idle(is_idle, key, reason, station.name, station.origin);
  };
  add(station.overspill_penalty_per_1000m3 && !station.spillway_max_cumecs, "overspill penalty",
      "its spillway has no limit");
  add(station.below_min_penalty_per_1000m3 && station.min_outflow_cumecs.is_always(0) &&
          station.min_release_cumecs.is_always(0),
      "penalty below the minimum", "it has no minimum flow");
  add(station.below_min_penalty_per_mwh && station.min_mw.is_always(0), "penalty below the minimum",
      "it has no minimum output");
  add(station.travel_hours > 0 && station.to == kSea, "travel time", "its water goes to the sea");
}

void advise_on_hydro_stations(Advice& advice) {
  for (const HydroStation& station : advice.system.hydro_stations) {
    advise_on_head(station, advice);
    note_idle_station_keys(station, advice);
  }
}

/// One station in one block.
struct StationBlock {
  StageBuilder& builder;
  int s;
  int b;
  int capacity;
  Expression& release;
  Expression& spill;
  Expression& generation_mw;
  const HydroStation& station = builder.system.hydro_stations[s];
  std::string where = station.name + builder.in_block(b);
  double capacity_mw = available_mw(station, builder.date, b);
  double turbine_cumecs = is_in_service(station, builder.date)
                              ? station.max_release_cumecs.value_or(model::kUnlimited)
                              : 0;
  bool has_reserve = holds_reserve(builder.system, station.flexibility, station.node);

  /// The capacity has a value only where it is what sets the most.
  Expression output_up_to(double most_mw) const {
    const std::string name = "generation at " + where;
    if (!has_reserve) return builder.up_to_capacity(capacity, name, most_mw);
    return output_with_reserve(builder, station.flexibility, station.node,
                               {name, b, most_mw < capacity_mw ? -1 : capacity, 0, most_mw});
  }
};

/// One through the origin needs no row, and holds exactly.
bool are_plain(const std::vector<HeadPlane>& planes) {
  const HeadPlane& first = planes.front();
  return planes.size() == 1 && first.mw == 0 && first.mw_per_mm3 == 0 &&
         first.mw_per_spilled_cumec == 0;
}

void add_plain_turbines(const StationBlock& at, double mw_per_cumec) {
  if (at.has_reserve && mw_per_cumec > 0 && at.turbine_cumecs > 0) {
    at.generation_mw = at.output_up_to(std::min(at.capacity_mw, at.turbine_cumecs * mw_per_cumec));
    at.release.add(at.generation_mw, 1 / mw_per_cumec);
    return;
  }
  const double at_capacity = mw_per_cumec > 0 ? at.capacity_mw / mw_per_cumec : model::kUnlimited;
  const std::string name = "release at " + at.where;
  at.release = at_capacity < at.turbine_cumecs
                   ? at.builder.up_to_capacity(at.capacity, name, at_capacity, 1 / mw_per_cumec)
                   : at.builder.variable(name, at.turbine_cumecs);
  at.generation_mw.add(at.release, mw_per_cumec);
}

/// output = specific power * release, or else no more than each plane gives
void add_turbines(const StationBlock& at, const std::vector<HeadPlane>& planes) {
  StageBuilder& builder = at.builder;
  if (are_plain(planes)) return add_plain_turbines(at, planes.front().mw_per_cumec);
  if (!is_in_service(at.station, builder.date)) return;
  at.release =
      builder.variable("release at " + at.where, at.capacity_mw > 0 ? at.turbine_cumecs : 0);
  at.generation_mw = at.output_up_to(at.capacity_mw);
}

/// At the release, the spill and the mean of the start and end storage.
void hold_under_planes(const StationBlock& at, const std::vector<HeadPlane>& planes) {
  StageBuilder& builder = at.builder;
  if (are_plain(planes) || !is_in_service(at.station, builder.date)) return;
  const int lake = builder.network.rivers.stations[at.s].from;
  for (int k = 0; k < base::count(planes); ++k) {
    const HeadPlane& plane = planes[k];
    Expression sum = at.generation_mw;
    sum.add(at.release, -plane.mw_per_cumec);
    sum.add(at.spill, -plane.mw_per_spilled_cumec);
    if (plane.mw_per_mm3 != 0) sum.add(builder.end_of(lake), -plane.mw_per_mm3 / 2);
    model::Constraint& row = builder.constrain(base::concat("head plane ", k + 1, " of ", at.where),
                                               "MW", -model::kUnlimited, sum, plane.mw);
    if (plane.mw_per_mm3 != 0) row.incoming_state = {{lake, -plane.mw_per_mm3 / 2}};
  }
}

/// A flood could take a plane below 0 MW. So some spill may pass that no plane sees, at twice the
/// price of the power that it would have cost. This gives that price for a cumec in an hour.
double drowning_price(const StageBuilder& builder, const HydroStation& station,
                      const std::vector<HeadPlane>& planes) {
  const double mw_lost =
      -std::ranges::min(planes, {}, &HeadPlane::mw_per_spilled_cumec).mw_per_spilled_cumec;
  return 2 * mw_lost *
         (builder.network.dearest_per_mwh[builder.node_named(station.node)] +
          station.below_min_penalty_per_mwh.value_or(
              builder.system.flow_penalties.below_min_per_mwh));
}

void add_drowning_spill(const StationBlock& at, double per_cumec) {
  const Expression cumecs = at.builder.variable("drowning spill at " + at.where, model::kUnlimited);
  at.builder.charge(Cost::limit_penalty, cumecs, per_cumec);
  at.builder.layout.soft_limits.push_back({"flood that drowns", at.station.name, "cumecs", at.b,
                                           cumecs, -model::kUnlimited, 0, per_cumec});
  at.spill.add(cumecs);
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
                            double least, double per_unit, Cost cost) {
    if (least <= 0) return false;
    builder.constrain_softly(
        {kind, station.name, unit, at.b, value, least, model::kUnlimited, per_unit}, cost);
    return true;
  };
  Expression outflow = at.release;
  outflow.add(at.spill);
  at_least("minimum outflow", "cumecs", outflow, station.min_outflow_cumecs.at(builder.date, at.b),
           per_cumec, Cost::flow_penalty);
  const double least_cumecs = least_release_cumecs(station, builder.date, at.b);
  const bool on_release = at_least("minimum release", "cumecs", at.release, least_cumecs, per_cumec,
                                   Cost::flow_penalty);
  const bool on_output =
      at_least("minimum output", "MW", at.generation_mw, least_mw(station, builder.date, at.b),
               per_mw, Cost::limit_penalty);
  return on_release || on_output;
}

void publish_hydro_station(StageBuilder& builder, int s) {
  const HydroStation& station = builder.system.hydro_stations[s];
  const auto result = [s](double HydroResult::*member) -> Reading {
    return [=](const StageResult& at, int b) { return at.hydro_stations[s][b].*member; };
  };
  const Reading spill = result(&HydroResult::spill);
  builder.publish({station.name, station.node, station.from, station.to,
                   only_if(!station.in_energy, result(&HydroResult::release)),
                   only_if(!station.in_energy, spill), result(&HydroResult::generation_mw),
                   only_if(station.in_energy, spill)});
}

void build_hydro_station(StageBuilder& builder, int s) {
  const HydroStation& station = builder.system.hydro_stations[s];
  const FlowLimits spillway{
      0, station.spillway_max_cumecs.value_or(model::kUnlimited), 0,
      builder.penalty_per_mm3(station.from, station.overspill_penalty_per_1000m3,
                              builder.system.flow_penalties.above_max_per_mwh)};
  const double stored_per_hour = stored_per_flow_hour(station.in_energy);
  const double spill_price =
      station.spill_cost_per_1000m3 * k1000M3PerMm3 +
      station.spill_cost_per_mwh * station.specific_power.at(builder.date) / stored_per_hour;
  const auto is_counted = [&](const char* counted) {
    return is_constrained(builder.system, counted, station.name);
  };
  const bool is_free =
      station.om_cost_per_mwh == 0 && spill_price == 0 && station.flexibility == Flexibility{} &&
      std::ranges::none_of(std::array{"generation", "release", "spill"}, is_counted);
  StationLayout own{builder.nothing, builder.nothing, ByBlock<double>(builder.nothing.size())};
  own.planes = builder.network.head_planes[s];
  if (own.planes.empty()) own.planes = {{0, station.specific_power.at(builder.date)}};
  own.planes =
      with_tailwater_rise(std::move(own.planes), station, builder.system.head_tolerance_mw);
  const double drowning_per_mm3 = drowning_price(builder, station, own.planes) / kMm3PerCumecHour;
  const double most_per_mm3 = drowning_per_mm3 + spillway.price_of_more();
  Rate generation_mw = builder.nothing;
  const int capacity = builder.add_capacity("hydro", station.name);
  for (const int b : builder.blocks) {
    const StationBlock at{builder, s, b, capacity, own.release[b], own.spill[b], generation_mw[b]};
    const double hours = builder.layout.hours[b];
    add_turbines(at, own.planes);
    at.spill = builder.soft_flow("spill at " + at.where, station.name, spillway, b);
    hold_under_planes(at, own.planes);
    if (drowning_per_mm3 > 0) add_drowning_spill(at, most_per_mm3 * builder.mm3_per_cumec(b));
    builder.charge(Cost::hydro_om, at.generation_mw, station.om_cost_per_mwh * hours);
    builder.charge(Cost::spill, at.spill, spill_price * stored_per_hour * hours);
    const bool has_minimum = add_minimums(at);
    own.free_spill[b] = is_free && !has_minimum ? spillway.max_cumecs : 0;
  }
  limit_ramps(builder, station.flexibility, station.name, generation_mw);
  Rate outflow = own.release;
  add_rate(outflow, own.spill);
  own.move =
      builder.move_water({builder.network.rivers.stations[s], outflow,
                          is_counted("spill") ? model::kUnlimited : most_per_mm3 + spill_price});
  own.injection =
      builder.inject({"hydro", station.name, builder.node_named(station.node), generation_mw,
                      station.capacity_mw.greatest(), /*is_load=*/false, station.owner});
  builder.count("generation", station.name, generation_mw);
  builder.count("release", station.name, own.release);
  builder.count("spill", station.name, own.spill);
  builder.layout.hydro_stations.push_back(std::move(own));
}

void build_hydro_stations(StageBuilder& builder) {
  for (int s = 0; s < base::count(builder.system.hydro_stations); ++s) {
    build_hydro_station(builder, s);
    publish_hydro_station(builder, s);
  }
}

const Among kWaterStations{"hydro station on water", [](const System& system) {
                             return names_measured(system.hydro_stations, false);
                           }};

}  // namespace

Component hydro_stations() {
  return {.keys = hydro_keys,
          .check = check_hydro_stations,
          .advise = advise_on_hydro_stations,
          .build = build_hydro_stations,
          .table = {"hydro_stations",
                    By::block,
                    {"station", "node", "from", "to", "release_cumecs", "spill_cumecs",
                     "generation_mw", "spill_mw"},
                    7},
          .countables = {{"release_cumecs", &kWaterStations},
                         {"release_mm3", &kWaterStations, kMm3PerCumecHour},
                         {"spill_cumecs", &kWaterStations},
                         {"spill_mm3", &kWaterStations, kMm3PerCumecHour}}};
}

}  // namespace drsddp::hydro
