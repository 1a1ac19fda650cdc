#pragma once

#include <filesystem>

#include "drsddp/base/errors.hpp"
#include "system/system.hpp"
#include "yaml/config.hpp"

namespace drsddp::io {

/// Reads a DOASA/JADE data folder, old or new layout. Faults of format go to `diagnostics`;
/// hydro::check_system finds those of meaning.
hydro::System read_jade_folder(const std::filesystem::path& folder, const FolderOptions& options,
                               base::Diagnostics& diagnostics);

}  // namespace drsddp::io
