#pragma once

#include <vector>

#include "drsddp/base/errors.hpp"
#include "study/settings.hpp"

/// Holding whole inflow years out of training.
namespace drsddp::study {

/// The training years whose recorded sequence reads training years alone.
std::vector<int> scorable_years(const Settings& settings);

/// `years` in `count` runs of neighbours, of nearly equal length. Neighbours share wet and dry
/// spells, and a sequence runs on into the next year, so they are held out together.
std::vector<std::vector<int>> split_into_folds(const std::vector<int>& years, int count);

/// Settings that simulate the recorded sequences of `held_out`, and train on none of the years that
/// those read: not as outcomes, not in the dependent-inflow adjustment, a fit or the initial
/// memory, and not as a known first stage. That may leave no training year.
Settings holding_out(Settings settings, const std::vector<int>& held_out);

/// Notes each setting that `holding_out` changes.
void note_fold_settings(const Settings& settings, base::Diagnostics& diagnostics);

}  // namespace drsddp::study
