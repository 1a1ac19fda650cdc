#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace drsddp::io {

/// Writes the example case `name`, nz or two-reservoirs, as config.yaml, system.yaml and any CSV
/// files, and returns their paths. Throws base::InputError, having written nothing, if the name is
/// unknown or the folder has one of those files with other contents.
std::vector<std::filesystem::path> write_example(const std::string& name,
                                                 const std::filesystem::path& folder);

}  // namespace drsddp::io
