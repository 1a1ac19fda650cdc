#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "drsddp/sddp/policy.hpp"
#include "store/checkpoint.hpp"
#include "store/policy_json.hpp"
#include "store/policy_record.hpp"
#include "store/summary.hpp"

/// The files of a finished run, as a whole. Readers throw base::InputError.
namespace drsddp::io {

inline constexpr const char* kPolicyFile = "policy.json";
inline constexpr const char* kFailedLpFile = "failed.mps";
inline constexpr const char* kSupersededFolder = "superseded";

struct SavedPolicy {
  PolicyRecord record;
  sddp::Policy policy;  ///< Its slopes follow `record.states()`.
  /// Changes whenever a cut does, so that results can name the policy that they came from.
  std::string fingerprint;
};

/// Whether a run has saved a policy there.
bool holds_policy(const std::filesystem::path& folder);

/// Reads policy.json alone.
PolicyManifest read_manifest(const std::filesystem::path& folder);

/// Reads policy.json and cuts.csv.
SavedPolicy read_policy(const std::filesystem::path& folder);

/// Also reads what training needs to go on. The warm start is empty if its file is lost.
SavedRun read_finished_run(const std::filesystem::path& folder);

/// Replaces the folder's run, and its checkpoint, with this one. A failure to write changes
/// nothing, and policy.json is never found beside the files of another run. An upper bound on the
/// same problem is carried into `summary`. Results of another policy move to `kSupersededFolder`,
/// and their names are returned.
std::vector<std::string> save_finished_run(const std::filesystem::path& folder, const SavedRun& run,
                                           RunSummary& summary, const std::string& config_text);

/// The folder's settings as resolved: config.yaml, unless that name belongs to the user's own file.
std::filesystem::path resolved_config_file(const std::filesystem::path& folder);

}  // namespace drsddp::io
