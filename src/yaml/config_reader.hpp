#pragma once

#include <filesystem>

#include "drsddp/base/errors.hpp"
#include "yaml/config_table.hpp"
#include "yaml/document.hpp"

namespace drsddp::io::yaml {

struct ConfigReading {
  Config config;  ///< A faulty value leaves its default here.
  bool terminal_value_given = false;
  /// Whether `horizon` and `inflows` are as the user meant, so that data can be checked for them.
  bool has_sound_horizon = false;
  bool is_steady_by_option = false;  ///< `horizon.steady_state` is from the command line.
};

/// Reads the tree of the config `file`, with any overrides already in it. Its keys are those of
/// the calendar of the system that it names.
ConfigReading read_config(const Node& root, const std::filesystem::path& file,
                          base::Diagnostics& diagnostics);

/// Puts the override's value in the tree, in place of any that is there. `null` removes the key.
void apply_override(Node& root, const Override& change, base::Diagnostics& diagnostics);

/// Lays the keys of one of the tree's own `cases` over it.
void apply_case(Node& root, const std::string& name, base::Diagnostics& diagnostics);

}  // namespace drsddp::io::yaml
