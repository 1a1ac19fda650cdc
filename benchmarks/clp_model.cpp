#include <ClpSimplex.hpp>
#include <algorithm>

#include "base/count.hpp"
#include "plain_model.hpp"

namespace drsddp::benchmark {
namespace {

double clp_bound(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

class ClpPlainModel : public PlainModel {
 public:
  explicit ClpPlainModel(bool presolve) : presolve_(presolve) { model_.setLogLevel(0); }

  // CLP's default tolerances are as large as the differences being looked for.
  void tighten() {
    model_.scaling(0);
    model_.setPrimalTolerance(1e-9);
    model_.setDualTolerance(1e-10);
  }

  void add_column(double lower, double upper, double cost) override {
    lower_.push_back(clp_bound(lower));
    upper_.push_back(clp_bound(upper));
    cost_.push_back(cost);
  }
  void add_row(double lower, double upper, const std::vector<int>& columns,
               const std::vector<double>& values) override {
    row_lower_.push_back(clp_bound(lower));
    row_upper_.push_back(clp_bound(upper));
    columns_.insert(columns_.end(), columns.begin(), columns.end());
    values_.insert(values_.end(), values.begin(), values.end());
    starts_.push_back(base::count(columns_));
  }
  void remove_rows(const std::vector<int>& rows) override {
    loaded().deleteRows(base::count(rows), rows.data());
  }
  void set_column_bounds(int column, double lower, double upper) override {
    loaded().setColumnBounds(column, lower, upper);
  }
  void set_row_bounds(const std::vector<double>& lower, const std::vector<double>& upper) override {
    ClpSimplex& model = loaded();
    for (int i = 0; i < base::count(lower); ++i)
      model.setRowBounds(i, clp_bound(lower[i]), clp_bound(upper[i]));
  }

  std::optional<int> solve(Solution& solution) override {
    if (presolve_) {
      ClpSolve method;
      method.setSolveType(ClpSolve::useDual);
      method.setPresolveType(ClpSolve::presolveOn);
      loaded().initialSolve(method);
    } else {
      loaded().dual();
    }
    int pivots = model_.numberIterations();
    if (model_.status() != 0) {
      model_.allSlackBasis(true);
      model_.primal();
      pivots += model_.numberIterations();
    }
    if (model_.status() != 0) return std::nullopt;
    const int columns = model_.numberColumns();
    solution.cost = model_.objectiveValue();
    solution.values.assign(model_.getColSolution(), model_.getColSolution() + columns);
    solution.reduced_costs.assign(model_.getReducedCost(), model_.getReducedCost() + columns);
    solution.row_duals.assign(model_.getRowPrice(), model_.getRowPrice() + model_.numberRows());
    return pivots;
  }

 private:
  // CLP copies its matrix for each addition, so they are made together.
  ClpSimplex& loaded() {
    if (!cost_.empty()) {
      const std::vector<int> no_entries(cost_.size() + 1);
      model_.loadProblem(base::count(cost_), 0, no_entries.data(), nullptr, nullptr, lower_.data(),
                         upper_.data(), cost_.data(), nullptr, nullptr);
      cost_.clear();
    }
    if (!row_lower_.empty()) {
      model_.addRows(base::count(row_lower_), row_lower_.data(), row_upper_.data(), starts_.data(),
                     columns_.data(), values_.data());
      for (std::vector<double>* added : {&row_lower_, &row_upper_, &values_}) added->clear();
      columns_.clear();
      starts_ = {0};
    }
    return model_;
  }

  bool presolve_;
  ClpSimplex model_;
  // What is yet to be added. Every column comes before the first solve.
  std::vector<double> lower_, upper_, cost_, row_lower_, row_upper_, values_;
  std::vector<int> starts_{0}, columns_;
};

}  // namespace

std::unique_ptr<PlainModel> warm_clp() { return std::make_unique<ClpPlainModel>(false); }

std::unique_ptr<PlainModel> presolved_clp() { return std::make_unique<ClpPlainModel>(true); }

std::unique_ptr<PlainModel> strict_clp() {
  auto model = std::make_unique<ClpPlainModel>(false);
  model->tighten();
  return model;
}

}  // namespace drsddp::benchmark
