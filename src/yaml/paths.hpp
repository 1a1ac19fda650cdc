#pragma once

#include <filesystem>
#include <string>

namespace drsddp::io::yaml {

/// The path that `written` means in a file in `folder`, as seen from the current directory.
std::filesystem::path resolve_path(const std::string& written, const std::filesystem::path& folder);

/// How a file in `folder` should write `path`: relative, unless the two share only the root.
std::string path_seen_from(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace drsddp::io::yaml
