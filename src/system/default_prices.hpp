#pragma once

#include <string>
#include <vector>

#include "system/horizon.hpp"
#include "system/rivers.hpp"

/// The prices that stand in where a system gives none.
namespace drsddp::hydro {

/// The energy in the water that a default penalty on a flow is paid on.
struct PricedWater {
  double mwh_per_mm3 = 0;
  int place = -1;  ///< Whose content that is; -1 if the river has no station to measure it by.
};

/// By place. A river's own is that of its richest lake, or else of its richest junction, or else 1
/// MW per cumec. It also stands in where the system's richest lake has no content.
std::vector<PricedWater> priced_water(const System& system, const Rivers& rivers,
                                      PenaltyContent content);

/// The content that JADE takes for all: the richest lake's or, with no lake, the richest
/// junction's.
PricedWater richest_water(const System& system, const Rivers& rivers);

/// A limit on a flow that has no penalty of its own.
struct UnpricedLimit {
  std::string name;  ///< "the minimum flow of Tail to SEA".
  int place = 0;
  base::Location origin;
};
std::vector<UnpricedLimit> unpriced_limits(const System& system, const Rivers& rivers);
/// For each of those, the MWh per Mm3 that its default penalty is paid on.
std::vector<double> content_of_unpriced_limits(const System& system, PenaltyContent content);

/// By node: the dearest shedding that lines join it to, or with none the dearest station.
std::vector<double> dearest_power_per_mwh(const System& system, const Horizon& horizon,
                                          const Rivers& rivers);

/// By place, the price of a unit that evaporation or a negative inflow does not take. It is twice
/// what that water could save wherever it can go, so that only a dry place goes without the loss.
std::vector<double> dry_prices(const System& system, const Horizon& horizon, const Rivers& rivers);

}  // namespace drsddp::hydro
