// Dense linear algebra from the textbook, to check the kernel's sparse parts against.
#pragma once

#include <cmath>
#include <utility>
#include <vector>

namespace drsddp::lp::dense {

using Vector = std::vector<double>;

/// The x for which the sum of x[k] * columns[k] is `sum`, by Gauss-Jordan elimination.
inline Vector solve(const std::vector<Vector>& columns, const Vector& sum) {
  const std::size_t size = sum.size();
  std::vector<Vector> rows(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (const Vector& column : columns) rows[i].push_back(column[i]);
    rows[i].push_back(sum[i]);
  }
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = k + 1; i < size; ++i) {
      if (std::abs(rows[i][k]) > std::abs(rows[k][k])) std::swap(rows[i], rows[k]);
    }
    for (std::size_t i = 0; i < size; ++i) {
      const double factor = i == k ? 0 : rows[i][k] / rows[k][k];
      for (std::size_t j = k; j <= size && factor != 0; ++j) rows[i][j] -= factor * rows[k][j];
    }
  }
  Vector x(size);
  for (std::size_t k = 0; k < size; ++k) x[k] = rows[k][size] / rows[k][k];
  return x;
}

inline Vector unit(int size, int k) {
  Vector vector(size);
  vector[k] = 1;
  return vector;
}

}  // namespace drsddp::lp::dense
