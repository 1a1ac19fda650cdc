#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

namespace drsddp::testing {

/// The root of the checkout.
std::filesystem::path source_dir();

/// The folder of JADE's New Zealand cases: $DRSDDP_NZ_DATA, or ../shared/data beside the checkout.
std::filesystem::path nz_data_dir();

/// Whether those cases are there. Under CI their absence also fails the test.
bool has_nz_data();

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

#define REQUIRE_NZ_DATA()                \
  if (!::drsddp::testing::has_nz_data()) \
  GTEST_SKIP() << "No New Zealand data at " << ::drsddp::testing::nz_data_dir()
