#include "drsddp/sddp/policy.hpp"

#include <numeric>

namespace drsddp::sddp {

double value_at(const model::Plane& plane, std::span<const double> state) {
  return plane.intercept +
         std::inner_product(state.begin(), state.end(), plane.slopes.begin(), 0.0);
}

}  // namespace drsddp::sddp
