#include <gtest/gtest.h>

#include <cstdlib>

#include "base/text.hpp"
#include "support/files.hpp"

namespace drsddp {
namespace {

// Whether scripts/check-layers passes a tree of the real architecture page and one source.
bool layers_allow(const std::string& source, const std::string& header) {
  const testing::ScratchDir tree;
  tree.write("docs/architecture.md",
             testing::read_bytes(testing::source_dir() / "docs/architecture.md"));
  tree.write(source, base::concat("#include <", header, ">\n"));
  const std::string command =
      base::concat('\'', (testing::source_dir() / "scripts/check-layers").string(), "' '",
                   tree.path().string(), "' 2>/dev/null");
  return std::system(command.c_str()) == 0;
}

TEST(Layers, TheCheckRefusesWhatThePageForbids) {
  EXPECT_TRUE(layers_allow("src/sddp/a.cpp", "lp/solver.hpp"));
  EXPECT_FALSE(layers_allow("src/sddp/a.cpp", "system/system.hpp"));
  EXPECT_FALSE(layers_allow("src/text/a.cpp", "drsddp/sddp/train.hpp"));
  EXPECT_FALSE(layers_allow("src/yaml/a.cpp", "jade/folder.hpp"));
  EXPECT_FALSE(layers_allow("include/drsddp/sddp/a.hpp", "lp/solver.hpp"));
  EXPECT_FALSE(layers_allow("src/sddp/a.cpp", "ClpSimplex.hpp"));
  EXPECT_FALSE(layers_allow("src/system/a.hpp", "fstream"));
  EXPECT_FALSE(layers_allow("apps/drsddp/a.cpp", "store/checkpoint.hpp"));
  EXPECT_FALSE(layers_allow("src/unlisted/a.cpp", "vector"));
}

}  // namespace
}  // namespace drsddp
