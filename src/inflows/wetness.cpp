#include <algorithm>
#include <array>
#include <numeric>

#include "base/count.hpp"
#include "inflows/fits.hpp"
#include "inflows/forecasts.hpp"
#include "inflows/least_squares.hpp"
#include "inflows/regions.hpp"

namespace drsddp::inflows {
namespace {

// How much of the index each stage renews: the share with which it best foretells the next quarter.
double best_renewal(const TrainingRecord& record, const std::vector<double>& wetness) {
  constexpr std::array kStagesRemembered{1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0};
  const int ahead = record.seasons() / 4;
  const auto error_of = [&](double stages) {
    LeastSquares sums(2);
    double index = 0;
    for (int stage = 0; stage + ahead <= record.size(); ++stage) {
      index = record.follows(stage, 1) ? index + (wetness[stage - 1] - index) / stages : 0;
      const int last = stage + ahead - 1;
      if (!record.follows(last, ahead) || record.weight(last) == 0) continue;
      const double coming = std::accumulate(&wetness[stage], &wetness[last] + 1, 0.0);
      sums.add(std::array{1.0, index}, coming, record.weight(stage));
    }
    return sums.squared_error(sums.solve(2));
  };
  return 1 / std::ranges::min(kStagesRemembered, {}, error_of);
}

void add_index(const TrainingRecord& record, const Region& region, MemoryModel& model) {
  std::vector<double> wetness = record.combined(region);
  const std::vector<double> usual = record.seasonal_means(wetness);
  const std::vector<double> scale = record.seasonal_scales(wetness);
  for (int stage = 0; stage < record.size(); ++stage) {
    const int season = stage % record.seasons();
    wetness[stage] = (wetness[stage] - usual[season]) / scale[season];
  }
  const double renewal = best_renewal(record, wetness);
  for (int season = 0; season < record.seasons(); ++season) {
    model::MemoryRule rule{-renewal * usual[season] / scale[season],
                           {{base::count(model.states), 1 - renewal}},
                           region};
    for (model::Term& term : rule.noise) term.coefficient *= renewal / scale[season];
    model.rules[season].push_back(std::move(rule));
  }
  model.states.push_back({record.catchments()[region.front().index], "wetness"});
}

}  // namespace

MemoryModel fit_wetness(const TrainingRecord& record, std::span<const double> energy_per_cumec) {
  constexpr int kLeastYears = 12;
  MemoryModel model{record.catchments()};
  model.rules.resize(record.seasons());
  const std::vector<Region> regions = find_regions(record, energy_per_cumec);
  for (const Region& region : regions) add_index(record, region, model);
  const RememberedRecord remembered(record, model);
  model.forecasts.assign(model.catchments.size(), std::vector<Forecast>(record.seasons()));
  for (int r = 0; r < base::count(regions); ++r) {
    for (const model::Term& member : regions[r]) {
      model.forecasts[member.index] = fit_forecasts(remembered, member.index, {{r}, kLeastYears});
    }
  }
  return model;
}

}  // namespace drsddp::inflows
