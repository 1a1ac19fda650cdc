#pragma once

#include <tuple>

#include "base/text.hpp"
#include "components/system_keys.hpp"
#include "yaml/config_table.hpp"

/// Equality for tests, through the tables. It leaves out where each value was written.
namespace drsddp::hydro {

inline bool operator==(const Series& a, const Series& b) {
  return (a.kind == Series::Kind::constant || a.first == b.first) &&
         std::tie(a.kind, a.width, a.values, a.missing_years) ==
             std::tie(b.kind, b.width, b.values, b.missing_years);
}

inline bool operator==(const Catchment& a, const Catchment& b) {
  return a.name == b.name && a.inflow == b.inflow && a.in_energy == b.in_energy;
}

inline bool operator==(const ContingentTranche& a, const ContingentTranche& b) {
  return a.level_mm3 == b.level_mm3 && a.penalty_per_mm3_stage == b.penalty_per_mm3_stage;
}

/// Every value of a system, in the order of its table.
struct AllValues {
  std::vector<std::string> words;
  std::vector<std::optional<double>> numbers;
  std::vector<Series> series;
  std::vector<std::optional<Date>> dates;
  std::vector<std::vector<int>> seasons;
  std::vector<Catchment> catchments;

  explicit AllValues(const System& system) {
    for_each_property(describe(system), [&](const Thing& thing, const Property& property, auto&) {
      words.push_back(base::concat(property.key, " of ", thing.heading(property)));
      std::visit(*this, property.value);
    });
  }
  void operator()(const Number& number) { numbers.push_back(number.value()); }
  void operator()(const Varying& varying) {
    series.push_back(*varying.series);
    if (varying.is_share != nullptr) numbers.emplace_back(*varying.is_share);
  }
  void operator()(const Name& name) { words.push_back(*name.text); }
  void operator()(const Choice& choice) { numbers.emplace_back(choice.chosen); }
  void operator()(const Things& things) { numbers.emplace_back(things.all.size()); }
  void operator()(const std::vector<std::string>* names) {
    words.insert(words.end(), names->begin(), names->end());
  }
  void operator()(const std::vector<int>* listed) { seasons.push_back(*listed); }
  void operator()(const ServiceEnd& end) { dates.push_back(end.date()); }
  void operator()(const InflowRecord& record) { catchments = *record.all; }
  bool operator==(const AllValues&) const = default;
};

inline bool operator==(const System& a, const System& b) {
  return a.calendar == b.calendar && AllValues(a) == AllValues(b);
}
inline bool operator==(const Arc& a, const Arc& b) {
  return System{.arcs = {a}} == System{.arcs = {b}};
}
inline bool operator==(const Line& a, const Line& b) {
  return System{.lines = {a}} == System{.lines = {b}};
}
inline bool operator==(const HydroStation& a, const HydroStation& b) {
  return System{.hydro_stations = {a}} == System{.hydro_stations = {b}};
}
inline bool operator==(const ThermalStation& a, const ThermalStation& b) {
  return System{.thermal_stations = {a}} == System{.thermal_stations = {b}};
}
inline bool operator==(const SheddingTranche& a, const SheddingTranche& b) {
  return System{.shedding = {a}} == System{.shedding = {b}};
}
inline bool operator==(const EnergyTranche& a, const EnergyTranche& b) {
  return System{.energy_limits = {a}} == System{.energy_limits = {b}};
}
inline bool operator==(const DecisionRule& a, const DecisionRule& b) {
  return System{.decision_rules = {a}} == System{.decision_rules = {b}};
}
inline bool operator==(const TerminalTranche& a, const TerminalTranche& b) {
  return System{.terminal_value = {a}} == System{.terminal_value = {b}};
}

}  // namespace drsddp::hydro

namespace drsddp::study {

inline bool operator==(const Settings& a, const Settings& b) {
  const auto texts = [](const Settings& settings) {
    std::vector<std::string> lines;
    for (const io::yaml::Setting& setting : io::yaml::settings_of({.settings = settings})) {
      lines.push_back(base::concat(setting.section, '.', setting.key, ": ", setting.text));
    }
    return lines;
  };
  return texts(a) == texts(b);
}
inline bool operator==(const RiskSettings& a, const RiskSettings& b) {
  return Settings{.risk = a} == Settings{.risk = b};
}
inline bool operator==(const TrainingSettings& a, const TrainingSettings& b) {
  return Settings{.training = a} == Settings{.training = b};
}
inline bool operator==(const SimulationSettings& a, const SimulationSettings& b) {
  return Settings{.simulation = a} == Settings{.simulation = b};
}

}  // namespace drsddp::study

namespace drsddp::hydro {

inline bool operator==(const Horizon& a, const Horizon& b) {
  return study::Settings{.horizon = a} == study::Settings{.horizon = b};
}
inline bool operator==(const InflowModel& a, const InflowModel& b) {
  return study::Settings{.inflows = a} == study::Settings{.inflows = b};
}

}  // namespace drsddp::hydro
