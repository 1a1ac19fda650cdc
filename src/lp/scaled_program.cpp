#include "lp/scaled_program.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/count.hpp"
#include "lp/implied_bounds.hpp"

namespace drsddp::lp {
namespace {

// Where a typical bound lands after scaling; the tolerances assume it.
constexpr double kTypicalValue = 128;
// Stands for no upper bound on the future cost. No step is ever this long.
constexpr double kUnreachable = 1e30;

// The geometric mean of some magnitudes, to a power of two. It works on exponents alone, so no
// library's rounding of a logarithm can change it.
class TypicalSize {
 public:
  void add(double value) {
    if (value == 0 || !std::isfinite(value)) return;
    exponents_ += std::ilogb(value * 1.4142135623730951);
    ++count_;
  }
  double value_or(double fallback) const {
    if (count_ == 0) return fallback;
    return std::ldexp(1.0, static_cast<int>(std::lround(exponents_ / count_)));
  }

 private:
  double exponents_ = 0;
  int count_ = 0;
};

void balance_matrix(ScaledProgram& scaled) {
  constexpr int kPasses = 4;
  const std::vector<Row>& rows = scaled.original.rows;
  scaled.column_unit.assign(scaled.columns, 1.0);
  scaled.row_unit.assign(scaled.rows, 1.0);
  for (int pass = 0; pass < kPasses; ++pass) {
    std::vector<TypicalSize> in_column(scaled.columns);
    for (int i = 0; i < scaled.rows; ++i) {
      TypicalSize in_row;
      for (const Entry& e : rows[i].columns) in_row.add(e.value * scaled.column_unit[e.index]);
      scaled.row_unit[i] = in_row.value_or(1);
      for (const Entry& e : rows[i].columns) in_column[e.index].add(e.value / scaled.row_unit[i]);
    }
    for (int j = 0; j < scaled.columns; ++j) scaled.column_unit[j] = 1 / in_column[j].value_or(1);
  }
}

void choose_units(ScaledProgram& scaled) {
  balance_matrix(scaled);
  const std::vector<Column>& columns = scaled.original.columns;
  TypicalSize values;
  for (int j = 0; j < base::count(columns); ++j) {
    values.add((columns[j].bounds.upper - columns[j].bounds.lower) / scaled.column_unit[j]);
  }
  // Never coarser than needed to keep a tolerance above rounding: a few huge bounds that stand for
  // "no limit" must not blunt every test.
  const double typical = values.value_or(kTypicalValue) / kTypicalValue;
  const double common = typical < 1 ? typical : std::max(1.0, typical / 1024);
  for (double& unit : scaled.column_unit) unit *= common;
  for (double& unit : scaled.row_unit) unit *= common;

  TypicalSize costs;
  for (int j = 0; j < base::count(columns); ++j) costs.add(columns[j].cost * scaled.column_unit[j]);
  scaled.cost_unit = costs.value_or(1);
  scaled.column_unit[scaled.future_column()] = scaled.cost_unit;
}

void fill_matrix(ScaledProgram& scaled) {
  SparseLines parameters_by_row;
  for (int i = 0; i < scaled.rows; ++i) {
    std::vector<Entry> columns = scaled.original.rows[i].columns;
    for (Entry& entry : columns)
      entry.value *= scaled.column_unit[entry.index] / scaled.row_unit[i];
    scaled.by_row.add_line(columns);
    std::vector<Entry> parameters = scaled.original.rows[i].parameters;
    for (Entry& entry : parameters) entry.value /= scaled.row_unit[i];
    parameters_by_row.add_line(parameters);
  }
  scaled.by_column = transposed(scaled.by_row, scaled.columns);
  scaled.by_parameter =
      transposed(parameters_by_row, base::count(scaled.original.parameter_ranges));
}

void scale_preference(ScaledProgram& scaled) {
  scaled.state_preference = scaled.original.state_preference;
  double largest = 0;
  for (int k = 0; k < base::count(scaled.state_preference); ++k) {
    scaled.state_preference[k] *= scaled.column_unit[scaled.state_columns[k]];
    largest = std::max(largest, std::abs(scaled.state_preference[k]));
  }
  if (largest == 0) scaled.state_preference.clear();
  for (double& preference : scaled.state_preference) preference /= largest;
}

// `own` in scaled units, with an infinite side replaced by one well outside `reachable`.
Interval finite_limits(Interval own, Interval reachable, double unit) {
  Interval inside{std::min(reachable.lower, own.upper), std::max(reachable.upper, own.lower)};
  const double margin = std::abs(inside.lower) + std::abs(inside.upper) + unit;
  return {(std::isfinite(own.lower) ? own.lower : inside.lower - margin) / unit,
          (std::isfinite(own.upper) ? own.upper : inside.upper + margin) / unit};
}

void fill_bounds(ScaledProgram& scaled) {
  const Program& program = scaled.original;
  const std::vector<Interval> reachable = implied_bounds(program);
  for (AlignedVector* vector : {&scaled.cost, &scaled.lower, &scaled.upper}) {
    vector->assign(padded(scaled.columns), 0.0);
  }
  for (int j = 0; j < base::count(program.columns); ++j) {
    const double unit = scaled.column_unit[j];
    const Interval bounds = finite_limits(program.columns[j].bounds, reachable[j], unit);
    scaled.lower[j] = bounds.lower;
    scaled.upper[j] = bounds.upper;
    scaled.cost[j] = program.columns[j].cost * unit / scaled.cost_unit;
  }
  scaled.least_cost = cost_range(program, reachable).lower;
  scaled.cost[scaled.future_column()] = program.future_weight;
  scaled.lower[scaled.future_column()] = program.future_floor / scaled.cost_unit;
  scaled.upper[scaled.future_column()] = kUnreachable;

  scaled.row_lower.assign(padded(scaled.rows), 0.0);
  scaled.row_upper.assign(padded(scaled.rows), 0.0);
  for (int i = 0; i < scaled.rows; ++i) {
    const Row& row = program.rows[i];
    const Interval limits =
        finite_limits(row.limits, activity_range(program, row, reachable), scaled.row_unit[i]);
    scaled.row_lower[i] = limits.lower;
    scaled.row_upper[i] = limits.upper;
  }
}

}  // namespace

bool ScaledProgram::covers(std::span<const double> parameters) const {
  return std::ranges::equal(
      parameters, original.parameter_ranges,
      [](double value, Interval range) { return value >= range.lower && value <= range.upper; });
}

void ScaledProgram::row_shifts(std::span<const double> parameters, AlignedVector& shifts) const {
  shifts.assign(padded(rows), 0.0);
  for (int k = 0; k < base::count(parameters); ++k) {
    for (const Entry& entry : by_parameter[k]) shifts[entry.index] += entry.value * parameters[k];
  }
  shifts.insert(shifts.end(), parameters.end() - original.carried_states, parameters.end());
}

void ScaledProgram::set_future_floor(double floor) {
  original.future_floor = floor;
  lower[future_column()] = floor / cost_unit;
  bundles.set_future_floor(base::count(state_columns), lower[future_column()]);
}

ScaledProgram scale(Program program) {
  merge_repeated_entries(program);
  ScaledProgram scaled;
  scaled.columns = base::count(program.columns) + 1;
  scaled.rows = base::count(program.rows);
  scaled.state_columns = program.state_columns;
  scaled.original = std::move(program);
  choose_units(scaled);
  scale_preference(scaled);
  fill_matrix(scaled);
  fill_bounds(scaled);
  scaled.bundles = bundle(scaled);
  return scaled;
}

ScaledProgram widened(ScaledProgram program, std::span<const double> parameters) {
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    Interval& range = program.original.parameter_ranges[k];
    range = {std::min(range.lower, parameters[k]), std::max(range.upper, parameters[k])};
  }
  fill_bounds(program);
  program.bundles = bundle(program);
  return program;
}

}  // namespace drsddp::lp
