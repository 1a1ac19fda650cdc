#pragma once

#include <string>

#include "study/case.hpp"
#include "yaml/config.hpp"

namespace drsddp::app {

/// The system and the settings in a screenful, with totals that show a slip in a unit at a glance.
std::string case_summary(const io::Config& config, const study::Case& study_case);

}  // namespace drsddp::app
