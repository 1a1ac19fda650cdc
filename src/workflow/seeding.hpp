#pragma once

#include "store/policy_folder.hpp"
#include "workflow/training_run.hpp"

namespace drsddp::workflow {

/// Initial cuts of the job's own case, made where another policy found its cuts useful. They are
/// valid whatever that policy was for. A state that it lacks is the case's first, or a usual
/// memory.
sddp::Policy seed_from_states(const TrainingJob& job, const io::SavedPolicy& earlier);

/// The same for `training.initial_cuts` of another start, whose own cuts need not hold once the
/// horizon has moved. Throws base::InputError unless it has the case's reservoirs.
sddp::Policy seed_from_earlier_start(const TrainingJob& job, const io::SavedPolicy& earlier);

}  // namespace drsddp::workflow
