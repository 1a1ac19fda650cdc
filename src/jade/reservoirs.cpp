// Reservoirs, their limits, and the value of what they hold at the end.

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "jade/folder_reading.hpp"
#include "jade/weekly_rows.hpp"
#include "system/lookup.hpp"

namespace drsddp::io::jade {
namespace {

// Folders often keep the limits of a lake that is no longer a reservoir, so that is no error.
void report_untaken_limit(const DataTable& table, const std::string& heading,
                          const NameIndex& reservoirs) {
  const std::string lake = heading.substr(0, heading.rfind(' '));
  const std::string problem = base::concat("the column ", in_quotes(heading), " is not used");
  if (reservoirs.find(lake) || lake == heading) {
    table.error(problem,
                "Each reservoir has one 'NAME MAX_LEVEL', and may have 'NAME MIN_k_LEVEL' and "
                "'NAME MIN_k_PENALTY' for k = 1, 2 and so on");
  } else {
    table.diagnostics->warn(
        table.origin(), base::concat(problem, ": ", in_quotes(lake), " is not in reservoirs.csv"),
        suggest_from(lake, reservoirs.names()));
  }
}

// JADE draws on the cheapest tranche first, wherever it lies, and on the last without limit down to
// the floor. Restates one row in that order, and says whether that changed it.
bool put_cheapest_first(std::vector<hydro::ContingentTranche>& tranches, int row) {
  std::vector<std::pair<double, double>> offers;  // Penalty, and depth in Mm3.
  std::vector<double> penalties_on_offer;
  double top_mm3 = 0;
  for (const hydro::ContingentTranche& tranche : tranches) {
    const double depth_mm3 = top_mm3 - tranche.level_mm3.values[row];
    if (depth_mm3 < 0) return false;  // hydro::check_horizon reports it.
    offers.emplace_back(tranche.penalty_per_mm3_stage.values[row], depth_mm3);
    if (depth_mm3 > 0) penalties_on_offer.push_back(offers.back().first);
    top_mm3 = tranche.level_mm3.values[row];
  }
  // JADE refuses a last tranche whose depth varies; here it is not on offer while that is 0.
  const bool last_counts = offers.back().second > 0 ||
                           tranches.back().level_mm3.values == tranches.end()[-2].level_mm3.values;
  const double last_penalty = offers.back().first;
  if (last_counts) penalties_on_offer.push_back(last_penalty);
  if (std::ranges::is_sorted(penalties_on_offer)) return false;
  std::ranges::sort(offers);
  double level_mm3 = 0;
  for (std::size_t k = 0; k < offers.size(); ++k) {
    const auto [penalty, depth_mm3] = offers[k];
    level_mm3 = k + 1 == offers.size() ? top_mm3 : std::max(level_mm3 - depth_mm3, top_mm3);
    tranches[k].level_mm3.values[row] = level_mm3;
    tranches[k].penalty_per_mm3_stage.values[row] =
        last_counts ? std::min(penalty, last_penalty) : penalty;
  }
  return true;
}

void settle_contingent_storage(hydro::Reservoir& reservoir, const WeeklyRows& rows,
                               base::Diagnostics& diagnostics) {
  bool reordered = false;
  for (int row = 0; row < base::count(rows.records); ++row) {
    for (const hydro::ContingentTranche& tranche : reservoir.contingent) {
      if (tranche.level_mm3.values[row] <= 0) continue;
      rows.records[row].error(
          base::concat("a minimum level of ", reservoir.name,
                       " is above 0: JADE makes that a hard floor, which drsddp does not have"),
          "Measure storage from the floor: subtract it from the lake's levels and INI_STATE, and "
          "allow for it in terminal_water_value.csv and any decision rule");
      return;
    }
    if (reservoir.contingent.size() < 2 || !put_cheapest_first(reservoir.contingent, row)) continue;
    if (std::exchange(reordered, true)) continue;
    diagnostics.warn(rows.records[row].where(),
                     base::concat("the contingent penalties of ", reservoir.name,
                                  " fall with depth. As in JADE, the cheapest water is drawn "
                                  "first, and none costs more than the last tranche's"),
                     "Check that the penalties are in the right columns");
  }
}

void read_reservoir_limits(FolderReading& reading) {
  base::Diagnostics& diagnostics = reading.diagnostics;
  const auto table = reading.files.table("reservoir_limits.csv", {{"YEAR", "WEEK"}, {}, true});
  if (!table) return;
  const std::size_t errors_before = diagnostics.errors.size();
  const WeeklyRows rows = weekly_rows(*table, records(table));
  std::multimap<std::string, int> untaken;
  for (const int column : table->other_columns) {
    untaken.emplace(keyword_key(table->header.cell(column)), column);
  }
  const auto take = [&](const std::string& heading) {
    const auto column = untaken.extract(keyword_key(heading));
    if (column) return rows.series({column.mapped()});
    table->error(base::concat("the column ", in_quotes(heading), " is missing"), "Add it");
    return hydro::Series{};
  };
  for (hydro::Reservoir& reservoir : reading.system.reservoirs) {
    reservoir.max_storage = reading.time_slots.simplified(take(reservoir.name + " MAX_LEVEL"));
    for (int tranche = 1;; ++tranche) {
      const std::string prefix = base::concat(reservoir.name, " MIN_", tranche);
      if (!untaken.contains(keyword_key(prefix + "_LEVEL"))) break;
      reservoir.contingent.push_back({take(prefix + "_LEVEL"), take(prefix + "_PENALTY")});
    }
    if (diagnostics.errors.size() == errors_before) {
      settle_contingent_storage(reservoir, rows, diagnostics);
    }
    for (auto& [level_mm3, penalty] : reservoir.contingent) {
      level_mm3 = reading.time_slots.simplified(level_mm3);
      penalty = reading.time_slots.simplified(penalty);
    }
  }
  const NameIndex reservoirs(hydro::names_of(reading.system.reservoirs));
  if (reservoirs.names().empty()) return;
  for (const auto& [key, column] : untaken) {
    report_untaken_limit(*table, table->header.cells[column], reservoirs);
  }
}

}  // namespace

void read_reservoirs(FolderReading& reading) {
  const auto table = reading.files.table(
      "reservoirs.csv", {{"RESERVOIR", "INI_STATE"}, {"INFLOW_REGION", "CAPACITY"}});
  if (table && table->column("CAPACITY") >= 0) {
    reading.diagnostics.note(table->origin(),
                             "CAPACITY is not used: the maxima are in reservoir_limits.csv");
  }
  for (const Record& record : records_by_key(table, {"RESERVOIR"})) {
    const int water = reading.waters.add(record.name("RESERVOIR"));
    reading.system.reservoirs.push_back({.name = reading.waters.names()[water],
                                         .initial_storage = record.number("INI_STATE"),
                                         .origin = record.where()});
  }
  read_reservoir_limits(reading);
}

void read_terminal_value(FolderReading& reading) {
  const std::string file = "terminal_water_value.csv";
  if (!reading.files.has(file)) {
    reading.diagnostics.note(reading.system.origin,
                             base::concat("there is no ", file, ", so no terminal value"));
    return;
  }
  const auto table = reading.files.positional_table(file, {"STORED_ENERGY", "VALUE"});
  std::vector<hydro::TerminalTranche>& tranches = reading.system.terminal_value;
  for (const Record& record : records_by_key(table, {"STORED_ENERGY"})) {
    tranches.push_back({record.number("STORED_ENERGY"), record.number("VALUE"), record.where()});
  }
  std::ranges::stable_sort(tranches, {}, &hydro::TerminalTranche::up_to_gwh);
}

}  // namespace drsddp::io::jade
