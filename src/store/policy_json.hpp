#pragma once

#include <string>
#include <string_view>

#include "store/policy_record.hpp"

namespace drsddp::io {

/// Of policy.json, summary.json, and the other files of a policy's folder.
inline constexpr int kPolicyFormatVersion = 1;
/// Of a policy.json that has an inflow model, without which its cuts would be misread.
inline constexpr int kMemoryPolicyFormatVersion = 2;
/// Of one that is by month, or has states other than Mm3 in reservoirs and a memory.
inline constexpr int kAnySystemPolicyFormatVersion = 3;
/// Of one that has accounts among its states, or an additive memory.
inline constexpr int kAccountsPolicyFormatVersion = 4;

/// policy.json: the record, and what shows that cuts.csv is whole and belongs to it.
struct PolicyManifest {
  PolicyRecord record;
  int cuts = 0;
  std::string cuts_fingerprint;
};

std::string policy_json(const PolicyManifest& manifest);

/// Throws base::InputError about `file`.
PolicyManifest parse_policy_json(std::string_view text, const std::string& file);

}  // namespace drsddp::io
