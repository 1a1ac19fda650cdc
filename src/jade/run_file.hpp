#pragma once

#include <filesystem>

#include "drsddp/base/errors.hpp"
#include "yaml/config.hpp"

namespace drsddp::io {

/// A DOASA/JADE run.csv as a config whose system is the folder that holds the file, and whose
/// output is results/<policy name> under the current directory. Each setting is honoured, or named
/// in a note or a warning. The result is usable only if no error went to `diagnostics`.
Config read_run_file(const std::filesystem::path& file, base::Diagnostics& diagnostics);

}  // namespace drsddp::io
