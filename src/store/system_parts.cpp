#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "store/corrections.hpp"
#include "store/record_parts.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

/// Gathers parts. A series counts by its values in the horizon, however it was written.
class PartList {
 public:
  PartList(const hydro::System& system, const hydro::Horizon& horizon)
      : start_(horizon.start), weeks_(horizon.stages), blocks_(name_order(system.blocks)) {}

  /// Starts a part, which the calls that follow fill.
  template <typename... Words>
  PartList& part(const Words&... words) {
    const std::string name = base::concat(words...);
    Namesakes& namesakes = parts_[name_key(name)];
    namesakes.name = name;
    current_ = &namesakes.parts.emplace_back();
    return *this;
  }

  PartList& text(const std::string& field, std::string_view value) {
    if (!value.empty()) (*current_)[field] = name_key(value);
    return *this;
  }

  PartList& limit(const std::string& field, std::optional<double> value) {
    return value ? text(field, base::exact_text(*value)) : *this;
  }

  PartList& number(const std::string& field, double value) {
    return value == 0 ? *this : limit(field, value);
  }

  PartList& series(const std::string& field, const hydro::Series& series) {
    return by_week(field, [&](hydro::Date date, int block) {
      return series.covers(date) ? series.at(date, block) : 0;
    });
  }

  template <typename ValueAt>
  PartList& by_week(const std::string& field, const ValueAt& value_at) {
    std::vector<double> values;
    for (int step = 0; step < weeks_; ++step) {
      for (const int block : blocks_) values.push_back(value_at(start_ + step, block));
    }
    const std::string shown = series_text(values);
    return shown == "0" ? *this : text(field, shown);
  }

  /// Things that share a name, such as parallel arcs, are numbered in the order of their values.
  Parts finish() {
    Parts parts;
    for (auto& [key, namesakes] : parts_) {
      std::ranges::sort(namesakes.parts);
      for (int i = 0; i < base::count(namesakes.parts); ++i) {
        const std::string number = i == 0 ? "" : base::concat(" (number ", i + 1, ')');
        parts[namesakes.name + number] = std::move(namesakes.parts[i]);
      }
    }
    return parts;
  }

 private:
  struct Namesakes {
    std::string name;
    std::vector<Part> parts;
  };

  hydro::Date start_;
  int weeks_;
  std::vector<int> blocks_;
  std::map<std::string, Namesakes> parts_;
  Part* current_ = nullptr;
};

std::string block_names_text(const std::vector<std::string>& blocks) {
  std::vector<std::string> sorted;
  for (const int block : name_order(blocks)) sorted.push_back(blocks[block]);
  return base::join(sorted, ", ");
}

void list_water_parts(const hydro::System& system, PartList& list) {
  for (int r = 0; r < base::count(system.reservoirs); ++r) {
    const hydro::Reservoir& reservoir = system.reservoirs[r];
    list.part("reservoir ", reservoir.name)
        .series("max_mm3", reservoir.max_mm3)
        .limit("energy_mwh_per_mm3", recorded_energy_mwh_per_mm3(system, r));
    for (int i = 0; i < base::count(reservoir.contingent); ++i) {
      const std::string tranche = base::concat("contingent tranche ", i + 1);
      list.series(tranche + " level_mm3", reservoir.contingent[i].level_mm3)
          .series(tranche + " penalty_per_mm3_week", reservoir.contingent[i].penalty_per_mm3_week);
    }
  }
  for (const hydro::Arc& arc : system.arcs) {
    list.part("arc ", arc.from, " to ", arc.to)
        .number("min_cumecs", arc.min_cumecs)
        .limit("max_cumecs", arc.max_cumecs)
        .limit("below_min_penalty_per_1000m3", arc.below_min_penalty_per_1000m3)
        .limit("above_max_penalty_per_1000m3", arc.above_max_penalty_per_1000m3);
  }
  list.part("penalties")
      .limit("below_min_flow_per_mwh", system.flow_penalties.below_min_per_mwh)
      .limit("above_max_flow_per_mwh", system.flow_penalties.above_max_per_mwh);
}

void list_hydro_station_parts(const hydro::System& system, PartList& list) {
  for (const hydro::HydroStation& station : system.hydro_stations) {
    list.part("hydro station ", station.name)
        .text("from", station.from)
        .text("to", station.to)
        .text("node", station.node)
        .limit("capacity_mw", station.capacity_mw)
        .limit("mw_per_cumec", station.mw_per_cumec)
        .limit("spillway_max_cumecs", station.spillway_max_cumecs)
        .limit("overspill_penalty_per_1000m3", station.overspill_penalty_per_1000m3)
        .number("om_cost_per_mwh", station.om_cost_per_mwh)
        .series("outage_mw", station.outage_mw);
  }
  constexpr std::array kFlows{"generation", "spill", "combined"};
  constexpr std::array kSenses{"at most", "equal", "at least"};
  for (const hydro::DecisionRule& rule : system.decision_rules) {
    list.part("decision rule of ", rule.station)
        .text("reservoir", rule.reservoir)
        .text("flow", kFlows.at(static_cast<int>(rule.flow)))
        .text("sense", kSenses.at(static_cast<int>(rule.sense)))
        .number("intercept_mwh", rule.intercept_mwh)
        .number("slope_mwh_per_mm3", rule.slope_mwh_per_mm3)
        .by_week("weeks", [&](hydro::Date date, int /*block*/) {
          return std::ranges::binary_search(rule.weeks, date.season) ? 1 : 0;
        });
  }
}

