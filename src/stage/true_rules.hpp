#pragma once

#include <vector>

#include "drsddp/model/solution.hpp"
#include "stage/layout.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

/// Constraints that hold a solution to the rules that no LP can state, where it has broken them: a
/// place loses water unless it is dry, a station makes no power without flow, and a battery does
/// not waste power for nothing. Each is right only near this solution, so they are for simulation
/// and never for a cut.
std::vector<model::Constraint> broken_true_rules(const System& system, const StageLayout& layout,
                                                 const model::StageSolution& solution);

}  // namespace drsddp::hydro
