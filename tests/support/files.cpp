#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace drsddp::testing {

std::filesystem::path source_dir() { return DRSDDP_SOURCE_DIR; }

std::filesystem::path data_dir() {
  if (const char* folder = std::getenv("DRSDDP_NZ_DATA")) return folder;
  return source_dir().parent_path() / "shared" / "data";
}

std::string want_of_data(std::initializer_list<const char*> names) {
  for (const std::string name : names) {
    if (std::filesystem::is_directory(data_dir() / name)) continue;
    if (std::getenv("CI") != nullptr) ADD_FAILURE() << "CI needs " << data_dir() / name;
    return "This test needs the data set " + name;
  }
  return "";
}

std::string read_bytes(const std::filesystem::path& file) {
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream bytes;
  bytes << stream.rdbuf();
  return bytes.str();
}

ScratchDir::ScratchDir() {
  std::string name = std::filesystem::temp_directory_path() / "drsddp-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

ScratchDir::~ScratchDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchDir::write(const std::filesystem::path& name,
                                        std::string_view bytes) const {
  std::filesystem::path file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace drsddp::testing
