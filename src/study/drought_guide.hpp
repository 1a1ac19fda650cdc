#pragma once

#include "study/case.hpp"

namespace drsddp::study {

using Guide = decltype(sddp::TrainingOptions::guide);

/// Steers most forward paths through droughts, which sampling alone reaches too seldom for their
/// cost to settle. It reads the training years alone. None unless the memory was fitted.
Guide drought_guide(const Case& study_case);

}  // namespace drsddp::study
