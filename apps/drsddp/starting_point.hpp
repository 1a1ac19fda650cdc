#pragma once

#include "store/checkpoint.hpp"
#include "study/case.hpp"
#include "training.hpp"
#include "yaml/config.hpp"

namespace drsddp::app {

struct StartingPoint {
  enum class Kind {
    fresh,
    repeat,      ///< Fresh, over a finished policy with the same settings.
    checkpoint,  ///< A run that was killed.
    policy,      ///< A saved policy, to be trained further.
    enough       ///< A saved policy that already is what was asked for.
  };
  Kind kind = Kind::fresh;
  io::SavedRun run;  ///< With the case's record, and its order of reservoirs.
};

/// Where training begins, given what the output folder holds. Writes nothing. Throws
/// base::InputError where it would lose a run with other settings, or go on with one.
StartingPoint find_starting_point(const io::Config& config, const study::Case& study_case,
                                  const TrainingRequest& request);

}  // namespace drsddp::app
