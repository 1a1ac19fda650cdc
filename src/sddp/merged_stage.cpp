#include "sddp/merged_stage.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/count.hpp"

namespace drsddp::sddp {
namespace {

constexpr double kRounding = 1e-14;

using model::Constraint;
using model::Term;

void add_weighted(const std::vector<Term>& terms, double weight, std::vector<Term>& sum) {
  for (const auto& [index, coefficient] : terms) sum.push_back({index, weight * coefficient});
}

// Leaves one term for each index, and none of 0.
void collect(std::vector<Term>& terms) {
  std::ranges::stable_sort(terms, {}, &Term::index);
  std::vector<Term> collected;
  for (auto term = terms.begin(); term != terms.end();) {
    Term sum{term->index};
    double size = 0;
    for (; term != terms.end() && term->index == sum.index; ++term) {
      sum.coefficient += term->coefficient;
      size += std::abs(term->coefficient);
    }
    if (std::abs(sum.coefficient) > kRounding * size) collected.push_back(sum);
  }
  terms = std::move(collected);
}

// Each sum stands where its first constraint stood.
std::vector<Constraint> summed_constraints(const model::Stage& stage) {
  std::vector<const std::vector<Term>*> sum_of(stage.constraints.size());
  for (const std::vector<Term>& parts : stage.mergeable_sums) {
    for (const Term& part : parts) sum_of[part.index] = &parts;
  }
  std::vector<Constraint> sums;
  for (int row = 0; row < base::count(stage.constraints); ++row) {
    const std::vector<Term> alone{{row, 1}};
    const std::vector<Term>& parts = sum_of[row] != nullptr ? *sum_of[row] : alone;
    if (parts.front().index != row) continue;
    Constraint sum{stage.constraints[row].name, stage.constraints[row].unit, 0, 0};
    for (const auto& [index, weight] : parts) {
      const Constraint& part = stage.constraints[index];
      sum.lower += weight * part.lower;
      sum.upper += weight * part.upper;
      add_weighted(part.variables, weight, sum.variables);
      add_weighted(part.incoming_state, weight, sum.incoming_state);
      add_weighted(part.noise, weight, sum.noise);
    }
    for (std::vector<Term>* terms : {&sum.variables, &sum.incoming_state, &sum.noise})
      collect(*terms);
    sums.push_back(std::move(sum));
  }
  return sums;
}

struct MergedVariable {
  model::Variable variable;
  std::vector<Term> entries;  ///< By constraint.
  double size = 1;            ///< Of all its members' entries, as a multiple of the first's.
};

// The positive multiple that one variable is of another in the same constraints, or else 0.
double multiple_of(const MergedVariable& other, const MergedVariable& first) {
  const double ratio = other.entries.front().coefficient / first.entries.front().coefficient;
  const auto is_multiple = [ratio](double own, double of_first) {
    return std::abs(own - ratio * of_first) <= kRounding * std::abs(own);
  };
  const bool alike = is_multiple(other.variable.cost, first.variable.cost) &&
                     std::ranges::equal(other.entries, first.entries, is_multiple,
                                        &Term::coefficient, &Term::coefficient);
  return alike ? std::max(ratio, 0.0) : 0;
}

bool absorb(const MergedVariable& other, MergedVariable& into) {
  const double ratio = multiple_of(other, into);
  if (ratio == 0) return false;
  into.variable.lower += ratio * other.variable.lower;
  into.variable.upper += ratio * other.variable.upper;
  into.size += ratio;
  return true;
}

// Renumbers the stage's states to suit.
std::vector<MergedVariable> merged_variables(model::Stage& stage) {
  std::vector<MergedVariable> singles;
  for (model::Variable& variable : stage.variables) singles.push_back({std::move(variable)});
  for (int row = 0; row < base::count(stage.constraints); ++row) {
    for (const auto& [index, coefficient] : stage.constraints[row].variables)
      singles[index].entries.push_back({row, coefficient});
  }
  std::vector<MergedVariable> merged;
  for (int& state : stage.outgoing_state) {
    merged.push_back(std::exchange(singles[state], {.size = 0}));
    state = base::count(merged) - 1;
  }
  std::map<std::vector<int>, std::vector<int>> in_same_rows;
  for (MergedVariable& single : singles) {
    if (single.size == 0) continue;
    std::vector<int> rows(single.entries.size());
    std::ranges::transform(single.entries, rows.begin(), &Term::index);
    std::vector<int>& others = in_same_rows[rows];
    const auto takes_it = [&](int other) { return absorb(single, merged[other]); };
    if (!rows.empty() && std::ranges::any_of(others, takes_it)) continue;
    others.push_back(base::count(merged));
    merged.push_back(std::move(single));
  }
  return merged;
}

}  // namespace

model::Stage merged_stage(const model::Stage& stage) {
  model::Stage merged{.name = stage.name,
                      .variables = stage.variables,
                      .constraints = summed_constraints(stage),
                      .outgoing_state = stage.outgoing_state,
                      .outcomes = stage.outcomes,
                      .discount = stage.discount,
                      .memory_rules = stage.memory_rules};
  std::vector<MergedVariable> variables = merged_variables(merged);
  merged.variables.clear();
  for (Constraint& constraint : merged.constraints) constraint.variables.clear();
  // Each is its members' weighted mean, so it keeps their unit.
  for (auto& [variable, entries, size] : variables) {
    for (const auto& [row, coefficient] : entries)
      merged.constraints[row].variables.push_back(
          {base::count(merged.variables), coefficient * size});
    merged.variables.push_back({std::move(variable.name), variable.lower / size,
                                variable.upper / size, variable.cost * size});
  }
  return merged;
}

}  // namespace drsddp::sddp
