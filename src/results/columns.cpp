#include "results/columns.hpp"

namespace drsddp::io {

Headings joined_headings(std::initializer_list<Headings> groups) {
  Headings headings;
  for (const Headings& group : groups) headings.insert(headings.end(), group.begin(), group.end());
  return headings;
}

Headings step_headings(const Headings& rest) {
  return joined_headings({{"step", "year", "week"}, rest});
}

Headings sequence_headings(const Headings& rest) {
  return joined_headings({{"sequence"}, step_headings(rest)});
}

std::array<int, 3> step_cells(int step, hydro::Date date) {
  return {step + 1, date.year, date.season};
}

Headings range_headings() { return {"min", "p05", "p25", "p50", "p75", "p95", "max"}; }

Headings difference_headings(const std::string& name) {
  return {name, name + "_low", name + "_high"};
}

std::array<std::optional<double>, 3> difference_cells(const study::Difference& difference) {
  if (!difference.interval) return {difference.estimate, std::nullopt, std::nullopt};
  return {difference.estimate, difference.interval->low, difference.interval->high};
}

}  // namespace drsddp::io
