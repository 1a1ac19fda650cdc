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

/// `given`: the earlier inflows that the user's outcomes read, in cumecs above the usual.
MemoryModel lags_of_given(const TrainingRecord& record, const hydro::GivenInflows& given);

/// Replaces the process's outcomes. Under another model than their own they forget the past.
void take_given_outcomes(const TrainingRecord& record, const hydro::GivenInflows& given,
                         Process& process);

}  // namespace drsddp::inflows
