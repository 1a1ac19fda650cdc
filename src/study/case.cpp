#include "study/case.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "ambiguity/measures.hpp"
#include "base/text.hpp"
#include "checks/checks.hpp"
#include "study/drought_guide.hpp"
#include "study/inflow_memory.hpp"
#include "system/inflows.hpp"

namespace drsddp::study {
namespace {

using base::concat;

double in_force(const std::map<hydro::Date, double>& from, hydro::Date date, double before_any) {
  const auto next = from.upper_bound(date);
  return next == from.begin() ? before_any : std::prev(next)->second;
}

sddp::Risk risk_by_stage(const Settings& settings) {
  const RiskSettings& risk = settings.risk;
  sddp::Risk sets;
  for (int t = 0; t < settings.horizon.stages; ++t) {
    const hydro::Date date = settings.horizon.start + t;
    const auto own = risk.radius_by_season.find(date.season);
    const Radius& radius = own == risk.radius_by_season.end() ? risk.radius : own->second;
    sets.push_back({risk.measure, radius.resolve(hydro::outcome_count(settings.inflows)),
                    in_force(risk.weight_from, date, risk.weight),
                    in_force(risk.tail_from, date, risk.tail)});
  }
  return sets;
}

void check_risk(const Settings& settings, base::Diagnostics& diagnostics) {
  for (const auto* from : {&settings.risk.weight_from, &settings.risk.tail_from}) {
    const auto late = from->upper_bound(settings.horizon.last());
    if (late == from->end()) continue;
    diagnostics.note(settings.risk.origin,
                     concat("The risk from ", to_string(late->first),
                            " on is not used, as the horizon ends before then"));
  }
  const sddp::Risk sets = risk_by_stage(settings);
  try {
    for (const ambiguity::Set& set : sets) ambiguity::check(set);
  } catch (const base::InputError& refusal) {
    for (const base::Diagnostic& error : refusal.errors()) {
      diagnostics.error(settings.risk.origin, error.problem, error.remedy);
    }
    return;
  }
  std::vector<double> nominal = hydro::nominal_weights(settings.inflows);
  if (settings.inflows.kind == hydro::InflowModel::Kind::given ||
      hydro::openings_in_use(settings.inflows)) {
    const int outcomes = hydro::outcome_count(settings.inflows);
    nominal.assign(outcomes, 1.0 / outcomes);
  }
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
                          "inflow year every ",
                          settings.horizon.start.calendar->stage_word),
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
    const int stages = horizon.study_stages() * (horizon.steady_state ? simulation.cycles : 1);
    for (const int year : simulation.years) {
      const auto reason = hydro::why_no_sequence(system, horizon, settings.inflows, year, stages,
                                                 simulation.origin);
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

void check_hourly(const hydro::System& system, const Settings& settings,
                  base::Diagnostics& diagnostics) {
  const SimulationSettings& simulation = settings.simulation;
  const base::Location& where = simulation.origin.file.empty() ? system.origin : simulation.origin;
  if (simulation.hourly && !system.is_hourly()) {
    diagnostics.error(where, "simulation.hourly needs a system that is given by the hour",
                      "Give the system hourly series and blocks_from_hours, or remove it");
  }
  if (simulation.hourly_detail.empty()) return;
  const int steps = settings.horizon.study_stages() * simulation.cycles;
  if (!simulation.hourly) {
    diagnostics.error(where, "simulation.hourly_detail is for a simulation by the hour",
                      "Set simulation.hourly to true, or remove it");
  } else if (simulation.hourly_detail.front() < 1 || simulation.hourly_detail.back() > steps) {
    diagnostics.error(where, "simulation.hourly_detail has a step that is not simulated",
                      concat("Give steps from 1 to ", steps));
  }
}

void formulate_case(Case& study_case, const hydro::InflowRange& further) {
  hydro::Uncertainty uncertainty = uncertainty_of(study_case);
  uncertainty.range.cover(further);
  std::vector<model::Plane> final_cost = std::move(study_case.formulation.problem.final_cost);
  study_case.formulation =
      hydro::formulate(study_case.system, study_case.settings.horizon, std::move(uncertainty));
  set_final_cost(study_case, std::move(final_cost));
}

}  // namespace

Case make_case(hydro::System system, Settings settings, std::vector<model::Plane> final_cost) {
  Case made{.system = std::move(system), .settings = std::move(settings)};
  if (made.system.is_hourly()) {
    made.hourly_system = std::make_shared<const hydro::System>(std::move(made.system));
    hydro::CoarseSystem coarse = coarse_system(*made.hourly_system, made.settings.horizon);
    made.system = std::move(coarse.system);
    made.block_fits = std::move(coarse.fits);
  }
  made.risk = risk_by_stage(made.settings);
  remember(made, fit_memory(made.system, made.settings.inflows));
  set_final_cost(made, std::move(final_cost));
  return made;
}

void remember(Case& study_case, inflows::MemoryModel memory) {
  study_case.memory = std::move(memory);
  formulate_case(study_case, {});
}

void set_final_cost(Case& study_case, std::vector<model::Plane> planes) {
  model::MultistageProblem& problem = study_case.formulation.problem;
  for (model::Plane& plane : planes) {
    plane.slopes.resize(study_case.decided_states());
    plane.slopes.resize(problem.state_names.size());
  }
  problem.final_cost = std::move(planes);
}

bool admits_inflows(const Case& study_case, const hydro::InflowRange& range) {
  const hydro::InflowRange& own = study_case.formulation.network().inflow_range;
  hydro::InflowRange both = own;
  both.cover(range);
  return both == own;
}

void admit_inflows(Case& study_case, const hydro::InflowRange& range) {
  hydro::InflowRange both = study_case.formulation.network().inflow_range;
  both.cover(range);
  if (!admits_inflows(study_case, range)) formulate_case(study_case, both);
}

void check_case(const hydro::System& system, const Settings& settings,
                base::Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.errors.size();
  hydro::check_system(system, diagnostics);
  hydro::check_horizon(system, settings.horizon, settings.inflows, diagnostics);
  if (diagnostics.errors.size() > errors_before) return;
  hydro::warn_of_likely_slips(system, settings.horizon, diagnostics);
  hydro::warn_of_silent_defaults(system, diagnostics);
  check_inflow_model(system, settings, diagnostics);
  check_risk(settings, diagnostics);
  check_hourly(system, settings, diagnostics);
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
          .solver = study_case.settings.solver,
          .guide = drought_guide(study_case),
          .relaxations = training.relaxations};
}

}  // namespace drsddp::study
