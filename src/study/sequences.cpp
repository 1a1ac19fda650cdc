#include "study/sequences.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "base/count.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "study/inflow_memory.hpp"
#include "system/lookup.hpp"

namespace drsddp::study {
namespace {

constexpr const char* kAllCatchments = "all";
constexpr int kDefaultWorstCaseSamples = 1000;
/// Keeps these draws apart from those of training with the same seed.
constexpr int kResamplingStream = 0x5e9;

void check_scale(const hydro::System& system, const SimulationSettings& simulation,
                 base::Diagnostics& diagnostics) {
  const std::vector<std::string> names = hydro::names_of(system.catchments);
  for (const auto& [name, factor] : simulation.inflow_scale) {
    if (name == kAllCatchments || std::ranges::count(names, name) > 0) continue;
    const std::optional<std::string> nearest = base::nearest_word(name, names);
    diagnostics.error(
        simulation.origin,
        base::concat("simulation.inflow_scale names '", name, "', which is not a catchment"),
        nearest ? base::concat("Did you mean '", *nearest, "'?")
                : base::concat("Use all, or one of ", base::join(names, ", ")));
  }
}

void check_combination(const Settings& settings, bool user_sequences,
                       base::Diagnostics& diagnostics) {
  const SimulationSettings& simulation = settings.simulation;
  if (simulation.cycles > 1 && !settings.horizon.steady_state) {
    diagnostics.error(simulation.origin, "simulation.cycles needs a steady-state policy",
                      "Remove it, or train with horizon.steady_state: true");
  }
  if (simulation.foresight && settings.horizon.post_study_stages > 0) {
    diagnostics.error(
        simulation.origin,
        "simulation.foresight needs the whole horizon, but the post-study stages are not simulated",
        "Remove it, or make those stages part of the study");
  }
  if (user_sequences && (simulation.samples || simulation.worst_case)) {
    diagnostics.error(simulation.origin,
                      "simulation.sequences gives the inflows, so none can be sampled",
                      "Remove it, or remove simulation.samples and simulation.distribution");
  }
  if (simulation.worst_case && !simulation.inflow_scale.empty()) {
    diagnostics.error(simulation.origin,
                      "The worst-case distribution is over unscaled training inflows",
                      "Remove simulation.inflow_scale or simulation.distribution");
  }
}

void check_resampled_year(const hydro::System& system, const Settings& settings, int year,
                          base::Diagnostics& diagnostics) {
  for (int step = 0; step < settings.horizon.stages; ++step) {
    const hydro::Date date = (settings.horizon.start + step).in_year(year);
    if (hydro::is_recorded(system, date)) continue;
    diagnostics.error(settings.simulation.origin,
                      base::concat("There is no inflow record of ", to_string(date),
                                   " to resample: the record is ", hydro::describe_record(system)),
                      base::concat("Set simulation.years to years without ", year));
    return;
  }
}

bool reads_training_year(const Settings& settings, const std::vector<int>& years) {
  return std::ranges::find_first_of(years, settings.inflows.years) != years.end();
}

Sequences listed_sequences(const Case& study_case, Sequences::Source source,
                           std::vector<hydro::UserSequence> listed) {
  Sequences sequences{.source = source,
                      .count = base::count(listed),
                      .range = hydro::InflowRange(study_case.system)};
  for (const hydro::UserSequence& sequence : listed) {
    sequences.names.push_back(sequence.name);
    hydro::Date date = study_case.settings.horizon.start;
    for (const hydro::Inflows& step : sequence.steps) {
      sequences.range.cover(std::exchange(date, date + 1), step);
    }
  }
  sequences.inflows = [table = std::move(listed)](int sequence) { return table[sequence].steps; };
  return sequences;
}

Sequences recorded_sequences(const Case& study_case) {
  const Settings& settings = study_case.settings;
  const int steps = simulated_steps(settings);
  std::vector<hydro::UserSequence> listed;
  int held_out = 0;
  for (const int year : settings.simulation.years) {
    listed.push_back(
        {std::to_string(year), hydro::recorded_sequence(study_case.system, settings.horizon,
                                                        settings.inflows, year, steps)});
    if (!reads_training_year(settings, years_read(settings.horizon, year, steps))) ++held_out;
  }
  Sequences sequences =
      listed_sequences(study_case, Sequences::Source::recorded, std::move(listed));
  sequences.held_out = held_out;
  // A known first stage is today's, and so are the stages before it.
  if (!settings.inflows.first_stage_known) sequences.memory_years = settings.simulation.years;
  return sequences;
}

/// Other years than the training ones give their stages as recorded, with no memory.
inflows::Process independent_record(const Case& study_case) {
  const Settings& settings = study_case.settings;
  inflows::Process process;
  process.outcomes.resize(study_case.system.calendar->seasons);
  for (int t = 0; t < std::min(settings.horizon.stages, base::count(process.outcomes)); ++t) {
    const hydro::Date date = settings.horizon.start + t;
    for (const int year : settings.simulation.years) {
      process.outcomes[date.season - 1].push_back(
          {"", 1, hydro::recorded_inflows(study_case.system, date.in_year(year))});
    }
  }
  return process;
}

Sequences resampled_sequences(const Case& study_case, int samples) {
  const Settings& settings = study_case.settings;
  const std::vector<int>& years = settings.simulation.years;
  inflows::Process sampled =
      years == settings.inflows.years ? process_of(study_case) : independent_record(study_case);
  hydro::InflowRange range =
      range_of(sampled, study_case.system, settings.horizon, study_case.initial_memory(),
               study_case.formulation.problem.opening_outcomes);
  const auto draw = [process = std::move(sampled), start = study_case.initial_memory(),
                     known = study_case.formulation.problem.opening_outcomes,
                     horizon = settings.horizon, steps = simulated_steps(settings),
                     seed = settings.simulation.seed](int sequence) {
    inflows::Memory memory = start;
    std::vector<hydro::Inflows> drawn;
    if (!known.empty()) {
      memory = process.after(horizon.start, memory, drawn.emplace_back(known.front().noise));
    }
    for (int step = base::count(drawn); step < steps; ++step) {
      base::Random random = base::Random::keyed(seed, kResamplingStream, sequence, step);
      drawn.push_back(process.draw(horizon.start + step % horizon.stages, memory, random));
    }
    return drawn;
  };
  return {.source = Sequences::Source::resampled,
          .count = samples,
          .held_out = reads_training_year(settings, years) ? 0 : samples,
          .inflows = draw,
          .range = std::move(range)};
}

std::vector<double> scale_by_catchment(const Case& study_case) {
  const std::map<std::string, double>& scale = study_case.settings.simulation.inflow_scale;
  std::vector<double> factors;
  for (const hydro::Catchment& catchment : study_case.system.catchments) {
    auto given = scale.find(catchment.name);
    if (given == scale.end()) given = scale.find(kAllCatchments);
    factors.push_back(given == scale.end() ? 1 : given->second);
  }
  return factors;
}

Sequences scaled_after_known_stage(const Case& study_case, Sequences sequences) {
  std::vector<double> factors = scale_by_catchment(study_case);
  sequences.scaled = std::ranges::any_of(factors, [](double factor) { return factor != 1; });
  sequences.range.scale(factors);
  sequences.inflows = [unscaled = std::move(sequences.inflows), factors = std::move(factors),
                       known = study_case.formulation.problem.opening_outcomes](int sequence) {
    std::vector<hydro::Inflows> steps = unscaled(sequence);
    for (hydro::Inflows& inflows : steps) {
      std::ranges::transform(inflows, factors, inflows.begin(), std::multiplies<>());
    }
    if (!known.empty()) steps.front() = known.front().noise;
    return steps;
  };
  return sequences;
}

Sequences unscaled_sequences(const Case& study_case,
                             std::vector<hydro::UserSequence> user_sequences) {
  const SimulationSettings& simulation = study_case.settings.simulation;
  if (!user_sequences.empty()) {
    const std::size_t factors = hydro::weather_records(study_case.system).size();
    for (hydro::UserSequence& sequence : user_sequences) {
      for (hydro::Inflows& step : sequence.steps) step.insert(step.end(), factors, 1);
    }
    return listed_sequences(study_case, Sequences::Source::user, std::move(user_sequences));
  }
  if (simulation.worst_case) {
    return {.source = Sequences::Source::worst_case,
            .count = simulation.samples.value_or(kDefaultWorstCaseSamples),
            .held_out = 0};
  }
  if (simulation.samples) return resampled_sequences(study_case, *simulation.samples);
  return recorded_sequences(study_case);
}

}  // namespace

std::string Sequences::name(int sequence) const {
  return names.empty() ? std::to_string(sequence + 1) : names[sequence];
}

Sequences solved_part(Sequences sequences, int solved) {
  if (solved < sequences.count && sequences.held_out != 0) {
    sequences.held_out =
        sequences.held_out == sequences.count ? std::optional(solved) : std::nullopt;
  }
  sequences.count = solved;
  return sequences;
}

std::string to_string(Sequences::Source source) {
  constexpr std::array kNames{"recorded", "resampled", "worst_case", "user"};
  return kNames.at(static_cast<int>(source));
}

int simulated_steps(const Settings& settings) {
  return settings.horizon.study_stages() * settings.simulation.cycles;
}

std::vector<int> years_read(const hydro::Horizon& horizon, int year, int steps) {
  const hydro::Date last = horizon.start.in_year(year) + (steps - 1);
  std::vector<int> years(last.year - year + 1);
  std::iota(years.begin(), years.end(), year);
  return years;
}

void check_simulation(const hydro::System& system, const Settings& settings, bool user_sequences,
                      base::Diagnostics& diagnostics) {
  const SimulationSettings& simulation = settings.simulation;
  check_scale(system, simulation, diagnostics);
  check_combination(settings, user_sequences, diagnostics);
  if (user_sequences && !hydro::weather_records(system).empty()) {
    diagnostics.warn(
        simulation.origin,
        "simulation.sequences has no inflow years, so every demand and output factor is 1",
        "To see the weather's effect, simulate recorded years");
  }
  const hydro::InflowModel& inflows = settings.inflows;
  const bool samples_model =
      simulation.worst_case || (simulation.samples && simulation.years == inflows.years);
  if ((!inflows.forecast.empty() || !inflows.factors.empty()) && !samples_model &&
      !simulation.years.empty()) {
    diagnostics.warn(inflows.origin,
                     base::concat("The policy plans on inflows.",
                                  inflows.forecast.empty() ? "factors" : "forecast",
                                  ", but the simulated sequences do not follow it"),
                     "To sample inflows that do, set simulation.samples and remove "
                     "simulation.years, or run `drsddp outlook`");
  }
  if (user_sequences || simulation.worst_case) return;
  if (!simulation.samples && !inflows.latest.empty() && !inflows.first_stage_known &&
      !simulation.years.empty()) {
    diagnostics.warn(inflows.origin,
                     "inflows.latest is not used in simulating recorded years, since each starts "
                     "from the inflows that came before it",
                     "To start from the latest inflows, set simulation.samples, such as to 1000, "
                     "and remove simulation.years");
  }
  if (simulation.samples && settings.inflows.kind != hydro::InflowModel::Kind::independent &&
      !simulation.years.empty() && simulation.years != settings.inflows.years) {
    diagnostics.warn(
        simulation.origin,
        base::concat("The ", system.calendar->stages_word,
                     " resampled from simulation.years have no memory, so no long drought"),
        "Remove simulation.years to sample the model, or simulation.samples to follow "
        "the record");
  }
  for (const int year : simulation.years) {
    if (simulation.samples) {
      check_resampled_year(system, settings, year, diagnostics);
    } else if (auto reason =
                   hydro::why_no_sequence(system, settings.horizon, settings.inflows, year,
                                          simulated_steps(settings), simulation.origin)) {
      diagnostics.errors.push_back(std::move(*reason));
    }
  }
}

Sequences make_sequences(const Case& study_case, std::vector<hydro::UserSequence> user_sequences) {
  base::Diagnostics diagnostics;
  check_simulation(study_case.system, study_case.settings, !user_sequences.empty(), diagnostics);
  diagnostics.throw_if_errors();
  Sequences sequences = unscaled_sequences(study_case, std::move(user_sequences));
  sequences.steps = simulated_steps(study_case.settings);
  if (!sequences.inflows) return sequences;
  return scaled_after_known_stage(study_case, std::move(sequences));
}

}  // namespace drsddp::study
