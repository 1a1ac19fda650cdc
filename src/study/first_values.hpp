#pragma once

#include <optional>

#include "study/case.hpp"

namespace drsddp::study {

/// How far the first stage's water values moved over the later half of training, as a share of the
/// greater of their two sizes. Each reservoir counts by its capacity. Nothing if either is unknown.
std::optional<double> water_value_shift(const Case& study_case, const sddp::TrainingResult& result);

}  // namespace drsddp::study
