#include "text/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include "base/text.hpp"
#include "text/encoding.hpp"

namespace drsddp::io {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{1} << 16;

std::string system_message(int error_number) {
  return std::generic_category().message(error_number);
}

// Whether this process alone holds the file that `name` stands for now. File systems without
// locks are taken on trust.
bool holds_alone(int descriptor, const std::filesystem::path& name) {
  if (::flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) return false;
  struct stat held {};
  struct stat named {};
  return ::fstat(descriptor, &held) == 0 && ::stat(name.c_str(), &named) == 0 &&
         held.st_ino == named.st_ino;
}

}  // namespace

bool is_there(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

std::optional<std::string> read_file(const std::filesystem::path& file,
                                     base::Diagnostics& diagnostics, std::size_t max_bytes) {
  const auto refuse = [&](std::string problem, std::string remedy) {
    diagnostics.error({file.string()}, std::move(problem), std::move(remedy));
    return std::nullopt;
  };
  const auto refuse_size = [&] {
    return refuse(base::concat("the file is larger than the limit of ", max_bytes >> 20, " MiB"),
                  "Check that this is the right file");
  };
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) {
    return refuse("this is a folder, not a file", "Name a file");
  }
  const auto size = std::filesystem::file_size(file, error);
  if (!error && size > max_bytes) return refuse_size();

  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    return refuse(base::concat("cannot read the file: ", system_message(errno)),
                  "Check its path and permissions");
  }
  std::string bytes;
  if (!error) bytes.reserve(size);
  std::array<char, kChunkBytes> chunk{};
  while (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0) {
    bytes.append(chunk.data(), stream.gcount());
    if (bytes.size() > max_bytes) return refuse_size();  // A pipe has no size to ask for.
  }
  if (stream.bad()) return refuse("reading failed part of the way through", "Check the disk");
  return bytes;
}

std::optional<std::string> read_text(const std::filesystem::path& file,
                                     base::Diagnostics& diagnostics, std::size_t max_bytes) {
  std::optional<std::string> bytes = read_file(file, diagnostics, max_bytes);
  if (!bytes) return std::nullopt;
  return decode_text(std::move(*bytes), file.string(), diagnostics);
}

// The temporary name is fixed so that the next run takes over what a killed one left behind.
AtomicFile::AtomicFile(std::filesystem::path target)
    : target_(std::move(target)),
      temporary_(target_.parent_path() /
                 base::concat('.', target_.filename().string(), ".partial")) {
  std::error_code error;
  if (target_.has_parent_path()) std::filesystem::create_directories(target_.parent_path(), error);
  if (error) fail(error.value());
  descriptor_ = ::open(temporary_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
  if (descriptor_ < 0) fail(errno);
  const bool alone = holds_alone(descriptor_, temporary_);
  if (!alone || ::ftruncate(descriptor_, 0) != 0) {
    const int cause = alone ? errno : EBUSY;
    ::close(descriptor_);
    fail(cause);
  }
}

AtomicFile::~AtomicFile() {
  if (descriptor_ < 0) return;
  ::unlink(temporary_.c_str());
  ::close(descriptor_);
}

void AtomicFile::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() >= kChunkBytes) flush();
}

void AtomicFile::commit() {
  flush();
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  ::close(std::exchange(descriptor_, -1));
}

void AtomicFile::flush() {
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) fail(errno);
    if (written > 0) rest.remove_prefix(written);
  }
  buffer_.clear();
}

void AtomicFile::fail(int error_number) const {
  throw base::WriteError(
      base::concat("cannot write ", target_.string(), ": ", system_message(error_number)));
}

void discard(const std::filesystem::path& path) {
  constexpr int kMostLeftovers = 100;
  std::error_code ignored;
  std::filesystem::remove_all(path, ignored);
  for (int number = 1; number <= kMostLeftovers; ++number) {
    const std::filesystem::path aside = path.parent_path() / base::concat(".discarded-", number);
    if (!is_there(aside) && !is_there(path)) return;
    std::filesystem::remove_all(aside, ignored);
    if (!is_there(aside)) std::filesystem::rename(path, aside, ignored);
  }
}

void write_file(const std::filesystem::path& target, std::string_view text) {
  AtomicFile file(target);
  file.write(text);
  file.commit();
}

}  // namespace drsddp::io
