#pragma once

#include <cmath>
#include <coin/ClpSimplex.hpp>
#include <coin/CoinBuild.hpp>
#include <map>
#include <optional>
#include <vector>

namespace drsddp::testing {

/// An LP handed straight to CLP, sharing no code with the solver under test.
class PlainLp {
 public:
  using Terms = std::map<int, double>;

  PlainLp() {
    model_.setLogLevel(0);
    model_.setPrimalTolerance(1e-9);
    model_.setDualTolerance(1e-9);
  }

  int add_column(double lower, double upper, double cost) {
    new_columns_.addColumn(0, nullptr, nullptr, finite(lower), finite(upper), cost);
    return model_.numberColumns() + new_columns_.numberColumns() - 1;
  }

  void add_row(double lower, double upper, const Terms& terms) {
    std::vector<int> columns;
    std::vector<double> values;
    for (const auto& [column, value] : terms) {
      columns.push_back(column);
      values.push_back(value);
    }
    new_rows_.addRow(static_cast<int>(columns.size()), columns.data(), values.data(), finite(lower),
                     finite(upper));
  }

  /// The least cost, or nothing if there is no optimum.
  std::optional<double> minimise() {
    if (new_columns_.numberColumns() > 0) model_.addColumns(new_columns_, false, false);
    if (new_rows_.numberRows() > 0) model_.addRows(new_rows_, false, false);
    new_columns_ = new_rows_ = CoinBuild();
    model_.dual();
    model_.scaling(0);
    model_.primal();
    if (model_.status() != 0) return std::nullopt;
    return model_.objectiveValue();
  }

  double value(int column) const { return model_.getColSolution()[column]; }

 private:
  static double finite(double bound) {
    return std::isinf(bound) ? std::copysign(COIN_DBL_MAX, bound) : bound;
  }

  ClpSimplex model_;
  CoinBuild new_columns_, new_rows_;  ///< CLP copies its whole matrix at each addition.
};

}  // namespace drsddp::testing
