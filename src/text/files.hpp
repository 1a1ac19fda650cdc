#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"

namespace drsddp::io {

inline constexpr std::size_t kMaxInputBytes = std::size_t{256} << 20;

/// False, and no exception, for a path that cannot be looked at.
bool is_there(const std::filesystem::path& path);

/// A file's bytes; or nothing, with an error, if it cannot be read or is larger than `max_bytes`.
std::optional<std::string> read_file(const std::filesystem::path& file,
                                     base::Diagnostics& diagnostics,
                                     std::size_t max_bytes = kMaxInputBytes);

/// A user's text file as UTF-8 with LF line ends, whatever its encoding; or nothing, with an error.
std::optional<std::string> read_text(const std::filesystem::path& file,
                                     base::Diagnostics& diagnostics,
                                     std::size_t max_bytes = kMaxInputBytes);

/// Removes a file or folder that is no longer needed, and never fails. What cannot go yet, such as
/// a file that is open on NFS, is moved to a hidden name, which the next call here removes.
void discard(const std::filesystem::path& path);

/// A file that appears whole, by rename, at `commit`, or not at all. Creates its folder.
/// Throws base::WriteError.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view text);
  void commit();

 private:
  void flush();
  [[noreturn]] void fail(int error_number) const;

  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::string buffer_;
  int descriptor_ = -1;
};

void write_file(const std::filesystem::path& target, std::string_view text);

}  // namespace drsddp::io
