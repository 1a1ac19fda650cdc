// PAR(p) and PAR(p)-A on synthetic monthly records whose true coefficients are known.
#include <gtest/gtest.h>

#include <numeric>

#include "base/count.hpp"
#include "inflows/process.hpp"

namespace drsddp::inflows {
namespace {

/// 100 cumecs plus a departure, which is noise plus `by_lag` times the departures before.
struct MonthlyRiver {
  explicit MonthlyRiver(const std::function<std::vector<double>(int month)>& by_lag,
                        int years = 4000) {
    base::Random random = base::Random::keyed(23);
    std::vector<double> cumecs(12, 100);
    for (int stage = 0; stage < 12 * years; ++stage) {
      double next = 100 + random.uniform(-10, 10);
      int lag = 0;
      for (const double own : by_lag(stage % 12)) next += own * (cumecs.rbegin()[lag++] - 100);
      cumecs.push_back(next);
    }
    system.calendar = &hydro::kMonthly;
    system.catchments = {
        {"A", {hydro::Series::Kind::dated, hydro::kMonthly.first_of(0), 1, cumecs}}};
    settings.kind = hydro::InflowModel::Kind::parp;
    settings.years.resize(years);
    std::iota(settings.years.begin(), settings.years.end(), 1);
  }

  Process process() const {
    return make_process(system, settings, fit_memory(system, settings, std::vector{1.0}));
  }

  /// What one more cumec, so many months before, adds to the month's forecast.
  static double effect(const Process& process, int month, int lag) {
    const hydro::Date date{9, month + 1, &hydro::kMonthly};
    const auto inflow_after = [&](double more) {
      const Memory memory = memory_before(process.model, date, [&](hydro::Date then) {
        return hydro::Inflows{100 + (date - then == lag ? more : 0)};
      });
      return model::noise_of(process.outcomes[month].front(), memory).front();
    };
    return inflow_after(1) - inflow_after(0);
  }

  hydro::System system;
  hydro::InflowModel settings;
};

TEST(Parp, FindsEachMonthsOwnCoefficients) {
  const Process process = MonthlyRiver([](int month) {
                            return month < 6 ? std::vector{0.7} : std::vector{0.3, 0.0, 0.4};
                          }).process();
  EXPECT_NEAR(MonthlyRiver::effect(process, 2, 1), 0.7, 0.05);
  EXPECT_NEAR(MonthlyRiver::effect(process, 2, 3), 0, 0.05);
  EXPECT_NEAR(MonthlyRiver::effect(process, 9, 1), 0.3, 0.05);
  EXPECT_NEAR(MonthlyRiver::effect(process, 9, 3), 0.4, 0.05);
}

TEST(Parp, KeepsANegativeCoefficientOnlyIfItsWholeEffectIsPositive) {
  // The effect of two months before is 0.9 * 0.9 - 0.3, and then 0.3 * 0.3 - 0.4.
  const auto second = [](double one, double two) {
    MonthlyRiver river([=](int) { return std::vector{one, two}; });
    river.settings.max_order = 2;
    return MonthlyRiver::effect(river.process(), 4, 2);
  };
  EXPECT_NEAR(second(0.9, -0.3), -0.3, 0.05);
  EXPECT_EQ(second(0.3, -0.4), 0);
}

TEST(Parp, ItsAnnualTermReachesBackAYear) {
  MonthlyRiver river([](int) {
    std::vector<double> by_lag(12, 0.48 / 12);
    by_lag[0] += 0.4;
    return by_lag;
  });
  EXPECT_EQ(MonthlyRiver::effect(river.process(), 5, 11), 0);
  river.settings.has_annual_term = true;
  river.settings.max_order = 1;
  EXPECT_NEAR(MonthlyRiver::effect(river.process(), 5, 11), 0.04, 0.01);
  EXPECT_NEAR(MonthlyRiver::effect(river.process(), 5, 1), 0.44, 0.05);
}

TEST(Parp, GivesBackEachRecordedInflowAfterItsOwnPast) {
  const MonthlyRiver river([](int) { return std::vector{0.8}; }, 40);
  const Process process = river.process();
  const hydro::Series& record = river.system.catchments[0].inflow;
  const hydro::Date date{20, 7, &hydro::kMonthly};
  const Memory memory = memory_before(
      process.model, date, [&](hydro::Date then) { return hydro::Inflows{record.at(then)}; });
  ASSERT_FALSE(process.outcomes[6][19].effects.empty());
  EXPECT_NEAR(model::noise_of(process.outcomes[6][19], memory).front(), record.at(date), 1e-9);
}

}  // namespace
}  // namespace drsddp::inflows
