#include "study/inflow_memory.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "study/energy.hpp"

namespace drsddp::study {
namespace {

using ModelKind = hydro::InflowModel::Kind;

std::optional<hydro::Inflows> on_record(const hydro::System& system, hydro::Date date) {
  if (!hydro::is_recorded(system, date)) return std::nullopt;
  return hydro::recorded_inflows(system, date);
}

inflows::Observations latest_observed(const hydro::System& system,
                                      const hydro::InflowModel& settings) {
  return [&](hydro::Date date) -> std::optional<hydro::Inflows> {
    if (settings.starts_usual) return std::nullopt;
    return settings.latest.contains(date) ? settings.latest.at(date) : on_record(system, date);
  };
}

// A fit keeps its inflows above 0 only for memories that its own outcomes can lead to.
void require_reachable_start(const Case& study_case) {
  if (study_case.memory.forecasts.empty()) return;
  for (const model::Outcome& outcome : study_case.formulation.problem.stages.front().outcomes) {
    const hydro::Inflows cumecs = model::noise_of(outcome, study_case.initial_memory());
    for (const model::MemoryEffect& effect : outcome.effects) {
      if (cumecs[effect.noise] >= 0) continue;
      throw base::InputError(
          study_case.settings.inflows.origin,
          base::concat("The inflows before ", to_string(study_case.settings.horizon.start),
                       " are so far below any in the training years that those of ",
                       study_case.memory.catchments[effect.noise], " would turn negative"),
          "Look for a missing-value code among them, or set inflows.memory_start to usual");
    }
  }
}

void check_given_stages(const Settings& settings, base::Diagnostics& diagnostics) {
  for (int t = 0; t < settings.horizon.stages; ++t) {
    const hydro::Date date = settings.horizon.start + t;
    if (hydro::given_at(settings.inflows.given, date) != nullptr) continue;
    return diagnostics.error(settings.inflows.origin,
                             "inflows.outcomes gives none for " + to_string(date),
                             "Add its rows, or rows with no date, which stand for all the rest");
  }
}

}  // namespace

inflows::MemoryModel fit_memory(const hydro::System& system, const hydro::InflowModel& settings) {
  return inflows::fit_memory(system, settings, EnergyMeter(system).mwh_per_mm3_by_catchment());
}

void remember(Case& study_case, inflows::MemoryModel memory) {
  study_case.memory = std::move(memory);
  const inflows::Process process = process_of(study_case);
  const hydro::Date start = study_case.settings.horizon.start;
  const inflows::Memory initial = inflows::memory_before(
      process.model, start, latest_observed(study_case.system, study_case.settings.inflows));
  model::MultistageProblem& problem = study_case.formulation.problem;
  problem.state_names.resize(study_case.water_states());
  problem.initial_state.resize(study_case.water_states());
  for (int k = 0; k < base::count(initial); ++k) {
    problem.state_names.push_back("the memory " + process.model.states[k].name);
    problem.initial_state.push_back(initial[k]);
  }
  for (int t = 0; t < base::count(problem.stages); ++t) {
    problem.stages[t].outcomes = process.outcomes_at(start + t);
    problem.stages[t].memory_rules.clear();
    if (initial.empty()) continue;
    problem.stages[t].memory_rules = process.model.rules[(start + t).season - 1];
  }
  set_final_cost(study_case, std::move(problem.final_cost));
  require_reachable_start(study_case);
}

inflows::Process process_of(const Case& study_case) {
  return inflows::make_process(study_case.system, study_case.settings.inflows, study_case.memory);
}

std::vector<double> start_in_year(const Case& study_case, int year) {
  std::vector<double> state = study_case.formulation.problem.initial_state;
  std::ranges::copy(
      inflows::memory_before(study_case.memory, study_case.settings.horizon.start.in_year(year),
                             [&](hydro::Date date) { return on_record(study_case.system, date); }),
      state.begin() + study_case.water_states());
  return state;
}

std::vector<MemoryExtremes> memory_extremes(const Case& study_case) {
  const inflows::TrainingRecord record(study_case.system, study_case.settings.inflows);
  const std::vector<inflows::Memory> memories = record.memories(study_case.memory);
  const EnergyMeter meter(study_case.system);
  std::vector<MemoryExtremes> extremes;
  for (const model::Stage& stage : study_case.formulation.problem.stages) {
    const int season = (study_case.settings.horizon.start + base::count(extremes)).season;
    std::vector<std::pair<double, inflows::Memory>> ranked;
    for (int i = season - 1; i < record.size(); i += record.seasons()) {
      if (record.weight(i) == 0) continue;
      double gwh = 0;
      for (const model::Outcome& outcome : stage.outcomes) {
        gwh += outcome.probability * meter.inflow_gwh(model::noise_of(outcome, memories[i]), 1);
      }
      ranked.emplace_back(gwh, memories[i]);
    }
    std::ranges::sort(ranked);
    const int fifth = (base::count(ranked) + 4) / 5;
    const inflows::Memory usual(study_case.memory.states.size());
    MemoryExtremes& own = extremes.emplace_back(MemoryExtremes{usual, usual});
    for (int rank = 0; rank < fifth; ++rank) {
      for (int k = 0; k < base::count(usual); ++k) {
        own.dry[k] += ranked[rank].second[k] / fifth;
        own.wet[k] += ranked.rbegin()[rank].second[k] / fifth;
      }
    }
  }
  return extremes;
}

std::vector<inflows::FitStatistic> check_fit(const Case& study_case) {
  const hydro::System& system = study_case.system;
  if (study_case.settings.inflows.kind == ModelKind::independent) return {};
  return inflows::check_fit({system, study_case.settings.inflows}, process_of(study_case),
                            EnergyMeter(system).gwh_per_cumec(system.calendar->usual_hours));
}

void check_inflow_model(const hydro::System& system, const Settings& settings,
                        base::Diagnostics& diagnostics) {
  constexpr int kFewYears = 10;
  const hydro::InflowModel& inflows = settings.inflows;
  if (inflows.kind == ModelKind::independent) return;
  const std::string model = "inflows.model: " + hydro::to_string(inflows.kind);
  if (inflows.dia_window > 1) {
    diagnostics.error(inflows.origin,
                      "inflows.dia_window stands in for persistence, which " + model + " has",
                      "Remove one of them");
  }
  if (inflows.kind == ModelKind::given) {
    check_given_stages(settings, diagnostics);
  } else if (base::count(inflows.years) < kFewYears) {
    diagnostics.warn(inflows.origin,
                     base::concat(model, " is fitted to few years (", inflows.years.size(),
                                  "), so it may miss how long droughts last"),
                     base::concat("Train on ", kFewYears, " years or more"));
  }
  const hydro::Date before = settings.horizon.start + -1;
  if (inflows.starts_usual || latest_observed(system, inflows)(before)) return;
  diagnostics.note(inflows.origin,
                   base::concat("No inflow is known for ", to_string(before),
                                ", so the memory starts from a usual year"),
                   "To start from the latest inflows, name a file of them in inflows.latest");
}

}  // namespace drsddp::study
