#pragma once

#include <bit>
#include <cstdint>

#include "lp/simd.hpp"

namespace drsddp::lp {

/// Of a padded number of values, the one that comes before all others, or else `worst`.
template <int kWidth, typename Before>
double first_by(const Before& before, const double* values, int size, double worst) {
  alignas(kAlignmentBytes) double best[kLanes];
  for (double& lane : best) lane = worst;
  for (int i = 0; i < size; i += kLanes) {
#pragma GCC unroll 4
    for (int first = 0; first < kLanes; first += kWidth) {
#pragma omp simd
      for (int lane = first; lane < first + kWidth; ++lane)
        best[lane] = before(values[i + lane], best[lane]) ? values[i + lane] : best[lane];
    }
  }
  const auto of = [&](double a, double b) { return before(a, b) ? a : b; };
  return of(of(of(best[0], best[4]), of(best[2], best[6])),
            of(of(best[1], best[5]), of(best[3], best[7])));
}

/// Carries an index in the last bits of a positive number, so that a plain vector minimum or
/// maximum finds both, and breaks ties the same way on every CPU.
class IndexTag {
 public:
  explicit IndexTag(int size) : mask_(std::bit_ceil(static_cast<std::uint64_t>(size)) - 1) {}
  double attach(double value, std::uint64_t index) const {
    return std::bit_cast<double>((std::bit_cast<std::uint64_t>(value) & ~mask_) | index);
  }
  int index(double tagged) const {
    return static_cast<int>(std::bit_cast<std::uint64_t>(tagged) & mask_);
  }

 private:
  std::uint64_t mask_;
};

}  // namespace drsddp::lp
