#include "jade/weekly_rows.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::io::jade {

hydro::Series WeeklyRows::series(const std::vector<int>& columns) const {
  if (records.empty() || columns.empty()) return {.origin = origin};
  hydro::Series dated{hydro::Series::Kind::dated, first, base::count(columns), {}, origin};
  dated.values.reserve(records.size() * columns.size());
  for (const Record& record : records) {
    for (const int column : columns) dated.values.push_back(record.number(column));
  }
  return dated;
}

WeeklyRows weekly_rows(const CsvTable& table, const std::vector<Record>& records,
                       base::Diagnostics& diagnostics) {
  WeeklyRows rows{.origin = table.where(table.header)};
  if (records.empty()) {
    add_file_error(diagnostics, rows.origin, "the table has no rows", "Add a row for each week");
  }
  std::map<hydro::Date, Record> by_week;
  bool all_dated = true;
  for (const Record& record : records) {
    const std::optional<int> year = record.integer("YEAR", 1, kLastYear);
    const std::optional<int> week = record.integer("WEEK", 1, hydro::kWeekly.seasons);
    if (!year || !week) {
      all_dated = false;
    } else if (const auto [first, is_new] = by_week.emplace(hydro::Date{*year, *week}, record);
               !is_new) {
      record.error(base::concat(to_string(first->first), " is a duplicate of line ",
                                first->second.where().line),
                   "Keep one row for each week");
    }
  }
  if (!by_week.empty()) rows.first = by_week.begin()->first;
  hydro::Date expected = rows.first;
  for (const auto& [week, record] : by_week) {
    if (week != expected && all_dated) {
      record.error(base::concat("there is no row for ", to_string(expected),
                                ", before this one for ", to_string(week)),
                   "Give every week from the first to the last");
    }
    expected = week + 1;
    rows.records.push_back(record);
  }
  return rows;
}

std::optional<CsvRow> take_header_row(CsvFile& file, const std::string& keyword) {
  const std::string key = keyword_key(keyword);
  for (std::size_t i = 0; i < std::min(file.rows.size(), kHeadingSearchRows); ++i) {
    if (std::ranges::count(file.rows[i].cells, key, keyword_key) == 0) continue;
    CsvRow row = std::move(file.rows[i]);
    file.rows.erase(file.rows.begin() + i);
    return row;
  }
  return std::nullopt;
}

std::optional<CsvTable> stacked_table(CsvFile file, const std::string& keyword,
                                      const CsvColumns& columns, base::Diagnostics& diagnostics) {
  if (std::optional<CsvRow> names = take_header_row(file, keyword)) {
    const bool is_plain = std::ranges::count(names->cells, "year", keyword_key) > 0;
    const CsvRow dates =
        is_plain ? *names : take_header_row(file, "YEAR").value_or(CsvRow{0, {"YEAR", "WEEK"}});
    names->cells.resize(std::max(names->cells.size(), dates.cells.size()));
    for (std::size_t column = 0; column < dates.cells.size(); ++column) {
      std::string& name = names->cells[column];
      if (name.empty() || name_key(name) == "catchment") name = dates.cells[column];
    }
    const auto place = std::ranges::lower_bound(file.rows, names->line, {}, &CsvRow::line);
    file.rows.insert(place, std::move(*names));
  }
  return make_csv_table(std::move(file), columns, diagnostics);
}

}  // namespace drsddp::io::jade
