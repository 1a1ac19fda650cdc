#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "drsddp/sddp/train.hpp"

namespace drsddp::io {

inline constexpr const char* kLogFile = "log.csv";

/// log.csv: a row per iteration. Times and counts run on across a resume.
void write_log(const std::filesystem::path& folder, std::span<const sddp::IterationRecord> log);

/// Reads the log in an output folder. Throws base::InputError.
std::vector<sddp::IterationRecord> read_log(const std::filesystem::path& folder);

/// The same, and it must end where summary.json does.
std::vector<sddp::IterationRecord> read_whole_log(const std::filesystem::path& folder);

}  // namespace drsddp::io
