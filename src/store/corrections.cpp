#include "store/corrections.hpp"

#include <algorithm>
#include <cmath>

#include "base/count.hpp"
#include "base/text.hpp"
#include "system/inflows.hpp"
#include "system/plant.hpp"
#include "system/rivers.hpp"
#include "text/names.hpp"

namespace drsddp::io {
namespace {

using Corrections = std::map<std::string, Correction>;

Corrections energy_corrections(const study::Case& study_case) {
  Corrections found;
  hydro::System as_it_was = study_case.system;
  const std::vector<double> content = hydro::mwh_per_stored(as_it_was);
  for (int r = 0; r < base::count(content); ++r) {
    hydro::Reservoir& reservoir = as_it_was.reservoirs[r];
    const std::optional<double> was = hydro::overcounted_energy_mwh_per_mm3(as_it_was, r);
    if (!was || reservoir.energy_mwh_per_mm3) continue;
    reservoir.energy_mwh_per_mm3 = was;
    found[kEnergyCorrection + name_key(reservoir.name)] = {base::concat(
        "the energy content of ", reservoir.name, " is now ", base::rounded_text(content[r]),
        " MWh per Mm3, by its best path to the sea, and was the sum over all paths. "
        "`energy_mwh_per_mm3: ",
        *was, "` restores that")};
  }
  const auto prices_of = [](const hydro::System& system) {
    return content_of_unpriced_limits(system, system.flow_penalties.energy_content);
  };
  const bool bears_on_cost = study_case.settings.horizon.terminal_value ||
                             prices_of(as_it_was) != prices_of(study_case.system);
  return bears_on_cost ? found : Corrections{};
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

bool has_default_evaporation_price(const study::Case& study_case) {
  return std::ranges::any_of(study_case.system.reservoirs, [](const hydro::Reservoir& lake) {
    return !lake.evaporation_penalty_per_1000m3 && lake.area_km2 > 0 &&
           std::ranges::max(lake.evaporation_mm.values) > 0;
  });
}

bool has_minimum_release_in_outage(const study::Case& study_case) {
  for (const auto& stage : study_case.formulation.stages) {
    for (const hydro::HydroStation& station : study_case.system.hydro_stations) {
      for (int b = 0; b < base::count(stage->hours); ++b) {
        if (available_mw(station, stage->date, b) > 0 &&
            least_release_cumecs(station, stage->date, b) <
                station.min_release_cumecs.at(stage->date, b))
          return true;
      }
    }
  }
  return false;
}

bool has_wider_floods(const study::Case& study_case) {
  const hydro::Formulation& formulation = study_case.formulation;
  const auto has_none = [](const auto& stage) { return stage->own_bounds.empty(); };
  if (std::ranges::all_of(formulation.stages, has_none)) return false;
  return training_range(study_case.system, study_case.settings.horizon, study_case.settings.inflows)
             .greatest != formulation.network().inflow_range.greatest;
}

bool adjusts_with_a_year_of_no_weight(const hydro::InflowModel& inflows) {
  return inflows.dia_window > 1 && !inflows.dia_all_years &&
         std::ranges::min(hydro::nominal_weights(inflows)) == 0;
}

/// Those of release 1.2.
void add_water_corrections(const study::Case& study_case, Corrections& found) {
  const hydro::System& system = study_case.system;
  const hydro::Network& network = study_case.formulation.network();
  const auto add = [&](bool applies, const char* name, const char* text, bool keeps_cuts = false) {
    if (applies) found[name] = {text, keeps_cuts};
  };
  const auto is_unusual = [&](double hours) { return hours != system.calendar->usual_hours; };
  const auto has_loss = [](const std::vector<double>& least) {
    return std::ranges::any_of(least, [](double cumecs) { return cumecs < 0; });
  };
  const bool has_travel = !network.transits.empty();
  add(has_default_evaporation_price(study_case), "price of evaporation",
      "the default price of evaporation that is not taken now follows what the water could save");
  add(richest_water(system, network.rivers).mwh_per_mm3 == 0 &&
          !unpriced_limits(system, network.rivers).empty(),
      "free limits", "default penalties on flows were 0, and no longer are", true);
  add(has_minimum_release_in_outage(study_case), "minimum release",
      "a minimum release now gives way to an outage of part of its station");
  add(has_travel && std::ranges::any_of(network.stage_hours, is_unusual), kTravelCorrection,
      "travel times now count each stage's own hours");
  add(has_travel && study_case.settings.horizon.terminal_value, "final value of transit",
      "the terminal value now counts water that is on its way");
  add(std::ranges::any_of(network.inflow_range.least, has_loss), "negative inflows",
      "a dry place may now go without a negative inflow, at a price");
  add(has_wider_floods(study_case), "floods",
      "water in transit and soft constraints now have room for the inflow model's largest flood");
  add(adjusts_with_a_year_of_no_weight(study_case.settings.inflows), "years of the adjustment",
      "the dependent-inflow adjustment now leaves out years of weight 0");
}

void add_corrected_readings(const study::Case& study_case, Corrections& found) {
  const Corrections all{
      {kFinalCostCorrection,
       {"horizon.terminal_policy now keeps its own discount, takes its nearest stage and values "
        "water in transit"}},
      {kJadeCutsCorrection, {"JADE's end-of-horizon cuts are now discounted once, not twice"}},
      {kRunFileEndCorrection, {"a run file now has its folder's terminal value", true}}};
  for (const std::string& name : study_case.corrected_readings) found[name] = all.at(name);
}

}  // namespace

Corrections corrections_to(const study::Case& study_case) {
  Corrections found = energy_corrections(study_case);
  add_water_corrections(study_case, found);
  add_corrected_readings(study_case, found);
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