void list_thermal_parts(const hydro::System& system, PartList& list) {
  for (const hydro::ThermalStation& station : system.thermal_stations) {
    list.part("thermal station ", station.name)
        .text("node", station.node)
        .text("fuel", station.fuel)
        .limit("capacity_mw", station.capacity_mw)
        .limit("heat_rate_gj_per_mwh", station.heat_rate_gj_per_mwh)
        .number("om_cost_per_mwh", station.om_cost_per_mwh)
        .series("outage_mw", station.outage_mw)
        .by_week("out of service", [&](hydro::Date date, int /*block*/) {
          return date < station.first_week.value_or(date) ||
                 date > station.last_week.value_or(date);
        });
  }
  for (const hydro::Fuel& fuel : system.fuels) {
    if (std::ranges::count(system.thermal_stations, fuel.name, &hydro::ThermalStation::fuel) == 0) {
      continue;
    }
    list.part("fuel ", fuel.name)
        .series("price_per_gj", fuel.price_per_gj)
        .number("co2_tonnes_per_gj", fuel.co2_tonnes_per_gj);
  }
  list.part("carbon").series("price_per_tonne", system.carbon_price_per_tonne);
}

void list_line_part(const hydro::Line& line, const std::string& from, const std::string& to,
                    PartList& list) {
  list.part("line ", from, " to ", to)
      .limit("capacity_mw", line.capacity_mw)
      .number("resistance", line.resistance.value_or(0))
      .series("outage_mw", line.outage_mw);
  for (const hydro::LossTranche& tranche : line.losses) {
    list.limit(base::concat("loss fraction up to ", tranche.up_to_mw, " MW"), tranche.fraction);
  }
}

void list_grid_parts(const hydro::System& system, PartList& list) {
  list.part("load blocks").text("names", block_names_text(system.blocks));
  list.series("hours", system.hours);
  for (const hydro::Node& node : system.nodes) {
    list.part("node ", node.name).series("demand_mw", node.demand_mw);
  }
  for (const hydro::FixedStation& station : system.fixed_stations) {
    list.part("fixed station ", station.name, " at ", station.node)
        .series("output_mw", station.output_mw)
        .series("outage_mw", station.outage_mw);
  }
  for (const hydro::Line& line : system.lines) {
    list_line_part(line, line.from, line.to, list);
    const auto is_reverse = [&](const hydro::Line& other) {
      return other.from == line.to && other.to == line.from;
    };
    if (std::ranges::none_of(system.lines, is_reverse))
      list_line_part(line, line.to, line.from, list);
  }
}

/// Its name is no part of it: a tranche that was given none is named by its place in a list.
template <typename Tranche>
PartList& list_tranche_part(const char* kind, const Tranche& tranche, PartList& list) {
  return list.part(kind, " at ", tranche.node)
      .text("sector", tranche.sector)
      .series(tranche.limit_is_share ? "share of demand" : "limit", tranche.limit)
      .series("price_per_mwh", tranche.price_per_mwh);
}

void list_shedding_parts(const hydro::System& system, PartList& list) {
  for (const hydro::SheddingTranche& tranche : system.shedding) {
    list_tranche_part("shedding tranche", tranche, list);
  }
  for (const hydro::EnergyTranche& tranche : system.energy_limits) {
    list_tranche_part("energy limit", tranche, list)
        .text("blocks", block_names_text(tranche.blocks))
        .series("weeks", tranche.applies);
  }
}

void list_terminal_value_part(const hydro::System& system, PartList& list) {
  list.part("the terminal value table");
  for (const hydro::TerminalTranche& tranche : system.terminal_value) {
    list.limit(base::concat("value_per_mwh up to ", tranche.up_to_gwh, " GWh"),
               tranche.value_per_mwh);
  }
}

}  // namespace

Parts system_parts(const hydro::System& system, const hydro::Horizon& horizon) {
  PartList list(system, horizon);
  list_water_parts(system, list);
  list_hydro_station_parts(system, list);
  list_thermal_parts(system, list);
  list_grid_parts(system, list);
  list_shedding_parts(system, list);
  if (horizon.terminal_value) list_terminal_value_part(system, list);
  return list.finish();
}

}  // namespace drsddp::io
