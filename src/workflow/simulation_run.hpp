#pragma once

#include "workflow/workflow.hpp"

namespace drsddp::workflow {

/// Checks the settings of simulation, and reads the user's own sequences if the config names any.
std::vector<hydro::UserSequence> read_sequences(const io::Config& config,
                                                const hydro::System& system,
                                                base::Diagnostics& diagnostics);

/// The inflow sequences that the config asks for. Throws base::InputError.
study::Sequences load_sequences(const LoadedCase& loaded, Observer& observer);

struct FolderSimulation {
  std::vector<study::SequenceTotals> totals;
  std::optional<base::Diagnostic> audit_warning;  ///< For the caller to give.
  study::Shortage::Risk shortage;                 ///< Anywhere, over the horizon.
  std::optional<HourlyMeans> hourly;
};

/// Simulates into the output folder, which the caller has locked. The settings are the case's, and
/// its LPs are widened to take the sequences.
FolderSimulation simulate_into_folder(LoadedCase& loaded, const sddp::Policy& policy,
                                      const study::Sequences& sequences,
                                      study::FailedSequences& failed, Observer& observer);

/// The error, with its LP saved in `folder`, if any sequence had no solution.
std::optional<base::SolveError> failure_of(const study::FailedSequences& failed,
                                           const std::filesystem::path& folder);

/// "10 recorded sequences of 52 weeks, out of sample".
std::string describe(const study::Sequences& sequences, const Wording& wording);

}  // namespace drsddp::workflow
