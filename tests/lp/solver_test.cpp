#include "lp/solver.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "base/random.hpp"
#include "drsddp/base/errors.hpp"
#include "lp/implied_bounds.hpp"
#include "lp/mps.hpp"
#include "lp/violation.hpp"
#include "support/files.hpp"
#include "support/plain_lp.hpp"

namespace drsddp::lp {
namespace {

using Numbers = std::vector<double>;

// Water p[0] is kept (x0, worth 30 by a cut) or released (x1); thermal (x2, costing 50) meets the
// rest of a demand of 10. With 4 units, all are released: cost 6 * 50 + 600 = 900, slope -50.
struct TinyLake {
  TinyLake() { cuts.add_optimality_cut(600, Numbers{-30}); }

  ScaledProgram program = scale({
      .columns = {{{0, 20}, 0, "kept"}, {{0, kInfinity}, 0, "released"}, {{0, 8}, 50, "thermal"}},
      .rows = {{{0, 0}, {{0, 1}, {1, 1}}, {{0, -1}}, "water"},
               {{10, kInfinity}, {{1, 1}, {2, 1}}, {}, "power"}},
      .parameter_ranges = {{0, 20}},
      .state_columns = {0},
  });
  CutPool cuts{program};
};

TEST(Solver, GivesValuesDualsAndSlopesInTheOriginalUnits) {
  const TinyLake lake;
  for (const bool kernel : {false, true}) {
    Solver solver(kernel);
    solver.start(lake.program, lake.cuts, {});
    ASSERT_TRUE(solver.solve(Numbers{15}));
    EXPECT_NEAR(solver.primal_cost(), 450, 1e-9);
    EXPECT_NEAR(solver.slope(0), -30, 1e-9);
    ASSERT_TRUE(solver.solve(Numbers{4}));
    EXPECT_NEAR(solver.lower_bound(), 900, 1e-9);
    EXPECT_NEAR(solver.slope(0), -50, 1e-9);
    EXPECT_NEAR(solver.value(2), 6, 1e-9);
    EXPECT_NEAR(solver.dual(1), 50, 1e-9);
    EXPECT_EQ(solver.counts().kernel_solves, kernel ? 1 : 0);
  }
}

// The worked example of docs/kernel.md.
TEST(Kernel, GoesFromAFullLakeToAShortageInOnePivot) {
  const TinyLake lake;
  Solver solver(true);
  solver.start(lake.program, lake.cuts, slack_basis(lake.program));
  ASSERT_TRUE(solver.solve(Numbers{15}));
  const std::int64_t before = solver.counts().pivots;
  ASSERT_TRUE(solver.solve(Numbers{4}));
  EXPECT_EQ(solver.counts().pivots - before, 1);
  EXPECT_EQ(solver.counts().kernel_solves, 2);
  EXPECT_EQ(lake.program.bundles.variable_of_column[2],
            lake.program.bundles.first_row_variable + 1);
}

// With no cut, 15 units meet the demand of 10 for nothing, and the other 5 may be kept or not.
TEST(Solver, BreaksTiesByPreferenceButNeverAtACost) {
  for (const bool kernel : {false, true}) {
    for (const auto& [preference, slope, kept] :
         {std::tuple{1.0, 0.0, 5.0}, {-1.0, 0.0, 0.0}, {-1.0, -1e-3, 5.0}, {1.0, 1e-3, 0.0}}) {
      Program unscaled = TinyLake().program.original;
      unscaled.state_preference = {preference};
      const ScaledProgram program = scale(unscaled);
      CutPool cuts(program);
      cuts.add_optimality_cut(1, Numbers{slope});
      Solver solver(kernel);
      solver.start(program, cuts, slack_basis(program));
      ASSERT_TRUE(solver.decide(Numbers{15}));
      EXPECT_NEAR(solver.value(0), kept, 1e-9);
      EXPECT_NEAR(solver.primal_cost(), 1 + slope * kept, 1e-9);
    }
  }
}

TEST(Solver, SolvesFarOutsideTheParametersRanges) {
  const TinyLake lake;
  Solver solver(true);
  solver.start(lake.program, lake.cuts, {});
  ASSERT_TRUE(solver.solve(Numbers{5000}));
  EXPECT_NEAR(solver.primal_cost(), 0, 1e-9);
  EXPECT_NEAR(solver.value(1), 4980, 1e-9);
}

TEST(Certificate, RejectsEveryKindOfCorruptKernelAnswer) {
  const TinyLake lake;
  const std::vector<std::function<void(Answer&)>> corruptions{
      [](Answer& answer) { answer.values[2] *= 0.99999; },  // Demand is not met.
      [](Answer& answer) { answer.values[2] *= 1.00001; },  // Feasible, but dearer.
      [](Answer& answer) { answer.values[1] *= 1.00001; },  // Water from nowhere, at no cost.
      [](Answer& answer) { answer.values[1] = std::nan(""); },
      [](Answer& answer) { answer.row_duals[1] *= 1.00001; },
      [](Answer& answer) { answer.row_duals[0] = std::nan(""); },
      [](Answer& answer) { answer.cut_duals.clear(); },
  };
  for (const auto& corrupt : corruptions) {
    Solver solver(true);
    solver.tamper_with_kernel(corrupt);
    solver.start(lake.program, lake.cuts, {});
    ASSERT_TRUE(solver.solve(Numbers{15}));
    ASSERT_TRUE(solver.solve(Numbers{4}));
    EXPECT_EQ(solver.counts().kernel_rejections, 1);
    EXPECT_EQ(solver.counts().kernel_solves, 0);
    EXPECT_NEAR(solver.lower_bound(), 900, 1e-9);
  }
}

TEST(Certificate, BoundIsValidForAnyDuals) {
  const TinyLake lake;
  AlignedVector shifts;
  lake.program.row_shifts(Numbers{4}, shifts);
  base::Random random({5});
  for (int trial = 0; trial < 500; ++trial) {
    Answer answer{AlignedVector(kLanes), AlignedVector(kLanes), {{0, 2 * random.normal()}}};
    answer.row_duals[0] = random.normal();
    answer.row_duals[1] = random.normal();
    Certificate certificate;
    certificate.find_violated_cut(lake.program, lake.cuts, {}, answer);
    EXPECT_FALSE(certificate.accepts(lake.program, lake.cuts, shifts, answer));
    EXPECT_LE(certificate.lower_bound() * lake.program.cost_unit, 900 + 1e-9);
  }
}

TEST(Solver, EndsAfterTheWholeRetryLadderAndMeasuresTheViolation) {
  const TinyLake lake;
  Solver solver(true);
  solver.start(lake.program, lake.cuts, {});
  EXPECT_FALSE(solver.solve(Numbers{0.5}));
  EXPECT_EQ(solver.counts().clp_retries, 6);
  const Violation violation =
      least_violation(lake.program, lake.cuts, Numbers{0.5}).value_or(Violation{});
  ASSERT_EQ(violation.rows.size(), 1U);
  EXPECT_NEAR(violation.rows[0].value, 1.5, 1e-9);
  // The plane crosses zero where the water just suffices.
  EXPECT_NEAR(0.5 - violation.total / violation.slopes[0], 2, 1e-9);
  EXPECT_FALSE(least_violation(lake.program, lake.cuts, Numbers{2}));
}

TEST(Mps, ReadsBackAsTheSameLp) {
  const TinyLake lake;
  const testing::ScratchDir folder;
  ClpSimplex model;
  model.setLogLevel(0);
  const auto file = folder.write("lake.mps", to_mps(lake.program, lake.cuts, Numbers{4}));
  ASSERT_EQ(model.readMps(file.c_str()), 0);
  model.primal();
  EXPECT_NEAR(model.objectiveValue(), 900, 1e-9);
}

TEST(ImpliedBounds, FollowTheRowsOrAreRefused) {
  Program program = TinyLake().program.original;
  EXPECT_EQ(implied_bounds(program)[1].upper, 20);
  program.columns[2].bounds.upper = kInfinity;
  EXPECT_THROW(implied_bounds(program), base::InputError);
}

TEST(ImpliedBounds, DoNotGrowAlongABraidedRiver) {
  // Each of 60 reaches splits the same 5 units between two channels.
  Program program;
  for (int reach = 0; reach < 60; ++reach) {
    program.columns.resize(2 * reach + 2, {{0, kInfinity}});
    Row row{{reach == 0 ? 5.0 : 0.0, reach == 0 ? 5.0 : 0.0}, {{2 * reach, 1}, {2 * reach + 1, 1}}};
    if (reach > 0)
      row.columns.insert(row.columns.end(), {{2 * reach - 2, -1}, {2 * reach - 1, -1}});
    program.rows.insert(program.rows.begin(), row);
  }
  for (const Interval& bounds : implied_bounds(program)) EXPECT_EQ(bounds.upper, 5);
}

TEST(ImpliedBounds, CoverFreeAndNegativeColumns) {
  // x0 = 2 x1 - 1 with x1 in [0, 3], and x2 = -x1.
  const Program program{.columns = {{{-kInfinity, kInfinity}}, {{0, 3}}, {{-kInfinity, 0}}},
                        .rows = {{{-1, -1}, {{0, 1}, {1, -2}}}, {{0, 0}, {{1, 1}, {2, 1}}}}};
  const std::vector<Interval> bounds = implied_bounds(program);
  EXPECT_EQ(bounds[0].lower, -1);
  EXPECT_EQ(bounds[0].upper, 5);
  EXPECT_EQ(bounds[2].lower, -3);
}

enum class Kind { ordinary, degenerate, badly_scaled };

struct RandomLp {
  Program program;
  std::vector<std::pair<double, Numbers>> cuts;
};

// Each row has a parameter and a pair of dear columns that keep it feasible.
// Every fifth may be long, so that both parts of the tableau are at work.
RandomLp random_lp(base::Random& random, Kind kind) {
  const auto number = [&](double low, double high) {
    const double value = random.uniform(low, high);
    return kind == Kind::degenerate ? std::round(value) : value;
  };
  const int rows = 2 + random.below(25);
  const int columns = 3 + random.below(50);
  RandomLp lp;
  for (int j = 0; j < columns; ++j)
    lp.program.columns.push_back({{0, number(0, 4)}, number(-2, 2)});
  for (int i = 0; i < rows; ++i) {
    Row row{{0, random.below(2) == 0 ? 0 : kInfinity}, {}, {{i, -1}}};
    const int entries = i % 5 == 4 ? 4 + random.below(40) : 4;
    for (int k = 0; k < entries; ++k) row.columns.push_back({random.below(columns), number(-2, 2)});
    for (const double sign : {-1.0, 1.0}) {
      row.columns.push_back({static_cast<int>(lp.program.columns.size()), sign});
      lp.program.columns.push_back({{0, 100}, 20});
    }
    lp.program.rows.push_back(row);
    lp.program.parameter_ranges.push_back({-3, 3});
  }
  // Rows that only limit one column, through a slack with a price.
  for (int i = rows; i < rows + 4; ++i) {
    const int slack = static_cast<int>(lp.program.columns.size());
    const double sign = random.below(2) == 0 ? 1 : -1;
    lp.program.columns.push_back({{0, 20}, number(-1, 1)});
    lp.program.rows.push_back({{3 * sign, 3 * sign},
                               {{random.below(columns), sign * number(1, 2)}, {slack, sign}},
                               {{i, -1}}});
    lp.program.parameter_ranges.push_back({-3, 3});
  }
  lp.program.state_columns = {0, 1, 2};
  lp.program.future_floor = -100;
  for (int cut = random.below(40); cut > 0; --cut) {
    lp.cuts.push_back({number(0, 5), {number(-3, 3), number(-3, 3), number(-3, 3)}});
    if (kind == Kind::ordinary) continue;
    // A near twin, and a slope that is only rounding.
    lp.cuts.push_back(lp.cuts.back());
    lp.cuts.back().second[cut % 3] += 1e-12;
  }
  return lp;
}

// The same LP in units that differ by up to twelve orders of magnitude.
RandomLp in_wild_units(RandomLp lp, base::Random& random) {
  Numbers unit;
  for (Column& column : lp.program.columns) {
    unit.push_back(std::pow(10, random.uniform(-6, 6)));
    column.bounds.upper /= unit.back();
    column.cost *= unit.back();
  }
  for (Row& row : lp.program.rows) {
    const double factor = std::pow(10, random.uniform(-6, 6));
    for (Entry& entry : row.columns) entry.value *= factor * unit[entry.index];
    row.parameters[0].value *= factor;
    row.limits = {row.limits.lower * factor, row.limits.upper * factor};
  }
  for (auto& [intercept, slopes] : lp.cuts) {
    for (int k = 0; k < 3; ++k) slopes[k] *= unit[k];
  }
  return lp;
}

double plain_optimum(const RandomLp& lp, const Numbers& parameters) {
  testing::PlainLp plain;
  for (const Column& c : lp.program.columns)
    plain.add_column(c.bounds.lower, c.bounds.upper, c.cost);
  const int future = plain.add_column(lp.program.future_floor, kInfinity, 1);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Row& row = lp.program.rows[i];
    testing::PlainLp::Terms terms;
    for (const Entry& entry : row.columns) terms[entry.index] += entry.value;
    plain.add_row(row.limits.lower + parameters[i], row.limits.upper + parameters[i], terms);
  }
  for (const auto& [intercept, g] : lp.cuts) {
    plain.add_row(intercept, kInfinity, {{future, 1}, {0, -g[0]}, {1, -g[1]}, {2, -g[2]}});
  }
  return plain.minimise().value_or(std::nan(""));
}

class KernelAgainstClp : public ::testing::TestWithParam<Kind> {};

TEST_P(KernelAgainstClp, AgreesOnSeededLps) {
  base::Random random = base::Random::keyed(6, GetParam());
  Solver solver(true);
  std::size_t folded = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const RandomLp lp = random_lp(random, GetParam());
    const RandomLp given = GetParam() == Kind::badly_scaled ? in_wild_units(lp, random) : lp;
    const ScaledProgram program = scale(given.program);
    folded += program.bundles.folded_rows.size();
    CutPool cuts(program);
    for (const auto& [intercept, slopes] : given.cuts) cuts.add_optimality_cut(intercept, slopes);
    solver.start(program, cuts, {});
    for (int solve = 0; solve < 8; ++solve) {
      Numbers parameters(program.rows);
      for (double& value : parameters) value = random.below(7) - 3;
      if (solve % 3 == 2) solver.start(program, cuts, solver.basis());
      ASSERT_TRUE(solver.solve(parameters)) << trial;
      const double optimum = plain_optimum(lp, parameters);
      EXPECT_NEAR(solver.lower_bound(), optimum, 1e-7 * std::max(1.0, std::abs(optimum))) << trial;
      EXPECT_NEAR(solver.primal_cost(), optimum, 1e-7 * std::max(1.0, std::abs(optimum))) << trial;
    }
  }
  EXPECT_GT(folded, 40U);
  // The first solve of each LP is cold, and CLP's.
  EXPECT_GE(solver.counts().kernel_solves, 40 * 7 * 95 / 100);
}

