#pragma once

#include "workflow/answers.hpp"
#include "workflow/observer.hpp"
#include "workflow/options.hpp"

/// What each command does. Nothing here prints, handles signals or keeps global state. Failures are
/// thrown: base::InputError, SolveError and WriteError, and Interrupted.
namespace drsddp::workflow {

/// A config and its overrides. Each operation reads them afresh, and locks the folder that it
/// writes. A `policy` is a folder; if empty, the output folder.
struct Study {
  std::filesystem::path config;  ///< A YAML config, a JADE run.csv or a NEWAVE caso.dat.
  std::vector<io::Override> overrides;
  Observer& observer;

  LoadedCase load() const;
  /// Reads all that `train` and `simulate` would start from, and writes nothing.
  CaseSummary validate() const;
  TrainedPolicy train(const TrainOptions& options = {}) const;
  /// The part in `train` of every process but the first, which alone reports faults and writes.
  void assist(const TrainOptions& options) const;
  Bounds bound(std::optional<int> points = {}) const;
  Simulation simulate(const std::filesystem::path& policy = {}) const;
  WaterValues water_values(const std::filesystem::path& policy = {},
                           const WaterValueOptions& options = {}) const;
  /// Returns the number of stages written.
  int export_cuts(const std::filesystem::path& file,
                  const std::filesystem::path& policy = {}) const;
  RiskCurves risk_curves(const std::filesystem::path& policy = {},
                         const RiskCurveOptions& options = {}) const;
  /// These four go on from where an earlier call stopped. `from` is an earlier output folder.
  Outlook outlook(const std::filesystem::path& from = {}, bool force = false) const;
  Comparison compare(bool force = false) const;
  Comparison sweep(const std::string& radii, bool force = false) const;
  TunedRadius tune(const TuneOptions& options) const;
};

/// Writes the example case `name`, such as nz, and returns its files. Writes nothing if
/// the folder has one of them with other contents.
std::vector<std::filesystem::path> write_example(const std::string& name,
                                                 const std::filesystem::path& folder);

/// Writes a DOASA/JADE folder or a NEWAVE deck as YAML in `target`, and returns the config's path.
std::filesystem::path import_folder(const ImportSource& source, const std::filesystem::path& target,
                                    bool force, Observer& observer);

/// Writes the page on all the results in an output folder, and returns its path.
std::filesystem::path write_report(const std::filesystem::path& folder, Observer& observer);

}  // namespace drsddp::workflow
