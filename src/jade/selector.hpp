#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/names.hpp"

namespace drsddp::io::jade {

struct Selection {
  std::vector<int> positions;  ///< In the set, ascending. Empty if there is a problem.
  std::string problem;
  std::string remedy;
  std::vector<std::string> idle_removals;  ///< Terms after `!` that name nothing in the set.
};

/// Reads a selector: a `;` list of `all`, items and ranges `a-b`, each of which adds to the
/// selection or, after `!`, removes from it.
Selection select(std::string_view selector, const NameIndex& set);

/// The whole numbers from `first` to `last`, as a set to select from.
NameIndex number_set(int first, int last);

}  // namespace drsddp::io::jade
