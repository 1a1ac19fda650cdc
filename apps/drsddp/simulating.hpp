#pragma once

#include <string>
#include <vector>

#include "drsddp/sddp/policy.hpp"
#include "loading.hpp"
#include "study/case.hpp"
#include "study/sequences.hpp"
#include "study/simulation.hpp"
#include "yaml/config.hpp"

namespace drsddp::app {

/// The inflow sequences that the config asks for. Throws base::InputError.
study::Sequences load_sequences(const LoadedCase& loaded);

/// Simulates into `config.output`, which the caller has locked. The settings are the case's.
std::vector<study::SequenceTotals> simulate_into_folder(const io::Config& config,
                                                        const study::Case& study_case,
                                                        const sddp::Policy& policy,
                                                        const study::Sequences& sequences,
                                                        study::FailedSequences& failed);

/// Once the other results are out: throws base::SolveError if any sequence had no solution.
void report_failed_sequences(const std::filesystem::path& folder,
                             const study::FailedSequences& failed);

/// "10 recorded sequences of 52 weeks, out of sample".
std::string describe(const study::Sequences& sequences);

/// "1204.5 MWh".
std::string megawatt_hours(double energy_mwh);

}  // namespace drsddp::app
