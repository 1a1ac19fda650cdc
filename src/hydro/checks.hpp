#pragma once

#include <vector>

#include "drsddp/base/errors.hpp"
#include "hydro/horizon.hpp"
#include "hydro/system.hpp"

namespace drsddp::hydro {

/// What is wrong with a system whichever file format it came from: unknown or repeated names,
/// values out of range, tranches out of order, cycles and dead ends in the rivers.
void check_system(const System& system, base::Diagnostics& diagnostics);

/// Parts of `check_system`: how water is connected, and keys of one thing that need each other.
void check_rivers(const System& system, base::Diagnostics& diagnostics);
void check_plant(const System& system, base::Diagnostics& diagnostics);

/// Whether the system, sound or not, has data for the horizon and the inflow years.
void check_horizon(const System& system, const Horizon& horizon, const InflowModel& inflows,
                   base::Diagnostics& diagnostics);

/// Whether the inflow record covers the whole of each year that the setting `key` lists.
void check_years_recorded(const System& system, const std::vector<int>& years, const char* key,
                          const base::Location& origin, base::Diagnostics& diagnostics);

/// Warns of what is legal but probably wrong. The arguments must have passed both checks.
void warn_of_likely_slips(const System& system, const Horizon& horizon,
                          base::Diagnostics& diagnostics);

/// Where a default penalty rests on water that has nothing to do with its limit.
void warn_of_default_prices(const System& system, base::Diagnostics& diagnostics);

/// Of runs of zeros in a river that is never dry otherwise.
void warn_of_padded_records(const System& system, base::Diagnostics& diagnostics);

void note_negative_inflows(const System& system, base::Diagnostics& diagnostics);

/// Names what was given but changes nothing.
void note_idle_keys(const System& system, base::Diagnostics& diagnostics);

}  // namespace drsddp::hydro
