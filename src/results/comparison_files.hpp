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
inline constexpr const char* kCompareFile = "compare.csv";

/// One of several policies that were simulated on the same sequences.
struct ComparedPolicy {
  std::string name;    ///< Of its case, or its radius.
  std::string folder;  ///< From the table's own.
  RunSummary training;
  study::PairedResults results;
};

/// "radius-0.1" or "radius-2-over-m".
std::string radius_folder_name(study::Radius radius);

/// Both throw base::WriteError.
void write_sweep(const std::filesystem::path& target, const study::Settings& settings,
                 const study::Sequences& sequences, std::span<const study::Radius> radii,
                 std::span<const ComparedPolicy> rows);
void write_comparison(const std::filesystem::path& target, const study::Settings& settings,
                      const study::Sequences& sequences, std::span<const ComparedPolicy> rows);

}  // namespace drsddp::io
