#pragma once

#include "inflows/fit_check.hpp"
#include "store/policy_folder.hpp"
#include "workflow/inputs.hpp"
#include "workflow/workflow.hpp"

/// The first steps of most operations. Each reports its notes and warnings, and throws
/// base::InputError with all its errors.
namespace drsddp::workflow {

/// From inputs that were read with no error.
LoadedCase load_case(io::Inputs inputs, Observer& observer);

/// For a command that follows too many sequences to take each by the hour.
void note_if_hours_are_unused(const LoadedCase& loaded, const char* command, Observer& observer);

/// For a command that is about stored water. Throws base::InputError if there can be none.
void require_a_reservoir(const LoadedCase& loaded);

/// For use with a stored policy, so that the case knows how its files were once misread.
/// For `resuming`, an unfinished run comes before the policy, and the case takes its memory.
LoadedCase load_case_of_policy(const Study& request, const std::filesystem::path& policy = {},
                               bool resuming = false);

/// A run that an earlier release began goes on under the inflow model as it was fitted then, and so
/// does one that starts from such a run's cuts. With `force` the output folder's run does not
/// count.
void keep_earlier_fit(LoadedCase& loaded, bool force);

/// The case for `train`, which is the same in every process.
LoadedCase load_case_to_train(const Study& request, const TrainOptions& options);

/// The check of the inflow model, with a warning if it misses its record.
std::vector<inflows::FitStatistic> checked_fit(const study::Case& study_case, Observer& observer);

/// Where there is simulation, `--seed` also seeds the samples, unless `--set` does.
Study seeding_simulation(Study request);

/// The same, for work that samples the inflow model, whatever sequences the config has for
/// `simulate`.
Study sampling_the_model(const Study& request);

/// `policy`, or else the output folder.
std::filesystem::path policy_folder(const std::filesystem::path& policy, const io::Config& config);

/// Says how the case's model has been corrected since the policy, and marks cuts that may be void.
void warn_of_corrections(const std::filesystem::path& folder, io::PolicyRecord& saved,
                         const study::Case& study_case, Observer& observer);

/// The policy with its slopes in the case's order, and the case with its memory. It is refused
/// unless it fits the case as closely as `fit` asks; any other difference in the problem is a
/// warning. Where the risk matters, use the record's, which is the one that the policy was trained
/// on.
io::SavedPolicy load_policy(const std::filesystem::path& policy, LoadedCase& loaded, io::Fit fit,
                            Observer& observer);

}  // namespace drsddp::workflow
