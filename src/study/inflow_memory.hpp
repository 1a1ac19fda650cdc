#pragma once

#include <vector>

#include "inflows/fit_check.hpp"
#include "study/case.hpp"

/// A case's inflow model, and where its memory starts.
namespace drsddp::study {

/// The settings' own model, with catchments weighed by their energy.
inflows::MemoryModel fit_memory(const hydro::System& system, const hydro::InflowModel& settings);

/// The one source of a problem's outcomes. It reads nothing of the case's formulation.
hydro::Uncertainty uncertainty_of(const Case& study_case);

/// The settings' outcomes under the case's memory, with any forecast and factors.
inflows::Process process_of(const Case& study_case);

/// The case's initial state, but with the memory that the record gives the horizon's start in
/// `year`.
std::vector<double> start_in_year(const Case& study_case, int year);

/// The mean memory, at the start of a season, of the driest and of the wettest fifth of the
/// training years, ranked by the energy that it leads one to expect.
struct MemoryExtremes {
  inflows::Memory dry;
  inflows::Memory wet;
};
/// By stage.
std::vector<MemoryExtremes> memory_extremes(const Case& study_case);

/// For independent inflows there are none, unless the record's dry spells last longer than theirs.
std::vector<inflows::FitStatistic> check_fit(const Case& study_case);

/// One warning, if the model misses any of them.
void warn_of_poor_fit(const Case& study_case, const std::vector<inflows::FitStatistic>& statistics,
                      base::Diagnostics& diagnostics);

void check_inflow_model(const hydro::System& system, const Settings& settings,
                        base::Diagnostics& diagnostics);

}  // namespace drsddp::study
