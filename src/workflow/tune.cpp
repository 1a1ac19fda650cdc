#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "results/tuning_folder.hpp"
#include "store/folder_lock.hpp"
#include "study/inflow_memory.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "workflow/comparing.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/simulation_run.hpp"
#include "workflow/training_run.hpp"

namespace drsddp::workflow {
namespace {

/// Holds the policies of a tuning until it has finished.
constexpr const char* kUnfinishedTuningFolder = ".tune.policies";

/// Its folder is named by all that decides its cuts, so only the very same training is taken up.
TrainedPolicy train_for_tuning(io::Config config, const study::Candidate& candidate,
                               Observer& observer) {
  TrainingJob job{config, candidate.study_case, observer};
  job.resume = job.force = job.is_scratch = true;
  job.label = radius_label(config.settings, candidate.radius);
  job.initial_cuts = &candidate.inherited;
  config.initial_cuts.clear();
  config.initial_states.clear();
  config.output =
      config.output / kUnfinishedTuningFolder / fingerprint_of_run(fresh_run(job).record);
  TrainedPolicy trained = train_into_folder(job);
  // A folder numbers its initial cuts 0, where a fold's keep the iteration that found them.
  for (std::size_t stage = 0; stage < candidate.inherited.cuts.size(); ++stage) {
    std::ranges::copy(candidate.inherited.cuts[stage], trained.policy.cuts[stage].begin());
  }
  return trained;
}

/// Other policies bring the years that they were trained on.
void check_other_policies(const io::Config& config, const base::Location& file,
                          base::Diagnostics& diagnostics) {
  if (!config.initial_cuts.empty()) {
    diagnostics.note(file, "training.initial_cuts is not used: they may know the held-out years");
  }
  if (!config.initial_states.empty()) {
    diagnostics.note(file, "training.initial_states is not used: they may know the held-out years");
  }
  if (!config.forecast.empty() || !config.inflow_factors.empty()) {
    diagnostics.error(
        file, "Each fold is scored on its recorded years, which follow no forecast and no factors",
        "Remove inflows.forecast and inflows.factors to tune");
  }
  if (!config.terminal_policy.empty()) {
    diagnostics.warn(file,
                     "The terminal policy is the same in every fold, so any held-out year that it "
                     "was trained on leaks into the scores",
                     "Train it on other years than inflows.years, or use a terminal value table");
  }
  const study::SimulationSettings& simulation = config.settings.simulation;
  if (simulation.samples || simulation.worst_case || !config.sequences.empty()) {
    diagnostics.note(file, "Each fold is scored on its recorded years, not on the simulation's");
  }
}

std::vector<hydro::InflowModel::Kind> read_models(const std::string& text,
                                                  const study::Settings& settings,
                                                  base::Diagnostics& diagnostics) {
  using Kind = hydro::InflowModel::Kind;
  const io::NameIndex known(hydro::kInflowModelNames);
  std::vector<Kind> models;
  for (const std::string& item : base::comma_separated(text)) {
    const std::optional<int> found = known.find(item);
    if (!found) {
      diagnostics.error({"--models"}, io::in_quotes(item) + " is not an inflow model",
                        io::suggest_from(item, known.names()));
    } else if (std::ranges::count(models, Kind{*found}) == 0) {
      models.push_back(Kind{*found});
    }
  }
  std::ranges::sort(models);
  if (text.empty()) models = {settings.inflows.kind};
  if (std::ranges::count(models, Kind::given) == 0) return models;
  if (settings.inflows.kind != Kind::given) {
    diagnostics.error({"--models"}, "The model given has no outcomes",
                      "Set inflows.model and inflows.outcomes in the config");
  } else {
    diagnostics.warn(
        settings.inflows.origin,
        "The given outcomes are the same in every fold, so any held-out year that they "
        "were made from leaks into the scores",
        "Make them from other years than inflows.years");
  }
  return models;
}

/// Those of the default radii that mean something for so many years.
std::string default_radii(const study::Settings& settings) {
  std::vector<std::string> kept;
  for (const std::string& item : base::comma_separated(kDefaultRadii)) {
    const study::Radius radius = io::parse_radius(item).value_or(study::Radius{});
    if (radius.resolve(hydro::outcome_count(settings.inflows)) <= 1) kept.push_back(item);
  }
  return base::join(kept, ",");
}

study::TuningOptions read_tuning_options(const TuneOptions& asked, const study::Case& study_case,
                                         base::Diagnostics& diagnostics) {
  const study::Settings& settings = study_case.settings;
  study::TuningOptions options{
      .radii = read_radii(asked.radii.empty() ? default_radii(settings) : asked.radii, settings,
                          diagnostics),
      .folds = kFolds.checked(asked.folds.value_or(study::default_folds(settings))),
      .objective = {.tail_share = settings.simulation.tail},
      .models = read_models(asked.models, settings, diagnostics)};
  if (const auto kind = study::objective_named(asked.objective)) {
    options.objective.kind = *kind;
  } else if (!asked.objective.empty()) {
    diagnostics.error({"--objective"}, io::in_quotes(asked.objective) + " is not an objective",
                      "Give mean, tail or shed");
  }
  if (options.radii.size() * options.models.size() < 2 && diagnostics.errors.empty()) {
    diagnostics.error({"--radii"}, "There is nothing to choose between", "Give a radius above 0");
  }
  study::check_tuning(study_case, options.folds,
                      asked.folds ? base::Location{kFolds.option} : settings.inflows.origin,
                      diagnostics);
  return options;
}

std::string as_arguments(const TuneOptions& options) {
  const std::string folds = options.folds ? std::to_string(*options.folds) : "";
  std::string text;
  for (const auto& [option, value] : {std::pair{"--radii", options.radii},
                                      {"--models", options.models},
                                      {"--objective", options.objective},
                                      {kFolds.option, folds}}) {
    if (!value.empty()) text += base::concat(' ', option, ' ', io::shell_word(value));
  }
  return text;
}

std::string verdict(const study::Tuning& tuning, const study::Settings& settings) {
  const auto label = [&](const study::RadiusScore& scored) {
    return base::concat(hydro::to_string(scored.model), " at ",
                        radius_label(settings, scored.radius));
  };
  const study::RadiusScore& chosen = tuning.radii[tuning.chosen];
  const bool one_model = tuning.radii.front().model == tuning.radii.back().model;
  const std::string best = one_model ? radius_label(settings, chosen.radius) : label(chosen);
  if (tuning.conclusive) return base::concat("Choose ", best, '.');
  const std::string baseline = one_model ? "0" : label(tuning.radii.front());
  return base::concat("The data cannot tell the ", one_model ? "radii" : "choices",
                      " apart: ", best, " scores best, but its lead over ",
                      tuning.chosen == 0 ? "at least one other" : baseline, " may be chance.");
}

std::filesystem::path write_tuned_config(io::Config config, const study::RadiusScore& chosen) {
  const std::filesystem::path folder = config.output;
  config.settings =
      study::with_radius(study::with_model(config.settings, chosen.model), chosen.radius);
  if (chosen.model != hydro::InflowModel::Kind::given) config.given_outcomes.clear();
  if (chosen.model == hydro::InflowModel::Kind::independent) config.latest_inflows.clear();
  config.initial_cuts.clear();
  config.output = folder / "tuned";
  io::write_file(folder / io::kTunedConfig, io::config_text(config, folder));
  return folder / io::kTunedConfig;
}

}  // namespace

TunedRadius Study::tune(const TuneOptions& options) const {
  const LoadedCase loaded = seeding_simulation(*this).load();
  note_if_hours_are_unused(loaded, "tune", observer);
  const std::filesystem::path& output = loaded.config.output;
  base::Diagnostics diagnostics;
  study::TuningOptions plan = read_tuning_options(options, loaded.study_case, diagnostics);
  check_other_policies(loaded.config, {config.string()}, diagnostics);
  observer.report(diagnostics);

  const io::FolderLock lock(output);
  TunedRadius result{output / io::kTuningFolder, radius_noun(loaded.config.settings)};
  io::TuningFolder folder(result.folder, loaded.study_case, plan.models.size() > 1);
  std::vector<io::RunSummary> summaries;
  plan.train = [&](const study::Candidate& next) {
    TrainedPolicy trained = train_for_tuning(loaded.config, next, observer);
    summaries.push_back(trained.summary);
    return std::move(trained.policy);
  };
  plan.on_policy = [&](const study::FoldPolicy& trained) {
    folder.add(trained);
    const std::string text =
        base::concat("Trained ", trained.done, " of ", trained.total, " policies");
    observer.on_step(text, trained.done, trained.total);
    if (trained.radius == plan.radii.back()) observer.on_progress(text);
  };
  saving_failed_lp(output, [&] { result.tuning = study::tune(loaded.study_case, plan); });
  folder.commit(result.tuning);
  result.config = write_tuned_config(loaded.config, result.tuning.radii[result.tuning.chosen]);
  io::discard(output / kUnfinishedTuningFolder);
  warn_if_any_unsettled(summaries, *this, "tune", as_arguments(options), /*goes_on=*/false);
  result.verdict = verdict(result.tuning, loaded.config.settings);
  result.failure = failure_of(result.tuning.failed, output);
  return result;
}

}  // namespace drsddp::workflow
