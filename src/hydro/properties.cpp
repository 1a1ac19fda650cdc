#include "hydro/properties.hpp"

#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/lookup.hpp"

namespace drsddp::hydro {
namespace {

using Names = std::vector<std::string>;

Names mentioned_waters(const System& system) {
  Names names = names_of(system.reservoirs);
  names.emplace_back(kSea);
  const auto add_ends = [&](const auto& ways) {
    for (const auto& way : ways) names.insert(names.end(), {way.from, way.to});
  };
  add_ends(system.hydro_stations);
  add_ends(system.arcs);
  add_ends(system.pumps);
  return names;
}

Names mentioned_sectors(const System& system) {
  Names names;
  for (const SheddingTranche& tranche : system.shedding) names.push_back(tranche.sector);
  return names;
}

Names all_stations(const System& system) {
  Names names = names_of(system.hydro_stations);
  for (const ThermalStation& station : system.thermal_stations) names.push_back(station.name);
  return names;
}

Names arc_names(const System& system) {
  Names names;
  for (const Arc& arc : system.arcs) names.push_back(way_name(arc.from, arc.to));
  return names;
}

Names line_names(const System& system) {
  Names names;
  for (const Line& line : system.lines) {
    for (const std::string& own : {std::string(), line.name}) {
      names.insert(names.end(),
                   {way_name(line.from, line.to, own), way_name(line.to, line.from, own)});
    }
  }
  return names;
}

}  // namespace

std::optional<double> Number::value() const {
  return std::visit([](const auto* number) -> std::optional<double> { return *number; }, member);
}

std::string Thing::heading(const Property& property) const {
  if (names.empty()) return property.key;
  if (names.size() == 1) return *names[0];
  return way_name(*names[0], *names[1], names.size() > 2 ? *names[2] : "");
}

std::string way_name(const std::string& from, const std::string& to, const std::string& own) {
  return base::concat(from, " to ", to, own.empty() ? "" : " by ", own);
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
  switch (kind) {
    case Among::any:
      break;
    case Among::waters:
      return mentioned_waters(system);
    case Among::sectors:
      return mentioned_sectors(system);
    case Among::nodes:
      return names_of(system.nodes);
    case Among::fuels:
      return names_of(system.fuels);
    case Among::blocks:
      return system.blocks;
    case Among::hydro_stations:
      return names_of(system.hydro_stations);
    case Among::reservoirs:
      return names_of(system.reservoirs);
    case Among::stations:
      return all_stations(system);
    case Among::water_stations:
      return names_measured(system.hydro_stations, false);
    case Among::water_reservoirs:
      return names_measured(system.reservoirs, false);
    case Among::energy_reservoirs:
      return names_measured(system.reservoirs, true);
    case Among::arcs:
      return arc_names(system);
    case Among::pumps:
      return names_of(system.pumps);
    case Among::lines:
      return line_names(system);
  }
  return {};
}

std::string label_of(const char* property, const Thing& thing) {
  return thing.label.empty() ? property : base::concat(property, " of ", thing.label);
}

std::string label_of(const Arc& arc) { return "the arc from " + way_name(arc.from, arc.to); }

std::string label_of(const Line& line) {
  return "the line from " + way_name(line.from, line.to, line.name);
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
    const auto* varying = std::get_if<Varying>(&property.value);
    const double usual = property.use.usual;
    if (varying == nullptr || (std::isinf(usual) && varying->series->is_always(usual))) return;
    all.push_back(
        {label_of(varying->label, thing), origin, varying->series, varying->range, varying->by});
  });
  for (const Catchment& catchment : system.catchments) {
    const std::string label = "inflow of " + catchment.name;
    const Range any{-kLargestNumber};
    all.push_back({label, catchment.origin, &catchment.inflow_cumecs, any, By::record});
  }
  for (Quantity& quantity : all) {
    if (!quantity.series->origin.file.empty()) quantity.origin = quantity.series->origin;
  }
  return all;
}

}  // namespace drsddp::hydro
