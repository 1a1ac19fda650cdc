#include <algorithm>
#include <set>

#include "checks/checks.hpp"
#include "components/component.hpp"
#include "components/system_keys.hpp"

namespace drsddp::hydro {
namespace {

using base::concat;
using base::Diagnostics;
using base::Location;

/// False for NaN.
bool holds(const Range& range, double value) { return value >= range.low && value <= range.high; }

std::string advice(const Range& range, double value) {
  if (!holds({-kLargestNumber}, value)) return "Give a finite number, smaller in size than 1e12";
  if (!range.remedy.empty()) return range.remedy;
  return value < range.low ? concat("Give ", range.low, " or more")
                           : concat("Give ", range.high, " or less");
}

std::string describe_position(const System& system, const Series& series, int index) {
  const int row = index / series.width;
  std::string text;
  if (series.kind == Series::Kind::yearly)
    text = concat(" in ", system.calendar->stage_word, ' ', row + 1);
  if (series.kind == Series::Kind::dated) text = " in " + to_string(series.date_of(row));
  if (series.width > 1) text += " in block " + system.blocks[index % series.width];
  return text;
}

void check_series(const System& system, const Quantity& quantity, Diagnostics& diagnostics) {
  if (!quantity.has_sound_shape(system)) {
    diagnostics.error(quantity.origin,
                      concat("The ", quantity.label, " has the wrong number of values"),
                      concat("Give each ", system.calendar->stage_word, " one value",
                             quantity.by == By::block ? ", or one for each block"
                                                      : "; it cannot differ by block"));
    return;
  }
  const std::vector<double>& values = quantity.series->values;
  for (int i = 0; i < base::count(values); ++i) {
    if (holds(quantity.range, values[i])) continue;
    diagnostics.error(quantity.origin,
                      concat("The ", quantity.label, " is ", values[i],
                             describe_position(system, *quantity.series, i)),
                      advice(quantity.range, values[i]));
    return;
  }
}

void check_definitions(const System& system, Diagnostics& diagnostics) {
  check_names("node", diagnostics, system.nodes);
  check_names("reservoir", diagnostics, system.reservoirs);
  check_names("fuel", diagnostics, system.fuels);
  check_names("catchment", diagnostics, system.catchments);
  check_names("station", diagnostics, system.hydro_stations, system.thermal_stations,
              system.renewable_stations, system.batteries);
  std::set<std::string> blocks;
  for (const std::string& block : system.blocks) {
    check_new_name(block, system.origin, "load block", blocks, diagnostics);
  }
  const auto require = [&](const char* kind, bool missing) {
    if (missing) diagnostics.error(system.origin, concat("The system has no ", kind), "Add one");
  };
  require("load block", system.blocks.empty());
  require("node", system.nodes.empty());
}

void check_mention(const std::string& name, const Among* among, const std::string& user,
                   const Location& origin, const System& system, Diagnostics& diagnostics) {
  if (among == nullptr || among->noun == nullptr || (among->may_be_blank && name.empty())) return;
  const std::vector<std::string> names = among->names(system);
  if (std::ranges::find(names, name) != names.end()) return;
  const auto nearest = base::nearest_word(name, names);
  diagnostics.error(origin,
                    concat("The ", among->noun, " \"", name, "\" of ", user, " is not defined"),
                    nearest ? concat("Did you mean ", *nearest, "?") : among->remedy);
}

void check_property(const Thing& thing, const Property& property, const Location& origin,
                    const System& system, Diagnostics& diagnostics) {
  if (const auto* name = std::get_if<Name>(&property.value)) {
    check_mention(*name->text, name->among, name->user.empty() ? thing.label : name->user, origin,
                  system, diagnostics);
  } else if (const auto* blocks = std::get_if<std::vector<std::string>*>(&property.value)) {
    for (const std::string& block : **blocks)
      check_mention(block, &kBlocks, thing.label, origin, system, diagnostics);
  } else if (const auto* number = std::get_if<Number>(&property.value)) {
    const std::optional<double> value = number->value();
    if (!value || holds(number->range, *value)) return;
    diagnostics.error(origin, concat("The ", label_of(number->label, thing), " is ", *value),
                      advice(number->range, *value));
  } else if (const auto* end = std::get_if<ServiceEnd>(&property.value)) {
    if (!end->is_first || !*end->first || !*end->last || **end->last >= **end->first) return;
    diagnostics.error(origin, thing.label + " closes before it opens",
                      concat("Correct its first or last ", system.calendar->stage_word));
  }
}

}  // namespace

void check_system(const System& system, Diagnostics& diagnostics) {
  check_definitions(system, diagnostics);
  for_each_property(describe(system),
                    [&](const Thing& thing, const Property& property, const Location& origin) {
                      check_property(thing, property, origin, system, diagnostics);
                    });
  for (const Quantity& quantity : list_series(system)) check_series(system, quantity, diagnostics);
  check_rivers(system, diagnostics);
  if (!can_read_series(system)) return;
  for (const Component& component : components()) {
    if (component.check != nullptr) component.check(system, diagnostics);
  }
}

}  // namespace drsddp::hydro
