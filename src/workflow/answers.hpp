#pragma once

#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "inflows/fit_check.hpp"
#include "results/comparison_files.hpp"
#include "results/planning_folders.hpp"
#include "store/settling.hpp"
#include "store/summary.hpp"
#include "study/radii.hpp"
#include "study/tuning.hpp"
#include "study/water_values.hpp"
#include "yaml/config.hpp"

/// What each operation gives back, besides its files. A `failure` is set if some sequences had no
/// solution: the results leave those out, so it must be shown with them.
namespace drsddp::workflow {

struct LoadedCase {
  io::Config config;
  study::Case study_case;  ///< Its final cost comes from `horizon.terminal_policy`, if that is set.
};

/// The case in a screenful, with totals that show a slip in a unit at a glance.
struct CaseSummary {
  struct Storage {
    std::string reservoir;
    double initial_storage = 0;
    double max_storage = 0;
    double gwh_per_stored = 0;
    bool in_energy = false;  ///< If so, it has no size in Mm3, and those figures are GWh.
  };
  std::vector<std::pair<std::string, std::string>> facts;  ///< Each with its label first.
  std::vector<Storage> storage;
  std::vector<inflows::FitStatistic> inflow_fit;
  int warnings = 0;
};

struct TrainedPolicy {
  std::filesystem::path folder;
  sddp::Policy policy;
  io::RunSummary summary;
};

struct Bounds {
  io::CertifiedBound found;
  bool earlier_is_tighter = false;  ///< If so, that one stays in the summary.
  io::RunSummary summary;
};

/// Over the sequences that were solved by the hour.
struct HourlyMeans {
  double total_cost = 0;
  double coarse_total_cost = 0;
  double shed_mwh = 0;

  /// How far the cost by the hour is above that in blocks, as a share of that.
  double excess() const {
    constexpr double kRounding = 1e-9;
    const double difference = total_cost - coarse_total_cost;
    const double size = std::abs(coarse_total_cost);
    return std::abs(difference) <= kRounding * size ? 0 : difference / size;
  }
};

struct Simulation {
  std::filesystem::path folder;
  study::Settings settings;
  std::string sequences;  ///< "10 recorded sequences of 52 weeks, out of sample".
  std::vector<study::SequenceTotals> totals;
  study::Summary total_cost;
  std::string worst_sequence;
  double mean_terminal_cost = 0;
  double mean_shed_mwh = 0;
  std::optional<double> mean_regret;
  std::optional<base::SolveError> failure;
  study::Difference chance_of_shortage;
  std::optional<HourlyMeans> hourly;
};

struct WaterValues {
  std::filesystem::path folder;
  std::vector<study::StageValues> stages;
};

struct Outlook {
  std::filesystem::path folder;
  std::filesystem::path report;
  hydro::Horizon horizon;
  io::RunSummary training;
  io::Outlook figures;
  std::optional<base::SolveError> failure;
};

struct RiskCurves {
  std::filesystem::path folder;
  hydro::Date start;
  std::vector<study::CurvePoint> points;
};

/// Of radii or of cases. The first row is the baseline.
struct Comparison {
  std::filesystem::path file;
  std::string noun;  ///< What the rows are: "case", "radius" or "weight".
  std::string sequences;
  std::vector<io::ComparedPolicy> rows;
  std::optional<base::SolveError> failure;
};

struct TunedRadius {
  std::filesystem::path folder;
  std::string radius_noun;
  study::Tuning tuning;
  std::string verdict;           ///< Which to choose, or that the data cannot tell.
  std::filesystem::path config;  ///< With the choice in it, fit to train.
  std::optional<base::SolveError> failure;
};

}  // namespace drsddp::workflow
