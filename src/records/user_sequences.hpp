#pragma once

#include <filesystem>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/inflows.hpp"

namespace drsddp::io {

/// Reads inflow sequences in cumecs, in the order of their first rows. The columns are `sequence`,
/// `step`, and either one per catchment or, as in a simulation's inflows.csv, `catchment` and
/// `inflow_cumecs`. Each sequence needs every catchment in steps 1 to `steps`. The result is usable
/// only if no error was found.
std::vector<hydro::UserSequence> read_user_sequences(const std::filesystem::path& file,
                                                     const hydro::System& system, int steps,
                                                     base::Diagnostics& diagnostics);

}  // namespace drsddp::io
