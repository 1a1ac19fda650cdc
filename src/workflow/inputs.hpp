#pragma once

#include <filesystem>
#include <vector>

#include "system/system.hpp"
#include "yaml/config.hpp"

namespace drsddp::io {

struct Inputs {
  Config config;
  hydro::System system;
};

/// Reads a YAML config or a JADE run.csv, then its system, and checks them together. Everything
/// found goes to `diagnostics`; the result is usable only if no error did. With a `case_name`, that
/// one of its `cases` is laid over the config.
Inputs read_inputs(const std::filesystem::path& config_file, const std::vector<Override>& overrides,
                   base::Diagnostics& diagnostics, const std::string& case_name = "");

}  // namespace drsddp::io
