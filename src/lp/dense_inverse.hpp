#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "drsddp/lp/program.hpp"
#include "drsddp/lp/simd.hpp"

namespace drsddp::lp {

/// The inverse of a basis, stored in full, column by column. For a hundred rows it stays in cache,
/// and its rows are sparse enough that a pivot changes few columns.
class DenseInverse {
 public:
  /// Leaves the contents undefined. `size` is a multiple of kLanes.
  void resize(int size) {
    size_ = size;
    // An odd number of cache lines per column spreads a row over all the cache's sets.
    stride_ = (size / kLanes | 1) * kLanes;
    data_.resize(static_cast<std::size_t>(size) * stride_);
    row_.resize(size + 1);
  }

  int size() const { return size_; }
  double* column(int k) { return data_.data() + static_cast<std::size_t>(k) * stride_; }

  /// result += factor * inverse * sparse
  void add_solution(std::span<const Entry> sparse, double factor, double* result) {
    for (const Entry& entry : sparse) {
      add_multiple(result, factor * entry.value, column(entry.index), size_);
    }
  }

  /// Picks out the nonzeros of a row, for `pivot` too.
  std::span<const Entry> select_row(int position) {
    constexpr double kRoundingNoise = 1e-14;
    const double* value = data_.data() + position;
    Entry* next = row_.data();
    for (int k = 0; k < size_; ++k, value += stride_) {
      *next = {k, *value};
      next += std::abs(*value) > kRoundingNoise ? 1 : 0;
    }
    position_ = position;
    row_size_ = next - row_.data();
    return {row_.data(), row_size_};
  }

  /// Replaces the selected position's column with the one whose solution is `direction`. Adds to
  /// `row_products` each row's product with the selected one, as they were before.
  void pivot(const double* direction, double* row_products) {
    const double reciprocal = 1 / direction[position_];
    const int size = size_;
    for (const Entry& entry : std::span(row_.data(), row_size_)) {
      double* target = column(entry.index);
      const double value = entry.value;
      const double factor = value * reciprocal;
      for (int i = 0; i < size; i += kLanes) {
        lanes(row_products + i) += value * lanes(target + i);
        lanes(target + i) -= factor * lanes(direction + i);
      }
      target[position_] = factor;
    }
  }

 private:
  int size_ = 0;
  int stride_ = 0;
  AlignedVector data_;
  std::vector<Entry> row_;
  std::size_t row_size_ = 0;
  int position_ = 0;
};

}  // namespace drsddp::lp
