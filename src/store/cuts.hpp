#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "drsddp/sddp/policy.hpp"
#include "text/names.hpp"

/// cuts.csv, and policies whose states are known by labels of unit and name: "mm3_Taupo".
namespace drsddp::io {

/// The state of that label. Water that is due later than any of `states` counts as the latest.
std::optional<int> state_like(const std::string& label, const NameIndex& states);

inline constexpr const char* kCutsFile = "cuts.csv";

/// Equal policies give equal bytes, which read back exactly. Throws base::WriteError.
void write_cuts(const std::filesystem::path& file, const sddp::Policy& policy,
                std::span<const std::string> states);

/// Finds each state's columns by its label. Throws base::InputError.
sddp::Policy read_cuts(const std::filesystem::path& file, std::span<const std::string> states,
                       int stages);

/// The policy over the states `from`, with its states in the order `to` of the same names.
sddp::Policy reordered(sddp::Policy policy, std::span<const std::string> from,
                       std::span<const std::string> to);

/// The same for the same cuts, in whatever order they and the states come.
std::string fingerprint_of(const sddp::Policy& policy, std::span<const std::string> states);

int count_cuts(const sddp::Policy& policy);

}  // namespace drsddp::io
