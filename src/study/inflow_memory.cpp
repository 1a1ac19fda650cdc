#include "study/inflow_memory.hpp"

#include <algorithm>

#include "base/count.hpp"
#include "base/text.hpp"
#include "inflows/openings.hpp"
#include "inflows/outlook.hpp"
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
void require_reachable_start(const Case& study_case, const std::vector<model::Outcome>& first,
                             const inflows::Memory& initial) {
  if (study_case.memory.forecasts.empty() || study_case.memory.is_additive()) return;
  for (const model::Outcome& outcome : first) {
    const hydro::Inflows cumecs = model::noise_of(outcome, initial);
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
  const int outcomes = hydro::outcome_count(settings.inflows);
  if (1.0 * outcomes * settings.horizon.stages > hydro::kMostStagesTimesYears) {
    diagnostics.error(
        settings.inflows.origin,
        base::concat(settings.horizon.stages, " stages of ", outcomes, " outcomes is too large"),
        base::concat("Keep their product at or below ", hydro::kMostStagesTimesYears));
  }
  for (hydro::Date date = settings.horizon.start; date <= settings.horizon.last();
       date = date + 1) {
    if (hydro::given_at(settings.inflows.given, date) != nullptr) continue;
    return diagnostics.error(settings.inflows.origin,
                             "inflows.outcomes gives none for " + to_string(date),
                             "Add its rows, or rows with no date, which stand for all the rest");
  }
}

/// Catchments go by name, so that their order in the system changes no bit of a sum.
std::vector<model::Term> energy_by_noise(const hydro::System& system,
                                         const hydro::InflowModel& settings) {
  const EnergyMeter meter(system);
  std::vector<model::Term> energy;
  for (const int c : inflows::TrainingRecord(system, settings).catchments_by_name()) {
    energy.push_back({c, meter.mwh_per_mm3_by_catchment()[c]});
  }
  return energy;
}

/// With no forecast and no factors.
inflows::Process usual_process_of(const Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::InflowModel& settings = study_case.settings.inflows;
  inflows::Process process = inflows::make_process(system, settings, study_case.memory);
  if (const std::optional<int> openings = hydro::openings_in_use(settings)) {
    const std::vector<model::Term> energy = energy_by_noise(system, settings);
    for (auto& outcomes : process.outcomes) inflows::keep_openings(*openings, energy, outcomes);
  }
  return process;
}

inflows::Memory starting_memory(const Case& study_case) {
  return inflows::memory_before(study_case.memory, study_case.settings.horizon.start,
                                latest_observed(study_case.system, study_case.settings.inflows));
}

void check_openings(const hydro::InflowModel& settings, base::Diagnostics& diagnostics) {
  if (!settings.openings) return;
  if (settings.kind == ModelKind::given) {
    diagnostics.error(settings.origin,
                      "inflows.openings stand for recorded years, which given outcomes are not",
                      "Remove inflows.openings, and give as many outcomes as you want to train on");
  } else if (!hydro::openings_in_use(settings)) {
    diagnostics.note(settings.origin,
                     "inflows.openings changes nothing, since there are no more years than that");
  }
}

struct Ranked {
  double expected_gwh = 0;
  inflows::Memory memory;
  double weight = 0;
  auto operator<=>(const Ranked&) const = default;
};

/// Of the first years that together have a fifth of the weight.
inflows::Memory mean_of_first_fifth(const std::vector<Ranked>& ranked) {
  constexpr double kFifthButForRounding = 0.2 - 1e-9;
  inflows::Memory mean(ranked.front().memory.size());
  double weight = 0;
  for (auto year = ranked.begin(); weight < kFifthButForRounding; ++year) {
    weight += year->weight;
    for (int k = 0; k < base::count(mean); ++k) mean[k] += year->weight * year->memory[k];
  }
  for (double& value : mean) value /= weight;
  return mean;
}

std::string describe_miss(const inflows::FitStatistic& missed, const hydro::Calendar& calendar) {
  const std::string what = missed.stages
                               ? base::concat("the driest total of ", *missed.stages, ' ',
                                              calendar.stage_word, missed.stages == 1 ? "" : "s")
                           : missed.name == inflows::kAnnualMean ? "the mean of a year's inflow"
                                                                 : "the spread of a year's inflow";
  return base::concat(what, " is ", base::rounded_text(missed.model, 4), " GWh in the model and ",
                      base::rounded_text(missed.record, 4), " on record");
}

}  // namespace

inflows::MemoryModel fit_memory(const hydro::System& system, const hydro::InflowModel& settings) {
  return inflows::fit_memory(system, settings, EnergyMeter(system).mwh_per_mm3_by_catchment());
}

hydro::Uncertainty uncertainty_of(const Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::Horizon& horizon = study_case.settings.horizon;
  const hydro::InflowModel& settings = study_case.settings.inflows;
  const inflows::Process process = process_of(study_case);
  const inflows::Memory initial = starting_memory(study_case);
  require_reachable_start(study_case, process.outcomes_at(horizon.start), initial);
  hydro::Uncertainty uncertainty{.range = hydro::training_range(system, horizon, settings)};
  for (int k = 0; k < base::count(initial); ++k) {
    const inflows::MemoryState& own = process.model.states[k];
    uncertainty.memory.push_back(
        {hydro::State::Kind::memory, own.label(), "the memory " + own.name, initial[k]});
  }
  for (int t = 0; t < horizon.stages; ++t) {
    uncertainty.outcomes.push_back(process.outcomes_at(horizon.start + t));
    const std::span<const model::MemoryRule> rules = process.rules_at(horizon.start + t);
    uncertainty.memory_rules.emplace_back(rules.begin(), rules.end());
  }
  if (settings.first_stage_known) {
    uncertainty.known = {{base::concat("inflow year ", horizon.start.year), 1,
                          hydro::recorded_inflows(system, horizon.start)}};
  }
  uncertainty.range.cover(inflows::range_of(process, system, horizon, initial, uncertainty.known));
  return uncertainty;
}

