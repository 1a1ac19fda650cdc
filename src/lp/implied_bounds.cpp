#include "lp/implied_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <set>
#include <unordered_map>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/base/errors.hpp"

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

bool is_one_sided(Interval range) {
  return std::isfinite(range.lower) != std::isfinite(range.upper);
}

// One side of a row, read as conservation: the outflows total at most `supply` plus the inflows.
// A flow is a one-sided column's distance from its bound, times the entry's value.
struct Balance {
  double supply = 0;
  std::vector<Entry> inflows;
  std::vector<Entry> outflows;
};

// Nothing, unless every inflow is bounded already and some outflow is not.
std::optional<Balance> as_balance(const Program& program, const Row& row, double sign,
                                  const std::vector<Interval>& bounds) {
  Balance balance{sign > 0 ? row.limits.upper : -row.limits.lower};
  for (const Entry& entry : row.parameters) {
    balance.supply -= times(sign * entry.value, program.parameter_ranges[entry.index]).lower;
  }
  for (const Entry& entry : row.columns) {
    const Interval term = times(sign * entry.value, program.columns[entry.index].bounds);
    const Entry flow{entry.index, std::abs(entry.value)};
    const bool bounded = is_bounded(bounds[entry.index]);
    if (is_one_sided(term) && std::isfinite(term.upper) && bounded) {
      balance.supply -= term.upper;
      balance.inflows.push_back(flow);
      continue;
    }
    balance.supply -= term.lower;
    if (is_one_sided(term) && !bounded) balance.outflows.push_back(flow);
  }
  if (!std::isfinite(balance.supply) || balance.outflows.empty()) return std::nullopt;
  return balance;
}

// The most that can leave the last balance. Tracing its inflows back counts each supply once;
// adding up their separate bounds would count it again at every fork, and grow exponentially.
// `source` gives, by column, the balance that it flows out of, or -1.
double total_supply(const std::vector<Balance>& balances, const std::vector<int>& source) {
  std::unordered_map<int, double> worth;
  double total = 0;
  for (std::set<int, std::greater<>> upstream{base::count(balances) - 1}; !upstream.empty();) {
    const int index = upstream.extract(upstream.begin()).value();
    const Balance& balance = balances[index];
    double multiplier = index + 1 == base::count(balances) ? 1 : 0;
    for (const Entry& flow : balance.outflows) {
      multiplier = std::max(multiplier, worth[flow.index] / flow.value);
    }
    total += multiplier * balance.supply;
    for (const Entry& flow : balance.inflows) {
      worth[flow.index] += multiplier * flow.value;
      if (source[flow.index] >= 0) upstream.insert(source[flow.index]);
    }
  }
  return std::max(total, 0.0);
}

void bound_by_conservation(const Program& program, std::vector<Interval>& bounds) {
  std::vector<Balance> balances;
  std::vector<int> source(bounds.size(), -1);
  for (int before = -1; before < base::count(balances);) {
    before = base::count(balances);
    for (const Row& row : program.rows) {
      for (const double sign : {1.0, -1.0}) {
        std::optional<Balance> balance = as_balance(program, row, sign, bounds);
        if (!balance) continue;
        balances.push_back(std::move(*balance));
        const double total = total_supply(balances, source);
        for (const Entry& flow : balances.back().outflows) {
          source[flow.index] = base::count(balances) - 1;
          Interval& range = bounds[flow.index];
          if (!std::isfinite(range.upper)) range.upper = range.lower + total / flow.value;
          if (!std::isfinite(range.lower)) range.lower = range.upper - total / flow.value;
        }
      }
    }
  }
}

// For what is no flow. Gives finite values to those infinite bounds that the row limits. Finite
// ones stay as they are.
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
  bound_by_conservation(program, bounds);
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

Interval cost_range(const Program& program, const std::vector<Interval>& bounds) {
  Interval sum;
  for (std::size_t j = 0; j < bounds.size(); ++j) {
    add_to(sum, times(program.columns[j].cost, bounds[j]));
  }
  return sum;
}

}  // namespace drsddp::lp
