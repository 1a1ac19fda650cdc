#pragma once

#include "store/policy_folder.hpp"
#include "workflow/training_run.hpp"

namespace drsddp::workflow {

/// Initial cuts from a policy that starts in another stage. Its own need not hold once the horizon
/// has moved, so new ones are made where it found them useful. Throws base::InputError unless it
/// has the case's reservoirs.
sddp::Policy seed_from_earlier_start(const TrainingJob& job, const io::SavedPolicy& earlier);

}  // namespace drsddp::workflow
