#pragma once

#include <filesystem>

#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::io {

/// Reads `inflows.latest`, by stage or by date, into `inflows`.
void read_latest_inflows(const std::filesystem::path& file, const hydro::System& system,
                         hydro::Date start, hydro::InflowModel& inflows,
                         base::Diagnostics& diagnostics);

}  // namespace drsddp::io
