#include "plain_stage.hpp"

#include <CoinPackedMatrix.hpp>
#include <algorithm>

#include "base/count.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::benchmark {
namespace {

constexpr double kMoneyUnit = 1e6;

double clp_bound(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

}  // namespace

PlainStage::PlainStage(const model::Stage& stage) : stage_(&stage) {
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<double> values;
  for (int i = 0; i < base::count(stage.constraints); ++i) {
    for (const model::Term& term : stage.constraints[i].variables) {
      rows.push_back(i);
      columns.push_back(term.index);
      values.push_back(term.coefficient);
    }
  }
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<double> cost;
  for (const model::Variable& variable : stage.variables) {
    lower.push_back(clp_bound(variable.lower));
    upper.push_back(clp_bound(variable.upper));
    cost.push_back(variable.cost / kMoneyUnit);
  }
  lower.push_back(0);
  upper.push_back(COIN_DBL_MAX);
  cost.push_back(stage.discount);
  CoinPackedMatrix matrix(true, rows.data(), columns.data(), values.data(), base::count(values));
  matrix.setDimensions(base::count(stage.constraints), base::count(cost));
  model_.setLogLevel(0);
  model_.loadProblem(matrix, lower.data(), upper.data(), cost.data(), nullptr, nullptr);
}

void PlainStage::add_cut(const model::Plane& cut) {
  std::vector<int> columns = stage_->outgoing_state;
  std::vector<double> values = cut.slopes;
  for (double& value : values) value /= -kMoneyUnit;
  columns.push_back(base::count(stage_->variables));
  values.push_back(1);
  model_.addRow(base::count(columns), columns.data(), values.data(), cut.intercept / kMoneyUnit,
                COIN_DBL_MAX);
}

void PlainStage::remove_cuts(std::vector<int> cuts) {
  for (int& cut : cuts) cut += base::count(stage_->constraints);
  if (!cuts.empty()) model_.deleteRows(base::count(cuts), cuts.data());
}

void PlainStage::set_inputs(std::span<const double> state, std::span<const double> noise) {
  for (int i = 0; i < base::count(stage_->constraints); ++i) {
    const model::Constraint& constraint = stage_->constraints[i];
    double shift = 0;
    for (const auto& [k, coefficient] : constraint.incoming_state) shift += coefficient * state[k];
    for (const auto& [k, coefficient] : constraint.noise) shift += coefficient * noise[k];
    model_.setRowBounds(i, clp_bound(constraint.lower - shift),
                        clp_bound(constraint.upper - shift));
  }
}

int PlainStage::solve_warm() {
  model_.dual();
  return finish_solve();
}

int PlainStage::solve_with_presolve() {
  ClpSolve method;
  method.setSolveType(ClpSolve::useDual);
  method.setPresolveType(ClpSolve::presolveOn);
  model_.initialSolve(method);
  return finish_solve();
}

int PlainStage::finish_solve() {
  int pivots = model_.numberIterations();
  if (model_.status() != 0) {
    model_.allSlackBasis(true);
    model_.primal();
    pivots += model_.numberIterations();
  }
  if (model_.status() != 0) throw base::SolveError("CLP found no optimum for " + stage_->name);
  return pivots;
}

double PlainStage::cost() const { return model_.objectiveValue() * kMoneyUnit; }

std::vector<double> PlainStage::slopes() const {
  std::vector<double> slopes(stage_->outgoing_state.size());
  for (int i = 0; i < base::count(stage_->constraints); ++i) {
    for (const auto& [k, coefficient] : stage_->constraints[i].incoming_state) {
      slopes[k] -= coefficient * model_.getRowPrice()[i] * kMoneyUnit;
    }
  }
  return slopes;
}

std::vector<double> PlainStage::outgoing_state() const {
  std::vector<double> state;
  for (const int column : stage_->outgoing_state) {
    const model::Variable& variable = stage_->variables[column];
    state.push_back(std::clamp(model_.getColSolution()[column], variable.lower, variable.upper));
  }
  return state;
}

}  // namespace drsddp::benchmark
