#include "workflow/simulation_run.hpp"

#include "base/count.hpp"
#include "base/text.hpp"
#include "records/user_sequences.hpp"
#include "results/hourly_tables.hpp"
#include "results/simulation_folder.hpp"
#include "store/cuts.hpp"
#include "store/folder_lock.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"

namespace drsddp::workflow {
namespace {

void note_missed_limits(std::span<const study::SequenceTotals> totals,
                        const std::filesystem::path& folder, Observer& observer) {
  const auto missing = std::ranges::count_if(
      totals, [](const study::SequenceTotals& own) { return own.missed_limits > 0; });
  if (missing == 0) return;
  observer.note(
      {{},
       base::concat("A soft limit is missed in ", missing, " of ", totals.size(), " sequences"),
       "They are listed in " + (folder / "missed_limits_summary.csv").string()});
}

std::optional<HourlyMeans> means_of(std::span<const study::HourlySequence> sequences) {
  const auto solved =
      static_cast<double>(std::ranges::count(sequences, true, &study::HourlySequence::is_solved));
  if (solved == 0) return std::nullopt;
  HourlyMeans means;
  for (const study::HourlySequence& sequence : sequences) {
    if (!sequence.is_solved) continue;
    const study::HourlyTotals totals = sequence.totals();
    means.total_cost += totals.total_cost / solved;
    means.coarse_total_cost += sequence.coarse.total_cost / solved;
    means.shed_mwh += totals.shed_mwh / solved;
  }
  return means;
}

void warn_if_blocks_mislead(const study::Case& study_case, const HourlyMeans& means,
                            Observer& observer) {
  constexpr double kMostExcess = 0.05;
  if (std::abs(means.excess()) <= kMostExcess) return;
  observer.warn(
      {study_case.hourly_system->blocks_from_hours.front().origin,
       base::concat("The cost by the hour differs by ",
                    base::percent_text(std::abs(means.excess())),
                    " from that in blocks, so the bound and the water values may mislead"),
       "Train on more blocks, or on typical days"});
}

/// Gives the audit's findings.
std::vector<std::string> simulate_hours(const study::Case& study_case, const sddp::Policy& policy,
                                        std::vector<study::HourlySequence>& sequences,
                                        const io::TableSink& sink, study::FailedSequences& failed,
                                        Observer& observer) {
  io::HourlyTables tables(study_case, sink);
  const int steps = base::count(sequences.front().scenario.noise);
  const auto take = [&](const study::HourlySequence& sequence, const hydro::StageResult& stage) {
    tables.add(sequence, stage);
    const int done = base::count(sequence.fine.stage_totals);
    if (&sequence == &sequences.back())
      observer.on_step(base::concat("Simulated ", done, " of ", observer.wording().stages(steps),
                                    " by the hour"),
                       done, steps);
    stop_if_asked(observer);
  };
  study::simulate_hourly(study_case, policy, sequences, take, failed);
  return tables.finish(sequences);
}

}  // namespace

std::vector<hydro::UserSequence> read_sequences(const io::Config& config,
                                                const hydro::System& system,
                                                base::Diagnostics& diagnostics) {
  study::check_simulation(system, config.settings, !config.sequences.empty(), diagnostics);
  if (config.sequences.empty()) return {};
  if (config.settings.inflows.first_stage_known) {
    diagnostics.note({config.sequences.string()},
                     base::concat("The first ", system.calendar->stage_word,
                                  " is known, so its record replaces step 1 of each sequence"));
  }
  return io::read_user_sequences(config.sequences, system, study::simulated_steps(config.settings),
                                 diagnostics);
}

study::Sequences load_sequences(const LoadedCase& loaded, Observer& observer) {
  base::Diagnostics diagnostics;
  auto from_user = read_sequences(loaded.config, loaded.study_case.system, diagnostics);
  observer.report(diagnostics);
  return study::make_sequences(loaded.study_case, std::move(from_user));
}

FolderSimulation simulate_into_folder(LoadedCase& loaded, const sddp::Policy& policy,
                                      const study::Sequences& sequences,
                                      study::FailedSequences& failed, Observer& observer) {
  study::admit_inflows(loaded.study_case, sequences.range);
  const io::Config& config = loaded.config;
  const study::Case& study_case = loaded.study_case;
  const std::filesystem::path path = config.output / io::kSimulationFolder;
  io::SimulationFolder folder(path, study_case, sequences);
  std::vector<study::SequenceTotals> totals;
  std::vector<study::HourlySequence> hourly;
  const auto take = [&](const study::SimulatedSequence& sequence) {
    folder.add(sequence);
    if (study_case.settings.simulation.hourly) hourly.emplace_back(sequence);
    const int done = sequence.index + 1;
    observer.on_step(base::concat("Simulated ", done, " of ", sequences.count), done,
                     sequences.count);
    stop_if_asked(observer);
  };
  saving_failed_lp(config.output, [&] {
    totals = study::simulate(study_case, policy, sequences, take, &failed);
    if (totals.empty()) failed.throw_if_any("");
    folder.shortage().add_drier(policy, [&](int done, int total) {
      observer.on_step(base::concat("Simulated ", done, " of ", total, " further dry sequences"),
                       done, total);
      stop_if_asked(observer);
    });
  });
  std::vector<std::string> findings = folder.audit().sentences();
  const std::string audit_file =
      base::concat(findings.empty() ? io::kHourlyPrefix : "", io::kAuditFile);
  if (!hourly.empty()) {
    for (const std::string& finding :
         simulate_hours(study_case, policy, hourly, folder.sink(), failed, observer))
      findings.push_back("by the hour, " + finding);
  }
  io::Config resolved = config;
  resolved.settings = study_case.settings;
  folder.commit(
      totals, failed,
      {io::config_text(resolved, path), io::fingerprint_of(policy, io::state_labels(study_case))});
  FolderSimulation run{.totals = std::move(totals),
                       .shortage = folder.shortage().risks().front(),
                       .hourly = means_of(hourly)};
  if (run.hourly) warn_if_blocks_mislead(study_case, *run.hourly, observer);
  if (findings.empty()) return run;
  run.audit_warning =
      base::Diagnostic{{(path / audit_file).string()},
                       listed("the model departs from the true physics", findings),
                       "That file lists every place, and the manual's page on the audit has "
                       "remedies"};
  return run;
}

std::optional<base::SolveError> failure_of(const study::FailedSequences& failed,
                                           const std::filesystem::path& folder) {
  try {
    failed.throw_if_any(
        "The results are written, but leave out each such sequence, so they may understate costs.");
  } catch (const base::SolveError& failure) {
    return with_lp_saved(failure, folder);
  }
  return std::nullopt;
}

std::string describe(const study::Sequences& sequences, const Wording& wording) {
  constexpr std::array kKinds{"recorded", "resampled", "worst-case", "user-supplied"};
  std::string text = base::concat(sequences.count, sequences.scaled ? " scaled " : " ",
                                  kKinds.at(static_cast<int>(sequences.source)),
                                  sequences.count == 1 ? " sequence of " : " sequences of ",
                                  wording.stages(sequences.steps));
  if (!sequences.held_out) return text;
  if (*sequences.held_out == 0) return text + ", in sample";
  if (*sequences.held_out == sequences.count) return text + ", out of sample";
  return base::concat(text, ", ", *sequences.held_out, " of them out of sample");
}

Simulation Study::simulate(const std::filesystem::path& policy) const {
  LoadedCase loaded = load_case_of_policy(seeding_simulation(*this), policy);
  const study::SimulationSettings& settings = loaded.config.settings.simulation;
  const study::Sequences sequences = load_sequences(loaded, observer);
  const io::FolderLock lock(loaded.config.output);
  const io::SavedPolicy saved = load_policy(
      policy, loaded, settings.worst_case ? io::Fit::inflows : io::Fit::system, observer);
  loaded.study_case.risk = saved.record.risk;

  Simulation result{loaded.config.output / io::kSimulationFolder, loaded.config.settings};
  study::FailedSequences failed;
  if (settings.samples || settings.worst_case) checked_fit(loaded.study_case, observer);
  FolderSimulation run = simulate_into_folder(loaded, saved.policy, sequences, failed, observer);
  if (run.audit_warning) observer.warn(*run.audit_warning);
  const auto& totals = result.totals = std::move(run.totals);
  result.sequences =
      describe(study::solved_part(sequences, base::count(totals)), observer.wording());
  result.total_cost =
      study::summarise(study::column_of(totals, &study::SequenceTotals::total_cost), settings.tail);
  result.worst_sequence = sequences.name(totals[result.total_cost.worst_index].sequence);
  result.mean_terminal_cost =
      study::mean_of(study::column_of(totals, &study::SequenceTotals::terminal_cost));
  result.mean_shed_mwh = study::mean_of(study::column_of(totals, &study::SequenceTotals::shed_mwh));
  result.chance_of_shortage = run.shortage.chance;
  result.hourly = run.hourly;
  if (settings.foresight) {
    result.mean_regret = study::mean_of(study::column_of(totals, &study::SequenceTotals::regret));
  }
  note_missed_limits(totals, result.folder, observer);
  result.failure = failure_of(failed, loaded.config.output);
  return result;
}

}  // namespace drsddp::workflow
