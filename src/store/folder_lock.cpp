#include "store/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "base/text.hpp"
#include "drsddp/base/errors.hpp"

namespace drsddp::io {
namespace {

/// A file, not the folder itself: on NFS only a file's lock is seen from other machines.
constexpr const char* kLockFile = ".lock";

/// Whether the open file is still there, and was not removed by a run that has just ended.
bool is_still_linked(int descriptor) {
  struct stat status {};
  return ::fstat(descriptor, &status) == 0 && status.st_nlink > 0;
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder) : folder_(std::move(folder)) {
  if (folder_.empty()) folder_ = ".";
  while (true) {
    std::error_code error;
    created_folder_ = std::filesystem::create_directories(folder_, error);
    if (!error) {
      descriptor_ = ::open((folder_ / kLockFile).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
      if (descriptor_ < 0) error.assign(errno, std::generic_category());
    }
    if (error) {
      throw base::WriteError(
          base::concat("cannot write in ", folder_.string(), ": ", error.message(), '.'));
    }
    // A file system without locks gives another error, and is taken on trust.
    const bool taken = ::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!taken && is_still_linked(descriptor_)) return;
    ::close(descriptor_);
    if (taken) {
      throw base::InputError({folder_.string()}, "another run is writing in this folder",
                             "Wait for it to end, or choose another folder with --output");
    }
  }
}

FolderLock::~FolderLock() {
  ::unlink((folder_ / kLockFile).c_str());
  ::close(descriptor_);
  if (created_folder_) ::rmdir(folder_.c_str());
}

}  // namespace drsddp::io
