#include "synthetic/synthetic.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "base/count.hpp"
#include "study/case.hpp"

namespace drsddp::synthetic {
namespace {

/// The logarithm of each week's inflow, less its expectation, over its stated spread.
std::vector<double> standard_scores(const hydro::Catchment& catchment, const Climate& climate) {
  std::vector<double> scores;
  for (const double cumecs : catchment.inflow.values) {
    scores.push_back(std::log(cumecs / climate.mean_cumecs) / climate.log_spread +
                     climate.log_spread / 2);
  }
  return scores;
}

double mean_lagged_product(const std::vector<double>& a, const std::vector<double>& b, int lag) {
  return std::inner_product(a.begin() + lag, a.end(), b.begin(), 0.0) / (base::count(a) - lag);
}

TEST(SyntheticInflows, HaveTheirSeasonalMeans) {
  const hydro::Series inflow =
      synthetic_inflows({{"A", 0, 100, 0.5, 10, 0.4, 0.2}}, {1, 1000, 7})[0].inflow;
  const auto mean_in_week = [&](int week) {
    double sum = 0;
    for (int year = 1; year <= 1000; ++year) sum += inflow.at({year, week});
    return sum / 1000;
  };
  // Three standard errors are 4%.
  EXPECT_NEAR(mean_in_week(10), 150, 6);
  EXPECT_NEAR(mean_in_week(36), 50, 2);
}

TEST(SyntheticInflows, HaveTheirSpreadCorrelationsAndLastingSpells) {
  const Climate north{"A", 0, 1000, 0, 1, 0.5, 0.3};
  const Climate south{"B", 1, 1000, 0, 1, 0.5, 0.3};
  const std::vector<hydro::Catchment> drawn = synthetic_inflows({north, north, south}, {1, 500, 7});
  const std::vector<double> scores = standard_scores(drawn[0], north);
  EXPECT_NEAR(mean_lagged_product(scores, scores, 0), 1, 0.05);
  EXPECT_NEAR(mean_lagged_product(scores, standard_scores(drawn[1], north), 0), 0.75, 0.05);
  EXPECT_NEAR(mean_lagged_product(scores, standard_scores(drawn[2], south), 0), 0.2, 0.05);
  EXPECT_NEAR(mean_lagged_product(scores, scores, 1), 0.7 * 0.45 + 0.3 * 0.9, 0.05);
  EXPECT_NEAR(mean_lagged_product(scores, scores, 8), 0.3 * std::pow(0.9, 8), 0.05);
}

TEST(SyntheticInflows, ALongerRecordStartsWithTheShorterAndAnotherSeedDiffers) {
  const std::vector<double> shorter = new_zealand_inflows({2000, 2, 5})[3].inflow.values;
  std::vector<double> longer = new_zealand_inflows({2000, 3, 5})[3].inflow.values;
  longer.resize(shorter.size());
  EXPECT_EQ(longer, shorter);
  EXPECT_NE(new_zealand_inflows({2000, 2, 6})[3].inflow.values, shorter);
}

TEST(SyntheticSystem, AnySizePassesEveryCheckWithoutAWarning) {
  for (const int reservoirs : {1, 2, 7, 70}) {
    const hydro::System system = synthetic_system(reservoirs, {1990, 1, 3});
    EXPECT_EQ(base::count(system.reservoirs), reservoirs);
    base::Diagnostics found;
    study::check_case(system, {.horizon = {{2345, 1}, 52, true}, .inflows = {{1990}}}, found);
    for (const base::Diagnostic& error : found.errors) ADD_FAILURE() << describe(error);
    for (const base::Diagnostic& warning : found.warnings) ADD_FAILURE() << describe(warning);
  }
}

}  // namespace
}  // namespace drsddp::synthetic
