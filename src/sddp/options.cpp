#include "drsddp/sddp/options.hpp"

namespace drsddp::sddp {

SolveCounts& SolveCounts::operator+=(const SolveCounts& other) {
  kernel_solves += other.kernel_solves;
  clp_solves += other.clp_solves;
  kernel_rejections += other.kernel_rejections;
  clp_retries += other.clp_retries;
  pivots += other.pivots;
  return *this;
}

}  // namespace drsddp::sddp
