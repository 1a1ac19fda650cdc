#include "inflows/fit_check.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/count.hpp"

namespace drsddp::inflows {
namespace {

using Values = std::vector<double>;

constexpr const char* kDriestTotal = "driest_total_gwh";

// Of departures from the seasonal means, with `earlier` taken so many stages before.
double correlation(const TrainingRecord& record, const Values& later, const Values& earlier,
                   int lag) {
  double both = 0;
  double of_later = 0;
  double of_earlier = 0;
  for (int stage = 0; stage < record.size(); ++stage) {
    if (lag > 0 && !record.follows(stage, lag)) continue;
    const double weight = record.weight(stage);
    both += weight * later[stage] * earlier[stage - lag];
    of_later += weight * later[stage] * later[stage];
    of_earlier += weight * earlier[stage - lag] * earlier[stage - lag];
  }
  return both == 0 ? 0 : both / std::sqrt(of_later * of_earlier);
}

double driest_total(const TrainingRecord& record, const Values& gwh, int stages) {
  double driest = std::numeric_limits<double>::infinity();
  for (int last = 0; last < record.size(); ++last) {
    if (record.weight(last) == 0 || !record.follows(last, stages - 1)) continue;
    driest = std::min(driest, std::accumulate(&gwh[last + 1 - stages], &gwh[last] + 1, 0.0));
  }
  return driest;
}

std::vector<FitStatistic> statistics_of(const TrainingRecord& record,
                                        const std::vector<model::Term>& largest_first) {
  constexpr int kMostCompared = 10;
  const int seasons = record.seasons();
  const Values gwh = record.combined(largest_first);
  std::vector<Values> of_largest;
  Values departures(record.size());
  for (const auto& [catchment, gwh_per_cumec] : largest_first) {
    const Values own = record.departures(catchment);
    for (int i = 0; i < record.size(); ++i) departures[i] += gwh_per_cumec * own[i];
    if (base::count(of_largest) < kMostCompared) of_largest.push_back(own);
  }
  Values squares = departures;
  for (double& value : squares) value *= value;
  const Values means = record.seasonal_means(gwh);
  const Values variances = record.seasonal_means(squares);

  std::vector<FitStatistic> all;
  all.reserve(2 * seasons);
  for (int s = 0; s < seasons; ++s) all.push_back({"mean_gwh", s + 1, {}, means[s]});
  for (int s = 0; s < seasons; ++s)
    all.push_back({"spread_gwh", s + 1, {}, std::sqrt(variances[s])});
  double annual_variance = 0;
  for (int first = 0; first < record.size(); first += seasons) {
    const double total = std::accumulate(&departures[first], &departures[first] + seasons, 0.0);
    annual_variance += record.weight(first) * total * total;
  }
  all.push_back({kAnnualSpread, {}, {}, std::sqrt(annual_variance)});
  const int month = seasons / 12;
  for (const int lag : {1, std::max(month, 2), seasons / 4}) {
    all.push_back(
        {"correlation_in_time", {}, lag, correlation(record, departures, departures, lag)});
  }
  double sum = 0;
  const int compared = base::count(of_largest);
  for (int a = 0; a < compared; ++a) {
    for (int b = 0; b < a; ++b) sum += correlation(record, of_largest[a], of_largest[b], 0);
  }
  if (compared > 1) {
    all.push_back(
        {"correlation_between_catchments", {}, {}, 2 * sum / (compared * (compared - 1))});
  }
  for (const int stages : {month, seasons / 4, seasons / 2}) {
    all.push_back({kDriestTotal, {}, stages, driest_total(record, gwh, stages)});
  }
  all.push_back({kAnnualMean, {}, {}, std::accumulate(means.begin(), means.end(), 0.0)});
  return all;
}

// `draw(stage, random)` gives each stage's inflows in turn. Gives each statistic's values,
// ascending.
template <typename Draw>
std::vector<Values> drawn_statistics(TrainingRecord drawn,
                                     const std::vector<model::Term>& largest_first, Draw draw) {
  // A long record is its own average, so it needs fewer.
  const int records = 2 * std::min(20, 1000 / drawn.years()) + 1;
  std::vector<Values> by_statistic;
  for (int replicate = 0; replicate < records; ++replicate) {
    base::Random random = base::Random::keyed(replicate);
    for (int stage = 0; stage < drawn.size(); ++stage) drawn[stage] = draw(stage, random);
    const std::vector<FitStatistic> found = statistics_of(drawn, largest_first);
    by_statistic.resize(found.size());
    for (int k = 0; k < base::count(found); ++k) {
      by_statistic[k].push_back(std::isnan(found[k].record) ? HUGE_VAL : found[k].record);
    }
  }
  for (Values& values : by_statistic) std::ranges::sort(values);
  return by_statistic;
}

bool is_missed(const FitStatistic& own, const Values& drawn, double annual_spread_gwh, int years,
               bool has_memory) {
  constexpr double kOneInAHundred = 2.33;
  constexpr double kOneInTwenty = 1.645;
  const double error = std::abs(own.model - own.record);
  const double size = std::max(std::abs(own.model), std::abs(own.record));
  if (own.name == kAnnualMean) {
    return error > std::max(0.1 * size, kOneInAHundred * annual_spread_gwh / std::sqrt(years));
  }
  if (years < kFewYears || error <= 0.2 * size) return false;
  // The logarithm of a spread has a standard error of 1 / sqrt(2 years).
  if (own.name == kAnnualSpread) {
    // A memory is there to give droughts their length, so it gets less benefit of the doubt.
    const double errors = has_memory && own.model < own.record ? kOneInTwenty : kOneInAHundred;
    return std::abs(std::log(own.model / own.record)) > errors / std::sqrt(2 * years);
  }
  return own.name == kDriestTotal && (own.record < drawn.front() || own.record > drawn.back());
}

}  // namespace

std::vector<FitStatistic> check_fit(const TrainingRecord& record, const Process& process,
                                    std::span<const double> gwh_per_cumec) {
  if (std::ranges::any_of(process.outcomes, &std::vector<model::Outcome>::empty)) return {};
  std::vector<model::Term> largest_first;
  Values mean_gwh(gwh_per_cumec.size());
  for (const int c : record.catchments_by_name()) {
    largest_first.push_back({c, gwh_per_cumec[c]});
    for (const double mean : record.seasonal_means(record.inflows_of(c))) {
      mean_gwh[c] += mean * gwh_per_cumec[c];
    }
  }
  std::ranges::stable_sort(largest_first, std::greater{},
                           [&](model::Term term) { return mean_gwh[term.index]; });

  Memory memory(process.model.states.size());
  const std::vector<Values> of_model =
      drawn_statistics(record, largest_first, [&](int stage, base::Random& random) {
        return process.draw(record.date(stage).in_year(0), memory, random);
      });
  Values weights;
  for (int year = 0; year < record.years(); ++year) {
    weights.push_back(record.weight(year * record.seasons()));
  }
  const std::vector<Values> of_independent =
      drawn_statistics(record, largest_first, [&](int stage, base::Random& random) {
        return record[random.pick(weights) * record.seasons() + stage % record.seasons()];
      });
  std::vector<FitStatistic> all = statistics_of(record, largest_first);
  const double annual_spread_gwh =
      std::ranges::find(all, kAnnualSpread, &FitStatistic::name)->record;
  for (int k = 0; k < base::count(all); ++k) {
    all[k].model = of_model[k][of_model[k].size() / 2];
    if (!std::isfinite(all[k].model)) return {};
    all[k].independent = of_independent[k][of_independent[k].size() / 2];
    all[k].misses = is_missed(all[k], of_model[k], annual_spread_gwh, record.effective_years(),
                              !process.model.states.empty());
  }
  return all;
}

}  // namespace drsddp::inflows
