#pragma once

#include "yaml/config.hpp"

namespace drsddp::io {

/// Reads `inflows.forecast` and `inflows.factors`, where they are given, into the settings.
void read_forecast_files(Config& config, const hydro::System& system,
                         base::Diagnostics& diagnostics);

}  // namespace drsddp::io
