#pragma once

#include <filesystem>
#include <string>

#include "drsddp/io/policy/record.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::io {

inline constexpr const char* kPolicyFile = "policy.json";

struct SavedPolicy {
  PolicyRecord record;
  sddp::Policy policy;  ///< Its slopes follow `record.reservoirs`.
  /// Changes whenever a cut does, so that results can name the policy that they came from.
  std::string fingerprint;
};

/// Whether a run has saved a policy there.
bool holds_policy(const std::filesystem::path& folder);

/// Reads policy.json and cuts.csv. Throws base::InputError.
SavedPolicy read_policy(const std::filesystem::path& folder);

/// The folder's settings as resolved: config.yaml, unless that name belongs to the user's own file.
std::filesystem::path resolved_config_file(const std::filesystem::path& folder);

}  // namespace drsddp::io
