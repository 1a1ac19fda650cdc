#include "ambiguity/measures.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

namespace drsddp::ambiguity {
namespace {

TEST(Measures, HaveTheNamesAndDescriptionsThatStoredPoliciesHold) {
  EXPECT_EQ(describe_set({Measure::euclidean, 0.1}), "euclidean with radius 0.1");
  EXPECT_EQ(describe_set({Measure::cvar, 0, 0.5, 0.2}), "cvar with weight 0.5 and tail 0.2");
  EXPECT_EQ(describe_set({Measure::wasserstein, 1}), "wasserstein with radius 1");
  EXPECT_EQ(describe_set({Measure::total_variation}), "total-variation with radius 0");
  EXPECT_EQ(describe_set({Measure::worst_case}), "worst-case");
  EXPECT_EQ(measure_named("cvar"), Measure::cvar);
  EXPECT_EQ(measure_named("mean"), std::nullopt);
}

// The least likely outcome is the dearest, and the furthest from both others.
TEST(Measures, EachKeepsThePromisesOfItsDefinition) {
  const std::vector<double> nominal{0.5, 0.3, 0.2}, costs{1, 2, 7};
  const std::vector<double> distances{0, 0.5, 1, 0.5, 0, 1, 1, 1, 0};
  for (const std::string& name : measure_names()) {
    const Measure measure = measure_named(name).value();
    const Definition& definition = definition_of(measure);
    double smaller_cost = 2.5;  // The nominal mean.
    Set smaller{measure, 0, 0, 0.2};
    for (const double size : {0.1, 0.5, 1.0}) {
      const Set set{measure, size, size, 0.2};
      const auto p = worst_case_weights(set, nominal, costs,
                                        definition.reads_distances ? distances : Values{});
      EXPECT_GE(std::ranges::min(p), 0) << name;
      EXPECT_NEAR(std::accumulate(p.begin(), p.end(), 0.0), 1, 1e-12) << name;
      const double cost = std::inner_product(p.begin(), p.end(), costs.begin(), 0.0);
      EXPECT_TRUE(contains(set, smaller)) << name;
      EXPECT_GE(cost, smaller_cost - 1e-12) << name;
      EXPECT_TRUE(!definition.is_worst_case(set, nominal, 0.2) || cost > 7 - 1e-12) << name;
      smaller = set;
      smaller_cost = cost;
    }
  }
}

}  // namespace
}  // namespace drsddp::ambiguity
