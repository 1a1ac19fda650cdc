#pragma once

#include "system/system.hpp"
#include "yaml/config.hpp"

namespace drsddp::io {

/// Reads the CSV files that `inflows.latest` and `inflows.outcomes` name into the settings.
void read_inflow_files(Config& config, const hydro::System& system, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
