#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/sddp/train.hpp"

namespace drsddp::io {

inline constexpr const char* kSummaryFile = "summary.json";

/// The counts under the names that the summary and the log give them.
inline constexpr std::array<std::pair<const char*, std::int64_t sddp::SolveCounts::*>, 5>
    kSolveCountFields{{{"kernel_solves", &sddp::SolveCounts::kernel_solves},
                       {"clp_solves", &sddp::SolveCounts::clp_solves},
                       {"kernel_rejections", &sddp::SolveCounts::kernel_rejections},
                       {"clp_retries", &sddp::SolveCounts::clp_retries},
                       {"pivots", &sddp::SolveCounts::pivots}}};

/// What a policy is held to if `training.gap` is not set.
inline constexpr double kUsualGapTarget = 0.1;

struct CertifiedBound {
  double value = 0;
  int points = 0;
  double seconds = 0;
};

/// summary.json. Times and counts include the runs before a resume.
struct RunSummary {
  double lower_bound = 0;
  /// False if the bound rests on cuts from another program, which nothing here has proved valid.
  bool lower_bound_certified = true;
  int iterations = 0;
  sddp::StopReason stop_reason = sddp::StopReason::iterations;
  ambiguity::Set risk;  ///< Of the stages that have no radius of their own.
  double seconds = 0;
  sddp::SolveCounts counts;
  double peak_memory_mb = 0;
  bool cyclic = false;  ///< If so, there can be no gap and no upper bound.
  std::optional<sddp::GapEstimate> gap;
  std::optional<CertifiedBound> upper_bound;
  std::string currency = "$";
  std::optional<int> openings;              ///< If so many outcomes stood for the training years.
  double gap_target = kUsualGapTarget;      ///< As a share of the bound.
  std::optional<double> water_value_shift;  ///< See study/water_values.hpp.
};

/// `amount` as a share of max(|lower_bound|, 1), which is how every gap is stated.
double share_of_bound(double amount, double lower_bound);

/// Sentences on what the figures do not show, to go wherever they do.
std::vector<std::string> caveats(const RunSummary& summary);

void write_summary(const std::filesystem::path& folder, const RunSummary& summary);

/// Reads the summary in an output folder. Throws base::InputError.
RunSummary read_summary(const std::filesystem::path& folder);

}  // namespace drsddp::io
