#include "records/units.hpp"

#include <algorithm>
#include <cctype>

#include "system/units.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

constexpr double kSecondsPerDay = 24 * hydro::kSecondsPerHour;
constexpr double kM3PerCubicFoot = 0.3048 * 0.3048 * 0.3048;
constexpr double kM3PerAcreFoot = 43'560 * kM3PerCubicFoot;

const std::vector<RecordUnit> kRecordUnits{
    {Dimension::flow,
     {"cumecs", "m3/s", "m3s", "cubic metres per second", "cubic meters per second"}},
    {Dimension::flow, {"cfs", "ft3/s", "cusecs", "cubic feet per second"}, kM3PerCubicFoot},
    {Dimension::flow, {"l/s", "litres per second", "liters per second"}, 1e-3},
    {Dimension::flow, {"m3/day", "m3/d"}, 1 / kSecondsPerDay},
    {Dimension::flow, {"ML/day", "ML/d"}, 1000 / kSecondsPerDay},
    {Dimension::flow, {"Mm3/day", "Mm3/d", "hm3/day", "hm3/d"}, hydro::kM3PerMm3 / kSecondsPerDay},
    {Dimension::flow, {"Mm3", "hm3"}, 1 / hydro::kMm3PerCumecHour, true},
    {Dimension::flow, {"acre-feet", "acre-ft"}, kM3PerAcreFoot / hydro::kSecondsPerHour, true},
    {Dimension::power, {"MW", "MWmed", "MWavg"}},
    {Dimension::power, {"kW"}, 1e-3},
    {Dimension::power, {"GW"}, 1000},
    {Dimension::power, {"MWh/day", "MWh/d"}, 1.0 / 24},
    {Dimension::power, {"GWh/day", "GWh/d"}, hydro::kMwhPerGwh / 24},
    {Dimension::power, {"MWh"}, 1, true},
    {Dimension::power, {"GWh"}, hydro::kMwhPerGwh, true}};

std::string unit_key(std::string_view text) {
  std::string key = replaced(replaced(name_key(text), "\u00B3", "3"), "^3", "3");
  std::ranges::replace(key, '_', ' ');
  return replaced(replaced(replaced(key, " per ", "/"), " a ", "/"), "/second", "/s");
}

}  // namespace

Dimension dimension_of_key(std::string_view key) {
  if (key.ends_with("cumecs")) return Dimension::flow;
  if (key.ends_with("_mw")) return Dimension::power;
  if (key == "evaporation_mm" || key == "max_delivery_gj") return Dimension::amount;
  const bool is_of_stage = key == "hours_per_block" || key == "at_least" || key == "at_most" ||
                           key == "applies" || key.starts_with("penalty_per_mm3_");
  return is_of_stage ? Dimension::of_stage : Dimension::level;
}

std::vector<const RecordUnit*> units_of(Dimension dimension) {
  std::vector<const RecordUnit*> units;
  for (const RecordUnit& unit : kRecordUnits) {
    if (unit.dimension == dimension) units.push_back(&unit);
  }
  return units;
}

const RecordUnit* unit_named(std::string_view name, Dimension dimension) {
  for (const RecordUnit* unit : units_of(dimension)) {
    if (std::ranges::count(unit->spellings, unit_key(name), unit_key) > 0) return unit;
  }
  return nullptr;
}

bool mentions_unit(std::string_view text, const RecordUnit& unit) {
  const std::string padded = ' ' + unit_key(text) + ' ';
  const auto ends_word = [&](std::size_t at) {
    return std::isalnum(static_cast<unsigned char>(padded[at])) == 0 && padded[at] != '/';
  };
  return std::ranges::any_of(unit.spellings, [&](const std::string& spelling) {
    const std::string word = unit_key(spelling);
    for (auto at = padded.find(word); at != std::string::npos; at = padded.find(word, at + 1)) {
      if (ends_word(at - 1) && ends_word(at + word.size())) return true;
    }
    return false;
  });
}

}  // namespace drsddp::io
