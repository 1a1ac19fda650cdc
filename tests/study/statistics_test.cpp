#include "study/statistics.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"

namespace drsddp::study {
namespace {

TEST(Statistics, MatchAHandCalculation) {
  // Deviations from 5 are -1, 4, -3, -1, 0, 2, -1, 0, and their squares sum to 32.
  const std::vector<double> values{4, 9, 2, 4, 5, 7, 4, 5};
  const Summary summary = summarise(values, 0.25);
  EXPECT_DOUBLE_EQ(summary.mean, 5);
  EXPECT_DOUBLE_EQ(summary.standard_deviation.value_or(0), std::sqrt(32.0 / 7));
  EXPECT_DOUBLE_EQ(summary.standard_error.value_or(0), std::sqrt(4.0 / 7));
  EXPECT_EQ(summary.min, 2);
  EXPECT_EQ(summary.max, 9);
  const Quantiles expected{2.7, 4, 4.5, 5.5, 8.3};
  for (int i = 0; i < 5; ++i) EXPECT_NEAR(summary.quantiles.at(i), expected.at(i), 1e-12);
  EXPECT_DOUBLE_EQ(summary.tail_mean, 8);
  EXPECT_EQ(summary.worst_index, 1);
}

TEST(Statistics, TheWorstStorageIsTheLowest) {
  const Summary summary = summarise(std::vector<double>{4, 9, 2, 3}, 0.5, Worse::lower);
  EXPECT_EQ(summary.worst, 2);
  EXPECT_EQ(summary.worst_index, 2);
  EXPECT_DOUBLE_EQ(summary.tail_mean, 2.5);
}

TEST(Statistics, ATailCountsItsLastValueInPart) {
  const std::vector<double> values{10, 40, 20, 30};
  EXPECT_DOUBLE_EQ(tail_mean_of(values, 0.375), (40 + 0.5 * 30) / 1.5);
  EXPECT_DOUBLE_EQ(tail_mean_of(values, 0.01), 40);
  EXPECT_DOUBLE_EQ(tail_mean_of(values, 1), 25);
}

TEST(Statistics, OneValueHasNoSpreadAndNoInterval) {
  const std::vector<double> one{7};
  EXPECT_FALSE(summarise(one, 0.1).standard_deviation);
  EXPECT_FALSE(summarise(one, 0.1).standard_error);
  EXPECT_FALSE(mean_difference(one, std::vector<double>{5}).interval);
}

TEST(Statistics, ASmallSpreadSurvivesALargeMean) {
  const Summary summary = summarise(std::vector<double>{1e12, 1e12 + 1, 1e12 + 2}, 1);
  EXPECT_DOUBLE_EQ(summary.standard_deviation.value_or(0), 1);
}

TEST(PairedDifference, MatchesStudentsSleepData) {
  // Student (1908); the paired test gives 1.58, from 0.7001142 to 2.4598858.
  const std::vector<double> first{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2};
  const std::vector<double> second{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};
  const Difference difference = mean_difference(second, first);
  EXPECT_NEAR(difference.estimate, 1.58, 1e-12);
  EXPECT_NEAR(difference.interval.value_or(Interval{}).low, 0.7001142, 1e-6);
  EXPECT_NEAR(difference.interval.value_or(Interval{}).high, 2.4598858, 1e-6);
}

TEST(PairedDifference, OfTailsKeepsThePairsTogether) {
  base::Random random({1});
  std::vector<double> baseline(50);
  std::vector<double> shifted(50);
  for (int i = 0; i < 50; ++i) {
    baseline[i] = 1000 * random.normal();
    shifted[i] = baseline[i] + 3;
  }
  const Interval interval = tail_difference(shifted, baseline, 0.1).interval.value_or(Interval{});
  EXPECT_NEAR(interval.low, 3, 1e-9);
  EXPECT_NEAR(interval.high, 3, 1e-9);
  EXPECT_FALSE(tail_difference(shifted, baseline, 0.03).interval);
}

TEST(PairedDifference, OfWholeTailsIsAsWideAsThatOfMeans) {
  base::Random random({2});
  std::vector<double> values(400);
  for (double& value : values) value = random.normal();
  const std::vector<double> zeros(400);
  const Interval exact = mean_difference(values, zeros).interval.value_or(Interval{});
  const Interval resampled = tail_difference(values, zeros, 1).interval.value_or(Interval{});
  // The half-width is about 0.1, and 1,000 resamples place an end to about 0.004.
  EXPECT_NEAR(resampled.low, exact.low, 0.012);
  EXPECT_NEAR(resampled.high, exact.high, 0.012);
}

}  // namespace
}  // namespace drsddp::study
