#include "yaml/inflow_columns.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"
#include "text/flow_columns.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

/// "above" or "below", if the value is far outside the record, or far above its season's part of
/// it.
const char* side_of_record(const hydro::Series& record, hydro::Date date, double cumecs) {
  constexpr double kOverAll = 2;
  constexpr double kOverSeason = 10;
  constexpr double kUnderAll = 0.2;
  const auto [least, most] = std::ranges::minmax(record.values);
  if (cumecs < least * (least > 0 ? kUnderAll : kOverAll)) return "below";
  double most_in_season = 0;
  for (int row = 0; row < record.rows(); ++row) {
    if (record.date_of(row).season == date.season)
      most_in_season = std::max(most_in_season, record.values[row]);
  }
  const bool is_above =
      cumecs > kOverAll * most || (most_in_season > 0 && cumecs > kOverSeason * most_in_season);
  return most > 0 && is_above ? "above" : nullptr;
}

}  // namespace

std::vector<int> columns_of_catchments(const CsvTable& table, const hydro::System& system,
                                       base::Diagnostics& diagnostics) {
  const NameIndex catchments(hydro::names_of(system.catchments));
  std::vector<int> columns(system.catchments.size(), -1);
  for (const int column : table.other_columns) {
    const std::string& name = table.header.cells[column];
    if (const std::optional<int> c = catchments.find(name)) {
      columns[*c] = column;
    } else {
      add_file_error(diagnostics, table.where(table.header),
                     in_quotes(name) + " is not a catchment",
                     suggest_from(name, catchments.names()));
    }
  }
  return columns;
}

std::vector<int> columns_of_all_catchments(const CsvTable& table, const hydro::System& system,
                                           base::Diagnostics& diagnostics) {
  std::vector<int> columns = columns_of_catchments(table, system, diagnostics);
  const auto lacking = std::ranges::find(columns, -1);
  if (lacking == columns.end()) return columns;
  const hydro::Catchment& own = system.catchments[lacking - columns.begin()];
  add_file_error(diagnostics, table.where(table.header),
                 "no column is headed " + in_quotes(own.name),
                 base::concat("Give its inflow, in ", flow_unit(own.in_energy)));
  return {};
}

bool is_like_record(const hydro::Catchment& catchment, hydro::Date date, double cumecs,
                    const base::Location& where, base::Diagnostics& diagnostics) {
  if (std::abs(cumecs) > hydro::kMostInflow) {
    diagnostics.error(where, base::concat(cumecs, " is more than any river"),
                      "Give inflows in the unit of their record");
    return false;
  }
  const char* const side = side_of_record(catchment.inflow, date, cumecs);
  if (side == nullptr) return true;
  const auto [least, most] = std::ranges::minmax(catchment.inflow.values);
  diagnostics.warn(where,
                   base::concat(base::rounded_text(cumecs), ' ', flow_unit(catchment.in_energy),
                                " is far ", side, " the record of ", catchment.name, " for ",
                                to_string(date), "; over all stages that runs from ",
                                base::rounded_text(least), " to ", base::rounded_text(most)),
                   "Check the unit. If it stands for a missing value, give an estimate");
  return false;
}

}  // namespace drsddp::io
