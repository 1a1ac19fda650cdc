#pragma once

#include "drsddp/model/problem.hpp"
#include "hydro/horizon.hpp"
#include "hydro/stage_layout.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// The state is System::reservoirs' storage and then Network::transits, in Mm3. The noise is
/// hydro::Inflows, and outcomes follow InflowModel::years.
struct Formulation {
  model::MultistageProblem problem;
  std::vector<StageLayout> stages;

  const Network& network() const { return *stages.front().network; }
};

/// The arguments must have passed `check_system` and `check_horizon`. The LPs take the inflows of
/// `training_range`, and any `further` ones.
Formulation formulate(const System& system, const Horizon& horizon, const InflowModel& inflows,
                      const InflowRange& further = {});

}  // namespace drsddp::hydro
