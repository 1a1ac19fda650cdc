#include "inflows/forecasts.hpp"

#include <algorithm>
#include <functional>

#include "base/count.hpp"
#include "inflows/least_squares.hpp"

namespace drsddp::inflows {
namespace {

using base::count;

// Of the usual inflow. It lets the driest memory recover.
constexpr double kLeastForecast = 0.05;

std::vector<LeastSquares> sums_by_season(const RememberedRecord& remembered, int catchment,
                                         const std::vector<int>& states,
                                         const std::vector<Forecast>& so_far) {
  const TrainingRecord& record = remembered.record;
  const std::vector<double> cumecs = record.inflows_of(catchment);
  const std::vector<double> usual = record.seasonal_means(cumecs);
  const std::vector<double> scale = record.seasonal_scales(cumecs);
  std::vector<LeastSquares> sums(record.seasons(), LeastSquares(count(states) + 1));
  std::vector<double> regressors(states.size() + 1);
  for (int stage = 0; stage < record.size(); ++stage) {
    if (record.weight(stage) == 0 || !record.follows(stage, count(states))) continue;
    const int season = stage % record.seasons();
    const Memory& memory = remembered.memories[stage];
    regressors[0] = std::max(usual[season], 0.0) / scale[season];
    for (int k = 0; k < count(states); ++k) {
      regressors[k + 1] = regressors[0] * (memory[states[k]] - remembered.lowest[states[k]]);
    }
    // Errors grow with the forecast, so without this floods would outweigh droughts.
    const double spread = so_far[season].at(memory);
    sums[season].add(regressors, cumecs[stage] / scale[season] - kLeastForecast * regressors[0],
                     record.weight(stage) / (spread * spread));
  }
  return sums;
}

// One year's inflow, had the forecast been another.
struct Response {
  double weight = 0;
  double cumecs = 0;
  double forecast = 0;
  double slope = 0;

