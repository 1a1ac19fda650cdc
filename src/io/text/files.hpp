#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "drsddp/base/errors.hpp"

namespace drsddp::io {

/// A user's text file as UTF-8 with LF line ends, whatever its encoding; or nothing, with an error.
std::optional<std::string> read_text(const std::filesystem::path& file,
                                     base::Diagnostics& diagnostics);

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

  std::filesystem::path target_;
  std::filesystem::path temporary_;
  std::string buffer_;
  int descriptor_ = -1;
};

void write_file(const std::filesystem::path& target, std::string_view text);

}  // namespace drsddp::io
