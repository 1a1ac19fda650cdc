#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drsddp/base/errors.hpp"

/// YAML as a plain tree that remembers its lines. Only document.cpp sees yaml-cpp.
namespace drsddp::io::yaml {

inline constexpr std::size_t kMaxBytes = std::size_t{8} << 20;
inline constexpr int kMaxNesting = 32;
/// How many values the anchors and aliases of one file may copy between them.
inline constexpr std::size_t kMaxAliasedValues = 200'000;

struct Node {
  /// An override makes a key `unset`: it counts as absent, but its spelling is still checked.
  enum class Kind { null, scalar, list, map, unset };
  Kind kind = Kind::null;
  std::string key;   ///< If its parent is a map.
  std::string text;  ///< If it is a scalar. What the text means is up to whoever reads it.
  std::vector<Node> children;
  base::Location where;  ///< Of its key, if it has one.
};

/// The one document in `text`, with aliases and merge keys expanded; or nothing, with an error.
/// A repeated key is an error, after which the tree holds the first.
std::optional<Node> parse(std::string_view text, const std::string& file,
                          base::Diagnostics& diagnostics);

/// The same for a file in any encoding that `read_text` knows.
std::optional<Node> load(const std::filesystem::path& file, base::Diagnostics& diagnostics);

/// Gives the node, and all below it, one location.
void relocate(Node& node, const base::Location& where);

}  // namespace drsddp::io::yaml
