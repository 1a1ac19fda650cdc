#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "yaml/config.hpp"

namespace drsddp::app {

/// The command line as plain data. A path or text that was not given is empty.
struct Arguments {
  std::string command;
  void (*run)(const Arguments&) = nullptr;

  std::filesystem::path config = "config.yaml";
  std::vector<io::Override> overrides;  ///< Each `--set` in order, then the short forms.
  bool quiet = false;
  bool resume = false;
  bool force = false;

  std::filesystem::path policy;  ///< `--policy`.
  std::optional<int> points;     ///< bound, water-values.
  std::string radii;             ///< sweep, tune: as typed, with commas.
  std::optional<int> folds;      ///< tune.
  std::string objective;         ///< tune.
  std::filesystem::path to;      ///< export-cuts.

  std::filesystem::path folder;    ///< The DIR of report and init, or the FOLDER of import.
  std::filesystem::path run_file;  ///< import's `--run`.
  std::filesystem::path output;    ///< import's `--output`; elsewhere that is an override.
  std::string example;             ///< init.
};

/// Nothing, once `--help` or `--version` has been answered. Throws base::InputError.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace drsddp::app
