#pragma once

#include "stage/builder.hpp"

namespace drsddp::hydro {

/// A reservoir's parts of the rivers, which are added beside its balance.
/// Gives the part that is not taken.
Expression add_evaporation(StageBuilder& builder, int reservoir);
void add_storage_limits(StageBuilder& builder, int reservoir);

}  // namespace drsddp::hydro
