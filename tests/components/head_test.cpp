#include "system/head.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "base/random.hpp"

namespace drsddp::hydro {
namespace {

/// Turbines of 100 cumecs that make 0.005 MW per cumec and metre, above a tailwater of 0.
System dam_below(std::vector<LevelPoint> levels) {
  System system;
  system.reservoirs = {{.name = "Lake",
                        .max_storage = Series::constant(levels.back().storage_mm3),
                        .levels = std::move(levels)}};
  system.hydro_stations = {{.name = "Dam",
                            .from = "Lake",
                            .capacity_mw = Series::constant(500),
                            .max_release_cumecs = 100,
                            .tailwater_m = 0,
                            .mw_per_cumec_per_m = 0.005}};
  return system;
}

TEST(HeadFit, OfAStraightLevelCurveIsTheScaledMcCormickEnvelope) {
  // With x and y the shares of flow and storage, output is 100 x (1 + y) and its envelope is
  // 100 (x + min(x, y)). Over the unit square, the mean of their product is 101/120 and that of
  // the envelope's square 11/12.
  const System system = dam_below({{0, 200}, {50, 400}});
  const std::vector<HeadPlane> planes = head_planes_of(system, system.hydro_stations[0]);
  ASSERT_EQ(planes.size(), 2);
  const double scale = planes[0].mw_per_cumec / 2;
  EXPECT_NEAR(scale, 101.0 / 110, 1.0 / (40 * 40));  // The midpoint rule, on 40 cells.
  EXPECT_NEAR(planes[1].mw_per_cumec, scale, 1e-12);
  EXPECT_NEAR(planes[1].mw_per_mm3, 2 * scale, 1e-12);
  EXPECT_EQ(planes[1].mw, 0);
}

TEST(HeadFit, ReportsTheWorstErrorThatASearchFinds) {
  for (int seed = 0; seed < 10; ++seed) {
    base::Random random = base::Random::keyed(seed);
    std::vector<LevelPoint> levels{{0, random.uniform(20, 200)}};
    for (int k = 0; k < 1 + seed; ++k) {
      levels.push_back({levels.back().storage_mm3 + random.uniform(1, 90),
                        levels.back().level_m + random.uniform(0, 20)});
    }
    const System system = dam_below(levels);
    const std::vector<HeadPlane> planes = head_planes_of(system, system.hydro_stations[0]);
    double worst_mw = 0;
    for (int trial = 0; trial < 4000; ++trial) {
      const int k = random.below(seed + 1);
      // Extremes lie at the ends of the ranges as often as inside them.
      const double along = std::clamp(random.uniform(-0.3, 1.3), 0.0, 1.0);
      const double cumecs = std::min(random.uniform(0, 120), 100.0);
      const double storage_mm3 = std::lerp(levels[k].storage_mm3, levels[k + 1].storage_mm3, along);
      double fitted_mw = HUGE_VAL;
      for (const auto& [mw, per_cumec, per_mm3, by_spill] : planes) {
        fitted_mw = std::min(fitted_mw, mw + per_cumec * cumecs + per_mm3 * storage_mm3);
      }
      const double level_m = std::lerp(levels[k].level_m, levels[k + 1].level_m, along);
      worst_mw = std::max(worst_mw, std::abs(fitted_mw - 0.005 * level_m * cumecs));
    }
    const double reported_mw = std::abs(head_fits(system).at(0).worst_error_mw);
    EXPECT_GE(reported_mw, 0.995 * worst_mw) << seed;
    EXPECT_LE(reported_mw, 1.03 * worst_mw) << seed;
  }
}

}  // namespace
}  // namespace drsddp::hydro
