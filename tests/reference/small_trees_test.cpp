// Each cost is that of the whole scenario tree, solved as one problem on HiGHS by a program that
// shares no code with this one. The last test here solves the same trees again, with CLP.

#include <gtest/gtest.h>

#include <ostream>

#include "drsddp/sddp/upper_bound.hpp"
#include "reference/new_zealand.hpp"
#include "support/files.hpp"
#include "support/whole_tree.hpp"

namespace drsddp::reference {
namespace {

struct Tree {
  std::string name;
  double cost = 0;
  Problem problem;
  bool cvar = false;  ///< With weight 0.5 and tail 0.3.
};

void PrintTo(const Tree& tree, std::ostream* stream) { *stream << tree.name; }

std::vector<Tree> small_trees() {
  const std::vector<int> four{1974, 1976, 1992, 1998};
  const hydro::Date may{2008, 20};
  return {
      {"FourWeeksNeutral", 111'596'876.36, {"nz-2008", may, 4, four, 0}},
      {"FourWeeksSmallRadius", 118'133'668.75, {"nz-2008", may, 4, four, 0.1}},
      {"FourWeeksLargeRadius", 132'366'415.69, {"nz-2008", may, 4, four, 0.3}},
      {"ThreeWeeksNeutral", 99'556'681.42, {"nz-2008", may, 3, four, 0}},
      {"ThreeWeeksZeroWeights", 123'277'200.47, {"nz-2008", may, 3, four, 0.6}},
      {"ThreeWeeksWorstCase", 129'067'452.53, {"nz-2008", may, 3, four, 1}},
      {"NoTerminalValue", 9'798'746.32, {"nz-2008", may, 3, four, 0.2, false, 0, false}},
      {"OverNewYear", 66'855'617.86, {"nz-2008", {2008, 51}, 4, {1977, 1985, 2001}, 0.15, true, 4}},
      {"OneAdjustedYear", 325'613'095.84, {"nz-2008", {2008, 1}, 10, {2008}, 0, false, 3}},
      {"Losses", 42'353'908.17, {"nz-2019", {2019, 25}, 3, {1976, 1992, 2001, 2008, 2012}, 0.2}},
      {"Selectors",
       12'203'367.90,
       {"nz-2019-selectors", {2019, 40}, 4, {1976, 1992, 2008}, 0.25, true}},
      {"SelectorsWholeYear", 32'642'508.85, {"nz-2019-selectors", {2019, 1}, 52, {2016}, 0, true}},
      {"MeanAndCvar", 111'802'385.21, {"nz-2008", may, 3, four}, true},
  };
}

class SlowSmallTree : public ::testing::TestWithParam<Tree> {
 protected:
  void SetUp() override { REQUIRE_DATA("nz-2008", "nz-2019", "nz-2019-selectors"); }

  static study::Case tree_case(bool kernel) {
    const Tree& tree = GetParam();
    study::Settings settings = settings_of(tree.problem, kernel);
    if (tree.cvar)
      settings.risk = {.measure = ambiguity::Measure::cvar, .weight = 0.5, .tail = 0.3};
    // Many paths reach the tree's rare branches in few iterations.
    if (tree.problem.years.size() > 1) settings.training.forward_paths = 32;
    return checked_case(read_system(tree.problem), settings);
  }

  const double cost_ = GetParam().cost;
  const double tolerance_ = 1e-6 * cost_;
  /// The costs are promised only to that tolerance, but a bound that crosses one by more than this
  /// is suspect. Our two bounds put OverNewYear between 57 and 82 cents above its figure.
  const double error_in_cost_ = 2e-8 * cost_;
};

TEST_P(SlowSmallTree, BothBoundsHoldAtEveryIterationAndCloseOnTheCost) {
  const study::Case study_case = tree_case(true);
  const int enough_points = GetParam().problem.years.size() == 1 ? 4 : 300;
  double upper_bound = 0;
  const sddp::TrainingResult trained =
      train_until(study_case, 100, [&](double lower_bound, const sddp::Policy& policy) {
        // The upper bound holds on any number of points, but closes only on enough to cover the
        // tree.
        const bool can_close = lower_bound >= cost_ - tolerance_;
        const sddp::UpperBoundOptions options{.risk = study_case.risk,
                                              .points = can_close ? enough_points : 2,
                                              .solver = {.threads = 1}};
        upper_bound = certify_upper_bound(study_case.formulation.problem, policy, options).value;
        EXPECT_LE(lower_bound, cost_ + error_in_cost_);
        EXPECT_GE(upper_bound, cost_ - error_in_cost_);
        EXPECT_LE(lower_bound, upper_bound);
        return HasFailure() || upper_bound - lower_bound <= tolerance_;
      });
  EXPECT_LE(upper_bound - trained.lower_bound, tolerance_);
  EXPECT_GT(trained.counts.kernel_solves, 0);
}

TEST_P(SlowSmallTree, ClpAloneReachesTheCostFromBelow) {
  const sddp::TrainingResult trained = train_until(
      tree_case(false), 100,
      [&](double lower_bound, const sddp::Policy&) { return lower_bound >= cost_ - tolerance_; });
  EXPECT_GE(trained.lower_bound, cost_ - tolerance_);
  EXPECT_LE(trained.lower_bound, cost_ + error_in_cost_);
  EXPECT_EQ(trained.counts.kernel_solves, 0);
}

TEST_P(SlowSmallTree, OneLpOverTheWholeTreeHasThatCost) {
  constexpr double kMoneyUnit = 1e4;
  const study::Case study_case = tree_case(false);
  model::MultistageProblem problem = study_case.formulation.problem;
  for (model::Stage& stage : problem.stages) {
    for (model::Variable& variable : stage.variables) variable.cost /= kMoneyUnit;
  }
  const std::optional<double> optimum =
      testing::WholeTree::solve(problem, study_case.risk.front(), 0, problem.initial_state);
  EXPECT_NEAR(kMoneyUnit * optimum.value_or(0), cost_, tolerance_);
}

INSTANTIATE_TEST_SUITE_P(Reference, SlowSmallTree, ::testing::ValuesIn(small_trees()),
                         [](const auto& row) { return row.param.name; });

}  // namespace
}  // namespace drsddp::reference
