#pragma once

#include <functional>
#include <string>
#include <vector>

#include "study/case.hpp"

/// Cases on JADE's New Zealand test data, (c) Electric Power Optimization Centre, University of
/// Auckland, whose costs are known from outside this project.
namespace drsddp::reference {

struct Problem {
  std::string folder;
  hydro::Date start;
  int weeks = 0;
  std::vector<int> years;
  double radius = 0;
  bool first_stage_known = false;
  int dia_window = 0;  ///< Over all years on file, as in DOASA.
  bool terminal_value = true;
};

hydro::System read_system(const Problem& problem);
study::Settings settings_of(const Problem& problem, bool kernel);

/// Throws unless the case passes every check.
study::Case checked_case(const hydro::System& system, const study::Settings& settings,
                         std::vector<model::Plane> final_cost = {});

/// Trains until `is_done`, which sees every iteration, or for `most_iterations`.
sddp::TrainingResult train_until(
    const study::Case& study_case, int most_iterations,
    const std::function<bool(double lower_bound, const sddp::Policy&)>& is_done);

/// Trains until the bound has risen by at most `tolerance` in `patience` iterations.
sddp::TrainingResult train_until_stalled(const study::Case& study_case, int patience,
                                         double tolerance);

}  // namespace drsddp::reference
