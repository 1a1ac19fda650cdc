// An input's first byte chooses the target. If DRSDDP_FUZZ_CORPUS names a folder, a sound input
// for each target is written there first.

#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"
#include "text/files.hpp"

namespace {

const std::vector<drsddp::fuzz::Target>& targets() {
  static const std::vector<drsddp::fuzz::Target> all = drsddp::fuzz::all_targets();
  return all;
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  const char* corpus = std::getenv("DRSDDP_FUZZ_CORPUS");
  for (std::size_t i = 0; corpus != nullptr && i < targets().size(); ++i) {
    drsddp::io::write_file(std::filesystem::path(corpus) / targets()[i].name,
                           static_cast<char>(i) + targets()[i].sample);
  }
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size > 0) targets()[data[0] % targets().size()].run(std::string(data + 1, data + size));
  return 0;
}
