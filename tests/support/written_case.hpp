#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "base/text.hpp"
#include "support/result_table.hpp"
#include "workflow/workflow.hpp"

namespace drsddp::testing {

/// Trains on, for twice as long each time, until the bound is at least `enough`. Gives that bound.
inline double train_up_to(const workflow::Study& study, double enough, int most_iterations) {
  double bound = -HUGE_VAL;
  for (int iterations = 50; bound < enough && iterations <= most_iterations; iterations *= 2) {
    workflow::Study longer = study;
    longer.overrides.insert(
        longer.overrides.end(),
        {{"training.iterations", base::concat(iterations)}, {"training.gap_paths", "0"}});
    bound =
        longer.train({.resume = iterations > 50, .force = iterations == 50}).summary.lower_bound;
  }
  return bound;
}

/// Keeps what it is told.
struct Listener : workflow::Observer {
  void on_notes(std::span<const base::Diagnostic> found) override {
    notes.insert(notes.end(), found.begin(), found.end());
  }
  void on_warnings(std::span<const base::Diagnostic> found) override {
    warnings.insert(warnings.end(), found.begin(), found.end());
  }

  std::vector<base::Diagnostic> notes;
  std::vector<base::Diagnostic> warnings;
};

/// A system and a config as a user would type them, run through the workflow on one thread.
class WrittenCase {
 public:
  /// The config lacks only `system` and `output`.
  WrittenCase(const std::string& system, const std::string& config) {
    folder_.write("system.yaml", system);
    folder_.write("config.yaml", "system: system.yaml\noutput: out\n" + config);
  }

  void write(const std::string& name, const std::string& text) const { folder_.write(name, text); }

  std::string path_of(const std::string& name) const { return folder_.path() / name; }

  /// What the latest study has said so far.
  const std::vector<base::Diagnostic>& warnings() const { return observer_.warnings; }
  const std::vector<base::Diagnostic>& notes() const { return observer_.notes; }

  workflow::Study study(std::vector<io::Override> overrides = {}) {
    observer_.notes.clear();
    observer_.warnings.clear();
    overrides.push_back({"training.threads", "1"});
    return {folder_.path() / "config.yaml", std::move(overrides), observer_};
  }

  double lower_bound(int iterations, std::vector<io::Override> overrides = {}) {
    overrides.push_back({"training.iterations", base::concat(iterations)});
    overrides.push_back({"training.gap_paths", "0"});
    return study(std::move(overrides)).train({.force = true}).summary.lower_bound;
  }

  double simulated_cost(std::vector<io::Override> overrides = {}) {
    return study(std::move(overrides)).simulate().total_cost.mean;
  }

  /// Empty if the case is valid.
  std::vector<base::Diagnostic> errors(std::vector<io::Override> overrides = {}) {
    try {
      study(std::move(overrides)).validate();
    } catch (const base::InputError& error) {
      return error.errors();
    }
    return {};
  }

  /// "simulation/nodes.csv"
  ResultTable results(const std::string& name) const {
    return read_results(folder_.path() / "out" / name);
  }
  bool has_results(const std::string& name) const {
    return std::filesystem::exists(folder_.path() / "out" / name);
  }

 private:
  ScratchDir folder_;
  Listener observer_;
};

}  // namespace drsddp::testing
