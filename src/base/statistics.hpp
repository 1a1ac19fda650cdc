#pragma once

#include <span>

namespace drsddp::base {

/// Of one value or more. It is exact if they are all equal.
double mean_of(std::span<const double> values);

/// The sample variance of two values or more, which divides by one less than their number.
double variance_about(double mean, std::span<const double> values);

/// The 97.5% point of Student's t: standard errors in half a 95% interval.
double student_t_975(int degrees_of_freedom);

}  // namespace drsddp::base
