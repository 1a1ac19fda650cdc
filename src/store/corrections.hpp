#pragma once

#include <map>
#include <optional>
#include <string>

#include "study/case.hpp"
#include "system/system.hpp"

namespace drsddp::io {

/// The names of corrections that change what a policy's record holds, or the start of such names.
inline constexpr const char* kEnergyCorrection = "energy content of ";
inline constexpr const char* kTravelCorrection = "travel in real hours";
inline constexpr const char* kFinalCostCorrection = "value of the terminal policy";
inline constexpr const char* kJadeCutsCorrection = "discount of JADE's cuts";
inline constexpr const char* kRunFileEndCorrection = "terminal value of a run file";

/// A way in which a case's model differs from the one that an earlier release made of its files.
struct Correction {
  std::string what_changed;
  bool keeps_cuts_valid = false;  ///< It can only have raised costs.
};

/// By a name that a policy's record keeps.
std::map<std::string, Correction> corrections_to(const study::Case& study_case);

/// A reservoir's own energy content, unless it is the figure that release 1.0.0 gave it anyway.
std::optional<double> recorded_energy_mwh_per_mm3(const hydro::System& system, int reservoir);

}  // namespace drsddp::io
