#pragma once

#include <vector>

#include "drsddp/base/errors.hpp"
#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

/// What is wrong with a system whichever file format it came from: unknown or repeated names,
/// values out of range, tranches out of order, cycles and dead ends in the rivers.
void check_system(const System& system, base::Diagnostics& diagnostics);

/// Part of `check_system`: how water is connected.
void check_rivers(const System& system, base::Diagnostics& diagnostics);

/// Whether the system, sound or not, has data for the horizon and the inflow years. Each setting
/// must be within its key's range.
void check_horizon(const System& system, const Horizon& horizon, const InflowModel& inflows,
                   base::Diagnostics& diagnostics);

/// Whether the inflow record covers the whole of each year that the setting `key` lists.
void check_years_recorded(const System& system, const std::vector<int>& years, const char* key,
                          const base::Location& origin, base::Diagnostics& diagnostics);

/// Of what is legal but probably wrong, or changes nothing. The arguments have passed both checks.
void warn_of_likely_slips(const System& system, const Horizon& horizon,
                          base::Diagnostics& diagnostics);

/// Of default penalties that rest on unrelated water, and of zeros and negative values in a record.
void warn_of_silent_defaults(const System& system, base::Diagnostics& diagnostics);

}  // namespace drsddp::hydro
