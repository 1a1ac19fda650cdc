#include "store/corrections.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/plant.hpp"
#include "hydro/rivers.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

using Corrections = std::map<std::string, Correction>;

Corrections energy_corrections(const study::Case& study_case) {
  Corrections found;
  hydro::System as_it_was = study_case.system;
  const std::vector<double> content = hydro::energy_content_mwh_per_mm3(as_it_was);
  for (int r = 0; r < base::count(content); ++r) {
    hydro::Reservoir& reservoir = as_it_was.reservoirs[r];
    const std::optional<double> was = hydro::overcounted_energy_mwh_per_mm3(as_it_was, r);
    if (!was || reservoir.energy_mwh_per_mm3) continue;
    reservoir.energy_mwh_per_mm3 = was;
    found["energy content of " + name_key(reservoir.name)] = {base::concat(
        "the energy content of ", reservoir.name, " is now ", base::rounded_text(content[r]),
        " MWh per Mm3, by its best path to the sea, and was the sum over all paths. "
        "`energy_mwh_per_mm3: ",
        *was, "` restores that")};
  }
  const study::Settings& settings = study_case.settings;
  const bool same_lps =
      found.empty() ||
      hydro::formulate(as_it_was, settings.horizon, settings.inflows).problem.stages ==
          study_case.formulation.problem.stages;
  return same_lps ? Corrections{} : found;
}

/// Taking a node's tranches cheapest first, the price at which they meet its demand, or pass it.
double price_of_shedding(const hydro::System& system, const hydro::Node& node, hydro::Date date,
                         int block, bool past_demand) {
  const double demand_mw = node.demand_mw.at(date, block);
  std::multimap<double, double> mw_by_price{{-model::kUnlimited, 0}};
  for (const hydro::SheddingTranche& tranche : system.shedding) {
    const bool is_sure = std::ranges::count(system.energy_limits, tranche.sector,
                                            &hydro::EnergyTranche::sector) == 0;
    if (tranche.node != node.name || !(past_demand || is_sure)) continue;
    mw_by_price.emplace(tranche.price_per_mwh.at(date, block),
                        available_mw(tranche, demand_mw, date, block));
  }
  double shed_mw = 0;
  for (const auto& [price, mw] : mw_by_price) {
    shed_mw += mw;
    if (past_demand ? hydro::exceeds_demand(shed_mw, demand_mw)
                    : !hydro::exceeds_demand(demand_mw, shed_mw))
      return price;
  }
  return model::kUnlimited;
}

/// Shedding past a node's demand could pay only where that was cheaper than shedding elsewhere.
void add_shedding_corrections(const hydro::System& system, hydro::Date date, int block,
                              Corrections& found) {
  double dearest_mwh = 0;
  for (const hydro::Node& node : system.nodes) {
    dearest_mwh = std::max(dearest_mwh, price_of_shedding(system, node, date, block, false));
  }
  for (const hydro::FixedStation& station : system.fixed_stations) {
    if (available_mw(station, date, block) < 0) dearest_mwh = model::kUnlimited;
  }
  for (const hydro::Node& node : system.nodes) {
    if (price_of_shedding(system, node, date, block, true) >= dearest_mwh) continue;
    found["shedding at " + name_key(node.name)] = {
        node.name + " now sheds at most its demand, though its tranches add up to more", true};
  }
}

}  // namespace

Corrections corrections_to(const study::Case& study_case) {
  Corrections found = energy_corrections(study_case);
  const hydro::Horizon& horizon = study_case.settings.horizon;
  for (int t = 0; t < horizon.stages; ++t) {
    for (int block = 0; block < base::count(study_case.system.blocks); ++block) {
      add_shedding_corrections(study_case.system, horizon.start + t, block, found);
    }
  }
  return found;
}

std::optional<double> recorded_energy_mwh_per_mm3(const hydro::System& system, int reservoir) {
  const std::optional<double> own = system.reservoirs[reservoir].energy_mwh_per_mm3;
  if (!own) return own;
  const std::optional<double> was = hydro::overcounted_energy_mwh_per_mm3(system, reservoir);
  return was && std::abs(*own - *was) <= 1e-12 * *was ? std::nullopt : own;
}

}  // namespace drsddp::io