// The optimum is convex in each parameter, so its slope lies between those of the chords either
// side. Each run of steps follows a broken tie, as in a simulation.
TEST(Solver, KeepsDualsOnlyWhileTheyAreOptimal) {
  constexpr double kStep = 0.05;
  base::Random random({7});
  Solver solver(true);
  std::int64_t steps = 0;
  std::int64_t solves = 0;
  for (int trial = 0; trial < 12; ++trial) {
    RandomLp lp = random_lp(random, trial % 2 == 0 ? Kind::ordinary : Kind::degenerate);
    lp.program.state_preference = {1, 2, 3};
    const ScaledProgram program = scale(lp.program);
    CutPool cuts(program);
    for (const auto& [intercept, slopes] : lp.cuts) cuts.add_optimality_cut(intercept, slopes);
    Numbers parameters(program.rows);
    for (double& value : parameters) value = random.below(5) - 2;
    solver.start(program, cuts, slack_basis(program));
    ASSERT_TRUE(solver.decide(parameters) && solver.solve(parameters));
    solves -= solver.counts().kernel_solves + solver.counts().clp_solves;
    for (int k = 0; k < program.rows; ++k, ++steps) {
      const auto moved = [&](int times) {
        Numbers at = parameters;
        at[k] += times * kStep;
        return at;
      };
      ASSERT_TRUE(solver.solve_for_duals(moved(1)));
      const double middle = plain_optimum(lp, moved(1));
      EXPECT_GE(solver.slope(k), (middle - plain_optimum(lp, moved(0))) / kStep - 1e-5) << trial;
      EXPECT_LE(solver.slope(k), (plain_optimum(lp, moved(2)) - middle) / kStep + 1e-5) << trial;
    }
    solves += solver.counts().kernel_solves + solver.counts().clp_solves;
  }
  EXPECT_GT(solves, steps / 10);
  EXPECT_LT(solves, steps * 9 / 10);
}

