#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "components/coarse_system.hpp"
#include "components/formulation.hpp"
#include "drsddp/sddp/train.hpp"
#include "inflows/process.hpp"
#include "study/settings.hpp"
#include "system/system.hpp"

namespace drsddp::study {

/// A system and settings, ready for the engine.
struct Case {
  hydro::System system;
  Settings settings;
  hydro::Formulation formulation;
  sddp::Risk risk;  ///< One set per stage.
  /// What the problem remembers: the settings' own model, unless a stored policy's has replaced it.
  inflows::MemoryModel memory;
  /// The names of the corrections to how its files were read since a stored policy's release.
  std::set<std::string> corrected_readings;
  /// If the system was given by the hour: as it was given, and how well the blocks fit it.
  std::shared_ptr<const hydro::System> hourly_system;
  std::vector<hydro::BlockFit> block_fits;

  const hydro::System& given_system() const { return hourly_system ? *hourly_system : system; }

  int reservoirs() const { return static_cast<int>(system.reservoirs.size()); }
  /// All but the memory.
  int decided_states() const {
    return static_cast<int>(formulation.problem.stages.front().outgoing_state.size());
  }
  inflows::Memory initial_memory() const {
    const std::vector<double>& state = formulation.problem.initial_state;
    return {state.begin() + decided_states(), state.end()};
  }
};

/// The system and settings must have passed `check_case`. `final_cost` is as for `set_final_cost`.
Case make_case(hydro::System system, Settings settings, std::vector<model::Plane> final_cost = {});

/// Another policy's cost-to-go, to be paid after the last stage. Its slopes on a memory are not
/// read, so it is that of a usual memory.
void set_final_cost(Case& study_case, std::vector<model::Plane> planes);

/// Formulates the case again with this memory, from the latest observed inflows. Throws
/// base::InputError if those lie beyond what the model can forecast from.
void remember(Case& study_case, inflows::MemoryModel memory);

/// Formulates it again with wider LPs, if need be, so that no bound of our own holds back inflows
/// in that range.
void admit_inflows(Case& study_case, const hydro::InflowRange& range);
bool admits_inflows(const Case& study_case, const hydro::InflowRange& range);

/// Every check and warning that needs the system, the settings or both.
void check_case(const hydro::System& system, const Settings& settings,
                base::Diagnostics& diagnostics);

/// The engine's options for the case, without callbacks for progress.
sddp::TrainingOptions training_options(const Case& study_case);

}  // namespace drsddp::study
