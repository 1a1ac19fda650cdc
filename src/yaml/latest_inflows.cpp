#include "yaml/latest_inflows.hpp"

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/series_table.hpp"
#include "system/inflows.hpp"
#include "yaml/inflow_columns.hpp"

namespace drsddp::io {
namespace {

struct LatestStage {
  hydro::Inflows cumecs;
  base::Location where;
};
using LatestStages = std::map<hydro::Date, LatestStage>;

/// Rows by stage may have gaps, which the record may fill.
LatestStages read_latest_stages(SeriesTable& source, const hydro::System& system,
                                base::Diagnostics& diagnostics) {
  const CsvTable& table = source.file().table;
  const std::vector<int> columns = columns_of_all_catchments(table, system, diagnostics);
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
    for (const auto& [date, stage] : stages) {
      if (!is_like_record(system.catchments[c], date, stage.cumecs[c], stage.where, diagnostics))
        break;
    }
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
