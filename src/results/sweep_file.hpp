#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "results/table.hpp"
#include "store/summary.hpp"
#include "study/comparison.hpp"
#include "study/sequences.hpp"
#include "study/settings.hpp"

namespace drsddp::io {

inline constexpr const char* kSweepFile = "sweep.csv";

struct SweepRow {
  study::Radius radius;
  RunSummary training;
  study::RadiusResults results;
};

/// "radius-0.1" or "radius-2-over-m".
std::string radius_folder_name(study::Radius radius);

/// Throws base::WriteError.
void write_sweep(const std::filesystem::path& target, const study::Settings& settings,
                 const study::Sequences& sequences, std::span<const SweepRow> rows);

}  // namespace drsddp::io
