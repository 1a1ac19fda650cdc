#pragma once

#include <functional>
#include <string>
#include <vector>

namespace drsddp::fuzz {

/// A reader of some kind of input. Whatever the bytes, it must accept them or refuse them with a
/// file and a remedy, and what it accepts must be fit to use. `run` throws if that is not so.
struct Target {
  std::string name;
  std::string sample;                           ///< A sound input.
  std::function<bool(const std::string&)> run;  ///< Whether the input was accepted.
};

/// Text, CSV and selectors on their own; then each file of a JADE folder in both layouts, of the
/// YAML case imported from it, and of its cuts as JSON.
std::vector<Target> all_targets();

}  // namespace drsddp::fuzz
