#pragma once

#include <algorithm>
#include <array>

#include "hydro/properties.hpp"
#include "hydro/units.hpp"

/// What the terms of a user's constraint may count.
namespace drsddp::hydro {

enum class Counted { generation, release, spill, arc, pumped, line, shed, fuel, co2, storage };

struct NamedQuantity {
  const char* key;
  Counted counted;
  Among among;
  /// What a rate adds to the stage's total in an hour. It is 0 for the rate itself, which makes a
  /// constraint hold in each block.
  double per_hour = 0;
};

inline constexpr std::array<NamedQuantity, 18> kQuantities{{
    {"generation_mw", Counted::generation, Among::stations},
    {"generation_mwh", Counted::generation, Among::stations, 1},
    {"line_mw", Counted::line, Among::lines},
    {"line_mwh", Counted::line, Among::lines, 1},
    {"shed_mw", Counted::shed, Among::nodes},
    {"shed_mwh", Counted::shed, Among::nodes, 1},
    {"release_cumecs", Counted::release, Among::water_stations},
    {"release_mm3", Counted::release, Among::water_stations, kMm3PerCumecHour},
    {"spill_cumecs", Counted::spill, Among::water_stations},
    {"spill_mm3", Counted::spill, Among::water_stations, kMm3PerCumecHour},
    {"arc_cumecs", Counted::arc, Among::arcs},
    {"arc_mm3", Counted::arc, Among::arcs, kMm3PerCumecHour},
    {"pumped_cumecs", Counted::pumped, Among::pumps},
    {"pumped_mm3", Counted::pumped, Among::pumps, kMm3PerCumecHour},
    {"fuel_gj", Counted::fuel, Among::fuels, 1},
    {"co2_tonnes", Counted::co2, Among::fuels, 1},
    {"storage_mm3", Counted::storage, Among::water_reservoirs, 1},
    {"storage_gwh", Counted::storage, Among::energy_reservoirs, 1},
}};

inline bool holds_in_each_block(const UserConstraint& constraint) {
  return std::ranges::any_of(constraint.terms, [](const ConstraintTerm& term) {
    return kQuantities.at(term.quantity).per_hour == 0;
  });
}

/// Whether any constraint has a term that counts this of the named thing.
inline bool is_constrained(const System& system, Counted counted, const std::string& name) {
  return std::ranges::any_of(system.constraints, [&](const UserConstraint& constraint) {
    return std::ranges::any_of(constraint.terms, [&](const ConstraintTerm& term) {
      return kQuantities.at(term.quantity).counted == counted && term.of == name;
    });
  });
}

}  // namespace drsddp::hydro
