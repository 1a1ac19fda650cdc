#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "store/policy_folder.hpp"
#include "study/case.hpp"
#include "workflow/inputs.hpp"

/// The first steps of most commands. Each prints its notes and warnings, and throws
/// base::InputError with all its errors.
namespace drsddp::app {

struct LoadedCase {
  io::Config config;
  /// Its problem's `final_cost` comes from `horizon.terminal_policy`, if that is set.
  study::Case study_case;
  int warnings = 0;  ///< Printed after the inputs were read.
};

LoadedCase load_case(const Arguments& arguments);

/// The same, for a command that uses the stored policy, which keeps the meaning that JADE's files
/// had when it was trained.
LoadedCase load_case_of_policy(const Arguments& arguments);

/// From inputs that were read with no error.
LoadedCase load_case(io::Inputs inputs, bool discount_cuts_twice = false);

/// Says how the case's model has been corrected since the policy, and marks cuts that may be void.
void warn_of_corrections(const std::filesystem::path& folder, io::PolicyRecord& saved,
                         const study::Case& study_case);

/// `--policy`, or else the output folder.
std::filesystem::path policy_folder(const Arguments& arguments, const io::Config& config);

/// The policy in `folder`, with its slopes in the case's order. It is refused unless it fits the
/// case as closely as `fit` asks; any other difference in the problem is a warning. Where the risk
/// matters, use the record's, which is the one that the policy was trained on.
io::SavedPolicy load_policy(const std::filesystem::path& folder, const study::Case& study_case,
                            io::Fit fit);

/// `lead`, then the first few differences, a line each.
std::string listed(const std::string& lead, const std::vector<std::string>& differences);

}  // namespace drsddp::app
