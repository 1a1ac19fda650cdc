#include "workflow/comparing.hpp"

#include <algorithm>
#include <cmath>

#include "ambiguity/measures.hpp"
#include "base/text.hpp"
#include "study/inflow_memory.hpp"
#include "text/names.hpp"
#include "workflow/loading.hpp"
#include "workflow/messages.hpp"
#include "workflow/simulation_run.hpp"

namespace drsddp::workflow {
namespace {

TrainedPolicy train_to_at_least(TrainingJob job, std::optional<double> inherited_bound) {
  constexpr double kRounding = 1e-9;
  TrainedPolicy trained = train_into_folder(job);
  const double bound = trained.summary.lower_bound;
  if (!inherited_bound || *inherited_bound - bound <= kRounding * std::abs(bound)) return trained;
  job.observer.on_progress(job.label + ": starting again from the smaller radius's newer cuts");
  job.resume = false;
  job.force = true;
  return train_into_folder(job);
}

}  // namespace

Contenders::Contenders(const Study& request, const LoadedCase& base, bool force)
    : request_(request), base_(base.config), force_(force) {
  if (base_.settings.simulation.worst_case) {
    throw base::InputError({request.config.string()},
                           "A comparison needs the same sequences for every policy, but each has "
                           "its own worst-case distribution",
                           "Set simulation.distribution to nominal");
  }
  lock_.emplace(base_.output);
}

sddp::Policy Contenders::add(const Entry& entry, LoadedCase own,
                             const study::Sequences& sequences) {
  own.config.output = base_.output / entry.folder;
  const io::FolderLock lock(own.config.output);
  const inflows::MemoryModel fitted = own.study_case.memory;
  keep_earlier_fit(own, force_);
  TrainingJob job{own.config, own.study_case, request_.observer, /*resume=*/true, force_};
  job.label = entry.label;
  job.inflow_fit = own.study_case.memory == fitted && !entry.inflow_fit.empty()
                       ? entry.inflow_fit
                       : study::check_fit(own.study_case);
  TrainedPolicy trained = saving_failed_lp(
      own.config.output, [&] { return train_to_at_least(job, entry.inherited_bound); });
  study::FailedSequences failed_here;
  FolderSimulation run =
      simulate_into_folder(own, trained.policy, sequences, failed_here, request_.observer);
  totals_.push_back(std::move(run.totals));
  if (!audit_warning_) audit_warning_ = std::move(run.audit_warning);
  for (const auto& [name, reason] : failed_here.names_and_reasons) {
    failed_.add(name, base::SolveError(reason, failed_here.first_lp_mps));
  }
  rows_.push_back({entry.name, entry.folder, trained.summary});
  return std::move(trained.policy);
}

Comparison Contenders::finish(const study::Sequences& sequences, const std::string& command,
                              const std::string& arguments) {
  Observer& observer = request_.observer;
  if (audit_warning_) observer.warn(*audit_warning_);
  std::vector<io::RunSummary> summaries(rows_.size());
  std::ranges::transform(rows_, summaries.begin(), &io::ComparedPolicy::training);
  warn_if_any_unsettled(summaries, request_, command, arguments, /*goes_on=*/true);
  study::keep_common_sequences(totals_);
  for (std::size_t r = 0; r < rows_.size(); ++r) {
    rows_[r].results =
        study::compare_with_baseline(totals_[r], totals_[0], base_.settings.simulation.tail);
  }
  return {.sequences = describe(study::solved_part(sequences, rows_[0].results.sequences),
                                observer.wording()),
          .rows = rows_,
          .failure = failure_of(failed_, base_.output)};
}

std::vector<study::Radius> read_radii(const std::string& text, const study::Settings& settings,
                                      base::Diagnostics& diagnostics) {
  const base::Location option{"--radii"};
  std::vector<study::Radius> radii;
  for (const std::string& item : base::comma_separated(text)) {
    if (const std::optional<study::Radius> radius = io::parse_radius(io::trimmed(item))) {
      radii.push_back(*radius);
    } else {
      diagnostics.error(option, base::concat(io::in_quotes(item), " is not a radius of 0 or more"),
                        "Give numbers, fractions or k/m, with commas between: 0,0.01,1/30,2/m");
    }
  }
  return study::radii_to_compare(radii, settings, option, diagnostics);
}

std::string radius_noun(const study::Settings& settings) {
  return definition_of(settings.risk.measure).swept_key();
}

std::string radius_label(const study::Settings& settings, study::Radius radius) {
  return base::concat(radius_noun(settings), ' ', to_string(radius));
}

Comparison Study::sweep(const std::string& radii, bool force) const {
  const LoadedCase loaded = seeding_simulation(*this).load();
  const study::Settings& settings = loaded.study_case.settings;
  base::Diagnostics diagnostics;
  const std::vector<study::Radius> ascending = read_radii(radii, settings, diagnostics);
  observer.report(diagnostics);
  const study::Sequences sequences = load_sequences(loaded, observer);
  const std::vector<inflows::FitStatistic> inflow_fit = checked_fit(loaded.study_case, observer);
  Contenders contenders(*this, loaded, force);
  study::train_each_radius(
      loaded.study_case, settings, ascending, [&](const study::Candidate& candidate) {
        Contenders::Entry entry{to_string(candidate.radius),
                                radius_label(settings, candidate.radius),
                                io::radius_folder_name(candidate.radius), inflow_fit};
        LoadedCase own{loaded.config, candidate.study_case};
        if (candidate.inherits) {
          // By its folder, so that this radius's saved config trains it again.
          own.config.initial_cuts = loaded.config.output / contenders.rows().back().folder;
          own.config.initial_states.clear();
          entry.inherited_bound = contenders.rows().back().training.lower_bound;
        }
        return contenders.add(entry, std::move(own), sequences);
      });
  Comparison swept = contenders.finish(sequences, "sweep", " --radii " + io::shell_word(radii));
  swept.file = loaded.config.output / io::kSweepFile;
  swept.noun = radius_noun(settings);
  io::write_sweep(swept.file, settings, sequences, ascending, swept.rows);
  return swept;
}

}  // namespace drsddp::workflow
