#pragma once

#include <functional>

#include "workflow/workflow.hpp"

/// The wording that several operations share.
namespace drsddp::workflow {

/// `lead`, then the first few differences, a line each.
std::string listed(const std::string& lead, const std::vector<std::string>& differences);

/// Runs `work`. If that throws a base::SolveError, saves its LP in `folder` as MPS and throws it on
/// with the file named.
void saving_failed_lp(const std::filesystem::path& folder, const std::function<void()>& work);

/// Throws Interrupted if the observer asks, from work that has nothing to save.
void stop_if_asked(Observer& observer);

}  // namespace drsddp::workflow
