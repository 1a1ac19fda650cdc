#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "lp/simd.hpp"

namespace drsddp::lp {

/// A row in full, with a list of the blocks of kLanes columns in which it may not be zero. Most
/// pivot rows stay within one stretch of a river, so loops over the listed blocks are short.
class BlockRow {
 public:
  /// Entries from `width` up to `places` may be added to, and are never listed or cleared.
  void reset(int width, int places) {
    width_ = width;
    values_.assign(places, 0.0);
    unlisted_.assign(places / kLanes, 0);
    std::fill_n(unlisted_.begin(), width / kLanes, 1);
    starts_.resize(width / kLanes + 1);
    listed_ = 0;
  }

  double operator[](int column) const { return values_[column]; }
  double* data() { return values_.data(); }
  const double* data() const { return values_.data(); }
  /// The first column of each listed block.
  std::span<const int> blocks() const { return {starts_.data(), listed_}; }

  void add(unsigned place, double value) {
    values_[place] += value;
    starts_[listed_] = static_cast<int>(place / kLanes * kLanes);
    listed_ += unlisted_[place / kLanes];
    unlisted_[place / kLanes] = 0;
  }

  void list_all() {
    listed_ = width_ / kLanes;
    for (std::size_t block = 0; block < listed_; ++block) {
      starts_[block] = static_cast<int>(block * kLanes);
      unlisted_[block] = 0;
    }
  }

  void clear() {
    for (const int first : blocks()) {
      for (int lane = 0; lane < kLanes; ++lane) values_[first + lane] = 0;
      unlisted_[first / kLanes] = 1;
    }
    listed_ = 0;
  }

 private:
  int width_ = 0;
  AlignedVector values_;
  std::vector<std::uint16_t> unlisted_;  ///< By block. A char could alias every other member.
  std::vector<int> starts_;
  std::size_t listed_ = 0;
};

}  // namespace drsddp::lp
