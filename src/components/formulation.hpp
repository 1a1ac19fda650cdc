#pragma once

#include <memory>
#include <vector>

#include "stage/layout.hpp"
#include "stage/state.hpp"

namespace drsddp::hydro {

/// What a problem does not know in advance. Its noise is hydro::Inflows.
struct Uncertainty {
  std::vector<std::vector<model::Outcome>> outcomes;         ///< By stage.
  std::vector<std::vector<model::MemoryRule>> memory_rules;  ///< By stage.
  std::vector<State> memory;
  std::vector<model::Outcome> known;  ///< The first stage's one outcome, if that is known.
  InflowRange range;                  ///< Of all that the LPs must be able to take.
};

struct Formulation {
  model::MultistageProblem problem;
  std::vector<State> states;
  std::vector<std::shared_ptr<const StageLayout>> stages;

  const Network& network() const { return *stages.front()->network; }
};

/// The system must have passed `check_system` and `check_horizon`.
Formulation formulate(const System& system, const Horizon& horizon, Uncertainty uncertainty);

}  // namespace drsddp::hydro
