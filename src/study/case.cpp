#include "study/case.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "ambiguity/measures.hpp"
#include "base/count.hpp"
#include "base/text.hpp"
#include "hydro/checks.hpp"
#include "hydro/inflows.hpp"

namespace drsddp::study {
namespace {

using base::concat;

sddp::Risk risk_by_stage(const Settings& settings) {
  const RiskSettings& risk = settings.risk;
  sddp::Risk sets;
  for (int t = 0; t < settings.horizon.stages; ++t) {
    const auto own = risk.radius_by_season.find((settings.horizon.start + t).season);
    const Radius& radius = own == risk.radius_by_season.end() ? risk.radius : own->second;
    sets.push_back({risk.measure, radius.resolve(base::count(settings.inflows.years)), risk.weight,
                    risk.tail});
  }
  return sets;
}

void check_risk(const Settings& settings, base::Diagnostics& diagnostics) {
  const sddp::Risk sets = risk_by_stage(settings);
  try {
    for (const ambiguity::Set& set : sets) ambiguity::check(set);
  } catch (const base::InputError& refusal) {
    for (const base::Diagnostic& error : refusal.errors()) {
      diagnostics.error(settings.risk.origin, error.problem, error.remedy);
    }
    return;
  }
  const std::vector<double> nominal = hydro::nominal_weights(settings.inflows);
  double least = 1;
  for (const double weight : nominal) {
    if (weight > 0) least = std::min(least, weight);
  }
  const ambiguity::Definition& measure = definition_of(settings.risk.measure);
  const auto is_extreme = [&](const auto& set) {
    return measure.is_worst_case(set, nominal, least);
  };
  if (least == 1 || std::ranges::none_of(sets, is_extreme)) return;
  diagnostics.warn(settings.risk.origin,
                   concat(measure.extreme_cause,
                          " that one outcome takes all the weight: the policy plans for the worst "
                          "inflow year every week"),
                   measure.extreme_remedy);
}

/// Years that are only the default are left for `simulate` to refuse, so that they cannot stop
/// training.
void check_simulation_years(const hydro::System& system, const Settings& settings,
                            base::Diagnostics& diagnostics) {
  const SimulationSettings& simulation = settings.simulation;
  if (simulation.worst_case || simulation.origin.file.empty()) return;
  const hydro::Horizon& horizon = settings.horizon;
  if (simulation.samples) {
    hydro::check_years_recorded(system, simulation.years, "simulation.years", simulation.origin,
                                diagnostics);
  } else {
    const int weeks = horizon.stages * (horizon.steady_state ? simulation.cycles : 1);
    for (const int year : simulation.years) {
      const auto reason =
          hydro::why_no_sequence(system, horizon, settings.inflows, year, weeks, simulation.origin);
      if (!reason) continue;
      diagnostics.errors.push_back(*reason);
      break;
    }
  }
  std::vector<int> shared;
  std::ranges::copy_if(simulation.years, std::back_inserter(shared), [&](int year) {
    return std::ranges::binary_search(settings.inflows.years, year);
  });
  if (shared.empty()) return;
  diagnostics.warn(
      simulation.origin,
      concat("The training and simulation years overlap in ", hydro::describe_years(shared),
             ", so the simulation is not out of sample"),
      "To test the policy on inflows that it has not seen, keep them apart");
}

}  // namespace

Case make_case(hydro::System system, Settings settings, std::vector<model::Plane> final_cost) {
  hydro::Formulation formulation = hydro::formulate(system, settings.horizon, settings.inflows);
  formulation.problem.final_cost = std::move(final_cost);
  sddp::Risk risk = risk_by_stage(settings);
  return {std::move(system), std::move(settings), std::move(formulation), std::move(risk)};
}

void check_case(const hydro::System& system, const Settings& settings,
                base::Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.errors.size();
  hydro::check_system(system, diagnostics);
  hydro::check_horizon(system, settings.horizon, settings.inflows, diagnostics);
  if (diagnostics.errors.size() > errors_before) return;
  hydro::warn_of_likely_slips(system, settings.horizon, diagnostics);
  check_risk(settings, diagnostics);
  check_simulation_years(system, settings, diagnostics);
}

sddp::TrainingOptions training_options(const Case& study_case) {
  const TrainingSettings& training = study_case.settings.training;
  return {.risk = study_case.risk,
          .stop = training.stop,
          .seed = training.seed,
          .forward_paths = training.forward_paths,
          .chains = training.chains,
          .gap_paths = training.gap_paths,
          .solver = study_case.settings.solver};
}

}  // namespace drsddp::study
