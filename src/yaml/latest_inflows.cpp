#include "yaml/latest_inflows.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/series_table.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"
#include "text/flow_columns.hpp"

namespace drsddp::io {
namespace {

struct LatestStage {
  hydro::Inflows cumecs;
  base::Location where;
};
using LatestStages = std::map<hydro::Date, LatestStage>;

/// By catchment. Empty, with errors, unless the columns are just the catchments.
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
  const auto lacking = std::ranges::find(columns, -1);
  if (lacking == columns.end()) return columns;
  const hydro::Catchment& own = system.catchments[lacking - columns.begin()];
  add_file_error(diagnostics, table.where(table.header),
                 "no column is headed " + in_quotes(own.name),
                 base::concat("Give its inflow, in ", flow_unit(own.in_energy)));
  return {};
}

/// Rows by stage may have gaps, which the record may fill.
LatestStages read_latest_stages(SeriesTable& source, const hydro::System& system,
                                base::Diagnostics& diagnostics) {
  const CsvTable& table = source.file().table;
  const std::vector<int> columns = columns_of_catchments(table, system, diagnostics);
  const Timeline* const timeline = source.timeline(DayOrder::unstated, diagnostics);
  LatestStages stages;
  if (columns.empty() || timeline == nullptr) return stages;
  if (timeline->is_by_stage) {
    for (const Period& period : timeline->periods) {
      const CsvRow& row = table.rows[period.row];
      LatestStage& own = stages[stage_at(period.begin, *system.calendar)] = {{}, table.where(row)};
      for (const int column : columns)
        own.cumecs.push_back(table.number(row, column, diagnostics).value_or(0));
    }
    return stages;
  }
  for (const int column : columns) {
    const std::optional<hydro::Series> series = source.take(column, {}, diagnostics);
    for (int row = 0; series && row < series->rows(); ++row) {
      stages.try_emplace(series->date_of(row), LatestStage{{}, source.origin()})
          .first->second.cumecs.push_back(series->values[row]);
    }
  }
  std::erase_if(stages,
                [&](const auto& stage) { return stage.second.cumecs.size() < columns.size(); });
  return stages;
}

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

void check_against_record(const LatestStages& stages, const hydro::Catchment& catchment, int c,
                          base::Diagnostics& diagnostics) {
  const hydro::Series& record = catchment.inflow;
  for (const auto& [date, stage] : stages) {
    const double cumecs = stage.cumecs[c];
    if (std::abs(cumecs) > hydro::kMostInflow) {
      return diagnostics.error(stage.where, base::concat(cumecs, " is more than any river"),
                               "Give inflows in the unit of their record");
    }
    const char* const side = side_of_record(record, date, cumecs);
    if (side == nullptr) continue;
    const auto [least, most] = std::ranges::minmax(record.values);
    return diagnostics.warn(
        stage.where,
        base::concat(base::rounded_text(cumecs), ' ', flow_unit(catchment.in_energy), " is far ",
                     side, " the record of ", catchment.name, " for ", to_string(date),
                     "; over all stages that runs from ", base::rounded_text(least), " to ",
                     base::rounded_text(most)),
        "Check the unit. If it stands for a missing value, give an estimate");
  }
}

}  // namespace

void read_latest_inflows(const std::filesystem::path& file, const hydro::System& system,
                         hydro::Date start, hydro::InflowModel& inflows,
                         base::Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.errors.size();
  std::optional<RecordFile> record = read_record_file(file, *system.calendar, diagnostics);
  if (!record) return;
  SeriesTable source(std::move(*record), system);
  const base::Location header = source.origin();
  const Layout layout = source.file().layout;
  if ((layout != Layout::stages && layout != Layout::dated) ||
      source.file().table.column("block") >= 0) {
    return diagnostics.error(
        header, "the latest inflows need one row for each date",
        base::concat("Give a column of dates, or columns year and ", system.calendar->stage_word,
                     ", and then one for each catchment"));
  }
  const LatestStages stages = read_latest_stages(source, system, diagnostics);
  if (diagnostics.errors.size() > errors_before) return;
  for (int c = 0; c < base::count(system.catchments); ++c) {
    check_against_record(stages, system.catchments[c], c, diagnostics);
  }
  for (const auto& [date, stage] : stages) inflows.latest[date] = stage.cumecs;
  if (const auto late = stages.lower_bound(start); late != stages.end()) {
    diagnostics.warn(
        late->second.where,
        base::concat("the rows from ", to_string(late->first),
                     " on are not used, since the horizon starts in ", to_string(start)),
        "Check their dates, or start the horizon after them");
  }
  hydro::Date missing = start + -1;
  while (stages.contains(missing)) missing = missing + -1;
  if (missing == start + -1) {
    diagnostics.error(header,
                      "there is no row for " + to_string(missing) + ", just before the horizon",
                      "Bring the file up to date, or remove inflows.latest");
  } else if (stages.begin()->first < missing && !hydro::is_recorded(system, missing)) {
    diagnostics.warn(header, to_string(missing) + " is missing, so the rows before it are not used",
                     "Add it");
  }
}

}  // namespace drsddp::io
