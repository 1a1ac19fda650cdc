// Fits to synthetic records whose true parameters are known.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "base/count.hpp"
#include "inflows/fit_check.hpp"

namespace drsddp::inflows {
namespace {

using Kind = hydro::InflowModel::Kind;
using Values = std::vector<double>;

double usual_cumecs(int stage) { return 100 + 60 * std::sin(2 * std::numbers::pi * stage / 52); }

/// Shares of the usual: a factor times (1 - sum of lags + lags . the shares before).
Values autoregressive(int years, int key, const std::function<Values(int season)>& lags_in) {
  base::Random random = base::Random::keyed(key);
  Values shares(6, 1.0);
  for (int stage = 0; stage < 52 * years; ++stage) {
    double forecast = 1;
    int lag = 0;
    for (const double own : lags_in(stage % 52)) forecast += own * (shares.rbegin()[lag++] - 1);
    shares.push_back(forecast * random.uniform(0.4, 1.6));
  }
  return {shares.begin() + 6, shares.end()};
}

/// Two catchments that share one index, which keeps `keep` of itself and has slope 0.7.
std::vector<Values> indexed_pair(int years, int key, double keep) {
  base::Random random = base::Random::keyed(key);
  std::vector<Values> shares(2);
  double index = 0;
  for (int stage = 0; stage < 52 * years; ++stage) {
    const double rain = random.uniform(0.4, 1.6);
    for (Values& own : shares) own.push_back((1 + 0.7 * index) * rain * random.uniform(0.9, 1.1));
    index = keep * index + (1 - keep) * ((shares[0].back() + shares[1].back()) / 2 - 1);
  }
  return shares;
}

struct Rivers {
  Rivers(Kind kind, const std::vector<Values>& shares) : energy(shares.size(), 1.0) {
    for (Values cumecs : shares) {
      for (int stage = 0; stage < base::count(cumecs); ++stage)
        cumecs[stage] *= usual_cumecs(stage);
      const std::string name(1, static_cast<char>('A' + system.catchments.size()));
      system.catchments.push_back({name, {hydro::Series::Kind::dated, {1, 1}, 1, cumecs}});
    }
    settings.kind = kind;
    settings.years.resize(shares[0].size() / 52);
    std::iota(settings.years.begin(), settings.years.end(), 1);
  }

  MemoryModel model() const { return fit_memory(system, settings, energy); }
  Process process() const { return make_process(system, settings, model()); }
  Values& cumecs(int catchment) { return system.catchments[catchment].inflow.values; }

