#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/series.hpp"

namespace drsddp::hydro {

/// Limits far above real use, so that a slip is refused before it fills the memory.
inline constexpr int kMostStages = 5200;
inline constexpr int kMostInflowYears = 10'000;
inline constexpr int kMostStagesTimesYears = 2'000'000;

enum class Discounting { each_stage, year_end };

struct Horizon {
  Date start;
  int stages = start.calendar->seasons;
  bool terminal_value = false;
  bool steady_state = false;
  double annual_discount = 1;
  Discounting discounting = Discounting::each_stage;
  base::Location origin;
  /// The labels of the states that a terminal policy takes over, which the end leaves open.
  std::set<std::string> carried_on;
  /// The last so many of `stages` are trained on, and not simulated or reported.
  int post_study_stages = 0;

  int study_stages() const { return stages - post_study_stages; }
  Date last() const { return start + (stages - 1); }
};

/// Adds coefficient * the inflow of `source`, `lag` stages before, to that of `catchment`.
struct GivenTerm {
  int catchment = 0;
  int source = 0;
  int lag = 1;
  double coefficient = 0;
};

struct GivenOutcome {
  std::string name;
  double probability = 0;
  std::vector<double> constants;  ///< By catchment.
  std::vector<GivenTerm> terms;
};

/// By year and season, where 0 is any.
using GivenInflows = std::map<std::pair<int, int>, std::vector<GivenOutcome>>;

/// One way in which the horizon's first stages may go.
struct ForecastMember {
  std::string name;
  double probability = 0;
  std::vector<std::vector<double>> inflows;  ///< By step, then catchment.
};

/// How the record becomes each stage's outcomes.
struct InflowModel {
  enum class Kind { independent, memory, par, given, parp };
  std::vector<int> years;  ///< Ascending.
  /// Relative nominal weights by year; a year not listed has 1.
  std::map<int, double> year_weights;
  bool first_stage_known = false;
  int dia_window = 0;
  bool dia_all_years = false;
  base::Location origin;
  Kind kind = Kind::independent;
  bool starts_usual = false;  ///< The memory ignores the inflows before the horizon.
  /// Observed inflows in cumecs, by catchment. They come before the record's, for the memory alone.
  std::map<Date, std::vector<double>> latest;
  GivenInflows given;
  std::optional<int> openings;           ///< So many outcomes stand for all the years.
  std::vector<ForecastMember> forecast;  ///< They are equally long.
  /// By catchment, on all the outcomes of a stage after the forecast. Each is above 0.
  std::map<Date, std::vector<double>> factors;
  int max_order = 6;             ///< Of `parp`.
  bool has_annual_term = false;  ///< Of `parp`.

  bool is_fitted() const { return kind != Kind::independent && kind != Kind::given; }

  int forecast_stages() const {
    return forecast.empty() ? 0 : static_cast<int>(forecast.front().inflows.size());
  }
};

}  // namespace drsddp::hydro
