#pragma once

#include <map>
#include <vector>

#include "base/random.hpp"
#include "inflows/memory_model.hpp"
#include "system/inflow_range.hpp"

namespace drsddp::inflows {

/// A memory, and each stage's outcomes given that memory.
struct Process {
  MemoryModel model;
  std::vector<std::vector<model::Outcome>> outcomes;                  ///< By season.
  std::map<hydro::Date, std::vector<model::Outcome>> dated_outcomes;  ///< These come first.
  std::map<hydro::Date, std::vector<model::MemoryRule>> dated_rules;  ///< Before the model's.

  /// None if there is no memory.
  std::span<const model::MemoryRule> rules_at(hydro::Date date) const;
  /// As MemoryModel::after.
  Memory after(hydro::Date date, const Memory& memory, const hydro::Inflows& cumecs) const;
  const std::vector<model::Outcome>& outcomes_at(hydro::Date date) const;
  /// One stage's inflows, drawn by the nominal probabilities. It moves `memory` on.
  hydro::Inflows draw(hydro::Date date, Memory& memory, base::Random& random) const;
};

/// The model that the settings ask for, from their training years alone.
MemoryModel fit_memory(const hydro::System& system, const hydro::InflowModel& settings,
                       std::span<const double> energy_per_cumec);

/// All the inflows that the horizon can bring from that memory, after any known first stage. A
/// process that can grow without end is cut off far beyond its usual outcomes.
hydro::InflowRange range_of(const Process& process, const hydro::System& system,
                            const hydro::Horizon& horizon, const Memory& start,
                            const std::vector<model::Outcome>& known);

/// The settings' outcomes under a model, which may be an earlier policy's and not their own.
Process make_process(const hydro::System& system, const hydro::InflowModel& settings,
                     MemoryModel model);

}  // namespace drsddp::inflows
