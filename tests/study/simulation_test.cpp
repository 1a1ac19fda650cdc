#include "study/simulation.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include <cmath>

#include "study/stage_spread.hpp"
#include "support/valley.hpp"

namespace drsddp::study {
namespace {

/// Every path through the case's tree.
std::vector<hydro::UserSequence> whole_tree(const Case& study_case) {
  std::vector<hydro::UserSequence> paths(1);
  for (const model::Stage& stage : study_case.formulation.problem.stages) {
    std::vector<hydro::UserSequence> longer;
    for (const hydro::UserSequence& path : paths) {
      for (const model::Outcome& outcome : stage.outcomes) {
        longer.push_back(path);
        longer.back().steps.push_back(outcome.noise);
      }
    }
    paths = std::move(longer);
  }
  return paths;
}

/// Returns the bound.
double expect_tree_mean_is_the_bound(const Case& study_case) {
  const sddp::TrainingResult trained = testing::train_case(study_case);
  const std::vector<SequenceTotals> totals = simulate(
      study_case, trained.state.policy, make_sequences(study_case, whole_tree(study_case)));
  EXPECT_EQ(totals.size(), 27U);
  EXPECT_NEAR(mean_of(column_of(totals, &SequenceTotals::total_cost)), trained.lower_bound,
              1e-7 * trained.lower_bound);
  for (const SequenceTotals& each : totals) {
    EXPECT_NEAR(std::accumulate(each.usual_costs.begin(), each.usual_costs.end(), 0.0),
                each.operating_cost, 1e-6);
  }
  return trained.lower_bound;
}

TEST(Simulation, TheMeanOverTheWholeTreeIsTheBoundWithAndWithoutDiscounting) {
  const hydro::System system = testing::valley_system();
  Settings settings = testing::valley_settings();
  const double plain = expect_tree_mean_is_the_bound(make_case(system, settings));
  settings.horizon.annual_discount = 0.05;
  EXPECT_LT(expect_tree_mean_is_the_bound(make_case(system, settings)), 0.99 * plain);
  settings.horizon.discounting = hydro::Discounting::year_end;
  expect_tree_mean_is_the_bound(make_case(system, settings));
}

TEST(Simulation, ATerminalPolicyIsPaidAsTheBoundPaysIt) {
  Settings settings = testing::valley_settings();
  settings.horizon.terminal_value = false;
  settings.horizon.annual_discount = 0.05;
  expect_tree_mean_is_the_bound(
      make_case(testing::valley_system(), settings, {{3e6, {-4e4, -1e4}}, {2e6, {-1e4, -2e3}}}));
}

TEST(Simulation, TheWorstCaseDistributionCostsTheRobustBound) {
  Settings settings = testing::valley_settings();
  settings.risk.radius = {0.4};
  settings.simulation.samples = 2000;
  settings.simulation.years = settings.inflows.years;
  Case study_case = make_case(testing::valley_system(), settings);
  const sddp::TrainingResult trained = testing::train_case(study_case);
  const auto standard_errors_from_bound = [&] {
    const auto totals = simulate(study_case, trained.state.policy, make_sequences(study_case));
    const Summary cost = summarise(column_of(totals, &SequenceTotals::total_cost), 1);
    return (cost.mean - trained.lower_bound) / cost.standard_error.value_or(0);
  };
  EXPECT_LT(standard_errors_from_bound(), -10);
  study_case.settings.simulation.worst_case = true;
  EXPECT_NEAR(standard_errors_from_bound(), 0, 4);
}

TEST(Simulation, ASteadyStateCarriesStorageOnAndInventsNoTerminalCost) {
  Settings settings = testing::valley_settings();
  settings.horizon = {.start = {2010, 1}, .steady_state = true, .annual_discount = 0.01};
  settings.inflows.years = settings.simulation.years = {2000};
  settings.training.stop.iterations = 100;
  settings.simulation.samples = 1;
  settings.simulation.cycles = 4;
  const Case study_case = make_case(testing::valley_system(), settings);
  const sddp::TrainingResult trained = testing::train_case(study_case);
  SimulatedSequence run;
  simulate(study_case, trained.state.policy, make_sequences(study_case),
           [&](const SimulatedSequence& sequence) { run = sequence; });

  ASSERT_EQ(run.stages.size(), 4U * 52);
  EXPECT_EQ(run.stages[52].date, (hydro::Date{2011, 1}));
  EXPECT_EQ(run.stages[52].reservoirs[0].start_storage, run.stages[51].reservoirs[0].end_storage);
  EXPECT_NEAR(run.stage_totals[52].discount_factor, 0.01, 1e-15);
  EXPECT_EQ(run.totals.terminal_cost, 0);
  // The years after the fourth count 1e-8.
  EXPECT_NEAR(run.totals.total_cost, trained.lower_bound, 1e-6 * trained.lower_bound);
}

TEST(Simulation, PricesAreFiniteDifferencesInDemand) {
  Settings settings = testing::valley_settings();
  settings.inflows.first_stage_known = true;
  settings.risk.radius = {0.2};
  const auto with_extra_mw = [&](int block, double extra_mw) {
    hydro::System system = testing::valley_system();
    hydro::Series demand{
        hydro::Series::Kind::dated, settings.horizon.start, 2, {150, 100, 150, 100, 150, 100}};
    demand.values[block] += extra_mw;
    system.nodes[0].demand_mw = demand;
    return make_case(system, settings);
  };
  const Case study_case = with_extra_mw(0, 0);
  const sddp::TrainingResult trained = testing::train_case(study_case);
  SimulatedSequence run;
  simulate(study_case, trained.state.policy, make_sequences(study_case),
           [&](const SimulatedSequence& sequence) { run = sequence; });

  constexpr double kStepMw = 0.01;
  double paid = 0;
  for (const int block : {0, 1}) {
    const double hours = block == 0 ? 48 : 120;
    const double rise = testing::train_case(with_extra_mw(block, kStepMw)).lower_bound -
                        testing::train_case(with_extra_mw(block, -kStepMw)).lower_bound;
    const double price = rise / (2 * kStepMw * hours);
    EXPECT_GT(price, 1);
    EXPECT_NEAR(run.stages[0].nodes[0][block].price_per_mwh, price, 1e-4 * price);
    paid += price * hours * (block == 0 ? 150 : 100);
  }
  EXPECT_NEAR(run.stage_totals[0].price_per_mwh, paid / (48 * 150 + 120 * 100), 0.01);
}

TEST(Simulation, EnergiesFollowFromTheStationsBelow) {
  const Case study_case = make_case(testing::valley_system(), testing::valley_settings());
  // A flood: 100 cumecs for a week is 60.48 Mm3.
  const hydro::UserSequence flood{"flood", {{100, 200}, {100, 200}, {100, 200}}};
  SimulatedSequence run;
  simulate(study_case, testing::train_case(study_case).state.policy,
           make_sequences(study_case, {flood}),
           [&](const SimulatedSequence& sequence) { run = sequence; });
  EXPECT_NEAR(run.totals.inflow_gwh, 3 * (60.48 * 0.35 + 120.96 * 0.1), 1e-9);
  double hydro_mwh = 0;
  for (const StageTotals& week : run.stage_totals) hydro_mwh += week.hydro_mwh;
  const double initial_gwh = 30 * 0.35 + 10 * 0.1;
  EXPECT_GT(run.totals.spill_mwh, 0);
  EXPECT_NEAR(initial_gwh + run.totals.inflow_gwh - (hydro_mwh + run.totals.spill_mwh) / 1000,
              run.totals.end_stored_gwh, 1e-8);
}

SimulatedSequence one_week_sequence(int index, double inflow_gwh, double cost) {
  return {.index = index,
          .stages = {{}},
          .stage_totals = {{.inflow_gwh = inflow_gwh}},
          .totals = {.total_cost = cost, .inflow_gwh = inflow_gwh}};
}

TEST(StageSpread, QuantilesOfALongRunSampleAllOfIt) {
  StageSpread spread({}, {});
  for (int i = 0; i <= 20000; ++i) spread.add(one_week_sequence(i, i, 0));
  const Spread inflow = spread.at(0, 0);
  EXPECT_NEAR(inflow.mean, 10000, 1e-6);
  EXPECT_EQ(inflow.min, 0);
  EXPECT_EQ(inflow.max, 20000);
  // The median of 1,000 uniform draws has a standard deviation of 1.6% of their range.
  EXPECT_NEAR(inflow.quantiles[2], 10000, 1300);
}

TEST(ExtremeSequences, KeepsTheThreeDriestAndTheThreeDearest) {
  const std::vector<double> inflows{5, 1, 9, 2, 7, 2, 2, 8};
  const std::vector<double> costs{3, 9, 1, 2, 8, 1, 1, 7};
  ExtremeSequences extremes;
  for (int i = 0; i < 8; ++i) extremes.add(one_week_sequence(i, inflows[i], costs[i]));
  std::vector<int> kept;
  for (const auto& sequence : extremes.kept()) kept.push_back(sequence.index);
  EXPECT_EQ(kept, (std::vector<int>{1, 3, 4, 5, 7}));
}

}  // namespace
}  // namespace drsddp::study
