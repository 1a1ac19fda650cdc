#include "support/small_town.hpp"

namespace drsddp::testing {
namespace {

using ::testing::HasSubstr;

/// In units of 10 GWh, the lake's level goes up or down by one each week, with equal chances. The
/// level falls by k or more within n weeks as often as the reflection principle says.
constexpr const char* kRandomWalk = R"(
hours_per_block: 100
nodes: {Town: {demand_mw: 100}}
reservoirs: {Lake: {initial_gwh: 75, max_gwh: 400}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 300}}
shedding: [{name: homes, price_per_mwh: 1000}]
inflows_mw: {Lake: {years: {2001: 0, 2002: 200}}}
)";
constexpr int kWalkWeeks = 12;
constexpr const char* kWalkConfig =
    "horizon: {start_year: 2025, weeks: 12}\ninflows: {years: 2001-2002}\n";

double chance_of_falling(int units, int weeks) {
  double chance = 0;
  double ways = 1;
  for (int dry = 0; dry <= weeks; ways *= weeks - dry, ways /= ++dry) {
    const int fall = 2 * dry - weeks;
    if (fall >= units) chance += (fall == units ? 1 : 2) * ways / std::pow(2, weeks);
  }
  return chance;
}

double needed_gwh(double level, int weeks) {
  int units = 0;
  while (chance_of_falling(units + 1, weeks) > level) ++units;
  return 10.0 * units;
}

TEST(SlowShortage, ARareOneIsFoundWithinItsIntervalAndBetterThanByPlainSampling) {
  constexpr int kSamples = 200;
  constexpr int kSeeds = 20;
  WrittenCase written(kRandomWalk, kWalkConfig);
  written.lower_bound(40);
  const double chance = chance_of_falling(8, kWalkWeeks);
  double unserved_mwh = 5000 * chance;
  for (int units = 9; units <= kWalkWeeks; ++units)
    unserved_mwh += 10'000 * chance_of_falling(units, kWalkWeeks);
  int covered = 0;
  double squared_error = 0;
  double mean_mwh = 0;
  for (int seed = 1; seed <= kSeeds; ++seed) {
    written.simulated_cost({{"simulation", base::concat("{detail: costs, samples: ", kSamples,
                                                        ", seed: ", seed, '}')}});
    const ResultRow row = written.results("simulation/shortage.csv").front();
    covered += row["probability_low"] <= chance && chance <= row["probability_high"] ? 1 : 0;
    squared_error += std::pow(row["probability"] - chance, 2) / kSeeds;
    mean_mwh += row["unserved_mwh"] / kSeeds;
  }
  EXPECT_GE(covered, kSeeds - 2);
  EXPECT_LT(squared_error, chance * (1 - chance) / kSamples / 4);
  EXPECT_NEAR(mean_mwh, unserved_mwh, 0.15 * unserved_mwh);
}

