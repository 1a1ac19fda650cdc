#include <utility>

#include "base/text.hpp"
#include "case_summary.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "loading.hpp"
#include "results/user_sequences.hpp"
#include "starting_point.hpp"
#include "study/sequences.hpp"

namespace drsddp::app {
namespace {

void check_named_files_exist(const Arguments& arguments, const io::Config& config,
                             base::Diagnostics& diagnostics) {
  for (const auto& [key, path] : {std::pair{"horizon.terminal_policy", config.terminal_policy},
                                  {"training.initial_cuts", config.initial_cuts},
                                  {"simulation.sequences", config.sequences}}) {
    std::error_code ignored;
    if (path.empty() || std::filesystem::exists(path, ignored)) continue;
    diagnostics.error({arguments.config.string()},
                      base::concat(key, " is ", path.string(), ", which does not exist"),
                      "Correct the path, or make what it names first");
  }
}

void check_as_simulate_would(const io::Inputs& inputs, base::Diagnostics& diagnostics) {
  study::Settings settings = inputs.config.settings;
  const bool has_own_sequences = !inputs.config.sequences.empty();
  base::Diagnostics with_years;
  study::check_simulation(inputs.system, settings, has_own_sequences, with_years);
  // Years that the user did not choose are no error in a config that is only for training.
  settings.simulation.years.clear();
  study::check_simulation(inputs.system, settings, has_own_sequences, diagnostics);
  if (diagnostics.errors.empty() && !with_years.errors.empty()) {
    diagnostics.warn(
        settings.inflows.origin,
        "`simulate` cannot use the training years: " + with_years.errors.front().problem,
        "Set simulation.years before you simulate");
  }
  if (has_own_sequences) {
    io::read_user_sequences(inputs.config.sequences, inputs.system,
                            study::simulated_steps(settings), diagnostics);
  }
}

}  // namespace

void run_validate(const Arguments& arguments) {
  base::Diagnostics diagnostics;
  io::Inputs inputs = io::read_inputs(arguments.config, arguments.overrides, diagnostics);
  check_named_files_exist(arguments, inputs.config, diagnostics);
  if (diagnostics.errors.empty()) check_as_simulate_would(inputs, diagnostics);
  console::report(diagnostics);

  const LoadedCase loaded = load_case(std::move(inputs));
  // Reads any initial cuts as `train` would, and writes nothing.
  find_starting_point(loaded.config, loaded.study_case, {.force = true});
  const std::size_t warnings = diagnostics.warnings.size() + loaded.warnings;
  console::result(case_summary(loaded.config, loaded.study_case));
  console::result(base::concat(
      '\n', arguments.config.string(), " is valid",
      warnings == 0 ? ""
                    : base::concat(", with ", warnings, warnings == 1 ? " warning" : " warnings"),
      '.'));
}

}  // namespace drsddp::app
