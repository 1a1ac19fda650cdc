#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "lp/program.hpp"
#include "lp/simd.hpp"

namespace drsddp::lp {

/// The inverse of a basis, stored in full, column by column. For a hundred rows it stays in cache,
/// and its rows are sparse enough that a pivot changes few columns.
class DenseInverse {
 public:
  static constexpr double kRoundingNoise = 1e-14;

  /// Leaves the contents undefined. `size` is a multiple of kLanes.
  void resize(int size) {
    size_ = size;
    // An odd number of cache lines per column spreads a row over all the cache's sets.
    stride_ = (size / kLanes | 1) * kLanes;
    data_.resize(static_cast<std::size_t>(size) * stride_);
    row_.resize(size + 1);
    blocks_.resize(size + 1);
  }

  double* column(int k) { return data_.data() + static_cast<std::size_t>(k) * stride_; }

  /// result += factor * inverse * sparse
  template <int kWidth>
  void add_solution(std::span<const Entry> sparse, double factor, double* result) {
    using R = Register<kWidth>;
    in_strips(size_ / kWidth, [&]<int kBlocks>(int block) {
      const int first = block * kWidth;
      typename R::Vector sum[kBlocks] = {};
      for (const Entry& entry : sparse) {
        const double* source = column(entry.index) + first;
#pragma GCC unroll 4
        for (int v = 0; v < kBlocks; ++v) sum[v] += entry.value * R::at(source + v * kWidth);
      }
#pragma GCC unroll 4
      for (int v = 0; v < kBlocks; ++v) R::at(result + first + v * kWidth) += factor * sum[v];
    });
  }

  /// Picks out the nonzeros of a row, for `pivot` too.
  std::span<const Entry> select_row(int position) {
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

  /// Replaces the selected position's column with the one whose solution is `direction`. Wherever
  /// that is not zero, sets `row_products` to the row's old product with the selected one.
  template <int kWidth>
  void pivot(const double* direction, double* row_products) {
    using R = Register<kWidth>;
    const double reciprocal = 1 / direction[position_];
    const int* blocks = blocks_.data();
    in_strips(select_blocks<kWidth>(direction),
              [&, data = data_.data(), stride = std::size_t(stride_)]<int kBlocks>(int first) {
                int offset[kBlocks];
                typename R::Vector step[kBlocks];
                typename R::Vector sum[kBlocks] = {};
#pragma GCC unroll 4
                for (int v = 0; v < kBlocks; ++v) {
                  offset[v] = blocks[first + v];
                  step[v] = reciprocal * R::at(direction + offset[v]);
                }
                for (const auto [index, value] : std::span(selected_)) {
                  double* target = data + index * stride;
#pragma GCC unroll 4
                  for (int v = 0; v < kBlocks; ++v) {
                    const typename R::Vector old = R::at(target + offset[v]);
                    sum[v] += value * old;
                    R::at(target + offset[v]) = old - value * step[v];
                  }
                }
#pragma GCC unroll 4
                for (int v = 0; v < kBlocks; ++v) R::at(row_products + offset[v]) = sum[v];
              });
    for (const Entry& entry : selected_) column(entry.index)[position_] = entry.value * reciprocal;
  }

 private:
  /// Lists the offsets of the blocks in which `vector` is not zero, and counts them. Only exact
  /// zeros are skipped, so the width of a block changes no result.
  template <int kWidth>
  int select_blocks(const double* vector) {
    const int size = size_;
    int* next = blocks_.data();
    for (int i = 0; i < size; i += kWidth) {
      std::uint64_t bits = 0;
#pragma GCC unroll 8
      for (int lane = 0; lane < kWidth; ++lane)
        bits |= std::bit_cast<std::uint64_t>(vector[i + lane]);
      *next = i;
      next += bits != 0 ? 1 : 0;
    }
    return static_cast<int>(next - blocks_.data());
  }

  /// Covers some blocks in strips short enough for their sums to stay in registers.
  template <typename Strip>
  static void in_strips(int blocks, const Strip& strip) {
    int first = 0;
    for (; first + 4 <= blocks; first += 4) strip.template operator()<4>(first);
    if (blocks - first == 3) strip.template operator()<3>(first);
    if (blocks - first == 2) strip.template operator()<2>(first);
    if (blocks - first == 1) strip.template operator()<1>(first);
  }

  int size_ = 0;
  int stride_ = 0;
  AlignedVector data_;
  std::vector<int> blocks_;
  std::vector<Entry> row_;
  std::span<const Entry> selected_;
  int position_ = 0;
};

}  // namespace drsddp::lp
