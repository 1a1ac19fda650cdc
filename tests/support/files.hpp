#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

namespace drsddp::testing {

/// The root of the checkout.
std::filesystem::path source_dir();

/// The folder of the public data sets of docs/data.md: $DRSDDP_NZ_DATA, or ../shared/data beside
/// the checkout.
std::filesystem::path data_dir();

/// The reason to skip a test if one of these sets is missing, or else nothing. Under CI a missing
/// set also fails the test.
std::string want_of_data(std::initializer_list<const char*> names);

std::string read_bytes(const std::filesystem::path& file);

/// An empty folder that is removed with this object.
class ScratchDir {
 public:
  ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir();

  const std::filesystem::path& path() const { return path_; }
  /// Writes the file, and any folders above it, and returns its path.
  std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;

 private:
  std::filesystem::path path_;
};

}  // namespace drsddp::testing

#define REQUIRE_DATA(...)                                                                         \
  if (const std::string reason = ::drsddp::testing::want_of_data({__VA_ARGS__}); !reason.empty()) \
  GTEST_SKIP() << reason
