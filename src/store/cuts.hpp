#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "drsddp/sddp/policy.hpp"

/// cuts.csv, and policies whose states are known by name.
namespace drsddp::io {

inline constexpr const char* kCutsFile = "cuts.csv";

/// Equal policies give equal bytes, which read back exactly. Throws base::WriteError.
void write_cuts(const std::filesystem::path& file, const sddp::Policy& policy,
                std::span<const std::string> reservoirs);

/// Finds each reservoir's columns by its name. Throws base::InputError.
sddp::Policy read_cuts(const std::filesystem::path& file, std::span<const std::string> reservoirs,
                       int stages);

/// The policy over the reservoirs `from`, with its states in the order `to` of the same names.
sddp::Policy reordered(sddp::Policy policy, std::span<const std::string> from,
                       std::span<const std::string> to);

/// The same for the same cuts, in whatever order they and the reservoirs come.
std::string fingerprint_of(const sddp::Policy& policy, std::span<const std::string> reservoirs);

int count_cuts(const sddp::Policy& policy);

}  // namespace drsddp::io
