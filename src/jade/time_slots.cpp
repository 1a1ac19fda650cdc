#include "jade/time_slots.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "jade/selector.hpp"

namespace drsddp::io::jade {
namespace {

bool all_alike(std::span<const double> values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

void merge_equal_blocks(hydro::Series& series) {
  std::vector<double> by_week;
  for (int row = 0; row < series.rows(); ++row) {
    const auto week = std::span(series.values).subspan(row * series.width, series.width);
    if (!all_alike(week)) return;
    by_week.push_back(week.front());
  }
  series.values = std::move(by_week);
  series.width = 1;
}

}  // namespace

TimeSlots::TimeSlots(const std::vector<std::string>& blocks, const hydro::Series& hours) {
  if (hours.kind != hydro::Series::Kind::dated) return;
  blocks_ = NameIndex(blocks);
  first_ = hours.first;
  last_ = hours.first + (hours.rows() - 1);
  years_ = number_set(first_.year, last_.year);
  weeks_ = number_set(1, hydro::kWeekly.seasons);
}

std::vector<int> TimeSlots::slots(const Record& record, const std::vector<int>& blocks) {
  const std::vector<int> years = record.selection("YEAR", years_);
  const std::vector<int> weeks = record.selection("WEEK", weeks_);
  spend(years.size() * weeks.size() * blocks.size(), record);
  std::vector<int> chosen;
  for (const int year : years) {
    for (const int week : weeks) {
      const int first_slot = (year * hydro::kWeekly.seasons + week) * base::count(blocks_.names());
      for (const int block : blocks) chosen.push_back(first_slot + block);
    }
  }
  return chosen;
}

std::vector<int> TimeSlots::slots(const Record& record) {
  return slots(record, record.selection("LOADBLOCK", blocks_));
}

bool TimeSlots::claim(std::vector<double>& lines, const std::vector<int>& slots,
                      const Record& record) const {
  const int width = base::count(blocks_.names());
  const int line = record.where().line;
  for (const int slot : slots) {
    if (lines[slot] != 0) {
      record.error(base::concat("this row and line ", lines[slot], " both give ",
                                to_string(hydro::Date{first_.year, 1} + slot / width), ", block ",
                                blocks_.names()[slot % width]),
                   "Narrow the selectors of one, so that they do not overlap");
      return false;
    }
    lines[slot] = line;
  }
  return true;
}

std::vector<double> TimeSlots::filled(double value, const Record& record) {
  const std::size_t size = years_.names().size() * weeks_.names().size() * blocks_.names().size();
  spend(size, record);
  std::vector<double> values(size, value);
  return values;
}

hydro::Series TimeSlots::series(std::vector<double> values, const base::Location& origin) const {
  if (values.empty()) return {.origin = origin};
  return simplified({hydro::Series::Kind::dated, hydro::Date{first_.year, 1},
                     base::count(blocks_.names()), std::move(values), origin});
}

hydro::Series TimeSlots::simplified(hydro::Series series) const {
  const auto later_rows = std::span(series.values).subspan(series.width);
  // A series that stops short stays dated, so that a horizon beyond its end is still refused.
  if (series.covers(first_) && series.covers(last_) &&
      std::equal(later_rows.begin(), later_rows.end(), series.values.begin())) {
    series.kind = hydro::Series::Kind::constant;
    series.first = {};
    series.values.resize(series.width);
  }
  merge_equal_blocks(series);
  return series;
}

std::vector<int> TimeSlots::block_columns(const DataTable& table) const {
  std::vector<int> columns(blocks_.names().size(), -1);
  if (columns.empty()) return columns;
  for (const int column : table.other_columns) {
    const std::string_view heading = table.header.cell(column);
    if (const std::optional<int> block = blocks_.find(heading)) {
      columns[*block] = column;
    } else {
      table.error(base::concat(in_quotes(heading), " is not a block in hours_per_block.csv"),
                  suggest_from(heading, blocks_.names()));
    }
  }
  const auto missing = std::ranges::find(columns, -1);
  if (missing == columns.end()) return columns;
  table.error(base::concat("there is no column for the block ",
                           in_quotes(blocks_.names()[missing - columns.begin()])),
              "Give a column for each block in hours_per_block.csv");
  return {};
}

void TimeSlots::spend(std::size_t values, const Record& record) {
  constexpr std::uint64_t kMostSelectedValues = 100'000'000;
  spent_ += values;
  if (spent_ <= kMostSelectedValues) return;
  throw base::InputError(record.where(),
                         base::concat("the folder's selectors expand to more than the limit of ",
                                      kMostSelectedValues, " values"),
                         "Use fewer years or load blocks");
}

}  // namespace drsddp::io::jade
