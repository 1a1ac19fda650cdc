#include <chrono>
#include <cmath>
#include <set>

#include "base/count.hpp"
#include "base/text.hpp"
#include "drsddp/sddp/upper_bound.hpp"
#include "jade/sddp_jl_cuts.hpp"
#include "report/report.hpp"
#include "results/water_values_folder.hpp"
#include "store/folder_lock.hpp"
#include "store/own_files.hpp"
#include "text/files.hpp"
#include "text/names.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"

// What is worked out from a stored policy: its bound, water values, exported cuts and report.
namespace drsddp::workflow {
namespace {

io::CertifiedBound certified_bound(const study::Case& study_case, const sddp::Policy& policy,
                                   std::optional<int> points, Observer& observer) {
  sddp::UpperBoundOptions options{.risk = study_case.risk,
                                  .seed = study_case.settings.training.seed,
                                  .solver = study_case.settings.solver};
  options.points = points.value_or(options.points);
  options.on_progress = [&](int done, int stages) {
    observer.on_step(base::concat("Certifying: ", done, " of ", observer.wording().stages(stages)),
                     done, stages);
    stop_if_asked(observer);
  };
  options.on_choosing = [&] { stop_if_asked(observer); };
  const auto began = std::chrono::steady_clock::now();
  const sddp::UpperBound bound =
      sddp::certify_upper_bound(study_case.formulation.problem, policy, options);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - began;
  return {bound.value, options.points, taken.count()};
}

/// Crossed bounds prove that one of them is wrong, so neither may be left looking sound.
void refuse_crossed_bounds(const io::RunSummary& summary, double upper,
                           const std::filesystem::path& folder, const Wording& wording) {
  constexpr double kRounding = 1e-7;
  if (io::share_of_bound(summary.lower_bound - upper, summary.lower_bound) <= kRounding) return;
  const std::string crossing = base::concat("the lower bound, ", wording.money(summary.lower_bound),
                                            ", is above the upper bound, ", wording.money(upper));
  if (summary.lower_bound_certified) throw base::SolveError(crossing + ". Trust neither.");
  throw base::InputError({folder.string()},
                         crossing + ", so the earlier or imported cuts are not valid for this case",
                         "Train again with --force, and without training.initial_cuts");
}

/// A summary does not name its policy, but its lower bound must be the one that the cuts give.
void require_summary_of(const sddp::Policy& policy, const study::Case& study_case, double stated,
                        const std::filesystem::path& folder, const Wording& wording) {
  constexpr double kRoundingShare = 1e-5;
  constexpr double kCent = 0.01;
  sddp::TrainingOptions options = study::training_options(study_case);
  options.stop = {.iterations = 0};
  options.gap_paths = 0;
  const double actual = sddp::train(study_case.formulation.problem, options, {policy}).lower_bound;
  if (std::abs(actual - stated) <= kRoundingShare * std::abs(actual) + kCent) return;
  throw base::InputError(
      {(folder / io::kSummaryFile).string()},
      base::concat("it is not this policy's: its lower bound is ", wording.money(stated),
                   ", and the cuts give ", wording.money(actual)),
      io::kRestoreRemedy);
}

std::optional<int> levels_to_value(const WaterValueOptions& options) {
  constexpr int kDefaultLevels = 11;
  constexpr int kMostLevels = 1001;
  if (options.typical && options.levels) {
    throw base::InputError({kStorageLevels.option}, "--typical values one storage, and no levels",
                           "Give one of the two");
  }
  if (options.typical) return std::nullopt;
  const int count = kStorageLevels.checked(options.levels.value_or(kDefaultLevels));
  if (count <= kMostLevels) return count;
  throw base::InputError({kStorageLevels.option}, base::concat(count, " levels are too many"),
                         base::concat("Give at most ", kMostLevels));
}

std::vector<int> stages_to_value(const std::string& steps, int stages) {
  std::set<int> chosen;
  for (const std::string& item : base::comma_separated(steps)) {
    const std::size_t dash = item.find('-', 1);
    const int first = kSteps.parse(std::string(io::trimmed(item.substr(0, dash))));
    const int last = dash == std::string::npos
                         ? first
                         : kSteps.parse(std::string(io::trimmed(item.substr(dash + 1))));
    if (last < first || last > stages) {
      throw base::InputError({kSteps.option},
                             base::concat(io::in_quotes(item), " is not within the horizon"),
                             base::concat("Give steps or rising ranges from 1 to ", stages));
    }
    for (int step = first; step <= last; ++step) chosen.insert(step - 1);
  }
  return {chosen.begin(), chosen.end()};
}

}  // namespace

Bounds Study::bound(std::optional<int> points) const {
  if (points) kBoundPoints.checked(*points);
  LoadedCase loaded = load_case_of_policy(*this);
  const study::Case& study_case = loaded.study_case;
  const std::filesystem::path& folder = loaded.config.output;
  if (study_case.formulation.problem.cyclic) {
    throw base::InputError(study_case.settings.horizon.origin,
                           "no upper bound can be certified for a cyclic (steady-state) horizon",
                           "Judge it by how its lower bound settles, or bound a finite horizon");
  }
  if (!study_case.memory.states.empty()) {
    throw base::InputError(study_case.settings.inflows.origin,
                           "no upper bound can be certified for inflows with memory: its points "
                           "would have to enclose every memory that can be reached",
                           "Use the gap estimate in summary.json, or simulate with samples");
  }
  const io::FolderLock lock(folder);
  const io::SavedPolicy saved = load_policy(folder, loaded, io::Fit::risk, observer);
  io::RunSummary summary = io::read_summary(folder);
  const bool corrected = !io::corrections_since(saved.record, study_case).empty();
  if (corrected) summary.upper_bound.reset();
  summary.lower_bound_certified = !saved.record.has_foreign_cuts;

  const io::CertifiedBound found = saving_failed_lp(folder, [&] {
    // Under another model than it was trained on, a policy's cuts give another lower bound.
    if (!corrected && summary.lower_bound_certified) {
      require_summary_of(saved.policy, study_case, summary.lower_bound, folder, observer.wording());
    }
    return certified_bound(study_case, saved.policy, points, observer);
  });
  refuse_crossed_bounds(summary, found.value, folder, observer.wording());
  const bool earlier_is_tighter = summary.upper_bound && summary.upper_bound->value < found.value;
  if (!earlier_is_tighter) {
    summary.upper_bound = found;
    io::write_summary(folder, summary);
  }
  return {found, earlier_is_tighter, summary};
}

WaterValues Study::water_values(const std::filesystem::path& policy,
                                const WaterValueOptions& options) const {
  study::ValuesWanted wanted{levels_to_value(options)};
  LoadedCase loaded = load_case_of_policy(*this, policy);
  require_a_reservoir(loaded);
  study::Case& study_case = loaded.study_case;
  const int stages = study_case.settings.horizon.stages;
  wanted.stages = stages_to_value(
      options.steps.empty() ? base::concat("1-", study_case.settings.horizon.study_stages())
                            : options.steps,
      stages);
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved = load_policy(policy, loaded, io::Fit::inflows, observer);
  study_case.risk = saved.record.risk;

  const int first_with_all_later =
      study_case.settings.horizon.study_stages() - base::count(wanted.stages);
  const bool skips_later_stages =
      wanted.stages.front() < first_with_all_later ||
      (study_case.formulation.problem.cyclic && first_with_all_later > 0);
  if (wanted.levels && skips_later_stages) {
    observer.warn({{kSteps.option},
                   "Later steps are left out and get no new cuts, so the values can be far too low "
                   "at storages that training never reached",
                   "Value every step, or only the typical storage with --typical"});
  }
  observer.on_progress(
      base::concat("Valuing water at ",
                   wanted.levels ? base::concat(*wanted.levels, " levels") : "its typical storage",
                   " in ", observer.wording().stages(base::count(wanted.stages))));
  WaterValues values{loaded.config.output / io::kWaterValuesFolder};
  const auto on_progress = [&](int done, int total) {
    observer.on_step(base::concat("Valued ", done, " of ", observer.wording().stages(total)), done,
                     total);
    stop_if_asked(observer);
  };
  saving_failed_lp(loaded.config.output, [&] {
    values.stages = study::water_values(study_case, saved.policy, wanted, on_progress);
  });
  io::write_water_values(values.folder, study_case.system, values.stages, saved.fingerprint);
  return values;
}

int Study::export_cuts(const std::filesystem::path& file,
                       const std::filesystem::path& policy) const {
  // A slip of the shell's completion must not replace a config, a table or a saved policy.
  const std::string name = io::name_key(file.filename().string());
  if (name.ends_with(".csv") || name.ends_with(".yaml") || name == io::kPolicyFile ||
      name == "summary.json" || name == "rundata.json" || name.ends_with(".rdt")) {
    throw base::InputError({"--to"},
                           base::concat(io::in_quotes(name), " is no name for these cuts"),
                           "Choose one such as cuts.json");
  }
  LoadedCase loaded = load_case_of_policy(*this, policy);
  const std::filesystem::path folder = policy_folder(policy, loaded.config);
  const io::SavedPolicy saved = load_policy(folder, loaded, io::Fit::system, observer);
  if (!saved.record.memory.states.empty()) {
    throw base::InputError({folder.string()},
                           "the policy has an inflow memory, which JADE's cuts cannot hold",
                           "Export one that was trained with inflows.model: independent");
  }
  const io::PolicyRecord wanted = io::record_of(loaded.study_case);
  for (const io::Fit fit : {io::Fit::inflows, io::Fit::start}) {
    const io::Parts& trained = saved.record.trained_on.at(fit);
    const auto inflows = trained.find("inflows");
    if (inflows != trained.end() && inflows->second == wanted.trained_on.at(fit).at("inflows"))
      continue;
    throw base::InputError(
        {folder.string()},
        "the policy was trained on other inflow settings, which rundata.json must name",
        "Export it with its own, which are in " + io::resolved_config_file(folder).string());
  }
  base::Diagnostics diagnostics;
  io::write_sddp_jl_cuts(file, loaded.study_case, saved.policy, diagnostics);
  observer.report(diagnostics);
  return base::count(saved.policy.cuts);
}

std::filesystem::path write_report(const std::filesystem::path& folder, Observer& observer) {
  base::Diagnostics diagnostics;
  const std::string page = io::report_html(folder, diagnostics);
  observer.report(diagnostics);
  io::write_file(folder / io::kReportFile, page);
  return folder / io::kReportFile;
}

}  // namespace drsddp::workflow
