#pragma once

#include <span>
#include <vector>

namespace drsddp::inflows {

/// The sums of a weighted linear regression.
class LeastSquares {
 public:
  explicit LeastSquares(int terms) : terms_(terms), sums_((terms + 1) * (terms + 1)) {}

  void add(std::span<const double> regressors, double target, double weight);
  LeastSquares& operator+=(const LeastSquares& other);

  /// The best coefficients of the first `used` terms; the rest are 0, as is that of a term that
  /// those before it already explain.
  std::vector<double> solve(int used) const;
  /// The same, but a term whose coefficient comes out negative is dropped and the rest refitted.
  std::vector<double> solve_non_negative(int used) const;
  double squared_error(std::span<const double> coefficients) const;
  /// How many terms to use, and at least `fewest`: up to the last whose partial correlation is
  /// beyond 1.96 / sqrt(observations).
  int significant_terms(int fewest, int observations) const;

 private:
  double sum(int row, int column) const { return sums_[row * (terms_ + 1) + column]; }
  std::vector<double> solve_with(const std::vector<bool>& is_used) const;

  int terms_;
  std::vector<double> sums_;  ///< Of products, with the target as the last term.
};

}  // namespace drsddp::inflows
