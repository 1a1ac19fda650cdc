#include "inflows/process.hpp"

#include "inflows/fits.hpp"
#include "inflows/forecasts.hpp"

namespace drsddp::inflows {

using Kind = hydro::InflowModel::Kind;

const std::vector<model::Outcome>& Process::outcomes_at(hydro::Date date) const {
  const auto dated = dated_outcomes.find(date);
  return dated == dated_outcomes.end() ? outcomes[date.season - 1] : dated->second;
}

std::span<const model::MemoryRule> Process::rules_at(hydro::Date date) const {
  if (model.states.empty()) return {};
  const auto dated = dated_rules.find(date);
  return dated == dated_rules.end() ? model.rules[date.season - 1] : dated->second;
}

Memory Process::after(hydro::Date date, const Memory& memory, const hydro::Inflows& cumecs) const {
  Memory next;
  for (const model::MemoryRule& rule : rules_at(date))
    next.push_back(model::next_memory(rule, memory, cumecs));
  return next;
}

hydro::Inflows Process::draw(hydro::Date date, Memory& memory, base::Random& random) const {
  const std::vector<model::Outcome>& choices = outcomes_at(date);
  std::vector<double> weights;
  weights.reserve(choices.size());
  for (const model::Outcome& outcome : choices) weights.push_back(outcome.probability);
  hydro::Inflows cumecs = model::noise_of(choices[random.pick(weights)], memory);
  memory = after(date, memory, cumecs);
  return cumecs;
}

MemoryModel fit_memory(const hydro::System& system, const hydro::InflowModel& settings,
                       std::span<const double> energy_per_cumec) {
  if (settings.kind == Kind::independent) return {};
  const TrainingRecord record(system, settings);
  MemoryModel model = settings.kind == Kind::memory ? fit_wetness(record, energy_per_cumec)
                      : settings.kind == Kind::par  ? fit_autoregression(record)
                      : settings.kind == Kind::parp
                          ? fit_periodic(record, settings.max_order, settings.has_annual_term)
                          : lags_of_given(record, settings.given);
  return model.states.empty() ? MemoryModel{} : model;
}

Process make_process(const hydro::System& system, const hydro::InflowModel& settings,
                     MemoryModel model) {
  Process process{std::move(model), hydro::outcomes_by_season(system, settings)};
  if (settings.kind == Kind::given) {
    take_given_outcomes(TrainingRecord(system, settings), settings.given, process);
  } else if (!process.model.forecasts.empty()) {
    tie_to_forecasts(TrainingRecord(system, settings), process.model, process.outcomes);
  }
  return process;
}

}  // namespace drsddp::inflows
