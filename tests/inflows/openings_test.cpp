#include "inflows/openings.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/random.hpp"

namespace drsddp::inflows {
namespace {

using Outcomes = std::vector<model::Outcome>;

/// The fourth river is above no station, and a weather factor follows it.
const std::vector<model::Term> kRiverEnergies{{0, 3}, {1, 1}, {2, 0.5}, {3, 0}};

/// Skewed inflows that share their rain. The third is now and then negative.
Outcomes made_up_years(int years, int seed) {
  base::Random random = base::Random::keyed(20, seed);
  Outcomes outcomes;
  for (int year = 0; year < years; ++year) {
    const double rain = random.uniform(-0.6, 0.6);
    const auto river = [&] { return 50 * std::exp(rain + random.uniform(-0.5, 0.5)); };
    outcomes.push_back(
        {"", 1.0 / years, {river(), river(), river() - 25, river(), random.uniform(0.8, 1.2)}});
    outcomes.back().effects = {{0, 0, outcomes.back().noise[0]}};
  }
  return outcomes;
}

template <typename Value>
double mean_over(const Outcomes& outcomes, Value value) {
  double mean = 0;
  for (const model::Outcome& own : outcomes) mean += own.probability * value(own.noise);
  return mean;
}

template <typename Value>
double spread_over(const Outcomes& outcomes, Value value) {
  const auto square = [&](const auto& noise) { return value(noise) * value(noise); };
  return std::sqrt(mean_over(outcomes, square) - std::pow(mean_over(outcomes, value), 2));
}

double total_energy(const std::vector<double>& noise) {
  return 3 * noise[0] + noise[1] + 0.5 * noise[2];
}

double energy_of_driest(const Outcomes& outcomes, double share) {
  std::multimap<double, double> ranked;
  for (const model::Outcome& own : outcomes)
    ranked.emplace(total_energy(own.noise), own.probability);
  double sum = 0;
  double left = share;
  for (const auto& [energy, probability] : ranked) {
    sum += energy * std::min(probability, left);
    left -= std::min(probability, left);
  }
  return sum / share;
}

TEST(Openings, OfOneRiverAreTheMeansOfItsGroups) {
  Outcomes outcomes{
      {"", 0.1, {40}}, {"", 0.3, {10}}, {"", 0, {1}}, {"", 0.1, {30}}, {"", 0.5, {100}}};
  keep_openings(2, std::vector<model::Term>{{0, 1}}, outcomes);
  std::erase_if(outcomes, [](const model::Outcome& own) { return own.probability == 0; });
  std::ranges::sort(outcomes, {}, &model::Outcome::noise);
  ASSERT_EQ(outcomes.size(), 2U);
  EXPECT_NEAR(outcomes[0].probability, 0.4, 1e-12);
  EXPECT_NEAR(outcomes[0].noise[0], (0.3 * 10 + 0.1 * 30) / 0.4, 1e-12);
  EXPECT_NEAR(outcomes[1].noise[0], (0.1 * 40 + 0.5 * 100) / 0.6, 1e-12);
}

TEST(Openings, KeepEachMeanTheDryTailAndNearlyAllTheSpread) {
  for (int seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Outcomes years = made_up_years(100, seed);
    Outcomes openings = years;
    keep_openings(20, kRiverEnergies, openings);
    EXPECT_EQ(std::ranges::count(openings, 0.0, &model::Outcome::probability), 80);
    for (int k = 0; k < 5; ++k) {
      const auto own = [k](const auto& noise) { return noise[k]; };
      EXPECT_NEAR(mean_over(openings, own), mean_over(years, own), 1e-9);
      if (k < 3) {
        EXPECT_NEAR(spread_over(openings, own) / spread_over(years, own), 1, 0.1);
      }
    }
    EXPECT_NEAR(spread_over(openings, total_energy) / spread_over(years, total_energy), 1, 0.02);
    for (const double share : {0.05, 0.1, 0.25}) {
      EXPECT_NEAR(energy_of_driest(openings, share), energy_of_driest(years, share), 1e-6);
    }
    // The driest memory, -1, left each year just 0 in the first river.
    for (const model::Outcome& own : openings) {
      EXPECT_NEAR(model::noise_of(own, std::vector{-1.0})[0], 0, 1e-9);
    }
  }
}

}  // namespace
}  // namespace drsddp::inflows
