#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>

namespace drsddp::base {

/// A SplitMix64 stream named by a key such as (seed, iteration, path, stage). Draws depend on the
/// key alone: not on the thread that asks, nor on the standard library's distributions.
class Random {
 public:
  explicit Random(std::initializer_list<std::uint64_t> key);

  /// The same, for keys of mixed integer types.
  template <typename... Integers>
  static Random keyed(Integers... key) {
    return Random({static_cast<std::uint64_t>(key)...});
  }

  std::uint64_t bits();
  double uniform();  ///< In [0, 1).
  double uniform(double low, double high);
  double normal();
  int below(int limit);  ///< In [0, limit).
  /// An index drawn in proportion to `weights`; never one of weight 0.
  int pick(std::span<const double> weights);

 private:
  std::uint64_t state_ = 0;
};

}  // namespace drsddp::base
