#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing fixed_table(FixedStation& plant, System& system) {
  Rows rows{
      node_row(plant.node, system, When::elsewhere),
      {"output_mw", Varying{&plant.output_mw, "output", By::block, "fixed-output", any_sign()},
       required("100")},
      outage_row(plant.outage_mw, std::nullopt),
      factor_row("output_factor", plant.output_factor, "output factor", "output-factors"),
      owner_row(plant.owner)};
  const std::string part = base::concat("fixed station ", plant.name, " at ", plant.node);
  return {plant.name, part, {&plant.name}, &plant.origin, std::move(rows)};
}

Rows fixed_keys(System& system) {
  return {{"fixed_stations", things(Form::by_name, system.fixed_stations, system, fixed_table),
           Use{}, "Generation that is not dispatched."}};
}

void build_fixed_stations(StageBuilder& builder) {
  for (const FixedStation& station : builder.system.fixed_stations) {
    Injection output{"fixed", station.name, builder.node_named(station.node), builder.nothing};
    output.owner = station.owner;
    for (const int b : builder.blocks) {
      output.mw[b] =
          builder.in_weather(available_mw(station, builder.date, b), station.output_factor);
      builder.layout.nodes[output.node][b].fixed_mw.add(output.mw[b]);
    }
    builder.layout.fixed_outputs.push_back(std::move(output));
  }
}

}  // namespace

Component fixed_stations() { return {.keys = fixed_keys, .build = build_fixed_stations}; }

}  // namespace drsddp::hydro
