#pragma once

#include <algorithm>
#include <cmath>
#include <coin/ClpSimplex.hpp>
#include <map>
#include <optional>
#include <utility>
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
    new_columns_.add(lower, upper, {});
    new_costs_.push_back(cost);
    return model_.numberColumns() + new_columns_.size() - 1;
  }

  void add_row(double lower, double upper, const Terms& terms) {
    new_rows_.add(lower, upper, terms);
  }

  /// The least cost, or nothing if there is no optimum.
  std::optional<double> minimise() {
    const Lines columns = std::exchange(new_columns_, {});
    const Lines rows = std::exchange(new_rows_, {});
    model_.addColumns(columns.size(), columns.lower.data(), columns.upper.data(),
                      std::exchange(new_costs_, {}).data(), columns.starts.data(), nullptr,
                      nullptr);
    model_.addRows(rows.size(), rows.lower.data(), rows.upper.data(), rows.starts.data(),
                   rows.indexes.data(), rows.values.data());
    model_.dual();
    model_.scaling(0);
    model_.primal();
    if (model_.status() != 0) return std::nullopt;
    return model_.objectiveValue();
  }

  double value(int column) const { return model_.getColSolution()[column]; }

 private:
  /// Rows or columns that wait to be added together, as CLP copies its whole matrix each time.
  struct Lines {
    std::vector<double> lower, upper, values;
    std::vector<int> starts{0}, indexes;

    int size() const { return static_cast<int>(lower.size()); }
    void add(double least, double most, const Terms& terms) {
      lower.push_back(std::max(least, -COIN_DBL_MAX));
      upper.push_back(std::min(most, COIN_DBL_MAX));
      for (const auto& [index, value] : terms) {
        indexes.push_back(index);
        values.push_back(value);
      }
      starts.push_back(static_cast<int>(indexes.size()));
    }
  };

  ClpSimplex model_;
  Lines new_columns_, new_rows_;
  std::vector<double> new_costs_;
};

}  // namespace drsddp::testing
