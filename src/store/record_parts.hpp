#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::io {

/// A thing's values by name, such as "capacity_mw". A value at its default is left out, so that a
/// feature added later does not make older policies misfit.
using Part = std::map<std::string, std::string>;
/// Things by name, such as "thermal station Huntly". Names match in any letter case.
using Parts = std::map<std::string, Part>;

/// All of the system that shapes the horizon's stages, but for inflows and initial storage.
Parts system_parts(const hydro::System& system, const hydro::Horizon& horizon);

/// The positions of the names, in an order that depends on neither their listing nor their case.
std::vector<int> name_order(std::span<const std::string> names);

/// The number, if all are the same; otherwise a fingerprint of them all.
std::string series_text(std::span<const double> values);

/// A sentence for each thing or value that differs.
std::vector<std::string> differences(const Parts& saved, const Parts& wanted);

}  // namespace drsddp::io