inflows::Process process_of(const Case& study_case) {
  const hydro::InflowModel& settings = study_case.settings.inflows;
  inflows::Process process = usual_process_of(study_case);
  if (!settings.forecast.empty()) {
    inflows::follow_forecast({study_case.system, settings}, settings.forecast,
                             study_case.settings.horizon.start, starting_memory(study_case),
                             process);
  }
  for (const auto& [date, factors] : settings.factors)
    inflows::apply_factors(date, factors, process);
  return process;
}

std::vector<double> start_in_year(const Case& study_case, int year) {
  std::vector<double> state = study_case.formulation.problem.initial_state;
  std::ranges::copy(
      inflows::memory_before(study_case.memory, study_case.settings.horizon.start.in_year(year),
                             [&](hydro::Date date) { return on_record(study_case.system, date); }),
      state.begin() + study_case.decided_states());
  return state;
}

std::vector<MemoryExtremes> memory_extremes(const Case& study_case) {
  const inflows::TrainingRecord record(study_case.system, study_case.settings.inflows);
  const std::vector<inflows::Memory> memories = record.memories(study_case.memory);
  const EnergyMeter meter(study_case.system);
  std::vector<MemoryExtremes> extremes;
  for (const model::Stage& stage : study_case.formulation.problem.stages) {
    const int season = (study_case.settings.horizon.start + base::count(extremes)).season;
    std::vector<Ranked> ranked;
    for (int i = season - 1; i < record.size(); i += record.seasons()) {
      if (record.weight(i) == 0) continue;
      double gwh = 0;
      for (const model::Outcome& outcome : stage.outcomes) {
        gwh += outcome.probability * meter.inflow_gwh(model::noise_of(outcome, memories[i]), 1);
      }
      ranked.push_back({gwh, memories[i], record.weight(i)});
    }
    std::ranges::sort(ranked);
    MemoryExtremes& own = extremes.emplace_back(MemoryExtremes{mean_of_first_fifth(ranked)});
    std::ranges::reverse(ranked);
    own.wet = mean_of_first_fifth(ranked);
  }
  return extremes;
}

std::vector<inflows::FitStatistic> check_fit(const Case& study_case) {
  const hydro::System& system = study_case.system;
  const hydro::InflowModel& settings = study_case.settings.inflows;
  const bool is_independent = settings.kind == ModelKind::independent;
  if (is_independent && hydro::effective_years(settings) < inflows::kFewYears) return {};
  std::vector<inflows::FitStatistic> statistics =
      inflows::check_fit({system, settings}, usual_process_of(study_case),
                         EnergyMeter(system).gwh_per_cumec(system.calendar->usual_hours));
  const auto shows_persistence = [](const inflows::FitStatistic& each) {
    return each.misses && each.name == inflows::kAnnualSpread && each.model < each.record;
  };
  if (is_independent && std::ranges::none_of(statistics, shows_persistence)) return {};
  // Given outcomes are the user's own, and need not be like the record.
  for (inflows::FitStatistic& each : statistics) each.misses &= settings.kind != ModelKind::given;
  return statistics;
}

void warn_of_poor_fit(const Case& study_case, const std::vector<inflows::FitStatistic>& statistics,
                      base::Diagnostics& diagnostics) {
  const hydro::InflowModel& settings = study_case.settings.inflows;
  std::vector<std::string> misses;
  for (const inflows::FitStatistic& each : statistics) {
    if (each.misses) misses.push_back(describe_miss(each, *study_case.system.calendar));
  }
  if (misses.empty()) return;
  if (settings.kind == ModelKind::independent) {
    return diagnostics.warn(
        settings.origin,
        "Dry spells persist in the record but not in independent inflows, so the bound and sampled "
        "years may understate the risk of shortage: " +
            base::join(misses, "; "),
        "Set inflows.model to memory, and judge the policy on recorded years");
  }
  diagnostics.warn(settings.origin,
                   base::concat("inflows.model: ", hydro::to_string(settings.kind),
                                " misses its record, so the bound and sampled years may mislead: ",
                                base::join(misses, "; ")),
                   "Try another inflows.model, and judge the policy on recorded years");
}

void check_inflow_model(const hydro::System& system, const Settings& settings,
                        base::Diagnostics& diagnostics) {
  using inflows::kFewYears;
  const hydro::InflowModel& inflows = settings.inflows;
  check_openings(inflows, diagnostics);
  if (inflows.kind == ModelKind::independent) return;
  const std::string model = "inflows.model: " + hydro::to_string(inflows.kind);
  if (inflows.dia_window > 1) {
    diagnostics.error(inflows.origin,
                      "inflows.dia_window stands in for persistence, which " + model + " has",
                      "Remove one of them");
  }
  if (inflows.kind == ModelKind::given) {
    check_given_stages(settings, diagnostics);
  } else if (const int years = hydro::effective_years(inflows); years < kFewYears) {
    diagnostics.warn(inflows.origin,
                     base::concat(model, " is fitted to few years (", years,
                                  years < base::count(inflows.years) ? ", given their weights" : "",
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
