#include <array>
#include <cmath>
#include <map>
#include <numbers>

#include "base/count.hpp"
#include "base/random.hpp"
#include "synthetic/synthetic.hpp"

namespace drsddp::synthetic {
namespace {

/// Keeps apart the random streams that one seed gives.
enum class SyntheticStream { national, regional, local, demand };

double seasonal_factor(double swing, int highest_week, int week) {
  return 1 +
         swing * std::cos(2 * std::numbers::pi * (week - highest_week) / hydro::kWeekly.seasons);
}

/// Two standard normal series that differ in how long they remember.
struct Weather {
  std::vector<double> storms;
  std::vector<double> spells;

  double at(int week, double spell_share) const {
    return std::sqrt(1 - spell_share) * storms[week] + std::sqrt(spell_share) * spells[week];
  }
};

void extend_autoregression(std::vector<double>& series, double correlation, base::Random& random) {
  const double shock = random.normal();
  series.push_back(series.empty() ? shock
                                  : correlation * series.back() +
                                        std::sqrt(1 - correlation * correlation) * shock);
}

Weather draw_weather(const SyntheticRecord& record, SyntheticStream stream, int index) {
  // From one week to the next. A spell takes about seven weeks to fade by half.
  constexpr double kStormCorrelation = 0.45;
  constexpr double kSpellCorrelation = 0.9;
  base::Random random = base::Random::keyed(record.seed, stream, index);
  Weather weather;
  for (int week = 0; week < record.years * hydro::kWeekly.seasons; ++week) {
    extend_autoregression(weather.storms, kStormCorrelation, random);
    extend_autoregression(weather.spells, kSpellCorrelation, random);
  }
  return weather;
}

}  // namespace

std::vector<hydro::Catchment> synthetic_inflows(const std::vector<Climate>& climates,
                                                const SyntheticRecord& record) {
  // Shares of the variance: catchments correlate 0.75 within a region and 0.2 across regions.
  constexpr double kNationalShare = 0.2;
  constexpr double kRegionalShare = 0.55;
  constexpr double kLocalShare = 1 - kNationalShare - kRegionalShare;
  const Weather national = draw_weather(record, SyntheticStream::national, 0);
  std::map<int, Weather> regions;
  std::vector<hydro::Catchment> catchments;
  for (const Climate& climate : climates) {
    Weather& regional = regions[climate.region];
    if (regional.storms.empty()) {
      regional = draw_weather(record, SyntheticStream::regional, climate.region);
    }
    const Weather local = draw_weather(record, SyntheticStream::local, base::count(catchments));
    hydro::Series inflow{hydro::Series::Kind::dated, {record.first_year, 1}, 1, {}};
    for (int t = 0; t < base::count(local.storms); ++t) {
      const double wetness = std::sqrt(kNationalShare) * national.at(t, climate.spell_share) +
                             std::sqrt(kRegionalShare) * regional.at(t, climate.spell_share) +
                             std::sqrt(kLocalShare) * local.at(t, climate.spell_share);
      const double mean_cumecs =
          climate.mean_cumecs *
          seasonal_factor(climate.seasonal_swing, climate.wettest_week, (inflow.first + t).season);
      const double cumecs =
          mean_cumecs * std::exp(climate.log_spread * (wetness - climate.log_spread / 2));
      inflow.values.push_back(std::round(10 * cumecs) / 10);
    }
    catchments.push_back({climate.name, std::move(inflow)});
  }
  return catchments;
}

std::vector<std::string> synthetic_blocks() { return {"peak", "shoulder", "offpeak"}; }

hydro::Series synthetic_hours() { return {hydro::Series::Kind::constant, {}, 3, {40, 72, 56}}; }

std::vector<hydro::Node> synthetic_demand(const std::vector<LoadShape>& shapes,
                                          std::uint64_t seed) {
  // Weighted by the blocks' hours, these sum to 0.
  constexpr std::array<double, 3> kBlockShape{1, 0.3, -1.1};
  constexpr int kColdestWeek = 29;
  constexpr double kHolidayFactor = 0.92;
  constexpr double kWeeklyScatter = 0.012;
  std::vector<hydro::Node> nodes;
  for (const LoadShape& shape : shapes) {
    base::Random random = base::Random::keyed(seed, SyntheticStream::demand, nodes.size());
    hydro::Series demand{hydro::Series::Kind::yearly, {}, base::count(kBlockShape), {}};
    for (int week = 1; week <= hydro::kWeekly.seasons; ++week) {
      const bool is_holiday = week == 1 || week == hydro::kWeekly.seasons;
      const double mean_mw =
          shape.mean_mw * seasonal_factor(shape.seasonal_swing, kColdestWeek, week) *
          (is_holiday ? kHolidayFactor : 1) * (1 + kWeeklyScatter * random.normal());
      for (const double block : kBlockShape) {
        demand.values.push_back(std::round(mean_mw * (1 + shape.daily_swing * block)));
      }
    }
    nodes.push_back({shape.name, std::move(demand)});
  }
  return nodes;
}

}  // namespace drsddp::synthetic
