#include "store/settling.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "store/policy_folder.hpp"
#include "text/names.hpp"
#include "yaml/config_table.hpp"

namespace drsddp::io {
namespace {

// With no gap estimate, water values that still move by more than this share have not settled.
constexpr double kMostSettledShift = 0.05;

std::string rough_duration(double seconds) {
  const auto in = [](double amount, const char* unit) {
    const std::string number = base::rounded_text(std::ceil(amount), 2);
    return base::concat(number, ' ', unit, number == "1" ? "" : "s");
  };
  if (seconds < 90) return in(std::max(seconds, 1.0), "second");
  return seconds < 5400 ? in(seconds / 60, "minute") : in(seconds / 3600, "hour");
}

}  // namespace

std::optional<bool> has_converged(const RunSummary& summary) {
  if (!summary.gap) return std::nullopt;
  // Earlier releases did not store their target.
  return summary.stop_reason == sddp::StopReason::gap ||
         top_share(*summary.gap, summary.lower_bound) <= summary.gap_target;
}

std::optional<std::string> why_unsettled(const RunSummary& summary) {
  const double shift = summary.water_value_shift.value_or(0);
  std::vector<std::string> signs;
  if (summary.gap) {
    if (has_converged(summary) == true) return std::nullopt;
    signs.push_back(base::concat("its gap may be as wide as ",
                                 base::percent_text(top_share(*summary.gap, summary.lower_bound)),
                                 " of the bound, where the target is ",
                                 base::percent_text(summary.gap_target)));
  } else if (summary.stop_reason == sddp::StopReason::interrupted) {
    signs.emplace_back("its training was interrupted");
  }
  if (shift > kMostSettledShift) {
    signs.push_back(base::concat("its first water values moved by ", base::percent_text(shift),
                                 " over the later half of training"));
  }
  if (signs.empty()) return std::nullopt;
  return base::join(signs, ", and ");
}

FurtherTraining further_training(const RunSummary& summary) {
  constexpr int kTimesTheIterations = 4;
  if (summary.cyclic) {
    const int iterations = std::min(yaml::kMaxIterations, kTimesTheIterations * summary.iterations);
    const double seconds = (kTimesTheIterations - 1) * summary.seconds;
    return {base::concat("--iterations ", iterations), seconds};
  }
  // On the benchmark cases, halving a gap takes about four times as long. The first few iterations
  // leave a gap of many times the bound, which says little. An unknown gap is taken to need
  // halving.
  constexpr double kWidestTellingGap = 1;
  constexpr double kLeastLimitSeconds = 600;
  constexpr double kLongestSeconds = 1e6;
  double excess = 2;
  if (summary.gap) {
    const double top = std::min(top_share(*summary.gap, summary.lower_bound), kWidestTellingGap);
    excess = std::max(top / summary.gap_target, 1.5);
  }
  const double seconds = std::min(summary.seconds * (excess * excess - 1), kLongestSeconds);
  const double limit = std::max(kLeastLimitSeconds, 4 * seconds);
  return {base::concat(
              "--iterations ", yaml::kMaxIterations, " --set training.gap=", summary.gap_target,
              " --set training.time_limit=", base::rounded_text(limit, 2),
              summary.gap
                  ? ""
                  : base::concat(" --set training.gap_paths=", sddp::TrainingOptions{}.gap_paths)),
          seconds};
}

std::string advice_to_settle(const char* what, double seconds) {
  return base::concat("To settle ", what, ", in roughly ", rough_duration(seconds));
}

std::optional<base::Diagnostic> unsettled_warning(const std::filesystem::path& folder,
                                                  const RunSummary& summary) {
  const std::optional<std::string> why = why_unsettled(summary);
  if (!why) return std::nullopt;
  const auto [options, seconds] = further_training(summary);
  return base::Diagnostic{
      {folder.string()},
      base::concat("The policy has not settled: ", *why,
                   ". Do not rely yet on its water values, prices or risk of shortage"),
      advice_to_settle("it", seconds),
      command_for("train", folder) + " --resume " + options};
}

std::optional<base::Diagnostic> unsettled_warning(const std::filesystem::path& folder) {
  try {
    return unsettled_warning(folder, read_summary(folder));
  } catch (const base::InputError&) {
    return std::nullopt;  // Cuts need no summary.
  }
}

std::string command_for(const std::string& name, const std::filesystem::path& folder) {
  const std::filesystem::path config =
      resolved_config_file(std::filesystem::absolute(folder).lexically_normal());
  return base::concat("drsddp ", name, ' ',
                      exists(config) ? shell_word(config.string()) : "CONFIG");
}

}  // namespace drsddp::io
