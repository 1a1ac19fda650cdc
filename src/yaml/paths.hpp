#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace drsddp::io::yaml {

/// The path that `written` means in a file in `folder`, as seen from the current directory.
std::filesystem::path resolve_path(const std::string& written, const std::filesystem::path& folder);

/// How a file in `folder` should write `path`: relative, unless the two share only the root.
std::string path_seen_from(const std::filesystem::path& path, const std::filesystem::path& folder);

/// The caso.dat of a NEWAVE deck, if the path is such a file or a folder that holds one.
std::optional<std::filesystem::path> deck_index(const std::filesystem::path& path);

}  // namespace drsddp::io::yaml
