#pragma once

#include <map>
#include <optional>
#include <string>

#include "hydro/system.hpp"
#include "study/case.hpp"

namespace drsddp::io {

/// A way in which a case's model differs from the one that release 1.0.0 made of the same files.
struct Correction {
  std::string what_changed;
  bool keeps_cuts_valid = false;  ///< It can only have raised costs.
};

/// By a name that a policy's record keeps.
std::map<std::string, Correction> corrections_to(const study::Case& study_case);

/// A reservoir's own energy content, unless it is the figure that release 1.0.0 gave it anyway.
std::optional<double> recorded_energy_mwh_per_mm3(const hydro::System& system, int reservoir);

}  // namespace drsddp::io
