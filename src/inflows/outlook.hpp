#pragma once

#include <span>

#include "inflows/process.hpp"
#include "inflows/training_record.hpp"

namespace drsddp::inflows {

/// Makes the members of a forecast the outcomes of the first stages, which begin with `memory`.
/// Any weather is the stage's mean.
void follow_forecast(const TrainingRecord& record, std::span<const hydro::ForecastMember> members,
                     hydro::Date start, const Memory& memory, Process& process);

/// Multiplies a stage's inflows by factors, which are by catchment. The memory does not see them,
/// or it would lower later inflows a second time.
void apply_factors(hydro::Date date, std::span<const double> factors, Process& process);

}  // namespace drsddp::inflows
