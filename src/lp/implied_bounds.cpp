#include "drsddp/lp/implied_bounds.hpp"

#include <algorithm>
#include <cmath>

#include "drsddp/base/errors.hpp"
#include "drsddp/base/text.hpp"

namespace drsddp::lp {
namespace {

Interval times(double factor, Interval range) {
  if (factor == 0) return {0, 0};
  if (factor > 0) return {factor * range.lower, factor * range.upper};
  return {factor * range.upper, factor * range.lower};
}

void add_to(Interval& sum, Interval part) {
  sum.lower += part.lower;
  sum.upper += part.upper;
}

bool is_bounded(Interval range) { return std::isfinite(range.lower) && std::isfinite(range.upper); }

// Gives finite values to those infinite bounds that the row limits. Finite ones stay as they are.
bool bound_by_row(const Program& program, const Row& row, std::vector<Interval>& bounds) {
  bool changed = false;
  for (const Entry& entry : row.columns) {
    const Interval own = bounds[entry.index];
    if (is_bounded(own) || entry.value == 0) continue;
    bounds[entry.index] = {0, 0};
    const Interval others = activity_range(program, row, bounds);
    const Interval implied =
        times(1 / entry.value, {row.limits.lower - others.upper, row.limits.upper - others.lower});
    bounds[entry.index] = {
        std::isfinite(own.lower) ? own.lower : std::min(implied.lower, own.upper),
        std::isfinite(own.upper) ? own.upper : std::max(implied.upper, own.lower)};
    Interval& found = bounds[entry.index];
    found.lower = std::min(found.lower, found.upper);
    changed = changed || found.lower != own.lower || found.upper != own.upper;
  }
  return changed;
}

}  // namespace

Interval activity_range(const Program& program, const Row& row,
                        const std::vector<Interval>& bounds) {
  Interval sum;
  for (const Entry& entry : row.columns) add_to(sum, times(entry.value, bounds[entry.index]));
  for (const Entry& entry : row.parameters) {
    add_to(sum, times(entry.value, program.parameter_ranges[entry.index]));
  }
  return sum;
}

std::vector<Interval> implied_bounds(const Program& program) {
  std::vector<Interval> bounds;
  bounds.reserve(program.columns.size());
  for (const Column& column : program.columns) bounds.push_back(column.bounds);
  for (bool changed = true; changed;) {
    changed = false;
    for (const Row& row : program.rows) changed = bound_by_row(program, row, bounds) || changed;
  }
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    if (is_bounded(bounds[j])) continue;
    throw base::InputError(
        {}, base::concat("nothing limits the variable '", program.columns[j].name, "'"),
        "Give it finite bounds: they are what makes the cuts provably valid");
  }
  return bounds;
}

Interval cost_range(const Program& program) {
  const std::vector<Interval> bounds = implied_bounds(program);
  Interval sum;
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    add_to(sum, times(program.columns[j].cost, bounds[j]));
  }
  return sum;
}

}  // namespace drsddp::lp
