// Two of the models whose memory is each catchment's last few inflows.
#include <algorithm>
#include <numeric>

#include "base/count.hpp"
#include "base/text.hpp"
#include "inflows/fits.hpp"
#include "inflows/forecasts.hpp"

namespace drsddp::inflows {
namespace {

using base::count;

MemoryModel without_states(const TrainingRecord& record) {
  return {record.catchments(), {}, std::vector<std::vector<model::MemoryRule>>(record.seasons())};
}

std::string lag_name(const std::string& catchment, int lag) {
  return base::concat(catchment, "_lag_", lag);
}

void add_wetness_lags(const TrainingRecord& record, int catchment, int lags, MemoryModel& model) {
  add_lags(record, catchment, lags, record.seasonal_scales(record.inflows_of(catchment)), "wetness",
           model);
}

// Its terms are by lag, from 0.
std::vector<Forecast> own_forecasts(const TrainingRecord& record, int catchment) {
  constexpr int kMostLags = 6;
  constexpr int kLeastYears = 3;
  const std::vector<double> departures = record.departures(catchment);
  if (std::ranges::count(departures, 0.0) == record.size()) {
    return std::vector<Forecast>(record.seasons());
  }
  MemoryModel alone = without_states(record);
  add_wetness_lags(record, catchment, kMostLags, alone);
  Regression regression{std::vector<int>(kMostLags), kLeastYears, true};
  std::iota(regression.states.begin(), regression.states.end(), 0);
  return fit_forecasts({record, alone}, catchment, regression);
}

std::vector<model::Outcome> outcomes_of(const std::vector<hydro::GivenOutcome>& given,
                                        hydro::Date date,
                                        const std::vector<std::vector<double>>& usual,
                                        const std::vector<int>& first_state) {
  std::vector<model::Outcome> outcomes;
  for (const hydro::GivenOutcome& own : given) {
    model::Outcome& outcome = outcomes.emplace_back(
        model::Outcome{"outcome " + own.name, own.probability, own.constants});
    for (const auto& [catchment, source, lag, coefficient] : own.terms) {
      outcome.noise[catchment] += coefficient * usual[source][(date + -lag).season - 1];
      if (first_state.empty()) continue;
      outcome.effects.push_back({catchment, first_state[source] + lag - 1, coefficient});
    }
  }
  return outcomes;
}

}  // namespace

void add_lags(const TrainingRecord& record, int catchment, int lags, std::span<const double> scales,
              const char* unit, MemoryModel& model) {
  const std::vector<double> usual = record.seasonal_means(record.inflows_of(catchment));
  for (int lag = 1; lag <= lags; ++lag) {
    for (int season = 0; season < record.seasons(); ++season) {
      const double scale = scales[season];
      model.rules[season].push_back(
          lag == 1 ? model::MemoryRule{-usual[season] / scale, {}, {{catchment, 1 / scale}}}
                   : model::MemoryRule{0, {{count(model.states) - 1, 1}}, {}});
    }
    model.states.push_back({lag_name(record.catchments()[catchment], lag), unit});
  }
}

MemoryModel fit_autoregression(const TrainingRecord& record) {
  MemoryModel model = without_states(record);
  model.forecasts.resize(model.catchments.size());
  for (const int c : record.catchments_by_name()) {
    int lags = 0;
    for (Forecast& forecast : model.forecasts[c] = own_forecasts(record, c)) {
      for (model::Term& term : forecast.memory) {
        lags = std::max(lags, term.index + 1);
        term.index += count(model.states);
      }
    }
    add_wetness_lags(record, c, lags, model);
  }
  return model;
}

MemoryModel lags_of_given(const TrainingRecord& record, const hydro::GivenInflows& given) {
  std::vector<int> lags(record.catchments().size());
  for (const auto& [when, outcomes] : given) {
    for (const hydro::GivenOutcome& outcome : outcomes) {
      for (const hydro::GivenTerm& term : outcome.terms) {
        lags[term.source] = std::max(lags[term.source], term.lag);
      }
    }
  }
  MemoryModel model = without_states(record);
  const std::vector<double> ones(record.seasons(), 1);
  for (const int c : record.catchments_by_name())
    add_lags(record, c, lags[c], ones, record.is_in_energy(c) ? "mw" : "cumec", model);
  return model;
}

void take_given_outcomes(const TrainingRecord& record, const hydro::GivenInflows& given,
                         Process& process) {
  const std::vector<MemoryState>& states = process.model.states;
  const bool is_own_model = process.model == lags_of_given(record, given);
  std::vector<std::vector<double>> usual;
  std::vector<int> first_state;
  for (int c = 0; c < count(record.catchments()); ++c) {
    usual.push_back(record.seasonal_means(record.inflows_of(c)));
    const auto first =
        std::ranges::find(states, lag_name(record.catchments()[c], 1), &MemoryState::name);
    if (is_own_model) first_state.push_back(static_cast<int>(first - states.begin()));
  }
  for (int season = 0; season < record.seasons(); ++season) {
    const hydro::Date date = record.date(season);
    const std::vector<hydro::GivenOutcome>* own = hydro::given_at(given, date.in_year(0));
    process.outcomes[season].clear();
    if (own != nullptr) process.outcomes[season] = outcomes_of(*own, date, usual, first_state);
  }
  for (const auto& [when, outcomes] : given) {
    if (when.first == 0) continue;
    const hydro::Date date{when.first, when.second, record.date(0).calendar};
    process.dated_outcomes[date] = outcomes_of(outcomes, date, usual, first_state);
  }
}

}  // namespace drsddp::inflows
