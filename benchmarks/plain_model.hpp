#pragma once

#include <memory>
#include <optional>
#include <vector>

namespace drsddp::benchmark {

/// An LP in a general solver, re-solved from its last basis. Bounds may be infinite.
class PlainModel {
 public:
  struct Solution {
    double cost = 0;
    std::vector<double> values, reduced_costs, row_duals;
  };

  virtual ~PlainModel() = default;
  virtual void add_column(double lower, double upper, double cost) = 0;
  virtual void add_row(double lower, double upper, const std::vector<int>& columns,
                       const std::vector<double>& values) = 0;
  /// In rising order.
  virtual void remove_rows(const std::vector<int>& rows) = 0;
  virtual void set_column_bounds(int column, double lower, double upper) = 0;
  /// Of the first rows.
  virtual void set_row_bounds(const std::vector<double>& lower,
                              const std::vector<double>& upper) = 0;
  /// The number of pivots, or none if it finds no optimum even from a cold start.
  virtual std::optional<int> solve(Solution& solution) = 0;
};

using ModelMaker = std::unique_ptr<PlainModel> (*)();

/// With default settings, by the dual simplex.
std::unique_ptr<PlainModel> warm_clp();
/// With presolve before each solve.
std::unique_ptr<PlainModel> presolved_clp();
/// With tolerances fine enough to judge another solver by.
std::unique_ptr<PlainModel> strict_clp();
/// With default settings, on one thread. Throws if the build found no HiGHS.
std::unique_ptr<PlainModel> warm_highs();

}  // namespace drsddp::benchmark