TEST(Solver, FindsTheSameOptimumByTheBarrierMethod) {
  base::Random random({8});
  Solver solver(false);
  solver.prefer_barrier();
  for (int trial = 0; trial < 10; ++trial) {
    const RandomLp lp = random_lp(random, Kind::ordinary);
    const ScaledProgram program = scale(lp.program);
    CutPool cuts(program);
    for (const auto& [intercept, slopes] : lp.cuts) cuts.add_optimality_cut(intercept, slopes);
    const Numbers parameters(program.rows, 1.0);
    solver.start(program, cuts, {});
    ASSERT_TRUE(solver.solve(parameters));
    EXPECT_NEAR(solver.lower_bound(), plain_optimum(lp, parameters), 1e-6) << trial;
  }
}

// Each of 2,400 reaches passes its water on through a turbine of 1 unit or a spillway, and the
// rest of a demand of 3,000 costs 10 a unit. So an inflow q costs 10 * (3,000 - 2,400 * min(q, 1)).
TEST(Kernel, SolvesThousandsOfRowsByItself) {
  constexpr int kReaches = 2400;
  Program river{.parameter_ranges = {{0, 3}}};
  Row power{{3000, kInfinity}, {{2 * kReaches, 1}}};
  for (int reach = 0; reach < kReaches; ++reach) {
    river.columns.insert(river.columns.end(), {{{0, 1}}, {{0, 3}}});
    Row water{{0, 0}, {{2 * reach, 1}, {2 * reach + 1, 1}}};
    // Rivers of 12 reaches.
    if (reach % 12 == 0) {
      water.parameters = {{0, -1}};
    } else {
      water.columns.insert(water.columns.end(), {{2 * reach - 2, -1}, {2 * reach - 1, -1}});
    }
    river.rows.push_back(water);
    power.columns.push_back({2 * reach, 1});
  }
  river.columns.push_back({{0, 3000}, 10});
  river.rows.push_back(power);
  const ScaledProgram program = scale(river);
  const CutPool cuts(program);
  Solver solver(true);
  solver.start(program, cuts, slack_basis(program));
  for (const double inflow : {0.5, 0.25, 2.0}) {
    ASSERT_TRUE(solver.solve(Numbers{inflow}));
    EXPECT_NEAR(solver.lower_bound(), 10 * (3000 - kReaches * std::min(inflow, 1.0)), 1e-6);
  }
  EXPECT_EQ(solver.counts().kernel_solves, 3);
}

INSTANTIATE_TEST_SUITE_P(Kinds, KernelAgainstClp,
                         ::testing::Values(Kind::ordinary, Kind::degenerate, Kind::badly_scaled));

}  // namespace
}  // namespace drsddp::lp
