#include <array>

#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

/// By RenewableStation::Kind.
constexpr std::array kRenewableSources{"renewable", "wind", "solar"};

Thing renewable_table(RenewableStation& plant, System& system) {
  Rows rows{node_row(plant.node, system),
            {"kind",
             choice(plant.kind, {"other", "wind", "solar"}),
             Use{},
             "Results are added up by this.",
             {When::never}},
            {"available_mw",
             Varying{&plant.available_mw, "available output", By::block, "renewable-output",
                     up_to_capacity("an output", plant.capacity_mw)},
             required("100"), "It makes this or less."},
            factor_row("output_factor", plant.output_factor, "output factor", "renewable-factors"),
            {"om_cost_per_mwh", Number{&plant.om_cost_per_mwh, "O&M cost", any_sign()}},
            {"capacity_mw",
             Number{&plant.capacity_mw, "capacity"},
             Use{},
             "For results. Default: the most that is ever available.",
             {When::never}},
            owner_row(plant.owner)};
  add_service_rows(rows, plant.first_stage, plant.last_stage, system);
  const std::string part = "renewable station " + plant.name;
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

Rows renewable_keys(System& system) {
  return {{"renewable_stations",
           things(Form::by_name, system.renewable_stations, system, renewable_table), Use{},
           "Wind and sun, which can be curtailed."}};
}

/// 0 <= output <= what is available
void build_renewable_station(StageBuilder& builder, const RenewableStation& station) {
  Rate mw = builder.nothing;
  Rate allowed_mw = builder.nothing;
  for (const int b : builder.blocks) {
    const std::string name = "generation at " + station.name + builder.in_block(b);
    const double usual_mw = available_mw(station, builder.date, b);
    allowed_mw[b] = builder.in_weather(usual_mw, station.output_factor);
    const bool varies = !allowed_mw[b].terms.empty() && usual_mw > 0;
    mw[b] = builder.variable(name, usual_mw * (varies ? kMostWeatherFactor : 1));
    if (varies) builder.hold_to_share(name, "MW", mw[b], 1, allowed_mw[b]);
    builder.charge(Cost::renewable_om, mw[b], station.om_cost_per_mwh * builder.layout.hours[b]);
  }
  const int i = builder.inject({kRenewableSources.at(static_cast<int>(station.kind)), station.name,
                                builder.node_named(station.node), mw, station.installed_mw(),
                                /*is_load=*/false, station.owner});
  const bool is_free =
      station.om_cost_per_mwh == 0 && !is_constrained(builder.system, "generation", station.name);
  const int k = base::count(builder.layout.renewable_stations);
  builder.layout.renewable_stations.push_back({i, std::move(allowed_mw), is_free});
  builder.count("generation", station.name, mw);
  builder.publish({station.name, station.node, injected_mw(i),
                   [k](const StageResult& at, int b) { return at.curtailed_mw(b, k); }});
}

void build_renewable_stations(StageBuilder& builder) {
  if (builder.system.renewable_stations.empty()) return;
  for (const RenewableStation& station : builder.system.renewable_stations)
    build_renewable_station(builder, station);
  const Reading curtailed_mwh = [](const StageResult& at, int) {
    double mwh = 0;
    for (int b = 0; b < base::count(at.hours); ++b) mwh += at.hours[b] * at.curtailed_mw(b);
    return mwh;
  };
  builder.summarise({"curtailed_mwh", "", curtailed_mwh, "Wind and sun curtailed", "MWh"});
}

}  // namespace

Component renewable_stations() {
  return {
      .keys = renewable_keys,
      .build = build_renewable_stations,
      .table = {
          "renewable_stations", By::block, {"station", "node", "generation_mw", "curtailed_mw"}}};
}

}  // namespace drsddp::hydro
