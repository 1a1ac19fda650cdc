#pragma once

#include "components/component.hpp"

namespace drsddp::hydro {

/// The part of a hydro station's keys and checks that is about its head.
Rows head_rows(HydroStation& plant);
/// `lake` is null if it draws from a junction.
void check_head(const HydroStation& station, const Reservoir* lake, const Inspection& it);
void advise_on_head(const HydroStation& station, Advice& advice);

}  // namespace drsddp::hydro