// The lake is empty, so the dry year sheds all of Town's 100 MW: 20 at 300, and the rest at 1,000.
TEST(Shortage, RecordedYearsAreCountedByStepYearNodeAndPrice) {
  WrittenCase written(kRandomWalk, R"(
horizon: {start_year: 2025, start_week: 52, weeks: 3, initial_storage: {Lake: 0}}
inflows: {years: 2003}
simulation: {years: [2001, 2003]}
changes:
  nodes: {Port: {}}
  lines: [{from: Town, to: Port, capacity_mw: 5}]
  shedding: {mill: {node: Town, max_mw: 20, price_per_mwh: 300}}
  inflows_mw: {Lake: {years: {2001-2002: 0, 2003-2004: 200}}}
)");
  written.lower_bound(5);
  written.simulated_cost();
  const auto row = [&](const char* span, const char* year, const char* node) {
    return row_with(written.results("simulation/shortage.csv"),
                    {{"span", span}, {"year", year}, {"node", node}});
  };
  EXPECT_NEAR(row("step", "2025", "")["unserved_mwh"], 10'000 / 2.0, 1e-6);
  written.simulated_cost({{"simulation.shortage_from_per_mwh", "1000"}});
  EXPECT_EQ(row("horizon", "2025", "")["probability"], 0.5);
  EXPECT_NEAR(row("horizon", "2025", "Town")["unserved_mwh"], 3 * 8000 / 2.0, 1e-6);
  EXPECT_NEAR(row("year", "2026", "")["unserved_mwh"], 2 * 8000 / 2.0, 1e-6);
  EXPECT_NEAR(row("step", "2025", "")["unserved_mwh"], 8000 / 2.0, 1e-6);
  EXPECT_EQ(row("horizon", "2025", "Port")["probability"], 0);
  // Wilson's interval for none in two is up to z^2 / (2 + z^2).
  EXPECT_NEAR(row("horizon", "2025", "Port")["probability_high"], 3.8415 / 5.8415, 1e-4);
}

/// Where a level is close to one of the walk's own chances, a sample may land a step away.
void expect_walk_curves(const workflow::RiskCurves& curves, double share_exact) {
  constexpr double kNotchGwh = 2;
  int exact = 0;
  for (const study::CurvePoint& point : curves.points) {
    const double needed = needed_gwh(point.level, point.window);
    EXPECT_LE(point.stored_gwh_low.value_or(-1), needed + 1e-6) << point.step;
    EXPECT_GE(point.stored_gwh_high.value_or(1e9), needed - 1e-6) << point.step;
    exact += std::abs(point.stored_gwh.value_or(-1e9) - needed) < kNotchGwh / 2 ? 1 : 0;
  }
  EXPECT_GE(exact, share_exact * base::count(curves.points));
}

TEST(SlowRiskCurves, AreThoseOfARandomWalk) {
  WrittenCase written(kRandomWalk, kWalkConfig);
  written.lower_bound(40);
  const workflow::RiskCurves curves = written.study().risk_curves();
  ASSERT_EQ(curves.points.size(), 3U * kWalkWeeks);
  EXPECT_EQ(curves.points.back().window, 1);
  expect_walk_curves(curves, 0.9);
  EXPECT_THAT(words_of(written.warnings()),
              HasSubstr("From 2025 week 2 on, the window ends with the horizon"));
  const workflow::RiskCurves ahead =
      written.study().risk_curves({}, {.levels = "0.1", .window = 4});
  EXPECT_EQ(ahead.points.front().window, 4);
  expect_walk_curves(ahead, 0.9);
}

// The walk is the same only if oil runs flat out, but a policy would rather shed.
TEST(SlowRiskCurves, SavingWaterBurnsEverythingAndAGroupHasItsOwnLakes) {
  WrittenCase written(kRandomWalk, base::concat(kWalkConfig, R"(
changes:
  nodes: {Town: {demand_mw: 150}, Isle: {demand_mw: 500}}
  thermal_stations: {Oil: {node: Town, capacity_mw: 50, om_cost_per_mwh: 2000}}
  reservoirs: {Tarn: {initial_gwh: 50, max_gwh: 100}}
  hydro_stations: {Fall: {from: Tarn, to: SEA, node: Isle, capacity_mw: 10}}
  shedding: {isle: {node: Isle, price_per_mwh: 1000}}
)"));
  written.lower_bound(40);
  expect_walk_curves(written.study().risk_curves({}, {.nodes = "town", .save_water = true}), 0.9);
  const study::CurvePoint by_policy =
      written.study()
          .risk_curves({}, {.levels = "0.1", .nodes = "Town", .paths = 50})
          .points.front();
  EXPECT_GT(by_policy.stored_gwh.value_or(0), needed_gwh(0.1, kWalkWeeks) + 30);
  EXPECT_FALSE(written.study().risk_curves({}, {.paths = 50}).points.front().stored_gwh);
  EXPECT_THAT(words_of(written.warnings()), HasSubstr("even full reservoirs"));
  for (const workflow::RiskCurveOptions& faulty :
       std::vector<workflow::RiskCurveOptions>{{.levels = "4"}, {.nodes = "Twon"}, {.window = 13}})
    EXPECT_THROW(written.study().risk_curves({}, faulty), base::InputError);
}

TEST(RiskCurves, AreTheSameOnAnyNumberOfThreads) {
  WrittenCase written(kRandomWalk, kWalkConfig);
  written.lower_bound(10);
  const auto curves_on = [&](const char* threads) {
    workflow::Study study = written.study();
    study.overrides.push_back({"training.threads", threads});
    return read_bytes(study.risk_curves({}, {.window = 6, .paths = 50}).folder / "curves.csv");
  };
  EXPECT_EQ(curves_on("1"), curves_on("3"));
}

TEST(RiskCurves, ASteadyStatesWindowGoesRoundTheYear) {
  WrittenCase written(base::concat("calendar: months", kRandomWalk),
                      "horizon: {start_year: 2025, months: 12, steady_state: true, "
                      "annual_discount: 0.5}\ninflows: {years: 2001-2002}\n");
  written.lower_bound(20);
  const workflow::RiskCurves curves =
      written.study().risk_curves({}, {.levels = "0.1", .window = 4, .paths = 200});
  EXPECT_EQ(curves.points.back().window, 4);
  expect_walk_curves(curves, 0.75);
  EXPECT_THAT(words_of(written.warnings()), ::testing::Not(HasSubstr("window ends")));
}

}  // namespace
}  // namespace drsddp::testing
