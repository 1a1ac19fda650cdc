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

  double* column(int k) { return data_.data() + static_cast<std::size_t>(k) * stride_; }

  /// result += factor * inverse * sparse
  void add_solution(std::span<const Entry> sparse, double factor, double* result) {
    in_strips([&]<int kVectors>(int first) {
      Lanes sum[kVectors] = {};
      for (const Entry& entry : sparse) {
        const double* source = column(entry.index) + first;
#pragma GCC unroll 8
        for (int v = 0; v < kVectors; ++v) sum[v] += entry.value * lanes(source + v * kLanes);
      }
#pragma GCC unroll 8
      for (int v = 0; v < kVectors; ++v) lanes(result + first + v * kLanes) += factor * sum[v];
    });
  }

  /// result = inverse * sparse
  void solve(std::span<const Entry> sparse, double* result) {
    std::fill_n(result, size_, 0.0);
    add_solution(sparse, 1, result);
  }

  /// Picks out the nonzeros of a row, for `pivot` too.
  std::span<const Entry> select_row(int position) {
    constexpr double kRoundingNoise = 1e-14;
    const double* value = data_.data() + position;
    Entry* next = row_.data();
    const int stride = stride_;
    for (int k = 0, size = size_; k < size; ++k, value += stride) {
      *next = {k, *value};
      next += std::abs(next->value) > kRoundingNoise ? 1 : 0;
    }
    position_ = position;
    selected_ = {row_.data(), next};
    return selected_;
  }

  /// Replaces the selected position's column with the one whose solution is `direction`. Sets
  /// `row_products` to each row's product with the selected one, as they were before.
  void pivot(const double* direction, double* row_products) {
    const double reciprocal = 1 / direction[position_];
    in_strips([&, data = data_.data(), stride = std::size_t(stride_)]<int kVectors>(int first) {
      Lanes step[kVectors];
      Lanes sum[kVectors] = {};
#pragma GCC unroll 8
      for (int v = 0; v < kVectors; ++v)
        step[v] = reciprocal * lanes(direction + first + v * kLanes);
      for (const auto [index, value] : std::span(selected_)) {
        double* target = data + index * stride + first;
#pragma GCC unroll 8
        for (int v = 0; v < kVectors; ++v) {
          const Lanes old = lanes(target + v * kLanes);
          sum[v] += value * old;
          lanes(target + v * kLanes) = old - value * step[v];
        }
      }
#pragma GCC unroll 8
      for (int v = 0; v < kVectors; ++v) lanes(row_products + first + v * kLanes) = sum[v];
    });
    for (const Entry& entry : selected_) column(entry.index)[position_] = entry.value * reciprocal;
  }

 private:
  /// Covers a column in strips short enough for their sums to stay in registers.
  template <typename Strip>
  void in_strips(const Strip& strip) {
    int first = 0;
    for (; first + 4 * kLanes <= size_; first += 4 * kLanes) strip.template operator()<4>(first);
    const int left = (size_ - first) / kLanes;
    if (left == 3) strip.template operator()<3>(first);
    if (left == 2) strip.template operator()<2>(first);
    if (left == 1) strip.template operator()<1>(first);
  }

  int size_ = 0;
  int stride_ = 0;
  AlignedVector data_;
  std::vector<Entry> row_;
  std::span<const Entry> selected_;
  int position_ = 0;
};

}  // namespace drsddp::lp
