#pragma once

#include "workflow/workflow.hpp"

namespace drsddp::app {

struct Arguments;

/// Asks the workflow for one thing and prints the answer. `main` prints whatever it throws.
using Command = void(const Arguments&, const workflow::Study&);
Command run_init, run_import, run_validate, run_train, run_bound, run_simulate, run_water_values,
    run_export_cuts, run_outlook, run_risk_curves, run_compare, run_sweep, run_tune, run_report;

/// The command line as plain data. A path or text that was not given and has no default is empty.
struct Arguments {
  std::string command;
  Command* run = nullptr;

  std::filesystem::path config = "config.yaml";
  std::vector<io::Override> overrides;  ///< Each `--set` in order, then the short forms.
  bool quiet = false;
  bool resume = false;
  bool force = false;

  std::filesystem::path policy;  ///< `--policy`.
  std::optional<int> points;     ///< bound, water-values.
  std::string steps;             ///< water-values: as typed, with commas.
  bool typical = false;          ///< water-values.
  std::string radii;             ///< sweep, tune: as typed, with commas.
  std::optional<int> folds;      ///< tune.
  std::string models;            ///< tune: as typed, with commas.
  std::string objective;         ///< tune.
  std::filesystem::path to;      ///< export-cuts.
  std::filesystem::path from;    ///< outlook.
  workflow::RiskCurveOptions curves;

  std::filesystem::path folder;    ///< The DIR of report and init, or the FOLDER of import.
  std::filesystem::path run_file;  ///< import's `--run`.
  std::string dc;                  ///< import.
  bool fuel_storage = false;       ///< import.
  std::filesystem::path output;    ///< import's `--output`; elsewhere that is an override.
  std::string example = "nz";      ///< init.
};

/// Nothing, once `--help` or `--version` has been answered. Throws base::InputError.
std::optional<Arguments> parse_arguments(int argc, const char* const* argv);

}  // namespace drsddp::app
