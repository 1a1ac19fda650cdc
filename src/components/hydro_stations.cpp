#include <algorithm>
#include <array>

#include "components/component.hpp"
#include "system/head.hpp"

namespace drsddp::hydro {
namespace {

Thing plane_table(HeadPlane& plane, HydroStation& plant) {
  const std::string name = base::concat("head plane ", &plane - plant.head_planes.data() + 1);
  const auto as = [&](const char* key) { return Recording{When::always, name + key}; };
  Rows rows{
      {"mw", Number{&plane.mw, "constant", any_sign()}, {}, "", as(" mw")},
      {"mw_per_cumec", Number{&plane.mw_per_cumec, "slope in release"}, required("0.9"), "",
       as(" mw_per_cumec")},
      {"mw_per_mm3", Number{&plane.mw_per_mm3, "slope in storage"}, Use{}, "", as(" mw_per_mm3")}};
  return {base::concat(name, " of ", plant.name), "", {}, nullptr, std::move(rows)};
}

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
  const Range least = up_to_capacity("a minimum", plant.capacity_mw);
  return {{"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}},
          outage_row(plant.outage_mw, plant.capacity_mw),
          {"min_mw", Varying{&plant.min_mw, "minimum output", By::block, "min-output", least},
           Use{}, "A soft minimum."},
          {"below_min_penalty_per_mwh",
           Number{&plant.below_min_penalty_per_mwh, "penalty below the minimum output"}},
          {"spill_cost_per_mwh", Number{&plant.spill_cost_per_mwh, "spill cost"}, Use{},
           "On the energy that the spill would have made."},
          owner_row(plant.owner)};
}

Rows flow_and_head_rows(HydroStation& plant) {
  const Range share{0, 1, "Give a share from 0 to 1, such as 0.02 for 2%"};
  const Range possible{0, 0.00981, "Give at most 0.00981, which is an efficiency of 100%"};
  Rows rows{
      {"spill_cost_per_1000m3", Number{&plant.spill_cost_per_1000m3, "spill cost"}},
      {"min_outflow_cumecs",
       Varying{&plant.min_outflow_cumecs, "minimum outflow", By::block, "min-outflow"}, Use{},
       "A soft minimum on release plus spill."},
      {"min_release_cumecs",
       Varying{&plant.min_release_cumecs, "minimum release", By::block, "min-release"}, Use{},
       "A soft minimum through the turbines."},
      {"below_min_penalty_per_1000m3",
       Number{&plant.below_min_penalty_per_1000m3, "penalty below a minimum flow"}},
      {"head_planes", things(Form::list, plant.head_planes, plant, plane_table), Use{},
       "Output is under each, in release and mean storage."},
      {"tailwater_m", Number{&plant.tailwater_m, "tailwater level", any_sign()}, Use{},
       "Fits head planes to the levels of its reservoir."},
      {"head_loss_m", Number{&plant.head_loss_m, "head loss"}},
      {"head_loss_share", Number{&plant.head_loss_share, "share of the head lost", share}},
      {"mw_per_cumec_per_m", Number{&plant.mw_per_cumec_per_m, "power per metre of head", possible},
       Use{.usual = kUsualMwPerCumecPerM}}};
  add_travel_rows(rows, plant.travel_hours, plant.flow_before_cumecs);
  return rows;
}

Thing hydro_table(HydroStation& plant, System& system) {
  Rows rows{{"from", Name{&plant.from, &kWaters}, required("Lake"), "Its head water."},
            {"to", Name{&plant.to, &kWaters}, required("SEA"), "Its tail water, or SEA."},
            node_row(plant.node, system),
            {"capacity_mw", Number{&plant.capacity_mw, "capacity"}, required("100")}};
  if (!plant.in_energy) append_rows(rows, turbine_rows(plant));
  append_rows(rows, output_rows(plant));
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
  return {{"hydro_stations", things(Form::by_name, system.hydro_stations, system, hydro_table)}};
}

void check_given_planes(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  for (const HeadPlane& plane : station.head_planes) {
    const double lowest_mm3 = lake == nullptr ? 0 : storage_range(*lake).first;
    if (it.refuse(lake == nullptr && plane.mw_per_mm3 != 0,
                  "has a head plane that depends on storage, but it draws from no reservoir",
                  "Remove mw_per_mm3, or correct `from`") ||
        it.refuse(plane.mw + plane.mw_per_mm3 * lowest_mm3 < 0,
                  "has a head plane below 0 MW when idle and empty, so it could never stop",
                  "Raise that plane's mw; storage is measured as the initial storage is")) {
      return;
    }
  }
}

void check_head(const HydroStation& station, const Reservoir* lake, const Inspection& it) {
  const bool has_planes = !station.head_planes.empty();
  it.refuse((has_planes || station.tailwater_m) && !station.max_release_cumecs,
            "has a head but no limit on its turbines' flow", "Add max_release_cumecs");
  it.refuse(has_planes && station.tailwater_m,
            "has both head planes and a tailwater to fit them to", "Keep one of them");
  check_given_planes(station, lake, it);
  if (!station.tailwater_m) {
    it.refuse(station.head_loss_m != 0 || station.head_loss_share != 0 ||
                  station.mw_per_cumec_per_m != kUsualMwPerCumecPerM,
              "has head losses or a power per metre, but no tailwater", "Add tailwater_m");
  } else if (!it.refuse(
                 lake == nullptr || lake->levels.empty(),
                 "has a tailwater, but does not draw from a reservoir with levels",
                 "Give the reservoir its levels; at a constant head, use mw_per_cumec alone") &&
             has_usable_levels(*lake) && station.head_loss_share <= 1) {
    it.refuse(mw_per_cumec_at(*lake, station, storage_range(*lake).first) <= 0,
              "has no head left when its reservoir is lowest",
              "Measure tailwater_m and the levels from the same datum, and check the losses");
  }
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

void warn_of_unlike_heads(const System& system, const HydroStation& station,
                          base::Diagnostics& diagnostics) {
  constexpr double kMostRatio = 1.25;
  if (!station.tailwater_m) return;
  const Reservoir& lake = system.reservoirs[index_named(system.reservoirs, station.from)];
  const double least = mw_per_cumec_at(lake, station, storage_range(lake).first);
  const double most = mw_per_cumec_at(lake, station, storage_range(lake).second);
  const double usual = usual_specific_power(station);
  if (usual * kMostRatio >= least && usual <= most * kMostRatio) return;
  diagnostics.warn(
      station.origin,
      base::concat("The head of ", station.name, " gives ", base::rounded_text(least, 3), " to ",
                   base::rounded_text(most, 3), " MW per cumec, but its mw_per_cumec is ", usual),
      "Check its tailwater and its reservoir's levels");
}

void warn_of_power_without_flow(const System& system, const HydroStation& station,
                                base::Diagnostics& diagnostics) {
  if (station.head_planes.empty()) return;
  const int lake = index_named(system.reservoirs, station.from);
  const double idle_mw = mw_under(station.head_planes, 0,
                                  lake < 0 ? 0 : storage_range(system.reservoirs[lake]).second);
  if (idle_mw <= 0) return;
  diagnostics.warn(
      station.origin,
      base::concat("The head planes of ", station.name, " allow ", base::rounded_text(idle_mw),
                   " MW at no release, which training will count on"),
      "Add a plane with mw_per_cumec alone, at the station's best");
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
    warn_of_unlike_heads(advice.system, station, advice.diagnostics);
    warn_of_power_without_flow(advice.system, station, advice.diagnostics);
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
};

/// output = specific power * release
void add_plain_turbines(const StationBlock& at, double mw_per_cumec) {
  const double at_capacity = mw_per_cumec > 0 ? at.capacity_mw / mw_per_cumec : model::kUnlimited;
  const std::string name = "release at " + at.where;
  at.release = at_capacity < at.turbine_cumecs
                   ? at.builder.up_to_capacity(at.capacity, name, at_capacity, 1 / mw_per_cumec)
                   : at.builder.variable(name, at.turbine_cumecs);
  at.generation_mw.add(at.release, mw_per_cumec);
}

/// output <= each plane, at the release and the mean of the start and end storage
void add_turbines_under_planes(const StationBlock& at, const std::vector<HeadPlane>& planes) {
  StageBuilder& builder = at.builder;
  if (!is_in_service(at.station, builder.date)) return;
  at.release =
      builder.variable("release at " + at.where, at.capacity_mw > 0 ? at.turbine_cumecs : 0);
  at.generation_mw =
      builder.up_to_capacity(at.capacity, "generation at " + at.where, at.capacity_mw);
  const int lake = builder.network.rivers.stations[at.s].from;
  for (int k = 0; k < base::count(planes); ++k) {
    const HeadPlane& plane = planes[k];
    Expression sum = at.generation_mw;
    sum.add(at.release, -plane.mw_per_cumec);
    if (plane.mw_per_mm3 != 0) sum.add(builder.end_of(lake), -plane.mw_per_mm3 / 2);
    model::Constraint& row = builder.constrain(base::concat("head plane ", k + 1, " of ", at.where),
                                               "MW", -model::kUnlimited, sum, plane.mw);
    if (plane.mw_per_mm3 != 0) row.incoming_state = {{lake, -plane.mw_per_mm3 / 2}};
  }
}

void add_turbines(const StationBlock& at) {
  const std::vector<HeadPlane>& planes = at.builder.network.head_planes[at.s];
  if (planes.empty()) return add_plain_turbines(at, at.station.specific_power.at(at.builder.date));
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
      station.om_cost_per_mwh == 0 && spill_price == 0 &&
      std::ranges::none_of(std::array{"generation", "release", "spill"}, is_counted);
  StationLayout own{builder.nothing, builder.nothing, ByBlock<double>(builder.nothing.size())};
  Rate generation_mw = builder.nothing;
  const int capacity = builder.add_capacity("hydro", station.name);
  for (const int b : builder.blocks) {
    const StationBlock at{builder, s, b, capacity, own.release[b], own.spill[b], generation_mw[b]};
    const double hours = builder.layout.hours[b];
    add_turbines(at);
    at.spill = builder.soft_flow("spill at " + at.where, station.name, spillway, b);
    builder.charge(Cost::hydro_om, at.generation_mw, station.om_cost_per_mwh * hours);
    builder.charge(Cost::spill, at.spill, spill_price * stored_per_hour * hours);
    const bool has_minimum = add_minimums(at);
    own.free_spill[b] = is_free && !has_minimum ? spillway.max_cumecs : 0;
  }
  Rate outflow = own.release;
  add_rate(outflow, own.spill);
  own.move = builder.move_water(
      {builder.network.rivers.stations[s], outflow,
       is_counted("spill") ? model::kUnlimited : spillway.price_of_more() + spill_price});
  own.injection =
      builder.inject({"hydro", station.name, builder.node_named(station.node), generation_mw,
                      station.capacity_mw, /*is_load=*/false, station.owner});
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
