#pragma once

#include "hydro/system.hpp"

namespace drsddp::io::yaml {

inline constexpr const char* kOnlyBlock = "all";
inline constexpr const char* kOnlySector = "all";
inline constexpr double kHoursPerWeek = 168;

/// Gives every mention of a thing the spelling of its definition. A junction or a sector has none,
/// and takes the spelling of its first mention. Unknown names are left for hydro::check_system.
void unify_spellings(hydro::System& system);

}  // namespace drsddp::io::yaml
