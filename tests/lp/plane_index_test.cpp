#include "lp/plane_index.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/random.hpp"

namespace drsddp::lp {
namespace {

// Tangents to a rising bowl, as training makes them. Whole numbers keep every height exact, and
// make many of them equal.
TEST(PlaneIndex, FindsWhatReadingEveryPlaneFinds) {
  for (const int dimensions : {1, 3, 9}) {
    base::Random random = base::Random::keyed(14, dimensions);
    const auto draw_point = [&](int reach) {
      std::vector<double> point(dimensions);
      for (double& value : point) value = random.below(2 * reach + 1) - reach;
      return point;
    };
    PlaneIndex index(dimensions);
    EXPECT_EQ(index.highest_at(draw_point(5).data()).label, -1);
    std::vector<std::vector<double>> planes;
    for (int label = 0; label < 1100; ++label) {
      const std::vector<double> touch = draw_point(5);
      std::vector<double> plane{std::floor(label / 200.0)};
      for (const double value : touch) {
        plane[0] -= value * value;
        plane.push_back(2 * value);
      }
      planes.push_back(plane);
      index.add(label, plane);
      index.expect(touch);
      index.arrange();
      if (label % 7 != 0) continue;

      for (int k = 0; k < dimensions; ++k)
        ASSERT_EQ(index.coefficients(label / 2, 1)[k], planes[label / 2][k + 1]);
      const std::vector<double> point = draw_point(label % 2 == 0 ? 5 : 500);
      PlaneIndex::Highest expected;
      for (int other = 0; other <= label; ++other) {
        double height = planes[other][0];
        for (int k = 0; k < dimensions; ++k) height += planes[other][k + 1] * point[k];
        if (height > expected.value) expected = {other, height};
      }
      for (const double guess :
           {-kInfinity, expected.value - 1, expected.value, expected.value + 1}) {
        const PlaneIndex::Highest found = index.highest_at(point.data(), guess);
        ASSERT_EQ(found.label, expected.label);
        ASSERT_EQ(found.value, expected.value);
      }
    }
  }
}

}  // namespace
}  // namespace drsddp::lp
