#pragma once

#include <vector>

#include "drsddp/sddp/train.hpp"
#include "hydro/formulation.hpp"
#include "hydro/system.hpp"
#include "study/settings.hpp"

namespace drsddp::study {

/// A system and settings, ready for the engine.
struct Case {
  hydro::System system;
  Settings settings;
  hydro::Formulation formulation;
  sddp::Risk risk;  ///< One set per week.
};

/// The system and settings must have passed `check_case`. `final_cost` is another policy's
/// cost-to-go, to be paid after the last week.
Case make_case(hydro::System system, Settings settings, std::vector<model::Plane> final_cost = {});

/// Every check and warning that needs the system, the settings or both.
void check_case(const hydro::System& system, const Settings& settings,
                base::Diagnostics& diagnostics);

/// The engine's options for the case, without callbacks.
sddp::TrainingOptions training_options(const Case& study_case);

}  // namespace drsddp::study
