#include "drsddp/hydro/series.hpp"

#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"

namespace drsddp::hydro {

Week operator+(Week start, int weeks) {
  const int offset = start.week - 1 + weeks;
  const int within_year = (offset % kWeeksPerYear + kWeeksPerYear) % kWeeksPerYear;
  return {start.year + (offset - within_year) / kWeeksPerYear, within_year + 1};
}

int operator-(Week later, Week earlier) {
  return (later.year - earlier.year) * kWeeksPerYear + later.week - earlier.week;
}

std::string to_string(Week week) { return base::concat(week.year, " week ", week.week); }

std::string describe_years(const std::vector<int>& years) {
  std::vector<std::string> runs;
  for (int first = 0, last = 0; first < base::count(years); first = ++last) {
    while (last + 1 < base::count(years) && years[last + 1] == years[last] + 1) ++last;
    runs.push_back(last == first ? base::concat(years[first])
                                 : base::concat(years[first], '-', years[last]));
  }
  return base::join(runs, ", ");
}

Series Series::constant(double value) {
  Series series;
  series.values = {value};
  return series;
}

int Series::rows() const { return base::count(values) / width; }

bool Series::covers(Week week) const {
  return kind != Kind::dated || (week >= first && week - first < rows());
}

double Series::at(Week week, int block) const {
  const int row = kind == Kind::constant ? 0 : kind == Kind::yearly ? week.week - 1 : week - first;
  return values.at(row * width + (width == 1 ? 0 : block));
}

}  // namespace drsddp::hydro
