#pragma once

#include <span>
#include <vector>

#include "inflows/training_record.hpp"

namespace drsddp::inflows {

/// Catchments that are wet and dry together, each with the energy in one of its cumecs. The one
/// that brings most energy is first.
using Region = std::vector<model::Term>;

/// The fewest regions that account for most of the variation in energy inflow, the most important
/// first. A catchment that never varies is in none.
std::vector<Region> find_regions(const TrainingRecord& record,
                                 std::span<const double> energy_per_cumec);

}  // namespace drsddp::inflows
