#pragma once

#include <span>

#include "inflows/process.hpp"
#include "inflows/training_record.hpp"

/// One function for each kind of model.
namespace drsddp::inflows {

/// `memory`: for each region, a fading mean of its energy inflow as a share of the usual.
MemoryModel fit_wetness(const TrainingRecord& record, std::span<const double> energy_per_cumec);

/// `par`: each catchment's own last few inflows, as shares of the usual.
MemoryModel fit_autoregression(const TrainingRecord& record);

/// `parp`: the same in standard scores, by plain least squares for each season, as in NEWAVE.
MemoryModel fit_periodic(const TrainingRecord& record, int max_order, bool has_annual_term);

/// Lags 1 to `lags` of a catchment's inflow: its departure from the mean, over its season's scale.
void add_lags(const TrainingRecord& record, int catchment, int lags, std::span<const double> scales,
              const char* unit, MemoryModel& model);

/// `given`: the earlier inflows that the user's outcomes read, in cumecs above the usual.
MemoryModel lags_of_given(const TrainingRecord& record, const hydro::GivenInflows& given);

/// Replaces the process's outcomes. Under another model than their own they forget the past.
void take_given_outcomes(const TrainingRecord& record, const hydro::GivenInflows& given,
                         Process& process);

}  // namespace drsddp::inflows
