#pragma once

#include "drsddp/model/problem.hpp"
#include "hydro/horizon.hpp"
#include "hydro/stage_layout.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// A stage per week. The state is System::reservoirs' storage in Mm3, the noise is
/// System::catchments' inflow in cumecs, and outcomes follow InflowModel::years.
struct Formulation {
  model::MultistageProblem problem;
  std::vector<StageLayout> weeks;
};

/// The arguments must have passed `check_system` and `check_horizon`.
Formulation formulate(const System& system, const Horizon& horizon, const InflowModel& inflows);

}  // namespace drsddp::hydro
