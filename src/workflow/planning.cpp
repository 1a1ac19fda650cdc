#include <algorithm>
#include <set>

#include "base/text.hpp"
#include "store/cuts.hpp"
#include "store/folder_lock.hpp"
#include "study/energy.hpp"
#include "system/lookup.hpp"
#include "text/names.hpp"
#include "text/numbers.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/simulation_run.hpp"
#include "workflow/training_run.hpp"
#include "yaml/scalars.hpp"

namespace drsddp::workflow {
namespace {

constexpr int kOutlookSamples = 500;

/// An outlook's sequences start from today, whatever the config has for `simulate`.
Study from_today(Study request, const std::filesystem::path& from) {
  for (const char* key : {"years", "sequences", "distribution", "cycles"})
    request.overrides.push_back({base::concat("simulation.", key), "null"});
  if (from.empty()) return request;
  if (!io::holds_policy(from)) {
    throw base::InputError({"--from"}, base::concat("there is no policy in ", from.string()),
                           "Name the output folder of an earlier outlook or training");
  }
  request.overrides.push_back(
      {"training.initial_states", io::yaml::scalar_text(from.string()), "--from"});
  return request;
}

void sample_for_outlook(LoadedCase& loaded, Observer& observer) {
  study::SimulationSettings& simulation = loaded.config.settings.simulation;
  simulation.samples = simulation.samples.value_or(kOutlookSamples);
  if (simulation.detail == study::SimulationSettings::Detail::automatic)
    simulation.detail = study::SimulationSettings::Detail::stages;
  loaded.study_case.settings.simulation = simulation;
  observer.note({{},
                 base::concat("the outlook draws ", *simulation.samples,
                              " sequences from today's conditions, in place of any that the config "
                              "names for `simulate`")});
}

io::EarlierOutlook earlier_outlook(const std::filesystem::path& from, hydro::Date today,
                                   Observer& observer) {
  if (from.empty()) return {};
  io::EarlierOutlook earlier = io::read_earlier_outlook(from, *today.calendar);
  if (!earlier.date) {
    observer.note(
        {{from.string()}, "this has no outlook, so the page cannot say what has changed"});
  } else if (*earlier.date > today) {
    observer.warn({{from.string()},
                   base::concat("this outlook is for ", to_string(*earlier.date),
                                ", which is after ", to_string(today)),
                   "Check --from and the start of the horizon"});
  }
  return earlier;
}

void warn_of_bare_end(const LoadedCase& loaded, Observer& observer) {
  const hydro::Horizon& horizon = loaded.config.settings.horizon;
  if (study::values_water_at_end(loaded.study_case)) return;
  observer.warn({horizon.origin,
                 base::concat("Water is worth nothing after ", to_string(horizon.last()),
                              ", so the plan empties the lakes and today's values may be too low"),
                 "Give the system a terminal_value, or set horizon.terminal_policy"});
}

std::vector<double> read_levels(const std::string& text, base::Diagnostics& diagnostics) {
  std::set<double> levels;
  for (const std::string& item : base::comma_separated(text.empty() ? kDefaultRiskLevels : text)) {
    const double level = io::parse_number(io::trimmed(item)).value_or(0);
    if (level > 0 && level < 1) {
      levels.insert(level);
    } else {
      diagnostics.error({"--levels"}, io::in_quotes(item) + " is not a chance between 0 and 1",
                        base::concat("Give shares, with commas between: ", kDefaultRiskLevels));
    }
  }
  return {levels.begin(), levels.end()};
}

std::vector<int> read_nodes(const std::string& text, const hydro::System& system,
                            base::Diagnostics& diagnostics) {
  const io::NameIndex known(hydro::names_of(system.nodes));
  std::set<int> nodes;
  for (const std::string& name :
       known.find(text) ? std::vector{text} : base::comma_separated(text)) {
    if (const std::optional<int> node = known.find(name)) {
      nodes.insert(*node);
    } else {
      diagnostics.error({"--nodes"}, io::in_quotes(name) + " is not a node",
                        io::suggest_from(name, known.names()));
    }
  }
  const auto is_chosen = [&](int node) { return nodes.contains(node); };
  if (!nodes.empty() && std::ranges::none_of(study::nodes_of_reservoirs(system), is_chosen)) {
    diagnostics.error({"--nodes"}, "no reservoir has its first station at these nodes",
                      "Add a node that has storage");
  }
  return {nodes.begin(), nodes.end()};
}

study::CurvesWanted curves_wanted(const RiskCurveOptions& options, const study::Case& study_case,
                                  Observer& observer) {
  constexpr int kMostPaths = 20'000;
  base::Diagnostics diagnostics;
  study::CurvesWanted wanted{read_levels(options.levels, diagnostics),
                             read_nodes(options.nodes, study_case.system, diagnostics)};
  wanted.saves_water = options.save_water;
  wanted.paths = kPaths.checked(options.paths.value_or(wanted.paths));
  if (wanted.paths > kMostPaths)
    diagnostics.error({kPaths.option}, base::concat(wanted.paths, " paths are too many"),
                      base::concat("Give at most ", kMostPaths));
  if (options.window) wanted.window = kWindow.checked(*options.window);
  if (const int stages = study_case.settings.horizon.stages; wanted.window > stages)
    diagnostics.error({kWindow.option}, "the window is longer than the horizon",
                      base::concat("Give at most ", stages));
  observer.report(diagnostics);
  return wanted;
}

void warn_of_curves(std::span<const study::CurvePoint> points, const hydro::Horizon& horizon,
                    Observer& observer) {
  const auto shortened = std::ranges::find_if(
      points, [&](const auto& point) { return point.window < points.front().window; });
  if (shortened != points.end()) {
    observer.warn(
        {horizon.origin,
         base::concat(
             "From ", to_string(horizon.start + shortened->step),
             " on, the window ends with the horizon in ", to_string(horizon.last()),
             ". A later shortage is not counted, so the last part of each curve is too low"),
         "For curves that all look equally far ahead, give --window and a horizon that much "
         "longer"});
  }
  const auto unmet =
      std::ranges::find_if(points, [](const auto& point) { return !point.stored_gwh; });
  if (unmet != points.end()) {
    observer.warn(
        {{},
         base::concat("In ", to_string(horizon.start + unmet->step),
                      ", even full reservoirs leave more than a ", base::percent_text(unmet->level),
                      " chance of shortage. A curve is blank wherever that is so"),
         "If cheap shedding is no shortage, set simulation.shortage_from_per_mwh"});
  }
  const auto is_open = [](const auto& point) { return point.stored_gwh && !point.stored_gwh_high; };
  if (const auto open = std::ranges::find_if(points, is_open); open != points.end()) {
    observer.warn(
        {{},
         base::concat(
             "In ", to_string(horizon.start + open->step), ", the curve of ",
             base::percent_text(open->level),
             " may be anywhere up to full. Its interval has no upper end wherever that is so"),
         "Raise --paths"});
  }
}

}  // namespace

Outlook Study::outlook(const std::filesystem::path& from, bool force) const {
  const Study request = from_today(seeding_simulation(*this), from);
  LoadedCase loaded = request.load();
  const std::filesystem::path& output = loaded.config.output;
  const study::Case& study_case = loaded.study_case;
  keep_earlier_fit(loaded, force);
  settle_by_default(loaded);
  sample_for_outlook(loaded, observer);
  warn_of_bare_end(loaded, observer);
  const study::Sequences sequences = load_sequences(loaded, observer);
  const io::EarlierOutlook earlier =
      earlier_outlook(from, study_case.settings.horizon.start, observer);

  std::error_code ignored;
  TrainingJob job{loaded.config, study_case, observer, /*resume=*/true,
                  force || std::filesystem::equivalent(from, output, ignored)};
  job.renew_time_limit = true;
  job.inflow_fit = checked_fit(study_case, observer);
  const io::FolderLock lock(output);
  const TrainedPolicy trained = saving_failed_lp(output, [&] { return train_into_folder(job); });
  if (const auto warning = io::unsettled_warning(output, trained.summary)) observer.warn(*warning);

  Outlook result{.folder = output / io::kOutlookFolder,
                 .horizon = study_case.settings.horizon,
                 .training = trained.summary};
  io::Outlook& figures = result.figures;
  figures.policy_fingerprint = io::fingerprint_of(trained.policy, io::state_labels(study_case));
  figures.first = saving_failed_lp(output, [&] {
    return study::first_stage_of(study_case, trained.policy, trained.summary.iterations);
  });
  study::FailedSequences failed;
  const FolderSimulation run =
      simulate_into_folder(loaded, trained.policy, sequences, failed, observer);
  if (run.audit_warning) observer.warn(*run.audit_warning);
  figures.shortage = run.shortage;
  study::RunningMean cost;
  for (const study::SequenceTotals& totals : run.totals) cost.add(totals.total_cost);
  figures.total_cost = cost.estimate();
  io::write_outlook(result.folder, study_case, figures, earlier);
  result.report = write_own_report(output);
  result.failure = failure_of(failed, output);
  return result;
}

RiskCurves Study::risk_curves(const std::filesystem::path& policy,
                              const RiskCurveOptions& options) const {
  LoadedCase loaded = load_case_of_policy(from_today(seeding_simulation(*this), {}), policy);
  study::Case& study_case = loaded.study_case;
  const study::CurvesWanted wanted = curves_wanted(options, study_case, observer);
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved = load_policy(policy, loaded, io::Fit::inflows, observer);
  study_case.risk = saved.record.risk;
  checked_fit(study_case, observer);
  RiskCurves curves{loaded.config.output / io::kRiskCurvesFolder,
                    study_case.settings.horizon.start};
  observer.on_progress(
      "Finding the storage at each chance of shortage, on samples of the inflow model");
  curves.points = saving_failed_lp(loaded.config.output, [&] {
    return study::risk_curves(study_case, saved.policy, wanted, [&](int done, int total) {
      observer.on_step(base::concat("Risk curves: ", done, " of ", total), done, total);
      stop_if_asked(observer);
    });
  });
  warn_of_curves(curves.points, study_case.settings.horizon, observer);
  io::write_risk_curves(curves.folder, study_case, wanted, curves.points, saved.fingerprint);
  return curves;
}

}  // namespace drsddp::workflow
