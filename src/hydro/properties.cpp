#include "hydro/properties.hpp"

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"

namespace drsddp::hydro {

std::optional<double> Number::value() const {
  return std::visit([](const auto* number) -> std::optional<double> { return *number; }, member);
}

std::string Thing::heading(const Property& property) const {
  if (names.empty()) return property.key;
  return names.size() == 1 ? *names[0] : base::concat(*names[0], " to ", *names[1]);
}

Thing describe(const System& system) { return describe(const_cast<System&>(system)); }

void for_each_property(
    const Thing& thing,
    const std::function<void(const Thing&, const Property&, const base::Location&)>& visit,
    const base::Location& owners_origin) {
  const base::Location& origin = thing.origin != nullptr ? *thing.origin : owners_origin;
  for (const Property& property : thing.properties) {
    visit(thing, property, origin);
    if (const auto* things = std::get_if<Things>(&property.value)) {
      for (const Thing& inner : things->all) for_each_property(inner, visit, origin);
    }
  }
}

std::vector<std::string> names_among(Among kind, const System& system) {
  if (kind == Among::nodes) return names_of(system.nodes);
  if (kind == Among::fuels) return names_of(system.fuels);
  if (kind == Among::blocks) return system.blocks;
  if (kind == Among::hydro_stations) return names_of(system.hydro_stations);
  if (kind == Among::reservoirs) return names_of(system.reservoirs);
  std::vector<std::string> names;
  if (kind == Among::sectors) {
    for (const SheddingTranche& tranche : system.shedding) names.push_back(tranche.sector);
  } else if (kind == Among::waters) {
    names = names_of(system.reservoirs);
    names.emplace_back(kSea);
    for (const HydroStation& station : system.hydro_stations) {
      names.insert(names.end(), {station.from, station.to});
    }
    for (const Arc& arc : system.arcs) names.insert(names.end(), {arc.from, arc.to});
  }
  return names;
}

std::string label_of(const char* property, const Thing& thing) {
  return thing.label.empty() ? property : base::concat(property, " of ", thing.label);
}

std::string label_of(const Arc& arc) {
  return base::concat("the arc from ", arc.from, " to ", arc.to);
}

std::string label_of(const Line& line) {
  return base::concat("the line from ", line.from, " to ", line.to);
}

bool Quantity::has_sound_shape(const System& system) const {
  const int width = series->width;
  if (width != 1 && !(by == By::block && width == base::count(system.blocks))) return false;
  if (series->values.empty() || width == 0 || base::count(series->values) % width != 0)
    return false;
  if (series->kind == Series::Kind::dated) return true;
  return series->rows() == (series->kind == Series::Kind::yearly ? system.calendar->seasons : 1);
}

std::vector<Quantity> list_series(const System& system) {
  std::vector<Quantity> all;
  for_each_property(describe(system), [&](const Thing& thing, const Property& property,
                                          const base::Location& origin) {
    if (const auto* varying = std::get_if<Varying>(&property.value)) {
      all.push_back(
          {label_of(varying->label, thing), origin, varying->series, varying->range, varying->by});
    }
  });
  for (const Catchment& catchment : system.catchments) {
    const std::string label = "inflow of " + catchment.name;
    const Range any{-kLargestNumber};
    all.push_back({label, catchment.origin, &catchment.inflow_cumecs, any, By::stage, true});
  }
  for (Quantity& quantity : all) {
    if (!quantity.series->origin.file.empty()) quantity.origin = quantity.series->origin;
  }
  return all;
}

}  // namespace drsddp::hydro
