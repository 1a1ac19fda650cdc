#pragma once

#include <string>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "drsddp/sddp/options.hpp"
#include "study/settings.hpp"

/// Comparing the policies of several radii.
namespace drsddp::study {

/// "0.1" or "2/m".
std::string to_string(Radius radius);

/// The radii to compare, ascending from 0, which is added if it is missing. The worst case has no
/// size, so there they are 0 and 1. `asked_at` is named in the errors and notes.
std::vector<Radius> radii_to_compare(std::vector<Radius> radii, const Settings& settings,
                                     const base::Location& asked_at,
                                     base::Diagnostics& diagnostics);

/// The settings at another radius. For cvar that is the weight, and for the worst case radius 0 is
/// the plain mean. Stages with a radius of their own keep it.
Settings with_radius(Settings settings, Radius radius);

/// Whether cuts trained on `inner` are valid for `outer`. An empty `inner` has none.
bool cuts_carry_over(const sddp::Risk& inner, const sddp::Risk& outer);

/// The training of a radius that starts from a smaller one's cuts: a share of the iterations of
/// `full`, with a seed of its own so as not to follow the same paths again.
TrainingSettings warm_training(TrainingSettings full, Radius radius);

}  // namespace drsddp::study
