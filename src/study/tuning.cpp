#include "study/tuning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/count.hpp"
#include "base/text.hpp"
#include "study/folds.hpp"
#include "study/sequences.hpp"

namespace drsddp::study {
namespace {

constexpr int kDefaultFolds = 5;

using Years = std::vector<int>;
using Results = std::vector<SequenceTotals>;  ///< By year.
using ResultsByRadius = std::vector<Results>;

/// Scores closer than this differ only by the LP solver's rounding.
double score_resolution(double score) { return 1e-6 + 1e-9 * std::abs(score); }

Years both(Years first, const Years& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void append_years(Results& all, const Results& more, const Years& years) {
  std::ranges::copy_if(more, std::back_inserter(all), [&](const SequenceTotals& totals) {
    return std::ranges::count(years, totals.sequence) > 0;
  });
}

void append_results(ResultsByRadius& all, const ResultsByRadius& more, const Years& years) {
  all.resize(more.size());
  for (int r = 0; r < base::count(more); ++r) append_years(all[r], more[r], years);
}

int best_radius(const Objective& objective, const ResultsByRadius& results) {
  int best = 0;
  for (int r = 1; r < base::count(results); ++r) {
    const double to_beat = score(objective, results[best]);
    if (score(objective, results[r]) < to_beat - score_resolution(to_beat)) best = r;
  }
  return best;
}

bool leaves_training_years(const Settings& settings, const Years& held_out) {
  const hydro::InflowModel left = holding_out(settings, held_out).inflows;
  return std::ranges::any_of(left.years, [&](int year) {
    return !left.year_weights.contains(year) || left.year_weights.at(year) > 0;
  });
}

class CrossValidation {
 public:
  CrossValidation(const Case& study_case, const TuningOptions& options)
      : case_(study_case),
        options_(options),
        folds_(split_into_folds(scorable_years(study_case.settings), options.folds)) {
    for (int first = 0; first < options.folds; ++first) {
      for (int second = first + 1; second < options.folds; ++second) {
        pairs_.emplace_back(first, second);
      }
    }
    const auto can_hold_out = [&](std::pair<int, int> pair) {
      return leaves_training_years(case_.settings, both(folds_[pair.first], folds_[pair.second]));
    };
    if (options.folds < 3 || !std::ranges::all_of(pairs_, can_hold_out)) pairs_.clear();
  }

  const std::vector<Years>& folds() const { return folds_; }
  const FailedSequences& failed() const { return failed_; }
  bool can_nest() const { return !pairs_.empty(); }

  /// Every scored year, under the policies trained without its fold.
  ResultsByRadius held_out_results() {
    ResultsByRadius results;
    for (int fold = 0; fold < base::count(folds_); ++fold) {
      append_results(results, run_without(folds_[fold], fold), folds_[fold]);
    }
    if (std::ranges::any_of(results, &Results::empty)) failed_.throw_if_any("");
    keep_common_sequences(results);
    return results;
  }

  /// By fold, the radius that cross-validation over the other folds chooses. The policies trained
  /// without two folds serve the choices for both.
  std::vector<int> choices_without_each_fold() {
    std::vector<ResultsByRadius> without(folds_.size());
    for (const auto& [first, second] : pairs_) {
      const ResultsByRadius results = run_without(both(folds_[first], folds_[second]), {});
      append_results(without[second], results, folds_[first]);
      append_results(without[first], results, folds_[second]);
    }
    std::vector<int> choices;
    choices.reserve(without.size());
    for (ResultsByRadius& results : without) {
      keep_common_sequences(results);
      choices.push_back(best_radius(options_.objective, results));
    }
    return choices;
  }

 private:
  /// Trains each radius without the years, from the cuts of the one before, and simulates them.
  ResultsByRadius run_without(const Years& years, std::optional<int> fold) {
    Settings settings = holding_out(case_.settings, years);
    if (!settings.training.stop.gap) settings.training.gap_paths = 0;
    const int total = base::count(options_.radii) * base::count(options_.models) *
                      (base::count(folds_) + base::count(pairs_));
    ResultsByRadius results;
    const auto train_and_simulate = [&](const Candidate& candidate) {
      const Case& fold_case = candidate.study_case;
      sddp::Policy policy = options_.train(candidate);
      results.push_back(simulate(fold_case, policy, make_sequences(fold_case), {}, &failed_));
      for (SequenceTotals& totals : results.back()) totals.sequence = years[totals.sequence];
      if (options_.on_policy)
        options_.on_policy({fold, candidate.radius, policy, ++trained_, total, fold_case});
      return policy;
    };
    for (const hydro::InflowModel::Kind model : options_.models) {
      train_each_radius(case_, with_model(settings, model), options_.radii, train_and_simulate);
    }
    return results;
  }

  const Case& case_;
  const TuningOptions& options_;
  std::vector<Years> folds_;
  std::vector<std::pair<int, int>> pairs_;
  int trained_ = 0;
  FailedSequences failed_;
};

NestedScore score_choices(const Tuning& tuning, std::vector<int> choices) {
  Results results;
  for (int fold = 0; fold < base::count(tuning.folds); ++fold) {
    append_years(results, tuning.radii[choices[fold]].results, tuning.folds[fold]);
  }
  return {std::move(choices), score(tuning.objective, results),
          score_difference(tuning.objective, results, tuning.radii.front().results)};
}

bool is_conclusive(const Tuning& tuning) {
  const double resolution = score_resolution(tuning.radii.front().score);
  if (tuning.chosen > 0) {
    if (!tuning.nested) return false;
    const std::optional<Interval> interval = tuning.nested->difference.interval;
    return interval && interval->high < -resolution;
  }
  return std::all_of(tuning.radii.begin() + 1, tuning.radii.end(), [&](const RadiusScore& other) {
    const std::optional<Interval> interval = other.difference.interval;
    return interval && interval->low > resolution;
  });
}

}  // namespace

int default_folds(const Settings& settings) {
  return std::clamp(base::count(scorable_years(settings)), 2, kDefaultFolds);
}

void check_tuning(const Case& study_case, int folds, const base::Location& asked_at,
                  base::Diagnostics& diagnostics) {
  const Settings& settings = study_case.settings;
  const Years years = scorable_years(settings);
  if (base::count(years) < folds) {
    diagnostics.error(asked_at,
                      base::concat(folds,
                                   " folds need as many years whose whole sequence lies in "
                                   "inflows.years, and there are ",
                                   years.size()),
                      "Add consecutive years to inflows.years, or ask for fewer folds");
    return;
  }
  for (const Years& fold : split_into_folds(years, folds)) {
    if (leaves_training_years(settings, fold)) continue;
    diagnostics.error(asked_at,
                      base::concat("Holding out the fold that starts in ", fold.front(),
                                   " leaves no year to train on"),
                      "Add years to inflows.years, or ask for more folds");
  }
  check_simulation(study_case.system, holding_out(settings, years), false, diagnostics);
  note_fold_settings(settings, diagnostics);
}

Settings with_model(Settings settings, hydro::InflowModel::Kind model) {
  settings.inflows.kind = model;
  if (model != hydro::InflowModel::Kind::independent) settings.inflows.dia_window = 0;
  return settings;
}

Tuning tune(const Case& study_case, TuningOptions options) {
  if (options.models.empty()) options.models = {study_case.settings.inflows.kind};
  CrossValidation validation(study_case, options);
  const ResultsByRadius results = validation.held_out_results();
  Tuning tuning{.objective = options.objective,
                .folds = validation.folds(),
                .chosen = best_radius(options.objective, results)};
  for (int r = 0; r < base::count(results); ++r) {
    const int radii = base::count(options.radii);
    tuning.radii.push_back({options.radii[r % radii], results[r],
                            score(options.objective, results[r]),
                            score_difference(options.objective, results[r], results.front()),
                            options.models[r / radii]});
  }
  if (validation.can_nest()) {
    tuning.nested = score_choices(tuning, validation.choices_without_each_fold());
  }
  tuning.conclusive = is_conclusive(tuning);
  tuning.failed = validation.failed();
  return tuning;
}

}  // namespace drsddp::study
