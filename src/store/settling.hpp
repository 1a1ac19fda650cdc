#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "drsddp/base/errors.hpp"
#include "store/summary.hpp"

/// Whether a policy has settled, and what to tell its user if not.
namespace drsddp::io {

/// Whether the top of the gap's interval is within its target. Nothing without an estimate.
std::optional<bool> has_converged(const RunSummary& summary);

/// Why the policy may not be trusted yet. Nothing if it has converged, or if it has no gap estimate
/// and no other sign tells against it.
std::optional<std::string> why_unsettled(const RunSummary& summary);

/// More training, as far as a run's figures foretell it.
struct FurtherTraining {
  std::string options;  ///< For `drsddp train` or `drsddp sweep`.
  double seconds = 0;
};
FurtherTraining further_training(const RunSummary& summary);

/// "To settle it, in roughly 3 minutes": a remedy that a command follows.
std::string advice_to_settle(const char* what, double seconds);

/// With the command that trains the folder's policy further.
std::optional<base::Diagnostic> unsettled_warning(const std::filesystem::path& folder,
                                                  const RunSummary& summary);
/// From the folder's own summary. Nothing if it has none that can be read.
std::optional<base::Diagnostic> unsettled_warning(const std::filesystem::path& folder);

/// `drsddp NAME` with the folder's own settings, so that it works from anywhere.
std::string command_for(const std::string& name, const std::filesystem::path& folder);

}  // namespace drsddp::io
