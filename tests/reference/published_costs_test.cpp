// The costs that JADE's own tests hold it to, most of them first computed by DOASA.

#include <gtest/gtest.h>

#include <cmath>

#include "reference/new_zealand.hpp"
#include "support/files.hpp"
#include "system/inflows.hpp"
#include "system/lookup.hpp"

namespace drsddp::reference {
namespace {

constexpr hydro::Date kNovember2008{2008, 45};

/// The parameter switches the kernel.
class SlowPublished : public ::testing::TestWithParam<bool> {
 protected:
  void SetUp() override { REQUIRE_DATA("nz-2008", "nz-2019", "nz-2019-selectors"); }

  static study::Case case_of(const Problem& problem) {
    return checked_case(read_system(problem), settings_of(problem, GetParam()));
  }

  static double converged_bound(const study::Case& study_case) {
    return train_until_stalled(study_case, 30, 1e-8).lower_bound;
  }

  static double bound_after(int iterations, const study::Case& study_case) {
    return train_until(study_case, iterations, [](double, const sddp::Policy&) { return false; })
        .lower_bound;
  }

  static study::Settings year_2008(int weeks, hydro::Discounting discounting) {
    study::Settings settings =
        settings_of({"nz-2008", {2008, 1}, weeks, {2008}, 0, false, 3, false}, GetParam());
    settings.horizon.steady_state = weeks == hydro::kWeekly.seasons;
    settings.horizon.annual_discount = 0.5;
    settings.horizon.discounting = discounting;
    return settings;
  }
};

TEST_P(SlowPublished, AYearWithLosses) {
  const double cost = 138'197'246.86;
  EXPECT_NEAR(converged_bound(case_of({"nz-2019", {2019, 1}, 52, {2016}, 0, true})), cost,
              1e-6 * cost);
}

TEST_P(SlowPublished, TwentyWeeksOfOneYear) {
  const double cost = 128'312'101.50;
  EXPECT_NEAR(converged_bound(case_of({"nz-2008", kNovember2008, 20, {2008}})), cost, 1e-6 * cost);
}

TEST_P(SlowPublished, TwoAdjustedYears) {
  const double cost = 47'193'083.00;
  EXPECT_NEAR(converged_bound(case_of({"nz-2008", kNovember2008, 5, {2008, 2009}, 0, true, 3})),
              cost, 1e-6 * cost);
}

TEST_P(SlowPublished, NoLines) {
  const Problem problem{"nz-2008", kNovember2008, 20, {2008}};
  hydro::System system = read_system(problem);
  for (hydro::Line& line : system.lines) line = {line.from, line.to, hydro::Series::constant(0)};
  EXPECT_NEAR(converged_bound(checked_case(system, settings_of(problem, GetParam()))),
              9'803'982'135, 1e5);
}

TEST_P(SlowPublished, ElevenYears) {
  const std::vector<int> years{1997, 1998, 1999, 2000, 2001, 2002, 2003, 2004, 2005, 2006, 2007};
  EXPECT_NEAR(bound_after(40, case_of({"nz-2008", kNovember2008, 8, years, 0, true})), 72'224'064,
              5e5);
}

TEST_P(SlowPublished, SteadyStateDiscountedWeekly) {
  const study::Case steady =
      checked_case(read_system({"nz-2008"}), year_2008(52, hydro::Discounting::each_stage));
  // JADE's figure is its bound after 200 iterations, and it discounts the first week too.
  EXPECT_NEAR(bound_after(200, steady) * std::pow(0.5, 1.0 / 52), 9.79e8, 1e7);
}

TEST_P(SlowPublished, SteadyStateDiscountedAtTheYearsEndAndAsATerminalValue) {
  const hydro::System system = read_system({"nz-2008"});
  const study::Case cyclic = checked_case(system, year_2008(52, hydro::Discounting::year_end));
  const sddp::TrainingResult steady = train_until_stalled(cyclic, 30, 1e-5);
  EXPECT_NEAR(steady.lower_bound, 1.26e9, 1e7);

  // Ten weeks and then the steady policy make the same problem, so they have the same optimum.
  // JADE's 1.2575e9 for them is a lower bound from a policy stopped short, at 100 iterations. It
  // must lie under the optimum, but a trained policy proves a bound 0.7% higher.
  std::vector<model::Plane> after_week_10;
  for (const sddp::Cut& cut : steady.state.policy.cuts[9]) after_week_10.push_back(cut.plane);
  const double bound = converged_bound(
      checked_case(system, year_2008(10, hydro::Discounting::year_end), after_week_10));
  EXPECT_NEAR(bound, steady.lower_bound, 1e-4 * bound);
  EXPECT_GE(bound, 1.2575e9);
}

INSTANTIATE_TEST_SUITE_P(Reference, SlowPublished, ::testing::Bool(),
                         [](const auto& kernel) { return kernel.param ? "OnKernel" : "OnClp"; });

TEST(PublishedInflows, AHistoricalSequenceRunsOnIntoTheNextYear) {
  REQUIRE_DATA("nz-2008");
  const Problem problem{"nz-2008", kNovember2008, 20, {2008}};
  const hydro::System system = read_system(problem);
  const study::Settings settings = settings_of(problem, true);
  const std::vector<hydro::Inflows> sequence =
      hydro::recorded_sequence(system, settings.horizon, settings.inflows, 2008, 20);
  const int aviemore = hydro::index_named(system.catchments, "Lake_Aviemore");
  EXPECT_NEAR(sequence.front().at(aviemore), 16.2042285714286, 1e-12);
  EXPECT_NEAR(sequence.back().at(aviemore), 8.64508571428571, 1e-12);
}

TEST(PublishedData, DrawsNoWarning) {
  REQUIRE_DATA("nz-2008", "nz-2019", "nz-2019-selectors");
  for (const Problem& problem :
       {Problem{"nz-2008", {2008, 1}, 52, {2008}}, Problem{"nz-2019", {2019, 1}, 52, {2008}},
        Problem{"nz-2019-selectors", {2019, 1}, 52, {2008}}}) {
    base::Diagnostics found;
    study::check_case(read_system(problem), settings_of(problem, true), found);
    for (const base::Diagnostic& warning : found.warnings) ADD_FAILURE() << describe(warning);
  }
}

}  // namespace
}  // namespace drsddp::reference
