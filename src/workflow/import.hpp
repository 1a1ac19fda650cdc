#pragma once

#include <filesystem>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "workflow/options.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::io {

/// The files that, saved in `target`, give the same results as a JADE folder or NEWAVE deck: a YAML
/// system with its series, and last config.yaml. A folder with no run file gets its first year of
/// data and every inflow year. Nothing, if there is an error.
std::vector<NamedText> imported_files(const workflow::ImportSource& source,
                                      const std::filesystem::path& target,
                                      base::Diagnostics& diagnostics);

}  // namespace drsddp::io
