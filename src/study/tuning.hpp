#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/policy.hpp"
#include "study/case.hpp"
#include "study/comparison.hpp"

namespace drsddp::study {

/// A policy that cross-validation has just trained.
struct FoldPolicy {
  std::optional<int> fold;  ///< The fold held out, from 0; unset where two are.
  Radius radius;
  const sddp::Policy& policy;
  int done = 0;  ///< Policies so far, out of `total`.
  int total = 0;
  const Case& study_case;
};

struct TuningOptions {
  std::vector<Radius> radii;  ///< From `radii_to_compare`.
  int folds = 0;
  Objective objective;
  Trainer train;
  std::function<void(const FoldPolicy&)> on_policy;  ///< Optional.
  /// Each is tried at every radius, and the first at radius 0 is the baseline. Empty for the
  /// case's.
  std::vector<hydro::InflowModel::Kind> models;
};

struct RadiusScore {
  Radius radius;
  std::vector<SequenceTotals>
      results;  ///< From the policy that never saw it; `sequence` is the year.
  double score = 0;
  Difference difference;  ///< From the baseline.
  hydro::InflowModel::Kind model = hydro::InflowModel::Kind::independent;
};

/// How well choosing works: each fold run with the radius that the other folds alone would choose.
struct NestedScore {
  std::vector<int> choices;  ///< By fold, an index into the radii.
  double score = 0;
  Difference difference;  ///< From the baseline.
};

struct Tuning {
  Objective objective;
  std::vector<std::vector<int>> folds;  ///< The scored years, ascending.
  std::vector<RadiusScore> radii;       ///< By model, then radius.
  int chosen = 0;                       ///< The best score; of equals, the first.
  std::optional<NestedScore> nested;    ///< It needs three folds, and years left without any two.
  /// Choosing beats the baseline, or that beats every other, at 95% confidence.
  bool conclusive = false;
  FailedSequences failed;  ///< A year that fails under one radius is scored under none.
};

/// Five, or one per scored year if those are fewer.
int default_folds(const Settings& settings);

/// Whether the years can be split so. `asked_at` is where the number of folds came from.
void check_tuning(const Case& study_case, int folds, const base::Location& asked_at,
                  base::Diagnostics& diagnostics);

/// The dependent-inflow adjustment goes only with independent inflows.
Settings with_model(Settings settings, hydro::InflowModel::Kind model);

/// Nested cross-validation over whole training years; it must have passed `check_tuning`. A fold's
/// inflows reach neither its policies nor the choice that is scored on it.
Tuning tune(const Case& study_case, TuningOptions options);

}  // namespace drsddp::study
