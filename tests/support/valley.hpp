#pragma once

#include "base/random.hpp"
#include "study/case.hpp"

/// A small synthetic case for the tests of studies and their results.
namespace drsddp::testing {

inline constexpr int kValleyFirstYear = 2000;
inline constexpr int kValleyYears = 12;

/// Random inflows around `mean_cumecs`, each year wet or dry as a whole.
inline hydro::Series valley_record(int key, double mean_cumecs) {
  hydro::Series record{hydro::Series::Kind::dated, {kValleyFirstYear, 1}, 1, {}};
  for (int year = 0; year < kValleyYears; ++year) {
    const double wetness = base::Random::keyed(year).uniform(0.4, 1.6);
    base::Random weeks = base::Random::keyed(key, year);
    for (int week = 0; week < hydro::kWeekly.seasons; ++week) {
      record.values.push_back(mean_cumecs * wetness * weeks.uniform(0.5, 1.5));
    }
  }
  return record;
}

/// Upper drains through a station of 0.9 MW per cumec into Lower, and that through one of 0.36 to
/// the sea, so a Mm3 makes 350 MWh from Upper and 100 MWh from Lower. A week has 48 hours of day
/// and 120 of night. Gas costs 40 and 90 $/MWh, and shedding 1,000.
inline hydro::System valley_system() {
  using hydro::Series;
  const auto by_block = [](double day, double night) {
    return Series{Series::Kind::constant, {}, 2, {day, night}};
  };
  return {
      .blocks = {"day", "night"},
      .hours = by_block(48, 120),
      .nodes = {{"Town", by_block(150, 100)}},
      .reservoirs = {{"Upper", 30, Series::constant(60)}, {"Lower", 10, Series::constant(20)}},
      .hydro_stations = {{"High", "Upper", "Lower", "Town", Series::constant(70),
                          Series::constant(0.9)},
                         {"Low", "Lower", hydro::kSea, "Town", Series::constant(45),
                          Series::constant(0.36)}},
      .thermal_stations = {{"Base", "Town", "Gas", Series::constant(30), 8},
                           {"Peak", "Town", "Gas", Series::constant(35), 18}},
      .fuels = {{"Gas", Series::constant(5)}},
      .shedding = {{"All", "Town", "All", false, Series::constant(500), Series::constant(1000)}},
      .terminal_value = {{4, 130}, {10, 70}, {23, 25}},
      .catchments = {{"Upper", valley_record(1, 30)}, {"Lower", valley_record(2, 12)}}};
}

/// Three weeks of three outcomes: a tree of 27 paths.
inline study::Settings valley_settings() {
  study::Settings settings;
  settings.horizon = {.start = {2010, 20}, .stages = 3, .terminal_value = true};
  settings.inflows.years = {2000, 2001, 2002};
  settings.training.stop.iterations = 60;
  settings.training.gap_paths = 0;
  settings.simulation.years = {2003, 2004};
  settings.solver.threads = 1;
  return settings;
}

inline sddp::TrainingResult train_case(const study::Case& study_case) {
  return sddp::train(study_case.formulation.problem, study::training_options(study_case));
}

}  // namespace drsddp::testing
