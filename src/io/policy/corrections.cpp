#include "drsddp/io/policy/corrections.hpp"

#include <algorithm>
#include <cmath>

#include "drsddp/base/count.hpp"
#include "drsddp/base/text.hpp"
#include "drsddp/hydro/plant.hpp"
#include "drsddp/hydro/rivers.hpp"
#include "drsddp/io/text/names.hpp"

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

bool offers_more_than_demand(const study::Case& study_case, const hydro::Node& node) {
  const hydro::Horizon& horizon = study_case.settings.horizon;
  for (hydro::Week week = horizon.start; week < horizon.start + horizon.weeks; week = week + 1) {
    for (int b = 0; b < base::count(study_case.system.blocks); ++b) {
      const double demand_mw = node.demand_mw.at(week, b);
      double offered_mw = 0;
      for (const hydro::SheddingTranche& tranche : study_case.system.shedding) {
        if (tranche.node == node.name) offered_mw += available_mw(tranche, demand_mw, week, b);
      }
      if (hydro::exceeds_demand(offered_mw, demand_mw)) return true;
    }
  }
  return false;
}

}  // namespace

Corrections corrections_to(const study::Case& study_case) {
  Corrections found = energy_corrections(study_case);
  const hydro::System& system = study_case.system;
  for (const hydro::Node& node : system.nodes) {
    // Shedding beyond demand is of use only as an export, or at a negative price.
    const bool has_a_use =
        !system.lines.empty() || std::ranges::any_of(system.shedding, [](const auto& tranche) {
          return std::ranges::min(tranche.price_per_mwh.values) < 0;
        });
    if (!has_a_use || !offers_more_than_demand(study_case, node)) continue;
    found["shedding at " + name_key(node.name)] = {
        node.name + " now sheds at most its demand, though its tranches add up to more", true};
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
