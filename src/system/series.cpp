#include "system/series.hpp"

#include <algorithm>

#include "base/count.hpp"

namespace drsddp::hydro {

Series Series::constant(double value) {
  Series series;
  series.values = {value};
  return series;
}

int Series::rows() const { return base::count(values) / width; }

bool Series::is_always(double value) const {
  return std::ranges::all_of(values, [value](double own) { return own == value; });
}

double Series::greatest() const { return values.empty() ? 0 : std::ranges::max(values); }

bool Series::covers(Date date) const {
  return kind != Kind::dated || (date >= first && row_of(date) < rows() &&
                                 !std::ranges::binary_search(missing_years, date.year));
}

int Series::row_of(Date date) const {
  if (kind != Kind::dated) return kind == Kind::constant ? 0 : date.season - 1;
  const auto skipped = std::ranges::lower_bound(missing_years, date.year) - missing_years.begin();
  return date - first - static_cast<int>(skipped) * date.calendar->seasons;
}

Date Series::date_of(int row) const {
  Date date = first + row;
  for (const int year : missing_years) date.year += year <= date.year ? 1 : 0;
  return date;
}

double Series::at(Date date, int block) const {
  return values.at(row_of(date) * width + (width == 1 ? 0 : block));
}

}  // namespace drsddp::hydro
