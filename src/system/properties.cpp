#include "system/properties.hpp"

#include "base/text.hpp"
#include "system/lookup.hpp"
#include "system/rivers.hpp"

namespace drsddp::hydro {
namespace {

std::vector<std::string> mentioned_waters(const System& system) {
  std::vector<std::string> names = names_of(system.reservoirs);
  names.emplace_back(kSea);
  for (const HydroStation& station : system.hydro_stations)
    names.insert(names.end(), {station.from, station.to});
  for (const std::string& place : map_rivers(system).names) names.push_back(place);
  return names;
}

}  // namespace

const Among kWaters{nullptr, mentioned_waters};
const Among kNodes{"node", [](const System& system) { return names_of(system.nodes); }};
const Among kFuels{.noun = "fuel",
                   .names = [](const System& system) { return names_of(system.fuels); },
                   .may_be_blank = true};
const Among kBlocks{"load block", [](const System& system) { return system.blocks; }};
const Among kWaterReservoirs{"reservoir of water", [](const System& system) {
                               return names_measured(system.reservoirs, false);
                             }};

Choice calendar_choice(const Calendar*& calendar) {
  Choice calendars{{},
                   static_cast<int>(std::ranges::find(kCalendars, calendar) - kCalendars.begin()),
                   [&calendar](int index) { calendar = kCalendars.at(index); }};
  for (const Calendar* each : kCalendars) calendars.words.push_back(each->stages_word);
  return calendars;
}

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

std::string label_of(const char* property, const Thing& thing) {
  return thing.label.empty() ? property : base::concat(property, " of ", thing.label);
}

std::string label_of(const Arc& arc) { return "the arc from " + way_name(arc.from, arc.to); }

std::string label_of(const Line& line) {
  return "the line from " + way_name(line.from, line.to, line.name);
}

}  // namespace drsddp::hydro
