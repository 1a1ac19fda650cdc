#pragma once

#include <cstdint>

namespace drsddp::base {

struct SolveCounts {
  std::int64_t kernel_solves = 0;      ///< Answered by the kernel and certified.
  std::int64_t clp_solves = 0;         ///< Answered by CLP and certified.
  std::int64_t kernel_rejections = 0;  ///< Of those, the ones that the kernel tried first.
  std::int64_t clp_retries = 0;        ///< Steps taken down the retry ladder.
  std::int64_t pivots = 0;

  std::int64_t lp_solves() const { return kernel_solves + clp_solves; }
  SolveCounts& operator+=(const SolveCounts& other) {
    kernel_solves += other.kernel_solves;
    clp_solves += other.clp_solves;
    kernel_rejections += other.kernel_rejections;
    clp_retries += other.clp_retries;
    pivots += other.pivots;
    return *this;
  }
};

}  // namespace drsddp::base