  hydro::System system;
  hydro::InflowModel settings;
  Values energy;
};

/// Over the seasons from `first` to `last`, the mean slope of a catchment's forecast on a state.
double mean_slope(const MemoryModel& model, int catchment, int state, int first = 0,
                  int last = 51) {
  double sum = 0;
  for (int season = first; season <= last; ++season) {
    for (const model::Term& term : model.forecasts[catchment][season].memory) {
      sum += term.index == state ? term.coefficient : 0;
    }
  }
  return sum / (last - first + 1);
}

TEST(InflowFit, ParRecoversSeasonalLags) {
  const auto lags = [](int season) { return season < 26 ? Values{0.7} : Values{0.3, 0.4}; };
  const MemoryModel model = Rivers(Kind::par, {autoregressive(600, 1, lags)}).model();
  EXPECT_NEAR(mean_slope(model, 0, 0, 0, 25), 0.7, 0.02);
  EXPECT_NEAR(mean_slope(model, 0, 1, 0, 25), 0, 0.02);
  EXPECT_NEAR(mean_slope(model, 0, 0, 26, 51), 0.3, 0.02);
  EXPECT_NEAR(mean_slope(model, 0, 1, 26, 51), 0.4, 0.02);
  EXPECT_NEAR(mean_slope(model, 0, 2), 0, 0.01);
}

TEST(InflowFit, MemoryRecoversRegionsTheirIndexesAndTheirSlopes) {
  const std::vector<Values> quick = indexed_pair(600, 1, 0.5);
  const std::vector<Values> slow = indexed_pair(600, 2, 0.875);
  Rivers rivers(Kind::memory, {quick[0], slow[0], quick[1], slow[1]});
  rivers.energy = {1.05, 0.95, 1, 0.95};
  const MemoryModel model = rivers.model();
  ASSERT_EQ(model.states.size(), 2U);
  EXPECT_EQ(model.states[0].name, "A");
  // Each is within a rung of the ladder of lengths that are tried.
  EXPECT_NEAR(model.rules[0][0].memory[0].coefficient, 0.5, 0.17);
  EXPECT_NEAR(model.rules[0][1].memory[0].coefficient, 0.875, 0.05);
  for (int c = 0; c < 4; ++c) {
    EXPECT_NEAR(mean_slope(model, c, c % 2), 0.7, 0.07) << c;
    EXPECT_EQ(mean_slope(model, c, 1 - c % 2), 0) << c;
  }
}

class EitherFit : public ::testing::TestWithParam<Kind> {};

TEST_P(EitherFit, TheCheckShowsThePersistenceThatIndependentWeeksLack) {
  const Rivers rivers(GetParam(), {autoregressive(60, 3, [](int) { return Values{0.6}; })});
  int compared = 0;
  for (const FitStatistic& found :
       check_fit({rivers.system, rivers.settings}, rivers.process(), rivers.energy)) {
    if (found.name == "mean_gwh") {
      EXPECT_NEAR(found.model / found.record, 1, 0.05);
    } else if (found.name == "correlation_in_time" && found.stages == 1) {
      EXPECT_NEAR(found.record, 0.6, 0.05);
      EXPECT_NEAR(found.model, 0.6, 0.07);
      EXPECT_NEAR(found.independent, 0, 0.03);
      ++compared;
    } else if (found.name == "driest_total_gwh" && found.stages == 13) {
      EXPECT_LT(found.model, 0.85 * found.independent);
      ++compared;
    }
  }
  EXPECT_EQ(compared, 2);
}

TEST_P(EitherFit, NoOtherYearReachesIt) {
  Rivers rivers(GetParam(), indexed_pair(12, 4, 0.5));
  rivers.settings.years = {1, 2, 3, 4, 6, 7, 8, 10, 11};
  rivers.settings.year_weights = {{7, 0}};
  const Process before = rivers.process();
  ASSERT_FALSE(before.model.states.empty());
  for (const int year : {5, 7, 9, 12}) std::fill_n(&rivers.cumecs(0)[52 * (year - 1)], 52, -7.0);
  Process after = rivers.process();
  EXPECT_TRUE(after.model == before.model);
  for (int season = 0; season < 52; ++season) {
    after.outcomes[season][5] = before.outcomes[season][5];  // That of the year of weight 0.
  }
  EXPECT_TRUE(after.outcomes == before.outcomes);
  rivers.cumecs(0)[100] *= 2;
  EXPECT_FALSE(rivers.model() == before.model);
}

TEST_P(EitherFit, OddRecordsGiveNoInflowBelowTheirOwn) {
  for (const int years : {1, 2, 3, 15}) {
    const std::vector<Values> pair = indexed_pair(years, 5, 0.5);
    Rivers rivers(GetParam(), {pair[0], pair[1], pair[0], pair[0], pair[1]});
    for (int stage = 0; stage < 52 * years; ++stage) {
      rivers.cumecs(1)[stage] -= 60;
      rivers.cumecs(2)[stage] = 0;
      rivers.cumecs(3)[stage] = 0.1 * (stage % 52);
      rivers.cumecs(4)[stage] *= stage % 52 < 20 ? 0 : 1;
    }
    const double lowest = std::ranges::min(rivers.cumecs(1));
    const Process process = rivers.process();
    Memory memory(process.model.states.size());
    base::Random random({1});
    for (int step = 0; step < 52 * 60; ++step) {
      const hydro::Inflows drawn = process.draw(hydro::Date{1, 1} + step, memory, random);
      ASSERT_TRUE(drawn[0] > 0 && drawn[0] < 1e4) << years;
      ASSERT_GE(drawn[1], std::min(lowest, 0.0)) << years;
      ASSERT_EQ(drawn[2], 0);
      ASSERT_EQ(drawn[3], 0.1 * (step % 52));
      ASSERT_EQ(drawn[4] > 0, step % 52 >= 20);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Models, EitherFit, ::testing::Values(Kind::memory, Kind::par));

}  // namespace
}  // namespace drsddp::inflows
