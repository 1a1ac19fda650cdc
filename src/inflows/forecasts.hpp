#pragma once

#include <vector>

#include "inflows/training_record.hpp"

/// An outcome is one training year's inflow, moved by how the forecast differs from that year's.
namespace drsddp::inflows {

/// The record as a model's rules remember it.
struct RememberedRecord {
  RememberedRecord(const TrainingRecord& training, const MemoryModel& model);

  const TrainingRecord& record;
  std::vector<Memory> memories;  ///< By stage.
  Memory lowest;                 ///< That the outcomes can lead to.
};

struct Regression {
  std::vector<int> states;
  /// Neighbouring seasons are pooled until they hold this many years' worth of stages.
  int least_years = 0;
  /// The states are lags, used up to the last that has a significant partial correlation.
  bool chooses_order = false;
};

/// By season. No coefficient is negative, so no forecast can be.
std::vector<Forecast> fit_forecasts(const RememberedRecord& remembered, int catchment,
                                    const Regression& regression);

/// Makes each year's recorded inflows, in `outcomes`, follow the forecasts without going below 0.
/// The means stay the record's. An inflow of 0 or less, or the same in every year, stays as it is.
/// An additive model has none of those guards.
/// Stored policies rest on this rule, as they keep their forecasts and not their outcomes.
void tie_to_forecasts(const TrainingRecord& record, const MemoryModel& model,
                      std::vector<std::vector<model::Outcome>>& outcomes);

/// The same for the members of an ensemble, each of which had its own memory at the stage's start.
/// At that memory, a member's outcome is still just its own inflow.
void tie_members(const RememberedRecord& remembered, const MemoryModel& model, hydro::Date date,
                 std::span<const Memory> memories, std::vector<model::Outcome>& members);

}  // namespace drsddp::inflows
