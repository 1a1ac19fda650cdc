#include "lp/violation.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "lp/implied_bounds.hpp"
#include "lp/solver.hpp"

namespace drsddp::lp {
namespace {

constexpr double kNoViolation = 5e-9;

// The scaled program, with its feasibility cuts as rows, and no costs.
Program constraints_alone(const ScaledProgram& program, const CutPool& cuts,
                          std::span<const double> parameters) {
  Program result;
  result.parameter_ranges = program.original.parameter_ranges;
  // The carried states enter rows here, so they need a range.
  const int first_carried = base::count(parameters) - program.original.carried_states;
  for (int k = first_carried; k < base::count(parameters); ++k) {
    const double reach = 1 + 2 * std::abs(parameters[k]);
    result.parameter_ranges[k] = {-reach, reach};
  }
  for (int j = 0; j < program.future_column(); ++j) {
    result.columns.push_back({{program.lower[j], program.upper[j]}});
  }
  for (int i = 0; i < program.rows; ++i) {
    const std::span<const Entry> entries = program.by_row[i];
    Row row{{program.row_lower[i], program.row_upper[i]},
            {entries.begin(), entries.end()},
            program.original.rows[i].parameters};
    for (Entry& entry : row.parameters) entry.value /= program.row_unit[i];
    result.rows.push_back(row);
  }
  for (const int cut : cuts.feasibility_cuts()) {
    Row row{{-kInfinity, -cuts.intercept(cut)}};
    for (int k = 0; k < cuts.states(); ++k) {
      row.columns.push_back({program.state_columns[k], cuts.slopes(cut)[k]});
    }
    for (int k = 0; k < program.original.carried_states; ++k) {
      row.parameters.push_back({first_carried + k, cuts.carried_slopes(cut)[k]});
    }
    result.rows.push_back(row);
  }
  return result;
}

// Gives each row two columns, last in its list, that can make up any miss. Rows with parameters
// say what there is to work with, so they give way last: a shortage then shows as unmet demand, and
// not as water that would have to appear.
void add_elastic_columns(Program& program, int rows_before_cuts) {
  constexpr double kCostOfInventing = 1000;
  const std::vector<Interval> bounds = implied_bounds(program);
  for (int i = 0; i < base::count(program.rows); ++i) {
    Row& row = program.rows[i];
    const bool invents = i < rows_before_cuts && !row.parameters.empty();
    const Interval range = activity_range(program, row, bounds);
    const double worst_miss =
        std::max({0.0, row.limits.lower - range.lower, range.upper - row.limits.upper});
    for (const double sign : {1.0, -1.0}) {
      row.columns.push_back({base::count(program.columns), sign});
      program.columns.push_back({{0, 2 * worst_miss + 1}, invents ? kCostOfInventing : 1});
    }
  }
}

}  // namespace

std::optional<Violation> least_violation(const ScaledProgram& program, const CutPool& cuts,
                                         std::span<const double> parameters) {
  Program elastic = constraints_alone(widened(program, parameters), cuts, parameters);
  const int first_elastic = base::count(elastic.columns);
  add_elastic_columns(elastic, program.rows);
  const ScaledProgram scaled = scale(std::move(elastic));
  const CutPool no_cuts(scaled);
  Solver solver(false);
  solver.start(scaled, no_cuts, {});
  if (!solver.solve(parameters) || solver.lower_bound() <= kNoViolation) return std::nullopt;

  Violation violation{solver.lower_bound()};
  for (int k = 0; k < base::count(parameters); ++k) violation.slopes.push_back(solver.slope(k));
  for (int i = 0; i < program.rows; ++i) {
    const double miss =
        solver.value(first_elastic + 2 * i) + solver.value(first_elastic + 2 * i + 1);
    if (miss > kNoViolation) violation.rows.push_back({i, miss});
  }
  std::ranges::stable_sort(violation.rows, std::greater{}, &Entry::value);
  for (Entry& row : violation.rows) row.value *= program.row_unit[row.index];
  double largest_dual = kNoViolation;
  for (int k = 0; k < base::count(cuts.feasibility_cuts()); ++k) {
    const double dual = std::abs(solver.dual(program.rows + k));
    if (dual <= largest_dual) continue;
    largest_dual = dual;
    violation.cut = cuts.feasibility_cuts()[k];
  }
  return violation;
}

}  // namespace drsddp::lp
