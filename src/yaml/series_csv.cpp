#include "yaml/series_csv.hpp"

#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::io::yaml {
namespace {

/// A stage and a block. A table without years has year 0, and one without blocks has block 0.
using Slot = std::pair<hydro::Date, int>;

/// Where a table says each row's slot, and what it may say there.
struct SlotColumns {
  int year;
  int season;
  int block;
  const NameIndex& blocks;
  const hydro::Calendar& calendar;
};

std::string slot_text(const Slot& slot, const SlotColumns& columns) {
  std::string text = columns.year < 0
                         ? base::concat(columns.calendar.stage_word, ' ', slot.first.season)
                         : to_string(slot.first);
  if (columns.block >= 0)
    text += base::concat(", block ", in_quotes(columns.blocks.names()[slot.second]));
  return text;
}

std::optional<Slot> read_slot(const CsvTable& table, const CsvRow& row, const SlotColumns& columns,
                              base::Diagnostics& diagnostics) {
  const std::optional<int> year =
      columns.year < 0 ? 0 : table.integer(row, columns.year, 0, kLastYear, diagnostics);
  const std::optional<int> season =
      table.integer(row, columns.season, 1, columns.calendar.seasons, diagnostics);
  const std::string_view block_name = row.cell(columns.block);
  const std::optional<int> block = columns.block < 0 ? 0 : columns.blocks.find(block_name);
  if (!block) {
    add_file_error(diagnostics, table.where(row),
                   base::concat("unknown block ", in_quotes(block_name)),
                   suggest_from(block_name, columns.blocks.names()));
  }
  if (!year || !season || !block) return std::nullopt;
  return Slot{{*year, *season, &columns.calendar}, *block};
}

std::optional<std::map<Slot, int>> rows_by_slot(const CsvTable& table, const SlotColumns& columns,
                                                base::Diagnostics& diagnostics) {
  std::map<Slot, int> rows;
  for (int i = 0; i < base::count(table.rows); ++i) {
    const std::optional<Slot> slot = read_slot(table, table.rows[i], columns, diagnostics);
    if (!slot) continue;
    const auto [first, is_new] = rows.emplace(*slot, i);
    if (is_new) continue;
    add_file_error(diagnostics, table.where(table.rows[i]),
                   base::concat(slot_text(*slot, columns), " was already given on line ",
                                table.rows[first->second].line),
                   "Keep one of the two rows");
  }
  if (rows.size() != table.rows.size()) return std::nullopt;
  return rows;
}

bool order_rows(SeriesTable& series, const std::map<Slot, int>& rows, const SlotColumns& columns,
                base::Diagnostics& diagnostics) {
  const bool dated = columns.year >= 0;
  const hydro::Date first = dated ? rows.begin()->first.first : columns.calendar.first_of(0);
  const hydro::Date last = dated ? rows.rbegin()->first.first : columns.calendar.last_of(0);
  series.shape.kind = dated ? hydro::Series::Kind::dated : hydro::Series::Kind::yearly;
  series.shape.first = first;
  series.shape.width = columns.block < 0 ? 1 : base::count(columns.blocks.names());
  for (hydro::Date date = first; date <= last; date = date + 1) {
    while (date.season == 1 && rows.lower_bound({date, 0})->first.first.year > date.year) {
      series.shape.missing_years.push_back(date.year++);
    }
    for (int block = 0; block < series.shape.width; ++block) {
      const auto row = rows.lower_bound({date, block});
      if (row == rows.end() || row->first != Slot{date, block}) {
        const CsvRow& nearby =
            series.table.rows[row == rows.end() ? rows.rbegin()->second : row->second];
        diagnostics.error(series.table.where(nearby),
                          base::concat("there is no row for ", slot_text({date, block}, columns)),
                          columns.calendar.worded(
                              dated ? "Add it; the weeks must run without a gap"
                                    : base::concat("Add it; a table with no year column needs all ",
                                                   last.season, " weeks")));
        return false;
      }
      series.row_order.push_back(row->second);
    }
  }
  return true;
}

}  // namespace

std::vector<std::string> SeriesTable::headings() const {
  std::vector<std::string> names;
  names.reserve(table.other_columns.size());
  for (const int column : table.other_columns) names.push_back(table.header.cells[column]);
  return names;
}

std::optional<int> SeriesTable::find_column(const std::string& heading) const {
  const std::string key = name_key(heading);
  for (const int column : table.other_columns) {
    if (name_key(table.header.cells[column]) == key) return column;
  }
  return std::nullopt;
}

std::optional<hydro::Series> SeriesTable::take(int column, base::Diagnostics& diagnostics) {
  used_columns.insert(column);
  hydro::Series series = shape;
  series.values.clear();
  for (const int row : row_order) {
    if (const auto value = table.number(table.rows[row], column, diagnostics)) {
      series.values.push_back(*value);
    }
  }
  if (series.values.size() != row_order.size()) return std::nullopt;
  return series;
}

std::optional<SeriesTable> read_series_table(const std::filesystem::path& file,
                                             const NameIndex& blocks,
                                             const hydro::Calendar& calendar,
                                             base::Diagnostics& diagnostics) {
  std::optional<CsvTable> table = read_csv_table(
      file, {.required = {calendar.stage_word}, .optional = {"year", "block"}, .others = true},
      diagnostics);
  if (!table) return std::nullopt;
  if (table->rows.empty() || table->other_columns.empty()) {
    diagnostics.error(table->where(table->header), "the table holds no values",
                      calendar.worded("Give a column for each series and a row for each week"));
    return std::nullopt;
  }
  const SlotColumns columns{table->column("year"), table->column(calendar.stage_word),
                            table->column("block"), blocks, calendar};
  const auto rows = rows_by_slot(*table, columns, diagnostics);
  SeriesTable series{std::move(*table)};
  series.shape.origin = series.table.where(series.table.header);
  if (!rows || !order_rows(series, *rows, columns, diagnostics)) return std::nullopt;
  return series;
}

void warn_of_unused_columns(const SeriesTable& table, base::Diagnostics& diagnostics) {
  for (const int column : table.table.other_columns) {
    if (table.used_columns.contains(column)) continue;
    diagnostics.warn(table.shape.origin,
                     base::concat("nothing in the system reads the column ",
                                  in_quotes(table.table.header.cells[column])),
                     "Refer to it in the system file, or remove it");
  }
}

}  // namespace drsddp::io::yaml
