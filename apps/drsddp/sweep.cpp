#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "base/text.hpp"
#include "commands.hpp"
#include "comparing.hpp"
#include "console.hpp"
#include "loading.hpp"
#include "results/sweep_file.hpp"
#include "simulating.hpp"
#include "store/folder_lock.hpp"
#include "study/radii.hpp"
#include "training.hpp"

namespace drsddp::app {
namespace {

/// One radius of the sweep.
struct RadiusRun {
  study::Radius radius;
  io::Config config;
  study::Case study_case;
  /// The bound of the smaller radius whose cuts it starts from, if it does.
  std::optional<double> inherited_bound;
};

RadiusRun plan_radius(const LoadedCase& loaded, study::Radius radius) {
  const study::Case& whole = loaded.study_case;
  RadiusRun run{radius, loaded.config,
                study::make_case(whole.system, study::with_radius(whole.settings, radius),
                                 whole.formulation.problem.final_cost)};
  run.config.output /= io::radius_folder_name(radius);
  return run;
}

void start_from(const RadiusRun& smaller, double its_bound, RadiusRun& run) {
  if (!study::cuts_carry_over(smaller.study_case.risk, run.study_case.risk)) return;
  study::Settings& settings = run.study_case.settings;
  settings.training = study::warm_training(settings.training, run.radius);
  run.config.initial_cuts = smaller.config.output;
  run.inherited_bound = its_bound;
}

TrainedPolicy train_radius(const RadiusRun& run, const std::string& label, bool force) {
  constexpr double kRounding = 1e-9;
  TrainedPolicy trained = train_into_folder(run.config, run.study_case,
                                            {.resume = true, .force = force, .label = label});
  const double bound = trained.summary.lower_bound;
  if (!run.inherited_bound || *run.inherited_bound - bound <= kRounding * std::abs(bound)) {
    return trained;
  }
  console::progress(base::concat(label, ": starting again from the smaller radius's newer cuts"));
  return train_into_folder(run.config, run.study_case, {.force = true, .label = label});
}

void print_sweep(const study::Settings& settings, const study::Sequences& sequences,
                 std::span<const io::SweepRow> rows) {
  console::result(base::concat("Simulated each policy on the same ", describe(sequences)));
  std::vector<std::vector<std::string>> table{{radius_noun(settings), "lower bound", "mean cost",
                                               "tail mean", "mean shedding",
                                               "mean cost less that at 0 (95% interval)"}};
  for (const auto& [radius, training, results] : rows) {
    table.push_back({to_string(radius), console::dollars(training.lower_bound),
                     console::dollars(results.total_cost.mean),
                     console::dollars(results.total_cost.tail_mean),
                     megawatt_hours(results.shed_mwh.mean)});
    if (radius.value == 0) continue;
    table.back().push_back(difference_text(results.mean_cost_difference, console::dollars));
  }
  print_table(table);
}

}  // namespace

void run_sweep(const Arguments& arguments) {
  const LoadedCase loaded = load_case(arguments);
  const study::Settings& settings = loaded.study_case.settings;
  base::Diagnostics diagnostics;
  const std::vector<study::Radius> radii = read_radii(arguments, settings, diagnostics);
  if (settings.simulation.worst_case) {
    diagnostics.error({arguments.config.string()},
                      "A sweep needs the same sequences at every radius, but each has its own "
                      "worst-case distribution",
                      "Set simulation.distribution to nominal");
  }
  console::report(diagnostics);
  const study::Sequences sequences = load_sequences(loaded);
  const io::FolderLock sweep_lock(loaded.config.output);

  std::vector<io::SweepRow> rows;
  std::vector<std::vector<study::SequenceTotals>> totals;
  study::FailedSequences failed;
  std::optional<RadiusRun> smaller;
  for (const study::Radius radius : radii) {
    RadiusRun run = plan_radius(loaded, radius);
    if (smaller) start_from(*smaller, rows.back().training.lower_bound, run);
    const io::FolderLock lock(run.config.output);
    const std::string label = base::concat(radius_noun(settings), ' ', to_string(radius));
    const TrainedPolicy trained = train_radius(run, label, arguments.force);
    study::FailedSequences failed_here;
    totals.push_back(
        simulate_into_folder(run.config, run.study_case, trained.policy, sequences, failed_here));
    for (const auto& [name, reason] : failed_here.names_and_reasons) {
      failed.add(name, base::SolveError(reason, failed_here.first_lp_mps));
    }
    rows.push_back({radius, trained.summary});
    smaller = std::move(run);
  }
  study::keep_common_sequences(totals);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    rows[r].results = study::compare_with_baseline(totals[r], totals[0], settings.simulation.tail);
  }
  const std::filesystem::path sweep_file = loaded.config.output / io::kSweepFile;
  io::write_sweep(sweep_file, settings, sequences, rows);
  print_sweep(settings, study::solved_part(sequences, rows[0].results.sequences), rows);
  console::result(base::concat("Results are in ", sweep_file.string()));
  report_failed_sequences(loaded.config.output, failed);
}

}  // namespace drsddp::app
