#pragma once

#include "workflow/workflow.hpp"

/// The wording that several operations share.
namespace drsddp::workflow {

/// `lead`, then the first few differences, a line each.
std::string listed(const std::string& lead, const std::vector<std::string>& differences);

/// Saves the failure's LP in `folder` as MPS, and gives the failure with that file named.
base::SolveError with_lp_saved(const base::SolveError& failure,
                               const std::filesystem::path& folder);

auto saving_failed_lp(const std::filesystem::path& folder, const auto& work) {
  try {
    return work();
  } catch (const base::SolveError& failure) {
    throw with_lp_saved(failure, folder);
  }
}

/// One warning for all the policies of a command that trains several. `arguments` are those of its
/// own that `request` does not hold. If it cannot go on from them, it will need their time again.
void warn_if_any_unsettled(std::span<const io::RunSummary> summaries, const Study& request,
                           const std::string& command, const std::string& arguments, bool goes_on);

/// The report of a command that has already said what its page warns of.
std::filesystem::path write_own_report(const std::filesystem::path& folder);

/// Throws Interrupted if the observer asks, from work that has nothing to save.
void stop_if_asked(Observer& observer);

}  // namespace drsddp::workflow
