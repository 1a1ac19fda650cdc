#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/properties.hpp"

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

void check_ranges(const System& system, Diagnostics& diagnostics) {
  for_each_property(
      describe(system), [&](const Thing& thing, const Property& property, const Location& origin) {
        const auto* number = std::get_if<Number>(&property.value);
        const std::optional<double> value = number != nullptr ? number->value() : std::nullopt;
        if (!value || holds(number->range, *value)) return;
        diagnostics.error(origin, concat("The ", label_of(number->label, thing), " is ", *value),
                          advice(number->range, *value));
      });
  for (const Quantity& quantity : list_series(system)) check_series(system, quantity, diagnostics);
}

void check_new_name(const std::string& name, const Location& origin, const char* kind,
                    std::set<std::string>& seen, Diagnostics& diagnostics) {
  if (name.empty()) {
    diagnostics.error(origin, concat("A ", kind, " has no name"), "Give it one");
  } else if (!seen.insert(name).second) {
    diagnostics.error(origin, concat("There is already a ", kind, " named ", name),
                      "Rename or remove one of them");
  }
}

void check_definitions(const System& system, Diagnostics& diagnostics) {
  const auto check_names = [&](const char* kind, const auto&... lists) {
    std::set<std::string> seen;
    const auto check_list = [&](const auto& list) {
      for (const auto& thing : list) {
        check_new_name(thing.name, thing.origin, kind, seen, diagnostics);
      }
    };
    (check_list(lists), ...);
  };
  check_names("node", system.nodes);
  check_names("reservoir", system.reservoirs);
  check_names("fuel", system.fuels);
  check_names("catchment", system.catchments);
  check_names("station", system.hydro_stations, system.thermal_stations);
  check_names("pump", system.pumps);
  check_names("withdrawal", system.withdrawals);
  check_names("constraint", system.constraints);
  std::set<std::string> blocks;
  for (const std::string& block : system.blocks) {
    check_new_name(block, system.origin, "load block", blocks, diagnostics);
  }
  const auto require = [&](const char* kind, bool missing) {
    if (missing) diagnostics.error(system.origin, concat("The system has no ", kind), "Add one");
  };
  require("load block", system.blocks.empty());
  require("node", system.nodes.empty());
  require("reservoir", system.reservoirs.empty());
}

void check_mentions(const System& system, Diagnostics& diagnostics) {
  const std::map<Among, const char*> defined{{Among::nodes, "node"},
                                             {Among::fuels, "fuel"},
                                             {Among::blocks, "load block"},
                                             {Among::hydro_stations, "hydro station"},
                                             {Among::reservoirs, "reservoir"},
                                             {Among::stations, "station"},
                                             {Among::water_stations, "hydro station on water"},
                                             {Among::water_reservoirs, "reservoir of water"},
                                             {Among::energy_reservoirs, "reservoir of energy"},
                                             {Among::arcs, "arc"},
                                             {Among::pumps, "pump"},
                                             {Among::lines, "line"}};
  const auto check = [&](const std::string& name, Among kind, const std::string& user,
                         const Location& origin) {
    if (!defined.contains(kind) || (kind == Among::fuels && name.empty())) return;
    const std::vector<std::string> names = names_among(kind, system);
    if (std::ranges::find(names, name) != names.end()) return;
    const auto nearest = base::nearest_word(name, names);
    const bool is_way = kind == Among::arcs || kind == Among::lines;
    diagnostics.error(
        origin, concat("The ", defined.at(kind), " \"", name, "\" of ", user, " is not defined"),
        nearest  ? concat("Did you mean ", *nearest, "?")
        : is_way ? "Name it by its ends, as in: A to B"
                 : "Define it, or correct the name");
  };
  for_each_property(
      describe(system), [&](const Thing& thing, const Property& property, const Location& origin) {
        if (const auto* name = std::get_if<Name>(&property.value)) {
          check(*name->text, name->among, name->user.empty() ? thing.label : name->user, origin);
        }
      });
  for (const ThermalStation& station : system.thermal_stations) {
    if (!station.fuel.empty() || station.heat_rate_gj_per_mwh == 0) continue;
    diagnostics.error(station.origin, station.name + " has a heat rate but no fuel",
                      "Name its fuel, or give its whole cost as O&M");
  }
  for (const EnergyTranche& tranche : system.energy_limits) {
    const std::string label = "energy tranche " + tranche.name;
    for (const std::string& block : tranche.blocks)
      check(block, Among::blocks, label, tranche.origin);
    if (!tranche.blocks.empty()) continue;
    diagnostics.error(tranche.origin, concat("The ", label, " covers no block"), "List its blocks");
  }
}

void check_loss_tranches(const Line& line, Diagnostics& diagnostics) {
  if (line.resistance && !line.losses.empty()) {
    diagnostics.error(line.origin,
                      concat("Both loss tranches and a resistance are given for ", label_of(line)),
                      "Keep one of them");
  }
  LossTranche previous;
  for (const LossTranche& tranche : line.losses) {
    // A tranche of no width pads a table whose lines have different numbers of them.
    if (tranche.up_to_mw == previous.up_to_mw) continue;
    if (tranche.up_to_mw < previous.up_to_mw || tranche.fraction < previous.fraction) {
      diagnostics.error(line.origin,
                        concat("The loss tranches of ", label_of(line), " are out of order"),
                        "List them by cumulative MW, with fractions that do not fall");
      return;
    }
    previous = tranche;
  }
}

void check_lines(const System& system, Diagnostics& diagnostics) {
  std::set<std::tuple<std::string, std::string, std::string>> seen;
  for (const Line& line : system.lines) {
    if (line.from == line.to) {
      diagnostics.error(line.origin, concat("A line joins ", line.from, " to itself"),
                        "Correct one of its ends");
    } else if (!seen.emplace(line.from, line.to, line.name).second) {
      diagnostics.error(line.origin, concat("This repeats ", label_of(line)),
                        "Give parallel lines different names, or one line their joint capacity");
    }
    check_loss_tranches(line, diagnostics);
  }
}

void check_orders(const System& system, Diagnostics& diagnostics) {
  for_each_property(
      describe(system), [&](const Thing& thing, const Property& property, const Location& origin) {
        const auto* end = std::get_if<ServiceEnd>(&property.value);
        if (end == nullptr || !end->is_first || !*end->first || !*end->last) return;
        if (**end->last >= **end->first) return;
        diagnostics.error(origin, thing.label + " closes before it opens",
                          concat("Correct its first or last ", system.calendar->stage_word));
      });
  for (int k = 1; k < base::count(system.terminal_value); ++k) {
    const TerminalTranche& tranche = system.terminal_value[k];
    const TerminalTranche& previous = system.terminal_value[k - 1];
    if (tranche.up_to_gwh < previous.up_to_gwh || tranche.value_per_mwh > previous.value_per_mwh) {
      diagnostics.error(tranche.origin, concat("Terminal tranche ", k + 1, " is out of order"),
                        "List the tranches by cumulative GWh, with values that do not rise");
    }
  }
}

}  // namespace

void check_system(const System& system, Diagnostics& diagnostics) {
  check_definitions(system, diagnostics);
  check_mentions(system, diagnostics);
  check_ranges(system, diagnostics);
  check_lines(system, diagnostics);
  check_orders(system, diagnostics);
  check_rivers(system, diagnostics);
  check_plant(system, diagnostics);
}

}  // namespace drsddp::hydro
