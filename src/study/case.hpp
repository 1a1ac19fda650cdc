#pragma once

#include <vector>

#include "drsddp/sddp/train.hpp"
#include "hydro/formulation.hpp"
#include "hydro/system.hpp"
#include "inflows/process.hpp"
#include "study/settings.hpp"

namespace drsddp::study {

/// A system and settings, ready for the engine.
struct Case {
  hydro::System system;
  Settings settings;
  hydro::Formulation formulation;  ///< The states of `memory` come last.
  sddp::Risk risk;                 ///< One set per stage.
  /// What the problem remembers: the settings' own model, unless a stored policy's has replaced it.
  inflows::MemoryModel memory;
  /// Release 1.1 took another final cost from the same terminal policy.
  bool final_cost_is_corrected = false;

  int reservoirs() const { return static_cast<int>(system.reservoirs.size()); }
  /// The reservoirs, and then any water on its way down a river.
  int water_states() const {
    return static_cast<int>(formulation.problem.stages.front().outgoing_state.size());
  }
  inflows::Memory initial_memory() const {
    const std::vector<double>& state = formulation.problem.initial_state;
    return {state.begin() + water_states(), state.end()};
  }
};

/// The system and settings must have passed `check_case`. `final_cost` is as for `set_final_cost`.
Case make_case(hydro::System system, Settings settings, std::vector<model::Plane> final_cost = {});

/// Another policy's cost-to-go, to be paid after the last stage. Only its slopes on the water
/// are read, so it is that of a usual memory.
void set_final_cost(Case& study_case, std::vector<model::Plane> planes);

/// Widens the LPs, if need be, so that no bound of our own holds back inflows in that range.
void admit_inflows(Case& study_case, const hydro::InflowRange& range);
bool admits_inflows(const Case& study_case, const hydro::InflowRange& range);

/// Every check and warning that needs the system, the settings or both.
void check_case(const hydro::System& system, const Settings& settings,
                base::Diagnostics& diagnostics);

/// The engine's options for the case, without callbacks for progress.
sddp::TrainingOptions training_options(const Case& study_case);

}  // namespace drsddp::study
