#include "study/tuning.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "study/folds.hpp"
#include "study/radii.hpp"
#include "support/valley.hpp"

namespace drsddp::study {
namespace {

class CrossValidating : public ::testing::Test {
 protected:
  CrossValidating() {
    settings.inflows.years.resize(10);
    std::iota(settings.inflows.years.begin(), settings.inflows.years.end(), 2000);
    settings.training.stop.iterations = 12;
    options.train = [](const Candidate& candidate) {
      const Case& fold_case = candidate.study_case;
      return sddp::train(fold_case.formulation.problem, training_options(fold_case),
                         {candidate.inherited})
          .state.policy;
    };
  }

  /// Opens every way by which a held-out year could reach training.
  void invite_leaks() {
    settings.horizon.start = {2004, 51};
    settings.inflows.first_stage_known = true;
    settings.inflows.dia_window = 4;
    settings.inflows.dia_all_years = true;
  }

  void scale_year(int year, double factor) {
    for (hydro::Catchment& catchment : system.catchments) {
      for (int week = 0; week < 52; ++week) {
        catchment.inflow.values[(year - 2000) * 52 + week] *= factor;
      }
    }
  }

  Tuning run() {
    policies.clear();
    options.on_policy = [&](const FoldPolicy& trained) {
      if (trained.fold) policies[*trained.fold].push_back(trained.policy);
    };
    return tune(make_case(system, settings), options);
  }

  hydro::System system = testing::valley_system();
  Settings settings = testing::valley_settings();
  TuningOptions options{.radii = {{0}, {1, true}, {3, true}}, .folds = 3};
  std::map<int, std::vector<sddp::Policy>> policies;
};

TEST_F(CrossValidating, AFoldHoldsOutEveryYearThatItsSequencesRead) {
  invite_leaks();
  const std::vector<std::vector<int>> folds = split_into_folds(scorable_years(settings), 3);
  EXPECT_EQ(folds, (std::vector<std::vector<int>>{
                       {2000, 2001, 2002}, {2003, 2004, 2005}, {2006, 2007, 2008}}));
  EXPECT_EQ(holding_out(settings, folds[1]).inflows.years,
            (std::vector<int>{2000, 2001, 2002, 2007, 2008, 2009}));
}

TEST_F(CrossValidating, AHeldOutYearReachesNoneOfItsFoldsCuts) {
  invite_leaks();
  run();
  const auto before = policies;
  // The fold's own years, the known first week's among them, and the year that they run on into.
  for (const int year : {2003, 2004, 2005, 2006}) {
    system = testing::valley_system();
    scale_year(year, 0.3);
    run();
    EXPECT_TRUE(policies.at(1) == before.at(1)) << year;
    EXPECT_FALSE(policies.at(0) == before.at(0) && policies.at(2) == before.at(2)) << year;
  }
}

TEST_F(CrossValidating, YearsKeptForTestingReachNothing) {
  invite_leaks();
  const Tuning before = run();
  scale_year(2010, 0.1);
  EXPECT_EQ(run().radii[1].score, before.radii[1].score);
}

TEST_F(CrossValidating, TheChoiceScoredOnAFoldIsThatOfTuningWithoutIt) {
  settings.inflows.years.pop_back();
  std::map<int, int> times_chosen;
  for (const double drought : {1.0, 0.3, 0.02}) {
    system = testing::valley_system();
    scale_year(2001, drought);
    options.folds = 3;
    const Tuning whole = run();
    const NestedScore nested = whole.nested.value_or(NestedScore{});
    ASSERT_EQ(nested.choices.size(), 3U);
    double total = 0;
    options.folds = 2;
    for (int fold = 0; fold < 3; ++fold) {
      const Case without = make_case(system, holding_out(settings, whole.folds[fold]));
      const int choice = tune(without, options).chosen;
      EXPECT_EQ(nested.choices[fold], choice);
      ++times_chosen[choice];
      for (int i = 0; i < 3; ++i) total += whole.radii[choice].results[3 * fold + i].total_cost;
    }
    EXPECT_NEAR(nested.score, total / 9, 1e-6);
  }
  EXPECT_GT(times_chosen.size(), 1U) << "the case no longer tests the choice";
}

TEST_F(CrossValidating, EachObjectiveScoresTheHeldOutYears) {
  options.folds = 2;
  scale_year(2001, 0);
  system.reservoirs[0].initial_storage = 5;
  const std::vector<SequenceTotals> results = run().radii[1].results;
  std::vector<double> costs = column_of(results, &SequenceTotals::total_cost);
  const std::vector<double> shed = column_of(results, &SequenceTotals::shed_mwh);
  std::ranges::sort(costs);
  EXPECT_NEAR(run().radii[1].score, std::accumulate(costs.begin(), costs.end(), 0.0) / 10, 1e-6);
  options.objective = {Objective::Kind::tail, 0.2};
  EXPECT_NEAR(run().radii[1].score, (costs[8] + costs[9]) / 2, 1e-6);
  options.objective = {Objective::Kind::shed};
  EXPECT_GT(shed[1], 0);
  EXPECT_NEAR(run().radii[1].score, std::accumulate(shed.begin(), shed.end(), 0.0) / 10, 1e-6);
}

TEST_F(CrossValidating, IdenticalYearsCannotTellTheRadiiApart) {
  for (hydro::Catchment& catchment : system.catchments) {
    std::ranges::fill(catchment.inflow.values, 20);
  }
  const Tuning tuning = run();
  EXPECT_EQ(tuning.chosen, 0);
  EXPECT_FALSE(tuning.conclusive);
}

TEST_F(CrossValidating, ARadiusThatHelpsInEveryYearIsConclusive) {
  // Every year is drier than nearly all the weight of training, which rests on two floods. Those
  // are not scored, because their sequences run on into years that are not for training.
  settings.horizon = {.start = {2010, 50}, .stages = 4};
  settings.inflows.years = {2000, 2001, 2002, 2003, 2004, 2005, 2006, 2007, 2009, 2011};
  settings.inflows.year_weights = {{2009, 1000}, {2011, 1000}};
  settings.training.stop.iterations = 30;
  options.radii = {{0}, {2}};
  system.reservoirs[0].initial_storage = 60;
  for (int year = 2000; year <= 2007; ++year) scale_year(year, 0.2);
  for (const int year : {2009, 2011}) scale_year(year, 10);
  const Tuning tuning = run();
  EXPECT_EQ(tuning.chosen, 1);
  EXPECT_TRUE(tuning.conclusive);
  options.folds = 2;
  EXPECT_FALSE(run().conclusive) << "two folds cannot score the choice";
}

TEST_F(CrossValidating, TooFewYearsAreRefused) {
  base::Diagnostics diagnostics;
  check_tuning(make_case(system, settings), 10, {}, diagnostics);
  EXPECT_TRUE(diagnostics.errors.empty());
  check_tuning(make_case(system, settings), 11, {}, diagnostics);
  EXPECT_EQ(diagnostics.errors.size(), 1U);
}

}  // namespace
}  // namespace drsddp::study
