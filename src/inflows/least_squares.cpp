#include "inflows/least_squares.hpp"

#include <algorithm>
#include <functional>

namespace drsddp::inflows {

void LeastSquares::add(std::span<const double> regressors, double target, double weight) {
  double* next = sums_.data();
  for (int row = 0; row <= terms_; ++row) {
    const double weighted = weight * (row < terms_ ? regressors[row] : target);
    for (const double regressor : regressors) *next++ += weighted * regressor;
    *next++ += weighted * target;
  }
}

LeastSquares& LeastSquares::operator+=(const LeastSquares& other) {
  std::ranges::transform(sums_, other.sums_, sums_.begin(), std::plus{});
  return *this;
}

// Gauss-Jordan on the normal equations, which need no pivoting.
std::vector<double> LeastSquares::solve_with(const std::vector<bool>& is_used) const {
  constexpr double kLeastUnexplainedShare = 1e-9;
  const int width = terms_ + 1;
  std::vector<double> table = sums_;
  std::vector<int> pivots;
  for (int k = 0; k < terms_; ++k) {
    const double pivot = table[k * width + k];
    if (!is_used[k] || !(pivot > kLeastUnexplainedShare * sum(k, k))) continue;
    pivots.push_back(k);
    for (int row = 0; row < terms_; ++row) {
      const double factor = row == k ? 0 : table[row * width + k] / pivot;
      for (int j = 0; j < width; ++j) table[row * width + j] -= factor * table[k * width + j];
    }
  }
  std::vector<double> coefficients(terms_);
  for (const int k : pivots) coefficients[k] = table[k * width + terms_] / table[k * width + k];
  return coefficients;
}

std::vector<double> LeastSquares::solve(int used) const {
  std::vector<bool> is_used(used, true);
  is_used.resize(terms_);
  return solve_with(is_used);
}

std::vector<double> LeastSquares::solve_non_negative(int used) const {
  std::vector<bool> is_used(used, true);
  is_used.resize(terms_);
  while (true) {
    std::vector<double> coefficients = solve_with(is_used);
    const auto lowest = std::ranges::min_element(coefficients);
    if (*lowest >= 0) return coefficients;
    is_used[lowest - coefficients.begin()] = false;
  }
}

// A partial correlation's square is the share of the remaining error that the term explains.
int LeastSquares::significant_terms(int fewest, int observations) const {
  constexpr double kSquaredCriticalValue = 1.96 * 1.96;
  constexpr double kRoundingShare = 1e-9;
  const double rounding = kRoundingShare * squared_error(solve(0));
  for (int used = terms_; used > fewest; --used) {
    const double without = squared_error(solve(used - 1));
    const double gain = without - squared_error(solve(used));
    if (gain > rounding && gain * observations > kSquaredCriticalValue * without) return used;
  }
  return fewest;
}

double LeastSquares::squared_error(std::span<const double> coefficients) const {
  double error = sum(terms_, terms_);
  for (int row = 0; row < terms_; ++row) {
    error -= 2 * coefficients[row] * sum(row, terms_);
    for (int j = 0; j < terms_; ++j) error += coefficients[row] * coefficients[j] * sum(row, j);
  }
  return error;
}

}  // namespace drsddp::inflows