  double at(double other) const { return cumecs + slope * (other - forecast); }
};

double weighted_mean(const std::vector<Response>& years, const auto& value) {
  double sum = 0;
  for (const Response& year : years) sum += year.weight * value(year);
  return sum;
}

// Rain adds to what earlier rain has left, so all years get one slope, whose mean is the
// regression's. A year that it would take below 0 at the forecast `floor` gets less, and the rest
// more.
void share_out_slopes(std::vector<Response>& years, double floor) {
  constexpr int kRounds = 20;
  const auto mean = [&](auto value) { return weighted_mean(years, value); };
  const double mean_cumecs = mean(std::mem_fn(&Response::cumecs));
  const double mean_forecast = mean(std::mem_fn(&Response::forecast));
  if (mean_cumecs == 0) return;
  double common = mean_cumecs / mean_forecast;
  for (int round = 0; round < kRounds; ++round) {
    for (Response& year : years)
      year.slope = std::min(common, year.cumecs / (year.forecast - floor));
    common *= mean_cumecs / mean_forecast / mean(std::mem_fn(&Response::slope));
  }
}

void keep_mean_inflow(std::vector<Response>& years) {
  const double mean_cumecs = weighted_mean(years, std::mem_fn(&Response::cumecs));
  const double mean_forecast = weighted_mean(years, std::mem_fn(&Response::forecast));
  if (mean_cumecs == 0) return;
  const double correction = mean_cumecs / weighted_mean(years, [&](const Response& year) {
                              return year.at(mean_forecast);
                            });
  for (Response& year : years) {
    year.cumecs *= correction;
    year.slope *= correction;
  }
}

// Each outcome keeps its own residual, whatever the memory, and so may go below 0.
void add_to_residuals(const MemoryModel& model, int season, std::span<const Memory> memories,
                      std::vector<model::Outcome>& outcomes) {
  for (int c = 0; c < count(model.forecasts); ++c) {
    const Forecast& forecast = model.forecasts[c][season];
    for (int i = 0; i < count(memories); ++i) {
      outcomes[i].noise[c] -= forecast.at(memories[i]);
      for (const auto& [state, cumecs] : forecast.memory)
        outcomes[i].effects.push_back({c, state, cumecs});
    }
  }
}

void respond(std::span<const Response> responses, const Forecast& forecast, int catchment,
             std::vector<model::Outcome>& outcomes) {
  for (int i = 0; i < count(responses); ++i) {
    const Response& own = responses[i];
    if (own.cumecs == 0) continue;
    outcomes[i].noise[catchment] = own.at(forecast.constant);
    for (const auto& [state, coefficient] : forecast.memory) {
      outcomes[i].effects.push_back({catchment, state, own.slope * coefficient});
    }
  }
}

}  // namespace

RememberedRecord::RememberedRecord(const TrainingRecord& training, const MemoryModel& model)
    : record(training), memories(training.memories(model)), lowest(model.states.size()) {
  constexpr int kYearsToSettle = 20;
  std::vector<hydro::Inflows> least(record.seasons(), hydro::Inflows(record.catchments().size()));
  for (int stage = 0; stage < record.size(); ++stage) {
    hydro::Inflows& own = least[stage % record.seasons()];
    for (int c = 0; c < count(own) && record.weight(stage) > 0; ++c) {
      own[c] = std::min(own[c], record[stage][c]);
    }
  }
  Memory memory = lowest;
  for (int step = 0; step < kYearsToSettle * record.seasons(); ++step) {
    const int season = step % record.seasons();
    memory = model.after(record.date(season), memory, least[season]);
    for (int k = 0; k < count(memory); ++k) lowest[k] = std::min(lowest[k], memory[k]);
  }
}

std::vector<Forecast> fit_forecasts(const RememberedRecord& remembered, int catchment,
                                    const Regression& regression) {
  constexpr int kReweightings = 3;
  const int seasons = remembered.record.seasons();
  const int years = remembered.record.effective_years();
  const int reach = std::min(regression.least_years * seasons / years / 2, (seasons - 1) / 2);
  const int terms = count(regression.states) + 1;
  std::vector<Forecast> forecasts(seasons);
  std::vector<int> used(seasons, terms);
  for (int pass = 0; pass < kReweightings; ++pass) {
    const std::vector<LeastSquares> sums =
        sums_by_season(remembered, catchment, regression.states, forecasts);
    for (int season = 0; season < seasons; ++season) {
      LeastSquares pooled(terms);
      for (int away = -reach; away <= reach; ++away) {
        pooled += sums[(season + away + seasons) % seasons];
      }
      if (regression.chooses_order && pass == 0) {
        used[season] = pooled.significant_terms(1, years * (2 * reach + 1));
      }
      const std::vector<double> coefficients = pooled.solve_non_negative(used[season]);
      Forecast& forecast = forecasts[season] = {kLeastForecast + coefficients[0], {}};
      for (int k = 1; k < terms; ++k) {
        if (coefficients[k] == 0) continue;
        forecast.memory.push_back({regression.states[k - 1], coefficients[k]});
        forecast.constant -= coefficients[k] * remembered.lowest[regression.states[k - 1]];
      }
    }
  }
  return forecasts;
}

void tie_to_forecasts(const TrainingRecord& record, const MemoryModel& model,
                      std::vector<std::vector<model::Outcome>>& outcomes) {
  const RememberedRecord remembered(record, model);
  if (model.is_additive()) {
    for (int season = 0; season < record.seasons(); ++season) {
      std::vector<Memory> memories;
      for (int stage = season; stage < record.size(); stage += record.seasons())
        memories.push_back(remembered.memories[stage]);
      add_to_residuals(model, season, memories, outcomes[season]);
    }
    return;
  }
  for (int c = 0; c < count(model.forecasts); ++c) {
    const std::vector<double> departures = record.departures(c);
    for (int season = 0; season < record.seasons(); ++season) {
      const Forecast& forecast = model.forecasts[c][season];
      const double least = forecast.at(remembered.lowest);
      std::vector<Response> years;
      bool varies = false;
      for (int stage = season; stage < record.size(); stage += record.seasons()) {
        const bool counts = record.weight(stage) > 0;
        years.push_back({record.weight(stage), counts ? std::max(record[stage][c], 0.0) : 0,
                         std::max(forecast.at(remembered.memories[stage]), least)});
        varies = varies || departures[stage] != 0;
      }
      if (!varies || forecast.memory.empty()) continue;
      share_out_slopes(years, least - kLeastForecast);
      keep_mean_inflow(years);
      respond(years, forecast, c, outcomes[season]);
    }
  }
}

void tie_members(const RememberedRecord& remembered, const MemoryModel& model, hydro::Date date,
                 std::span<const Memory> memories, std::vector<model::Outcome>& members) {
  if (model.is_additive()) return add_to_residuals(model, date.season - 1, memories, members);
  for (int c = 0; c < count(model.forecasts); ++c) {
    const Forecast& forecast = model.forecasts[c][date.season - 1];
    const double least = forecast.at(remembered.lowest);
    std::vector<Response> responses;
    responses.reserve(members.size());
    for (int m = 0; m < count(members); ++m) {
      responses.push_back({members[m].probability, std::max(members[m].noise[c], 0.0),
                           std::max(forecast.at(memories[m]), least)});
    }
    if (forecast.memory.empty()) continue;
    share_out_slopes(responses, least - kLeastForecast);
    respond(responses, forecast, c, members);
  }
}

}  // namespace drsddp::inflows
