#pragma once

#include "yaml/config.hpp"

namespace drsddp::io {

/// Gives the system the config's `horizon.initial_storage`. The config then holds the amounts
/// themselves, so that a stored copy does not depend on a file that is rewritten each week.
void read_initial_storage(Config& config, hydro::System& system, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
