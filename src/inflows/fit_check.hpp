#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "inflows/process.hpp"
#include "inflows/training_record.hpp"

namespace drsddp::inflows {

inline constexpr const char* kAnnualMean = "annual_mean_gwh";
inline constexpr const char* kAnnualSpread = "annual_spread_gwh";
/// Fewer years than this say little about droughts.
inline constexpr int kFewYears = 10;

/// One statistic of the record, beside its median over records of the same length that the model
/// draws, and over those of independent stages.
struct FitStatistic {
  std::string name;
  std::optional<int> season;
  std::optional<int> stages;  ///< The lag of a correlation, or the length of a total.
  double record = 0;
  double model = 0;
  double independent = 0;
  /// The model is further from the record than chance explains, and by enough to matter. Only the
  /// annual mean, the annual spread and the driest totals are judged.
  bool misses = false;
};

/// Of the whole system's energy inflow: its mean and spread by season, the spread of its annual
/// total, its correlation in time, and its driest totals. Then the correlation between the largest
/// catchments. None unless the process has outcomes for every season, and stays finite.
std::vector<FitStatistic> check_fit(const TrainingRecord& record, const Process& process,
                                    std::span<const double> gwh_per_cumec);

}  // namespace drsddp::inflows
