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

/// Throws Interrupted if the observer asks, from work that has nothing to save.
void stop_if_asked(Observer& observer);

}  // namespace drsddp::workflow
