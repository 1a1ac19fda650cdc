#include "jade/weekly_rows.hpp"

#include <map>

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

WeeklyRows weekly_rows(const DataTable& table, const std::vector<Record>& records) {
  WeeklyRows rows{.origin = table.origin()};
  if (records.empty()) table.error("the table has no rows", "Add a row for each week");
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

}  // namespace drsddp::io::jade
