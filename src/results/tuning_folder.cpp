#include "results/tuning_folder.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "results/comparison_files.hpp"
#include "store/cuts.hpp"
#include "store/policy_record.hpp"
#include "study/radii.hpp"

namespace drsddp::io {
namespace {

void tabulate_years(const study::Tuning& tuning, const TableSink& sink) {
  for (int fold = 0; fold < base::count(tuning.folds); ++fold) {
    for (const int year : tuning.folds[fold]) {
      for (int r = 0; r < base::count(tuning.radii); ++r) {
        const std::vector<study::SequenceTotals>& results = tuning.radii[r].results;
        const auto totals = std::ranges::find(results, year, &study::SequenceTotals::sequence);
        if (totals == results.end()) continue;
        ResultTable row{"years"};
        row.add("year", year);
        row.add("fold", fold + 1);
        row.add("radius_label", to_string(tuning.radii[r].radius));
        row.add("total_cost", totals->total_cost);
        row.add("shed_mwh", totals->shed_mwh);
        row.add("chosen_without_fold",
                tuning.nested ? cell_of(r == tuning.nested->choices[fold]) : std::nullopt);
        row.add("model", hydro::to_string(tuning.radii[r].model));
        sink(row);
      }
    }
  }
}

void tabulate_tuning(const study::Settings& settings, const study::Tuning& tuning,
                     const TableSink& sink) {
  const auto add_radius = [&](ResultTable& table, study::Radius radius) {
    table.add("radius", radius.resolve(hydro::outcome_count(settings.inflows)));
    table.add("radius_label", to_string(radius));
  };
  const study::RadiusScore& chosen = tuning.radii[tuning.chosen];
  for (const study::RadiusScore& scored : tuning.radii) {
    ResultTable row{"radii"};
    add_radius(row, scored.radius);
    row.add("score", scored.score);
    row.add_difference("difference", scored.difference);
    row.add("chosen", &scored == &chosen);
    row.add("model", hydro::to_string(scored.model));
    sink(row);
  }
  tabulate_years(tuning, sink);

  ResultTable choice{"choice"};
  choice.add("format_version", kResultsFormatVersion);
  choice.add("measure", measure_name(settings.risk.measure));
  choice.add("objective", to_string(tuning.objective.kind));
  choice.add("tail_share", tuning.objective.tail_share);
  choice.add("folds", base::count(tuning.folds));
  choice.add("years", base::count(chosen.results));
  add_radius(choice, chosen.radius);
  choice.add("nested_score", tuning.nested ? cell_of(tuning.nested->score) : std::nullopt);
  choice.add_difference("nested_difference",
                        tuning.nested ? std::optional(tuning.nested->difference) : std::nullopt);
  choice.add("conclusive", tuning.conclusive);
  choice.add("model", hydro::to_string(chosen.model));
  sink(choice);
}

}  // namespace

TuningFolder::TuningFolder(const std::filesystem::path& folder, const study::Case& study_case,
                           bool by_model)
    : case_(study_case),
      by_model_(by_model),
      folder_(folder, {"radii.csv", "years.csv", "choice.csv", "folds"}) {}

void TuningFolder::add(const study::FoldPolicy& trained) const {
  if (!trained.fold) return;
  std::filesystem::path place = folder_.path() / "folds" / std::to_string(*trained.fold + 1);
  if (by_model_) place /= hydro::to_string(trained.study_case.settings.inflows.kind);
  write_cuts(place / radius_folder_name(trained.radius) / kCutsFile, trained.policy,
             state_labels(trained.study_case));
}

void TuningFolder::commit(const study::Tuning& tuning) {
  tabulate_tuning(case_.settings, tuning, folder_.sink());
  folder_.commit();
}

}  // namespace drsddp::io
