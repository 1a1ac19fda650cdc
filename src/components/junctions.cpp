#include "components/component.hpp"

namespace drsddp::hydro {
namespace {

Thing junction_table(Junction& junction, System& /*system*/) {
  const Varying depth{&junction.evaporation_mm, "evaporation", By::stage, "evaporation",
                      any_sign()};
  Rows rows{{"pondage", choice(junction.has_pond, {"none", "daily"}), Use{},
             "daily: it may keep water from one block for another."},
            {"evaporation_mm", depth, Use{}, "The depth lost in a stage, net of rain."},
            {"area_km2", Number{&junction.area_km2, "area"}},
            {"evaporation_penalty_per_1000m3",
             Number{&junction.evaporation_penalty_per_1000m3, "penalty for missed evaporation"}}};
  return {junction.name,
          "junction " + junction.name,
          {&junction.name},
          &junction.origin,
          std::move(rows)};
}

Rows junction_keys(System& system) {
  return {{"junctions", things(Form::by_name, system.junctions, system, junction_table), Use{},
           "Those that have a pond or a surface. Any other needs no definition."}};
}

void check_junctions(const System& system, base::Diagnostics& diagnostics) {
  check_names("junction", diagnostics, system.junctions);
  const Rivers rivers = map_rivers(system);
  for (const Junction& junction : system.junctions) {
    if (!check_place(junction.name, "junctions names", rivers, junction.origin, diagnostics))
      continue;
    const Inspection it{junction.name, junction.origin, diagnostics};
    it.refuse(rivers.is_reservoir(rivers.place.at(junction.name)),
              "is a reservoir, and not a junction", "Give its keys under reservoirs");
    it.refuse(!junction.evaporation_mm.is_always(0) && junction.area_km2 == 0,
              "has evaporation but no area", "Give area_km2");
  }
}

void advise_on_junctions(Advice& advice) {
  for (const Junction& junction : advice.system.junctions) {
    const bool is_still = junction.evaporation_mm.is_always(0);
    const char* const reason = "it has no evaporation_mm";
    advice.idle(is_still && junction.area_km2 != 0, "area", reason, junction.name, junction.origin);
    advice.idle(is_still && junction.evaporation_penalty_per_1000m3, "evaporation penalty", reason,
                junction.name, junction.origin);
  }
}

/// The balances of water have added the evaporation.
void publish_junctions(StageBuilder& builder) {
  for (int j = 0; j < base::count(builder.system.junctions); ++j)
    builder.publish({builder.system.junctions[j].name, builder.layout.junction_evaporation_mm3[j]});
}

}  // namespace

Component junctions() {
  return {.keys = junction_keys,
          .check = check_junctions,
          .advise = advise_on_junctions,
          .build = publish_junctions,
          .table = {"junctions", By::stage, {"junction", "evaporation_mm3"}}};
}

}  // namespace drsddp::hydro
