#include "components/flexibility.hpp"

namespace drsddp::hydro {
namespace {

Thing thermal_table(ThermalStation& plant, System& system) {
  Range least = up_to_capacity("a minimum", plant.capacity_mw.greatest());
  // With neither fuel nor reserve, a negative minimum is a load that is bid for.
  if (plant.fuel.empty() && plant.flexibility.max_reserve_mw == 0) {
    least = {-kLargestNumber, least.high,
             base::concat("Give a minimum up to the capacity, ", least.high, " MW")};
  }
  Rows rows{node_row(plant.node, system),
            capacity_row(plant.capacity_mw, "100"),
            {"fuel", Name{&plant.fuel, &kFuels}, {}, "Needs a heat rate."},
            {"heat_rate_gj_per_mwh", Number{&plant.heat_rate_gj_per_mwh, "heat rate"},
             plant.fuel.empty() ? Use{} : shown(), "Needs a fuel.", always()},
            {"om_cost_per_mwh",
             Varying{&plant.om_cost_per_mwh, "O&M cost", By::stage, "running-costs", any_sign()},
             shown(), "With no fuel, the whole running cost."},
            {"min_mw", Varying{&plant.min_mw, "minimum output", By::block, "min-output", least}},
            outage_row(plant.outage_mw, plant.capacity_mw.greatest()),
            {"fixed_cost_per_hour", Number{&plant.fixed_cost_per_hour, "fixed cost", any_sign()},
             Use{}, "Paid while it is in service, whatever it makes."},
            owner_row(plant.owner)};
  append_rows(rows, flexibility_rows(plant.flexibility));
  add_service_rows(rows, plant.first_stage, plant.last_stage, system);
  const std::string part = "thermal station " + plant.name;
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

Rows thermal_keys(System& system) {
  return {
      {"thermal_stations", things(Form::by_name, system.thermal_stations, system, thermal_table)}};
}

void check_thermal_stations(const System& system, base::Diagnostics& diagnostics) {
  for (const ThermalStation& station : system.thermal_stations) {
    if (!station.fuel.empty() || station.heat_rate_gj_per_mwh == 0) continue;
    diagnostics.error(station.origin, station.name + " has a heat rate but no fuel",
                      "Name its fuel, or give its whole cost as O&M");
  }
}

void warn_of_thermal_units(Advice& advice) {
  const System& system = advice.system;
  constexpr double kDearestRunningPerMwh = 10'000;
  constexpr double kGjPerMwh = 3.6;
  for (const ThermalStation& station : system.thermal_stations) {
    advice.idle(!station.fuel.empty() && station.heat_rate_gj_per_mwh == 0, "fuel",
                "its heat rate is 0", station.name, station.origin);
    const double cost = running_cost_per_mwh(system, station, advice.horizon.start, 0);
    if (cost > kDearestRunningPerMwh || are_far_apart(station.heat_rate_gj_per_mwh, kGjPerMwh)) {
      advice.suspect_unit(
          station.origin,
          base::concat(station.name, " has a heat rate of ", station.heat_rate_gj_per_mwh,
                       " and costs ", base::rounded_text(cost), ' ', system.currency, "/MWh"),
          base::concat("heat rates are in GJ/MWh, fuel in ", system.currency,
                       "/GJ and CO2 in t/GJ"));
    }
  }
}

Expression add_thermal_output(StageBuilder& builder, const ThermalStation& station, int b,
                              int capacity) {
  const OutputRange range{"generation at " + station.name + builder.in_block(b), b, capacity,
                          least_mw(station, builder.date, b),
                          available_mw(station, builder.date, b)};
  const bool is_forced = station.min_mw.at(builder.date, b) > range.most_mw;
  if (!is_forced && holds_reserve(builder.system, station.flexibility, station.node))
    return output_with_reserve(builder, station.flexibility, station.node, range);
  Expression mw = builder.up_to_capacity(capacity, range.name, range.most_mw);
  builder.stage.variables.back().lower = range.least_mw;
  builder.layout.capacities[capacity].bounds.back().lower_per_mw = is_forced ? 1 : 0;
  return mw;
}

Rate build_thermal_station(StageBuilder& builder, const ThermalStation& station) {
  Rate mw = builder.nothing;
  const int capacity = builder.add_capacity("thermal", station.name);
  if (station.fixed_cost_per_hour != 0 && is_in_service(station, builder.date)) {
    builder.charge(Cost::thermal, builder.bounded("service of " + station.name, 1, 1),
                   station.fixed_cost_per_hour * stage_hours(builder.system, builder.date));
  }
  for (const int b : builder.blocks) {
    if (!is_in_service(station, builder.date)) break;
    mw[b] = add_thermal_output(builder, station, b, capacity);
    const bool pays_for_fuel = !builder.delivered_gj.contains(station.fuel);
    const double per_mwh =
        running_cost_per_mwh(builder.system, station, builder.date, b, pays_for_fuel);
    builder.charge(Cost::thermal, mw[b], per_mwh * builder.layout.hours[b]);
  }
  limit_ramps(builder, station.flexibility, station.name, mw);
  builder.count("generation", station.name, mw);
  builder.publish({station.name, station.node, station.fuel, mw});
  return mw;
}

void build_thermal_stations(StageBuilder& builder) {
  const System& system = builder.system;
  std::vector<std::vector<int>> injections_by_fuel(system.fuels.size());
  for (const ThermalStation& station : system.thermal_stations) {
    const Rate mw = build_thermal_station(builder, station);
    const int injection = builder.inject({.source = "thermal",
                                          .name = station.name,
                                          .node = builder.node_named(station.node),
                                          .mw = mw,
                                          .capacity_mw = station.capacity_mw.greatest(),
                                          .owner = station.owner});
    if (station.fuel.empty()) continue;
    const int f = index_named(system.fuels, station.fuel);
    injections_by_fuel[f].push_back(injection);
    const double co2_tonnes_per_mwh = builder.layout.injections[injection].co2_tonnes_per_mwh =
        station.heat_rate_gj_per_mwh * system.fuels[f].co2_tonnes_per_gj;
    for (const std::string& fuel : {station.fuel, std::string()}) {
      builder.count("fuel", fuel, mw, station.heat_rate_gj_per_mwh);
      builder.count("co2", fuel, mw, co2_tonnes_per_mwh);
    }
  }
  for (int f = 0; f < base::count(system.fuels); ++f) {
    const Reading energy_mwh = [own = injections_by_fuel[f]](const StageResult& at, int) {
      double mwh = 0;
      for (const int i : own) mwh += at.over_hours(at.injected_mw[i]);
      return mwh;
    };
    builder.summarise({"fuel_generation_mwh", system.fuels[f].name, energy_mwh});
  }
}

std::vector<std::string> station_names(const System& system) {
  std::vector<std::string> names = names_of(system.hydro_stations);
  for (const auto& more : {names_of(system.thermal_stations), names_of(system.renewable_stations),
                           names_of(system.batteries)})
    names.insert(names.end(), more.begin(), more.end());
  return names;
}

const Among kStations{"station", station_names};

}  // namespace

Component thermal_stations() {
  return {.keys = thermal_keys,
          .check = check_thermal_stations,
          .advise = warn_of_thermal_units,
          .build = build_thermal_stations,
          .table = {"thermal_stations", By::block, {"station", "node", "fuel", "generation_mw"}, 4},
          .countables = {{"generation_mw", &kStations},
                         {"generation_mwh", &kStations, 1},
                         {"fuel_gj", &kFuels, 1},
                         {"co2_tonnes", &kFuels, 1}}};
}

}  // namespace drsddp::hydro
