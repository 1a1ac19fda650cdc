#pragma once

namespace drsddp::base {

/// The 97.5% point of Student's t: standard errors in half a 95% interval.
double student_t_975(int degrees_of_freedom);

}  // namespace drsddp::base
