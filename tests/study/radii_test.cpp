#include "study/radii.hpp"

#include <gtest/gtest.h>

#include "support/valley.hpp"

namespace drsddp::study {
namespace {

TEST(Radii, AreSortedBySizeFromZero) {
  base::Diagnostics diagnostics;
  EXPECT_EQ(
      radii_to_compare({{0.5}, {1, true}, {0.1}}, testing::valley_settings(), {}, diagnostics),
      (std::vector<Radius>{{0}, {0.1}, {1, true}, {0.5}}));
  EXPECT_TRUE(diagnostics.errors.empty());
  EXPECT_EQ(diagnostics.notes.size(), 1U);
}

TEST(Radii, MustDifferAndSuitTheMeasure) {
  Settings settings = testing::valley_settings();
  base::Diagnostics twins;
  radii_to_compare({{0}, {1.5, true}, {0.5}}, settings, {}, twins);
  EXPECT_EQ(twins.errors.size(), 1U);
  settings.risk.measure = ambiguity::Measure::cvar;
  base::Diagnostics too_heavy;
  radii_to_compare({{0}, {4, true}}, settings, {}, too_heavy);
  EXPECT_EQ(too_heavy.errors.size(), 1U);
}

TEST(Radii, CutsCarryOverOnlyUpwardsUnderEveryMeasure) {
  using enum ambiguity::Measure;
  for (const auto measure : {euclidean, cvar, wasserstein, total_variation, worst_case}) {
    Settings settings = testing::valley_settings();
    settings.risk = {.measure = measure, .tail = 0.3};
    const auto risk_at = [&](double radius) {
      return make_case(testing::valley_system(), with_radius(settings, {radius})).risk;
    };
    EXPECT_TRUE(ambiguity::is_risk_neutral(risk_at(0).front()));
    EXPECT_TRUE(cuts_carry_over(risk_at(0), risk_at(0.2)));
    EXPECT_FALSE(cuts_carry_over(risk_at(0.2), risk_at(0)));
  }
}

}  // namespace
}  // namespace drsddp::study
