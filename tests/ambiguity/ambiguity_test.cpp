#include "drsddp/ambiguity/ambiguity.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "base/random.hpp"
#include "drsddp/base/errors.hpp"
#include "support/worst_case_oracle.hpp"

namespace drsddp::ambiguity {
namespace {

using testing::Numbers;

Numbers equal_weights(int size) { return Numbers(size, 1.0 / size); }

double expected(const Numbers& p, const Numbers& z) {
  return std::inner_product(p.begin(), p.end(), z.begin(), 0.0);
}

void expect_ball(const Numbers& q, const Numbers& z, double radius, const Numbers& p,
                 double tolerance = 2e-6) {
  const Numbers found = worst_case_weights({.radius = radius}, q, z);
  ASSERT_EQ(found.size(), p.size());
  for (std::size_t i = 0; i < p.size(); ++i) EXPECT_NEAR(found[i], p[i], tolerance) << radius;
}

// The first seven are figures from SDDP.jl's tests; all were confirmed by bisection.
TEST(EuclideanBall, MatchesReferenceValues) {
  const Numbers falling{-2, -1, -3, -4, -5};
  const Numbers uneven{.1, .2, .3, .3, .1};
  expect_ball(equal_weights(5), falling, 0.25, {.279057, .358114, .2, .120943, .041886});
  expect_ball(equal_weights(5), falling, 0.4, {.324162, .472486, .175838, .027514, 0});
  expect_ball(equal_weights(5), falling, std::sqrt(0.8), {0, 1, 0, 0, 0});
  expect_ball(uneven, {-2, -1, -3, -4, -0.5}, 0.45, {.115715, .372862, .158568, .001421, .351435});
  expect_ball(uneven, {2, 1, 3, 4, 0.5}, 0.45, {0, 0, .323223, .676777, 0});
  expect_ball({.1, .2, .3, .4}, {5, 4, 6, 2}, 0.5, {.226773, .157742, .595804, .019681});
  expect_ball(equal_weights(4), {5, 4, 6, 2}, 0.5, {.333333, .044658, .622008, 0});
  expect_ball({.5, 0, .5}, {1, 1, 2}, 0.1, {.429289, 0, .570711});
  expect_ball(equal_weights(4), {3, 3, 1, 0}, 0.4, {.446372, .446372, .107256, 0});
  expect_ball(equal_weights(4), {3, 3, 1, 0}, 0.9, {.5, .5, 0, 0});
}

TEST(EuclideanBall, SharesWeightBetweenTiedWorstCosts) {
  expect_ball(equal_weights(3), {0, 1, 1}, 0.5, {0, .5, .5}, 1e-15);
}

TEST(EuclideanBall, IgnoresALargeCommonCost) {
  const double shift = 0.2 / std::sqrt(2.0);
  expect_ball(equal_weights(3), {1e9, 1e9 + 1, 1e9 + 2}, 0.2,
              {1.0 / 3 - shift, 1.0 / 3, 1.0 / 3 + shift}, 1e-15);
}

TEST(EuclideanBall, LeavesEqualCostsAndSingleOutcomesAlone) {
  expect_ball({.2, .8}, {4, 4}, 1e300, {.2, .8}, 0);
  expect_ball({1}, {4}, 0.5, {1}, 0);
}

struct Draw {
  Numbers q;
  Numbers z;
  Numbers distances;
};

// Half the draws have tied costs and coinciding outcomes, and some have weights of zero.
Draw draw(base::Random& random) {
  const int size = 1 + random.below(8);
  const bool ties = random.below(2) == 0;
  Draw result;
  std::vector<Numbers> points;
  for (int i = 0; i < size; ++i) {
    result.q.push_back(i > 0 && random.below(5) == 0 ? 0 : random.uniform(0.05, 1));
    result.z.push_back(ties ? random.below(3) : random.uniform(-10, 10));
    points.push_back({ties ? random.below(3) : random.normal(), ties ? 0 : random.normal()});
  }
  const double total = std::accumulate(result.q.begin(), result.q.end(), 0.0);
  for (double& weight : result.q) weight /= total;
  result.distances = outcome_distances(points);
  return result;
}

TEST(EuclideanBall, AgreesWithBisection) {
  base::Random random({2});
  for (int trial = 0; trial < 400; ++trial) {
    const auto [q, z, distances] = draw(random);
    const double radius = random.uniform(0, 1.5) * random.uniform();
    expect_ball(q, z, radius, testing::euclidean_by_bisection(q, z, radius), 1e-9);
  }
}

TEST(PolyhedralSets, AgreeWithTheirDefinitionsAsLps) {
  base::Random random({3});
  for (int trial = 0; trial < 600; ++trial) {
    const auto [q, z, distances] = draw(random);
    const Set set{static_cast<Measure>(1 + trial % 4), 1.2 * random.uniform() * random.uniform(),
                  random.uniform(), random.uniform(0.01, 1)};
    const Numbers p = worst_case_weights(set, q, z, distances);
    EXPECT_NEAR(expected(p, z), expected(testing::oracle_weights(set, q, z, distances), z), 1e-8)
        << trial;
    EXPECT_TRUE(testing::polyhedral_by_lp(set, q, z, distances, &p)) << trial;
  }
}

TEST(Sets, ThatContainOthersAreNeverCheaper) {
  base::Random random({4});
  const auto random_set = [&random] {
    return Set{static_cast<Measure>(random.below(5)), random.below(3) * 0.2, random.below(3) * 0.5,
               (1 + random.below(4)) * 0.25};
  };
  int nested = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    const auto [q, z, distances] = draw(random);
    const Set outer = random_set();
    const Set inner = random_set();
    if (!contains(outer, inner)) continue;
    ++nested;
    EXPECT_GE(expected(worst_case_weights(outer, q, z, distances), z) + 1e-12,
              expected(worst_case_weights(inner, q, z, distances), z));
  }
  EXPECT_GT(nested, 500);
}

TEST(Sets, MeasureDistanceAsAShareOfTheLargest) {
  const std::vector<Numbers> points{{0, 0}, {3, 4}, {6, 8}};
  EXPECT_EQ(outcome_distances(points), (Numbers{0, .5, 1, .5, 0, .5, 1, .5, 0}));
}

TEST(Sets, RefuseParametersOutOfRange) {
  EXPECT_THROW(check({.radius = -1}), base::InputError);
  EXPECT_THROW(check({.radius = std::nan("")}), base::InputError);
  EXPECT_THROW(check({.measure = Measure::cvar, .tail = 0}), base::InputError);
}

}  // namespace
}  // namespace drsddp::ambiguity
