#pragma once

#include <map>
#include <vector>

#include "drsddp/base/errors.hpp"
#include "hydro/series.hpp"

namespace drsddp::hydro {

/// Limits far above real use, so that a slip is refused before it fills the memory.
inline constexpr int kMostStages = 5200;
inline constexpr int kMostInflowYears = 10'000;
inline constexpr int kMostStagesTimesYears = 2'000'000;

enum class Discounting { weekly, year_end };

struct Horizon {
  Date start;
  int stages = start.calendar->seasons;
  bool terminal_value = false;
  bool steady_state = false;
  double annual_discount = 1;
  Discounting discounting = Discounting::weekly;
  base::Location origin;
};

/// How the record becomes each week's outcomes.
struct InflowModel {
  std::vector<int> years;  ///< Ascending.
  /// Relative nominal weights by year; a year not listed has 1.
  std::map<int, double> year_weights;
  bool first_stage_known = false;
  int dia_window = 0;
  bool dia_all_years = false;
  base::Location origin;
};

}  // namespace drsddp::hydro
