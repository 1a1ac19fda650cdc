#include "hydro/calendar.hpp"

#include "base/count.hpp"
#include "base/text.hpp"

namespace drsddp::hydro {

std::string Calendar::worded(std::string text) const {
  const std::string_view usual = kWeekly.stage_word;
  for (std::size_t at = 0; (at = text.find(usual, at)) != std::string::npos; ++at) {
    text.replace(at, usual.size(), stage_word);
  }
  return text;
}

Date Calendar::first_of(int year) const { return {year, 1, this}; }

Date Calendar::last_of(int year) const { return {year, seasons, this}; }

Date operator+(Date start, int stages) {
  const int seasons = start.calendar->seasons;
  const int offset = start.season - 1 + stages;
  const int within_year = (offset % seasons + seasons) % seasons;
  return {start.year + (offset - within_year) / seasons, within_year + 1, start.calendar};
}

int operator-(Date later, Date earlier) {
  return (later.year - earlier.year) * later.calendar->seasons + later.season - earlier.season;
}

std::string to_string(Date date) {
  return base::concat(date.year, ' ', date.calendar->stage_word, ' ', date.season);
}

std::string describe_years(const std::vector<int>& years) {
  std::vector<std::string> runs;
  for (int first = 0, last = 0; first < base::count(years); first = ++last) {
    while (last + 1 < base::count(years) && years[last + 1] == years[last] + 1) ++last;
    runs.push_back(last == first ? base::concat(years[first])
                                 : base::concat(years[first], '-', years[last]));
  }
  return base::join(runs, ", ");
}

}  // namespace drsddp::hydro
