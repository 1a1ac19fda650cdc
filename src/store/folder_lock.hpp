#pragma once

#include <filesystem>

namespace drsddp::io {

/// The sole right to write in a folder, held until this object or the process ends. It creates the
/// folder, and removes it again if nothing was written there. Throws base::InputError if another
/// run holds the folder, and base::WriteError if it cannot be written.
class FolderLock {
 public:
  explicit FolderLock(std::filesystem::path folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

 private:
  std::filesystem::path folder_;
  bool created_folder_ = false;
  int descriptor_ = -1;
};

}  // namespace drsddp::io
