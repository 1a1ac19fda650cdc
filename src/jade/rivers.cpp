// Hydro stations, river arcs, inflows, and rules on how stations run.

#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "jade/folder_reading.hpp"
#include "jade/selector.hpp"
#include "jade/weekly_rows.hpp"
#include "system/lookup.hpp"
#include "system/rivers.hpp"

namespace drsddp::io::jade {
namespace {

// A name that is not yet known is a new junction.
std::string water_name(const Record& record, std::string_view heading, NameIndex& waters) {
  const int water = waters.add(record.name(heading));
  return waters.names()[water];
}

// JADE also takes -1 for the default.
std::optional<double> own_penalty(const Record& record, std::string_view heading) {
  const std::optional<double> penalty = record.optional_number(heading);
  return penalty == -1.0 ? std::nullopt : penalty;
}

}  // namespace

void read_hydro_stations(FolderReading& reading) {
  const auto table = reading.files.table(
      "hydro_stations.csv", {{"GENERATOR", "HEAD_WATER_FROM", "TAIL_WATER_TO", "POWER_SYSTEM_NODE",
                              "CAPACITY", "SPECIFIC_POWER", "SPILLWAY_MAX_FLOW"},
                             {"OM_COST", "OVERSPILL_PENALTY"}});
  for (const Record& record : records_by_key(table, {"GENERATOR"})) {
    reading.system.hydro_stations.push_back(
        {.name = record.name("GENERATOR"),
         .from = water_name(record, "HEAD_WATER_FROM", reading.waters),
         .to = water_name(record, "TAIL_WATER_TO", reading.waters),
         .node = record.reference("POWER_SYSTEM_NODE", reading.nodes),
         .capacity_mw = hydro::Series::constant(record.number("CAPACITY")),
         .specific_power = hydro::Series::constant(record.number("SPECIFIC_POWER")),
         .spillway_max_cumecs = record.limit("SPILLWAY_MAX_FLOW"),
         .overspill_penalty_per_1000m3 = own_penalty(record, "OVERSPILL_PENALTY"),
         .om_cost_per_mwh = record.optional_number("OM_COST").value_or(0),
         .origin = record.where()});
  }
}

void read_arcs(FolderReading& reading) {
  const auto table = reading.files.table(
      "hydro_arcs.csv", {{"ORIG", "DEST", "MIN_FLOW", "MAX_FLOW"}, {"LB_PENALTY", "UB_PENALTY"}});
  for (const Record& record : records_by_key(table, {"ORIG", "DEST"})) {
    reading.system.arcs.push_back(
        {.from = water_name(record, "ORIG", reading.waters),
         .to = water_name(record, "DEST", reading.waters),
         .min_cumecs = hydro::Series::constant(record.limit("MIN_FLOW").value_or(0)),
         .max_cumecs = hydro::Series::constant(record.limit("MAX_FLOW").value_or(hydro::kNoLimit)),
         .below_min_penalty_per_1000m3 = own_penalty(record, "LB_PENALTY"),
         .above_max_penalty_per_1000m3 = own_penalty(record, "UB_PENALTY"),
         .origin = record.where()});
  }
}

void keep_jades_energy_content(FolderReading& reading) {
  hydro::System& system = reading.system;
  const std::vector<double> best_paths = hydro::mwh_per_stored(system);
  for (int r = 0; r < base::count(system.reservoirs); ++r) {
    hydro::Reservoir& reservoir = system.reservoirs[r];
    reservoir.energy_mwh_per_mm3 = hydro::overcounted_energy_mwh_per_mm3(system, r);
    if (!reservoir.energy_mwh_per_mm3) continue;
    reading.diagnostics.warn(
        reservoir.origin,
        base::concat(reservoir.name, " keeps JADE's energy content of ",
                     base::rounded_text(*reservoir.energy_mwh_per_mm3, 6),
                     " MWh/Mm3, which adds up stations on different paths; its best path makes ",
                     base::rounded_text(best_paths[r], 6)),
        "To use that, import the folder and remove energy_mwh_per_mm3 from system.yaml");
  }
}

void read_inflows(FolderReading& reading) {
  auto file = reading.files.rows("inflows.csv", {"CATCHMENT", "INFLOW_REGION", "YEAR", "WEEK"});
  if (!file) return;
  take_header_row(*file, "INFLOW_REGION");  // Regions play no part in the model.
  const auto table =
      reading.files.stacked_table(std::move(*file), "CATCHMENT", {{"YEAR", "WEEK"}, {}, true});
  if (!table) return;
  const WeeklyRows rows = weekly_rows(*table, records(table));
  for (const int column : named_columns(*table)) {
    reading.system.catchments.push_back(
        {reading.waters.spelling(table->header.cell(column)), rows.series({column}), rows.origin});
  }
  const NameIndex catchments(hydro::names_of(reading.system.catchments));
  for (const hydro::Reservoir& reservoir : reading.system.reservoirs) {
    if (catchments.find(reservoir.name)) continue;
    table->error(base::concat("there is no column for the reservoir ", in_quotes(reservoir.name)),
                 "Add one, with zeros if it has no inflow of its own");
  }
}

void read_decision_rules(FolderReading& reading) {
  const std::string file = "decision_rules.csv";
  if (!reading.files.has(file)) return;
  const std::vector<std::string> headings{"STATION",    "RESERVOIR", "WEEK", "FLOW_TYPE",
                                          "BOUND_TYPE", "INTERCEPT", "SLOPE"};
  const auto table = reading.files.table(file, {headings});
  const NameIndex stations(hydro::names_of(reading.system.hydro_stations));
  const NameIndex reservoirs(hydro::names_of(reading.system.reservoirs));
  const NameIndex weeks = number_set(1, hydro::kWeekly.seasons);
  for (const Record& record : records_by_key(table, headings)) {
    using Rule = hydro::DecisionRule;
    Rule rule{.station = record.reference("STATION", stations),
              .reservoir = record.reference("RESERVOIR", reservoirs),
              .flow = Rule::Flow(record.choice("FLOW_TYPE", {"generation", "spill", "combined"})),
              .sense = Rule::Sense(record.choice("BOUND_TYPE", {"upper", "equality", "lower"})),
              .intercept_mwh = record.number("INTERCEPT"),
              .slope_mwh_per_mm3 = record.number("SLOPE"),
              .origin = record.where()};
    for (const int position : record.selection("WEEK", weeks)) rule.seasons.push_back(position + 1);
    reading.system.decision_rules.push_back(std::move(rule));
  }
}

}  // namespace drsddp::io::jade
