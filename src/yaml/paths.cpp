#include "yaml/paths.hpp"

#include <cstdlib>
#include <iterator>

#include "text/names.hpp"

namespace drsddp::io::yaml {
namespace {

std::filesystem::path without_final_slash(const std::filesystem::path& path) {
  return path.has_filename() || !path.has_relative_path() ? path : path.parent_path();
}

std::filesystem::path physical_path(const std::filesystem::path& path) {
  std::error_code failed;
  const std::filesystem::path whole = std::filesystem::absolute(path.empty() ? "." : path, failed);
  const std::filesystem::path real = std::filesystem::weakly_canonical(whole, failed);
  return without_final_slash(failed ? whole.lexically_normal() : real);
}

}  // namespace

std::filesystem::path resolve_path(const std::string& written,
                                   const std::filesystem::path& folder) {
  const char* home = written.starts_with("~/") ? std::getenv("HOME") : nullptr;
  const std::filesystem::path joined =
      home != nullptr ? std::filesystem::path(home) / written.substr(2) : folder / written;
  // Cancelling `..` reads better in messages, but is wrong after a symbolic link.
  const std::filesystem::path tidy = without_final_slash(joined.lexically_normal());
  const std::filesystem::path real = physical_path(joined);
  return physical_path(tidy) == real ? tidy : real;
}

std::string path_seen_from(const std::filesystem::path& path, const std::filesystem::path& folder) {
  const std::filesystem::path from = physical_path(folder);
  // A linked file keeps its own place, since the paths inside it are relative to that.
  std::error_code ignored;
  const std::filesystem::path to = std::filesystem::is_regular_file(path, ignored)
                                       ? physical_path(path.parent_path()) / path.filename()
                                       : physical_path(path);
  const bool related = from.has_relative_path() && to.has_relative_path() &&
                       *std::next(from.begin()) == *std::next(to.begin());
  return related ? to.lexically_relative(from).string() : to.string();
}

std::optional<std::filesystem::path> deck_index(const std::filesystem::path& path) {
  const auto is_index = [](const std::filesystem::path& file) {
    return name_key(file.filename().string()) == "caso.dat";
  };
  std::error_code error;
  if (is_index(path) && std::filesystem::is_regular_file(path, error)) return path;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (is_index(entry.path())) return entry.path();
  }
  return std::nullopt;
}

}  // namespace drsddp::io::yaml
