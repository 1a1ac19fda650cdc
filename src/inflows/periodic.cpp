#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "inflows/fits.hpp"
#include "inflows/least_squares.hpp"

namespace drsddp::inflows {
namespace {

/// One catchment's PAR(p), or PAR(p)-A. Coefficients are by lag from 1, and on standard scores.
class PeriodicFit {
 public:
  PeriodicFit(const TrainingRecord& record, int catchment, int max_order, bool has_annual_term)
      : record_(record),
        max_order_(max_order),
        annual_terms_(has_annual_term ? 1 : 0),
        departures_(record.departures(catchment)) {
    std::vector<double> squares = departures_;
    for (double& value : squares) value *= value;
    spreads_ = record.seasonal_means(squares);
    for (double& spread : spreads_) spread = spread > 0 ? std::sqrt(spread) : 1;
    for (int season = 0; season < seasons_; ++season) {
      sums_.push_back(sums_of(season));
      orders_.push_back(significant_order(sums_.back()));
    }
    while (lower_an_order()) {
    }
  }

  const std::vector<double>& spreads() const { return spreads_; }

  /// With the annual term spread over the lags of its year.
  std::vector<double> coefficients(int season) const {
    std::vector<double> by_lag = own_coefficients(season);
    if (annual_terms_ == 0) return by_lag;
    const double annual = sums_[season].solve(1 + orders_[season]).front();
    by_lag.resize(seasons_);
    for (int lag = 1; lag <= seasons_; ++lag)
      by_lag[lag - 1] += annual * spreads_[before(season, lag)] / seasons_;
    return by_lag;
  }

 private:
  int before(int season, int lag) const { return (season - lag + seasons_) % seasons_; }

  /// Its terms are any annual one, and then the lags.
  LeastSquares sums_of(int season) const {
    LeastSquares sums(annual_terms_ + max_order_);
    for (int stage = season; stage < record_.size(); stage += seasons_) {
      if (!record_.follows(stage, annual_terms_ > 0 ? seasons_ : max_order_)) continue;
      std::vector<double> regressors;
      if (annual_terms_ > 0)
        regressors.push_back(
            std::accumulate(&departures_[stage - seasons_], &departures_[stage], 0.0) / seasons_);
      for (int lag = 1; lag <= max_order_; ++lag)
        regressors.push_back(departures_[stage - lag] / spreads_[before(season, lag)]);
      sums.add(regressors, departures_[stage] / spreads_[season], record_.weight(stage));
    }
    return sums;
  }

  int significant_order(const LeastSquares& sums) const {
    return sums.significant_terms(annual_terms_, record_.effective_years()) - annual_terms_;
  }

  std::vector<double> own_coefficients(int season) const {
    const std::vector<double> all = sums_[season].solve(annual_terms_ + orders_[season]);
    return {all.begin() + annual_terms_, all.begin() + annual_terms_ + orders_[season]};
  }

  /// What a rise of 1 so many stages before adds to the season's score, by way of all the lags.
  double response(int season, int lag) const {
    std::vector<double> scores{1};
    for (int step = 1; step <= lag; ++step) {
      const std::vector<double> own = own_coefficients(before(season, lag - step));
      double score = 0;
      for (int k = 1; k <= std::min(step, base::count(own)); ++k)
        score += own[k - 1] * scores[step - k];
      scores.push_back(score);
    }
    return scores.back();
  }

  /// A wet stage must never make a later one drier, or cuts would value water the wrong way round.
  bool lower_an_order() {
    for (int season = 0; season < seasons_; ++season) {
      for (int lag = 1; lag <= orders_[season]; ++lag) {
        if (response(season, lag) >= 0) continue;
        --orders_[season];
        return true;
      }
    }
    return false;
  }

  const TrainingRecord& record_;
  int seasons_ = record_.seasons();
  int max_order_;
  int annual_terms_;
  std::vector<double> departures_;
  std::vector<double> spreads_;
  std::vector<LeastSquares> sums_;
  std::vector<int> orders_;
};

}  // namespace

MemoryModel fit_periodic(const TrainingRecord& record, int max_order, bool has_annual_term) {
  MemoryModel model{record.catchments()};
  model.rules.resize(record.seasons());
  model.forecasts.resize(model.catchments.size());
  for (const int c : record.catchments_by_name()) {
    const PeriodicFit fit(record, c, max_order, has_annual_term);
    int lags = 0;
    for (int season = 0; season < record.seasons(); ++season) {
      Forecast& forecast = model.forecasts[c].emplace_back(Forecast{0});
      const std::vector<double> by_lag = fit.coefficients(season);
      for (int k = 0; k < base::count(by_lag); ++k) {
        if (by_lag[k] == 0) continue;
        forecast.memory.push_back(
            {base::count(model.states) + k, by_lag[k] * fit.spreads()[season]});
        lags = std::max(lags, k + 1);
      }
    }
    add_lags(record, c, lags, fit.spreads(), kScoreUnit, model);
  }
  return model;
}

}  // namespace drsddp::inflows
