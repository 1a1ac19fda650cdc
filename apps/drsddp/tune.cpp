#include "base/text.hpp"
#include "commands.hpp"
#include "comparing.hpp"
#include "console.hpp"
#include "failure.hpp"
#include "loading.hpp"
#include "results/tuning_folder.hpp"
#include "simulating.hpp"
#include "store/folder_lock.hpp"
#include "study/radii.hpp"
#include "study/tuning.hpp"
#include "text/names.hpp"

namespace drsddp::app {
namespace {

using ObjectiveKind = study::Objective::Kind;

ObjectiveKind read_objective(const Arguments& arguments, base::Diagnostics& diagnostics) {
  if (arguments.objective.empty()) return ObjectiveKind::mean;
  const std::optional<ObjectiveKind> kind = study::objective_named(arguments.objective);
  if (!kind) {
    diagnostics.error({"--objective"},
                      base::concat(io::in_quotes(arguments.objective), " is not an objective"),
                      "Give mean, tail or shed");
  }
  return kind.value_or(ObjectiveKind::mean);
}

/// Other policies bring the years that they were trained on.
void check_other_policies(const Arguments& arguments, const LoadedCase& loaded,
                          base::Diagnostics& diagnostics) {
  const io::Config& config = loaded.config;
  const base::Location file{arguments.config.string()};
  if (!config.initial_cuts.empty()) {
    diagnostics.note(file, "training.initial_cuts is not used: they may know the held-out years");
  }
  if (!config.terminal_policy.empty()) {
    diagnostics.warn(file,
                     "The terminal policy is the same in every fold, so any held-out year that it "
                     "was trained on leaks into the scores",
                     "Train it on other years than inflows.years, or use a terminal value table");
  }
  const study::SimulationSettings& simulation = loaded.study_case.settings.simulation;
  if (simulation.samples || simulation.worst_case || !config.sequences.empty()) {
    diagnostics.note(file, "Each fold is scored on its recorded years, not on the simulation's");
  }
}

study::TuningOptions read_tuning_options(const Arguments& arguments, const LoadedCase& loaded) {
  const study::Settings& settings = loaded.study_case.settings;
  base::Diagnostics diagnostics;
  study::TuningOptions options{
      .radii = read_radii(arguments, settings, diagnostics),
      .folds = arguments.folds.value_or(study::default_folds(settings)),
      .objective = {read_objective(arguments, diagnostics), settings.simulation.tail}};
  if (options.radii.size() < 2 && diagnostics.errors.empty()) {
    diagnostics.error({"--radii"}, "There is nothing to choose between", "Give a radius above 0");
  }
  study::check_tuning(loaded.study_case, options.folds,
                      arguments.folds ? base::Location{"--folds"} : settings.inflows.origin,
                      diagnostics);
  check_other_policies(arguments, loaded, diagnostics);
  console::report(diagnostics);
  return options;
}

std::string objective_phrase(const study::Objective& objective) {
  if (objective.kind == ObjectiveKind::mean) return "mean cost";
  if (objective.kind == ObjectiveKind::shed) return "mean shedding";
  return base::concat("mean cost of the dearest ", base::rounded_text(100 * objective.tail_share),
                      '%');
}

std::string verdict(const study::Tuning& tuning, const char* noun) {
  const std::string best = base::concat(noun, ' ', to_string(tuning.radii[tuning.chosen].radius));
  if (tuning.conclusive) return base::concat("Choose ", best, '.');
  if (tuning.chosen == 0) {
    return base::concat("The data cannot tell the radii apart: ", best,
                        " scores best, but its lead over at least one other may be chance.");
  }
  return base::concat("The data cannot tell the radii apart: ", best,
                      " scores best, but its lead over 0 may be chance.");
}

void print_tuning(const study::Tuning& tuning, const char* noun) {
  const auto amount_text =
      tuning.objective.kind == ObjectiveKind::shed ? megawatt_hours : console::dollars;
  const std::string objective = objective_phrase(tuning.objective);
  console::result(base::concat("Scored on ", tuning.radii.front().results.size(),
                               " held-out years in ", tuning.folds.size(), " folds"));
  std::vector<std::vector<std::string>> table{{noun, objective, "less that at 0 (95% interval)"}};
  for (const study::RadiusScore& scored : tuning.radii) {
    table.push_back({to_string(scored.radius), amount_text(scored.score)});
    if (scored.radius.value == 0) continue;
    table.back().push_back(difference_text(scored.difference, amount_text));
  }
  print_table(table);
  console::result(
      tuning.nested
          ? base::concat("On years that played no part in it, choosing this way changes the ",
                         objective, " by ", difference_text(tuning.nested->difference, amount_text),
                         '.')
          : "There are too few folds or years to score the choice itself.");
  console::result(verdict(tuning, noun));
}

}  // namespace

void run_tune(const Arguments& arguments) {
  const LoadedCase loaded = load_case(arguments);
  study::TuningOptions options = read_tuning_options(arguments, loaded);
  const io::FolderLock lock(loaded.config.output);
  const std::filesystem::path path = loaded.config.output / io::kTuningFolder;
  io::TuningFolder folder(path, loaded.study_case);
  options.on_policy = [&](const study::FoldPolicy& trained) {
    folder.add(trained);
    const std::string done =
        base::concat("Trained ", trained.done, " of ", trained.total, " policies");
    if (trained.radius == options.radii.back()) {
      console::progress(done);
    } else {
      console::status(done);
    }
  };
  study::Tuning tuning;
  saving_failed_lp(loaded.config.output, [&] { tuning = study::tune(loaded.study_case, options); });
  folder.commit(tuning);
  print_tuning(tuning, radius_noun(loaded.study_case.settings));
  console::result(base::concat("Results are in ", path.string()));
  report_failed_sequences(loaded.config.output, tuning.failed);
}

}  // namespace drsddp::app
