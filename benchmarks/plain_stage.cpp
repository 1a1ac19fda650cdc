#include "plain_stage.hpp"

#include <algorithm>
#include <map>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::benchmark {
namespace {

constexpr double kMoneyUnit = 1e6;

}  // namespace

PlainStage::PlainStage(const model::Stage& stage, ModelMaker make_model, double future_floor)
    : stage_(&stage), model_(make_model()) {
  for (const model::Variable& variable : stage.variables)
    model_->add_column(variable.lower, variable.upper, variable.cost / kMoneyUnit);
  model_->add_column(future_floor / kMoneyUnit, model::kUnlimited, stage.discount);
  for (int k = 0; k < base::count(stage.memory_rules); ++k) model_->add_column(0, 0, 0);
  for (const model::Constraint& constraint : stage.constraints) {
    std::map<int, double> merged;
    for (const auto& [column, value] : constraint.variables) merged[column] += value;
    std::vector<int> columns;
    std::vector<double> values;
    for (const auto& [column, value] : merged) {
      columns.push_back(column);
      values.push_back(value);
    }
    model_->add_row(constraint.lower, constraint.upper, columns, values);
  }
}

int PlainStage::memory_column(int memory) const {
  return base::count(stage_->variables) + 1 + memory;
}

void PlainStage::add_cut(const model::Plane& cut) {
  std::vector<int> columns = stage_->outgoing_state;
  for (int k = 0; k < base::count(stage_->memory_rules); ++k) columns.push_back(memory_column(k));
  std::vector<double> values = cut.slopes;
  for (double& value : values) value /= -kMoneyUnit;
  columns.push_back(base::count(stage_->variables));
  values.push_back(1);
  model_->add_row(cut.intercept / kMoneyUnit, model::kUnlimited, columns, values);
}

void PlainStage::remove_cuts(std::vector<int> cuts) {
  for (int& cut : cuts) cut += base::count(stage_->constraints);
  if (!cuts.empty()) model_->remove_rows(cuts);
}

int PlainStage::solve(std::span<const double> state, const model::Outcome& outcome) {
  const std::span<const double> memory = state.last(stage_->memory_rules.size());
  const std::vector<double> noise = model::noise_of(outcome, memory);
  row_lower_.clear();
  row_upper_.clear();
  for (const model::Constraint& constraint : stage_->constraints) {
    double shift = 0;
    for (const auto& [k, coefficient] : constraint.incoming_state) shift += coefficient * state[k];
    for (const auto& [k, coefficient] : constraint.noise) shift += coefficient * noise[k];
    row_lower_.push_back(constraint.lower - shift);
    row_upper_.push_back(constraint.upper - shift);
  }
  model_->set_row_bounds(row_lower_, row_upper_);
  for (int k = 0; k < base::count(memory); ++k) {
    const double next = model::next_memory(stage_->memory_rules[k], memory, noise);
    model_->set_column_bounds(memory_column(k), next, next);
  }
  const std::optional<int> pivots = model_->solve(solution_);
  if (!pivots) throw base::SolveError("the rival's solver found no optimum for " + stage_->name);
  return *pivots;
}

double PlainStage::cost() const { return solution_.cost * kMoneyUnit; }

std::vector<double> PlainStage::slopes(const model::Outcome& outcome) const {
  const int decided = base::count(stage_->outgoing_state);
  std::vector<double> slopes(decided + stage_->memory_rules.size());
  std::vector<double> by_noise(outcome.noise.size());
  for (int i = 0; i < base::count(stage_->constraints); ++i) {
    const model::Constraint& constraint = stage_->constraints[i];
    const double dual = solution_.row_duals[i] * kMoneyUnit;
    for (const auto& [k, coefficient] : constraint.incoming_state) slopes[k] -= coefficient * dual;
    for (const auto& [k, coefficient] : constraint.noise) by_noise[k] -= coefficient * dual;
  }
  for (int next = 0; next < base::count(stage_->memory_rules); ++next) {
    const model::MemoryRule& rule = stage_->memory_rules[next];
    const double price = solution_.reduced_costs[memory_column(next)] * kMoneyUnit;
    for (const auto& [k, share] : rule.memory) slopes[decided + k] += price * share;
    for (const auto& [k, share] : rule.noise) by_noise[k] += price * share;
  }
  for (const model::MemoryEffect& effect : outcome.effects)
    slopes[decided + effect.memory] += by_noise[effect.noise] * effect.coefficient;
  return slopes;
}

std::vector<double> PlainStage::outgoing_state() const {
  std::vector<double> state;
  for (const int column : stage_->outgoing_state) {
    const model::Variable& variable = stage_->variables[column];
    state.push_back(std::clamp(solution_.values[column], variable.lower, variable.upper));
  }
  for (int k = 0; k < base::count(stage_->memory_rules); ++k)
    state.push_back(solution_.values[memory_column(k)]);
  return state;
}

std::vector<double> future_floors(const model::MultistageProblem& problem) {
  std::vector<double> floors(problem.stages.size());
  for (int t = base::count(floors) - 1; t > 0; --t) {
    floors[t - 1] = problem.stages[t].discount * floors[t];
    for (const model::Variable& variable : problem.stages[t].variables) {
      if (variable.cost != 0)
        floors[t - 1] += variable.cost * (variable.cost > 0 ? variable.lower : variable.upper);
    }
  }
  return floors;
}

}  // namespace drsddp::benchmark
