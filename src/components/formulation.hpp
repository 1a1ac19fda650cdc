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

struct FormulatedStage {
  model::Stage stage;  ///< With no outcomes, memory or discount.
  std::shared_ptr<const StageLayout> layout;
};

/// Formulates stages one at a time, for a system that is too large to hold whole. Only one with
/// rules that span stages has them all made at once. The system must outlive it.
class StageMaker {
 public:
  StageMaker(const System& system, const Horizon& horizon, InflowRange range);
  FormulatedStage make(int t) const;

 private:
  const System& system_;
  std::shared_ptr<const Network> network_;
  std::vector<FormulatedStage> all_;
};

}  // namespace drsddp::hydro
