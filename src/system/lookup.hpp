#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace drsddp::hydro {

/// Where the thing of that name is in a list of the System's, or -1.
template <typename Thing>
int index_named(const std::vector<Thing>& things, const std::string& name) {
  const auto found = std::ranges::find(things, name, &Thing::name);
  return found == things.end() ? -1 : static_cast<int>(found - things.begin());
}

template <typename Thing>
std::vector<std::string> names_of(const std::vector<Thing>& things) {
  std::vector<std::string> names;
  names.reserve(things.size());
  for (const Thing& thing : things) names.push_back(thing.name);
  return names;
}

/// Of those that are measured in energy, or of those that are not.
template <typename Thing>
std::vector<std::string> names_measured(const std::vector<Thing>& things, bool in_energy) {
  std::vector<std::string> names;
  for (const Thing& thing : things) {
    if (thing.in_energy == in_energy) names.push_back(thing.name);
  }
  return names;
}

}  // namespace drsddp::hydro
