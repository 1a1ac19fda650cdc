#include "results/tuning_folder.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "results/columns.hpp"
#include "results/sweep_file.hpp"
#include "store/cuts.hpp"
#include "store/policy_record.hpp"
#include "study/radii.hpp"
#include "text/csv_writer.hpp"

namespace drsddp::io {

TuningFolder::TuningFolder(const std::filesystem::path& folder, const study::Case& study_case)
    : case_(study_case), folder_(folder, {"radii.csv", "years.csv", "choice.csv", "folds"}) {}

void TuningFolder::add(const study::FoldPolicy& trained) const {
  if (!trained.fold) return;
  write_cuts(folder_.path() / "folds" / std::to_string(*trained.fold + 1) /
                 radius_folder_name(trained.radius) / kCutsFile,
             trained.policy, case_.formulation.problem.state_names);
}

void TuningFolder::commit(const study::Tuning& tuning) {
  write_radii(tuning);
  write_years(tuning);
  write_choice(tuning);
  folder_.commit();
}

double TuningFolder::resolved(study::Radius radius) const {
  return radius.resolve(base::count(case_.settings.inflows.years));
}

void TuningFolder::write_radii(const study::Tuning& tuning) const {
  CsvWriter file(folder_.path() / "radii.csv", joined_headings({{"radius", "radius_label", "score"},
                                                                difference_headings("difference"),
                                                                {"chosen"}}));
  for (int r = 0; r < base::count(tuning.radii); ++r) {
    const study::RadiusScore& scored = tuning.radii[r];
    file.row(resolved(scored.radius), to_string(scored.radius), scored.score,
             difference_cells(scored.difference), int{r == tuning.chosen});
  }
  file.commit();
}

void TuningFolder::write_years(const study::Tuning& tuning) const {
  CsvWriter file(folder_.path() / "years.csv",
                 {"year", "fold", "radius_label", "total_cost", "shed_mwh", "chosen_without_fold"});
  int position = 0;
  for (int fold = 0; fold < base::count(tuning.folds); ++fold) {
    for (const int year : tuning.folds[fold]) {
      if (std::ranges::count(tuning.radii[0].results, year, &study::SequenceTotals::sequence) == 0)
        continue;
      for (int r = 0; r < base::count(tuning.radii); ++r) {
        const study::SequenceTotals& totals = tuning.radii[r].results[position];
        std::optional<int> chosen;
        if (tuning.nested) chosen = int{r == tuning.nested->choices[fold]};
        file.row(year, fold + 1, to_string(tuning.radii[r].radius), totals.total_cost,
                 totals.shed_mwh, chosen);
      }
      ++position;
    }
  }
  file.commit();
}

void TuningFolder::write_choice(const study::Tuning& tuning) const {
  CsvWriter file(folder_.path() / "choice.csv",
                 joined_headings({{"format_version", "measure", "objective", "tail_share", "folds",
                                   "years", "radius", "radius_label", "nested_score"},
                                  difference_headings("nested_difference"),
                                  {"conclusive"}}));
  const study::RadiusScore& chosen = tuning.radii[tuning.chosen];
  std::optional<double> nested_score;
  std::array<std::optional<double>, 3> nested_difference;
  if (tuning.nested) {
    nested_score = tuning.nested->score;
    nested_difference = difference_cells(tuning.nested->difference);
  }
  file.row(kResultsFormatVersion, measure_name(case_.settings.risk.measure),
           to_string(tuning.objective.kind), tuning.objective.tail_share, tuning.folds.size(),
           chosen.results.size(), resolved(chosen.radius), to_string(chosen.radius), nested_score,
           nested_difference, int{tuning.conclusive});
  file.commit();
}

}  // namespace drsddp::io
