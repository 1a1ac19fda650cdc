// Stockpiles, contracts and budgets, each on a made-up system worked by hand.
#include <gmock/gmock.h>

#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

/// Town needs 100 MW, so a week takes 16,800 MWh: 168,000 GJ of coal, or 134,400 GJ of gas.
constexpr double kTownMwh = 16'800;
constexpr double kWeekOfCoalGj = 168'000;
constexpr double kWeekOfGasGj = 134'400;

constexpr const char* kDryTown = R"(
nodes: {Town: {demand_mw: 100}}
shedding: [{price_per_mwh: 1000}]
reservoirs: {Pond: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Pond, to: SEA}]
inflows_cumecs: {Pond: {years: {2001-2003: 0}}}
)";
/// Oil makes a GJ of coal worth 10.
constexpr const char* kCoalAndOil = R"(
thermal_stations:
  Steam: {capacity_mw: 100, fuel: Coal, heat_rate_gj_per_mwh: 10}
  Oil: {capacity_mw: 100, om_cost_per_mwh: 100}
)";
constexpr const char* kGasAtTwelve = R"(
fuels: {Gas: {price_per_gj: 12}}
thermal_stations: {Turbine: {capacity_mw: 100, fuel: Gas, heat_rate_gj_per_mwh: 8}}
)";
/// A MWh of coal costs 20 and emits 1 t, and one of gas 60 and 0.5 t. So switching saves 80 a
/// tonne.
constexpr const char* kTwoFuels = R"(
thermal_stations:
  Steam: {capacity_mw: 100, fuel: Coal, heat_rate_gj_per_mwh: 10}
  Turbine: {capacity_mw: 100, fuel: Gas, heat_rate_gj_per_mwh: 8}
fuels:
  Gas: {price_per_gj: 7.5, co2_tonnes_per_gj: 0.0625}
  Coal:
    co2_tonnes_per_gj: 0.1
)";

class WorkedAccounts : public ::testing::Test {
 protected:
  void write_case(const std::string& horizon, const std::string& plant) {
    written_.emplace(kDryTown + plant,
                     "horizon: {start_year: 2025, " + horizon + "}\ninflows: {years: 2001}\n");
  }

  /// The lower bound, the certified upper bound and the simulated cost must all be `cost`.
  void expect_cost(const std::string& horizon, const std::string& plant, double cost) {
    write_case(horizon, plant);
    EXPECT_NEAR(written().lower_bound(30), cost, 0.01);
    EXPECT_NEAR(written().study().bound(20).found.value, cost, 1e-6 * std::abs(cost));
    EXPECT_NEAR(written().simulated_cost(), cost, 0.01);
  }

  void expect_column(const std::string& table, const std::string& column,
                     const std::vector<double>& values) {
    std::vector<double> found;
    for (const ResultRow& row : written().results("simulation/" + table + ".csv"))
      found.push_back(row[column]);
    EXPECT_THAT(found, ::testing::Pointwise(::testing::DoubleNear(1e-4), values)) << column;
  }

  bool is_warned(const std::string& words, const std::vector<io::Override>& overrides = {}) {
    EXPECT_TRUE(written().errors(overrides).empty());
    return std::ranges::any_of(written().warnings(), [&](const base::Diagnostic& warning) {
      return warning.problem.find(words) != std::string::npos;
    });
  }

  WrittenCase& written() { return written_.value(); }

 private:
  std::optional<WrittenCase> written_;
};

std::string coal(const std::string& keys) {
  return base::concat(kCoalAndOil, "fuels: {Coal: {", keys, "}}");
}

std::string contract(const std::string& keys) {
  return base::concat(kGasAtTwelve, "contracts: {Field: {fuel: Gas, ", keys, "}}");
}

std::string budget(const std::string& keys, const char* term = "quantity: co2_tonnes") {
  return base::concat(kTwoFuels, "    price_per_gj: 2\nconstraints: {Cap: {terms: [{", term, "}], ",
                      keys, "}}");
}

TEST_F(WorkedAccounts, AStockIsFilledWhileFuelIsCheapAsFarAsDeliveriesAllow) {
  expect_cost("weeks: 3",
              coal("price_per_gj: {start: 2025-1, values: [2, 5, 4]}, stock: {initial_gj: 0, "
                   "max_gj: 1e5, max_delivery_gj: 250000}"),
              250'000 * 2 + 86'000 * 5 + kWeekOfCoalGj * 4);
  expect_column("fuel_stocks", "delivered_gj", {250'000, 86'000, kWeekOfCoalGj});
  expect_column("fuel_stocks", "end_gj", {82'000, 0, 0});
  expect_column("fuel_stocks", "shadow_price_per_gj", {5, 5, 4});
  expect_column("nodes", "price_per_mwh", {50, 50, 40});
}

TEST_F(WorkedAccounts, AFullStockIsWorthWhatItsNextDeliveryCosts) {
  expect_cost(
      "weeks: 2",
      coal("price_per_gj: {start: 2025-1, values: [2, 5]}, stock: {initial_gj: 0, max_gj: 1e5}"),
      (kWeekOfCoalGj + 1e5) * 2 + 68'000 * 5);
  expect_column("fuel_stocks", "shadow_price_per_gj", {2, 5});
}

TEST_F(WorkedAccounts, WhatIsLeftOfAStockEarnsItsEndValue) {
  const auto pile = [](const char* initial_gj) {
    return coal(base::concat("price_per_gj: 4, stock: {initial_gj: ", initial_gj,
                             ", max_gj: 2e5, max_delivery_gj: 0, end_value_per_gj: 3}"));
  };
  expect_cost("weeks: 1", pile("2e5"), -32'000 * 3);
  expect_column("costs", "terminal_cost", {-32'000 * 3});
  expect_column("fuel_stocks", "shadow_price_per_gj", {3});
  // Once it runs out, oil takes over.
  expect_cost("weeks: 2", pile("1e5"), (2 * kWeekOfCoalGj - 1e5) * 10);
  expect_column("fuel_stocks", "shadow_price_per_gj", {10, 10});
}

TEST_F(WorkedAccounts, OnlyOffersCanBeBoughtAndTheCheapestGoFirst) {
  expect_cost("weeks: 1",
              coal("price_per_gj: 1, stock: {initial_gj: 0, max_gj: 0, offers: [{max_delivery_gj: "
                   "5e4, premium_per_gj: 6}, {max_delivery_gj: 1e5}]}"),
              1e5 * 1 + 5e4 * 7 + 18'000 * 10);
}

// Coal can be had only in week 1, at 9.5. Week 2 needs half a week's or a whole week's, and oil at
// 10 is cheaper for the doubtful half unless the high demand has more than 0.95 of the weight.
TEST(WorkedStock, IsBoughtAheadAsFarAsEachMeasureFearsTheHighDemand) {
  std::string system = kDryTown + coal(
                                      "price_per_gj: 9.5, stock: {initial_gj: 0, max_gj: 1e6, "
                                      "max_delivery_gj: {weeks: {1: 1e6}, otherwise: 0}}");
  system.insert(system.find("100}}") + 3,
                ", demand_factor: {years: {2001: 1, 2002: {weeks: {2: 0.5}, otherwise: 1}}}");
  for (const auto& [risk, weight] : {std::pair{"radius: 0", 0.5},
                                     {"radius: 0.2", 0.5 + 0.2 / std::sqrt(2)},
                                     {"measure: total-variation, radius: 0.2", 0.7},
                                     {"measure: wasserstein, radius: 0.3", 0.8},
                                     {"measure: cvar, weight: 0.5, tail: 0.5", 0.75},
                                     {"measure: worst-case", 1}}) {
    WrittenCase written(system, base::concat("horizon: {start_year: 2025, weeks: 2}\n",
                                             "inflows: {years: 2001-2002}\nrisk: {", risk, '}'));
    const double cost = kWeekOfCoalGj * (1.5 * 9.5 + 0.5 * std::min(10 * weight, 9.5));
    EXPECT_NEAR(written.lower_bound(30), cost, 0.01) << risk;
    EXPECT_NEAR(written.study().bound(20).found.value, cost, 1e-6 * cost) << risk;
  }
}

TEST_F(WorkedAccounts, AContractsMinimumIsPaidForWhetherItIsTakenOrNot) {
  expect_cost("weeks: 2", contract("price_per_gj: 5, min_gj: 3e5, max_gj: 4e5"), 3e5 * 5);
  expect_column("contracts", "total_taken_gj", {kWeekOfGasGj, 2 * kWeekOfGasGj});
  expect_column("contracts", "shortfall_gj", {0, 3e5 - 2 * kWeekOfGasGj});
  expect_column("contracts", "shadow_price_per_gj", {-5, -5});
  expect_column("nodes", "price_per_mwh", {0, 0});
}

TEST_F(WorkedAccounts, BetweenItsLimitsAContractIsJustAPrice) {
  expect_cost("weeks: 2", contract("price_per_gj: 5, min_gj: 1e5, max_gj: 3e5"),
              2 * kWeekOfGasGj * 5);
  expect_column("contracts", "shadow_price_per_gj", {0, 0});
  expect_column("nodes", "price_per_mwh", {40, 40});
}

TEST_F(WorkedAccounts, TheFuelsOwnPriceBuysWhatAContractDoesNot) {
  expect_cost("weeks: 2", contract("price_per_gj: 5, min_gj: 5e4, max_gj: 1e5"),
              1e5 * 5 + (2 * kWeekOfGasGj - 1e5) * 12);
  expect_column("contracts", "shadow_price_per_gj", {12 - 5, 12 - 5});
  // A dear one is taken only as far as it must be paid for.
  expect_cost("weeks: 2", contract("price_per_gj: 20, min_gj: 1e5, max_gj: 4e5"),
              1e5 * 20 + (2 * kWeekOfGasGj - 1e5) * 12);
  expect_column("contracts", "shadow_price_per_gj", {12 - 20, 12 - 20});
}

TEST_F(WorkedAccounts, AContractSettlesInTheLastWeekOfItsDates) {
  const double week = std::pow(0.5, 1.0 / 52);
  expect_cost(
      "weeks: 4, annual_discount: 0.5",
      contract("price_per_gj: 5, min_gj: 3e5, max_gj: 3e5, first_week: 2025-2, last_week: 2025-3"),
      kWeekOfGasGj * (12 + 5 * week + 12 * std::pow(week, 3)) +
          (3e5 - kWeekOfGasGj) * 5 * week * week);
  expect_column("contracts", "taken_gj", {0, kWeekOfGasGj, kWeekOfGasGj, 0});
}

TEST_F(WorkedAccounts, AContractRenewsWithTheYearOrOnItsAnniversary) {
  const std::string keys = "price_per_gj: 5, max_gj: 2e5, renews: yearly, taken_gj: 150000";
  expect_cost("start_week: 51, weeks: 4", contract(keys),
              250'000 * 5 + (4 * kWeekOfGasGj - 250'000) * 12);
  EXPECT_TRUE(is_warned("cuts the total of contract Field short in 2026 week 2"));
  // Now the new term has only the last week.
  const double taken_gj = 50'000 + kWeekOfGasGj;
  expect_cost("start_week: 51, weeks: 4", contract(keys + ", first_week: 2020-2"),
              taken_gj * 5 + (4 * kWeekOfGasGj - taken_gj) * 12);
}

TEST_F(WorkedAccounts, AHardBudgetIsPricedByTheSwitchThatItForces) {
  expect_cost("weeks: 4", budget("over: horizon, at_most: 37800"),
              kTownMwh * (0.5 * 20 + 3.5 * 60));
  expect_column("budgets", "shadow_price_per_unit", {80, 80, 80, 80});
  expect_column("nodes", "price_per_mwh", {100, 100, 100, 100});
  EXPECT_NEAR(written().results("simulation/budgets.csv").back()["running_total"], 37'800, 1e-4);
  EXPECT_FALSE(is_warned("constraint Cap"));
}

TEST_F(WorkedAccounts, ASoftBudgetPaysForItsMissAtTheEnd) {
  expect_cost("weeks: 2", budget("over: horizon, at_most: 25200, penalty_per_unit: 50"),
              2 * kTownMwh * 20 + 8400 * 50);
  expect_column("budgets", "running_total", {kTownMwh, 2 * kTownMwh});
  expect_column("budgets", "shadow_price_per_unit", {50, 50});
  expect_column("missed_limits", "step", {2});
  expect_column("costs", "limit_penalty_cost", {8400 * 50});
}

TEST_F(WorkedAccounts, EachCalendarYearHasItsOwnBudget) {
  const std::string limits = "over: year, at_most: {years: {2025: 1e5, 2026: 1e6}}";
  expect_cost("start_week: 51, weeks: 4", budget(limits + ", so_far: 79000"),
              kTownMwh * (0.5 * 20 + 1.5 * 60 + 2 * 20));
  expect_column("budgets", "shadow_price_per_unit", {80, 80, 0, 0});
  EXPECT_FALSE(is_warned("began before"));
  write_case("start_week: 51, weeks: 4", budget(limits));
  EXPECT_TRUE(is_warned("The total of constraint Cap began before 2025 week 51"));
}

TEST_F(WorkedAccounts, AFloorIsPricedByWhatMeetingItCosts) {
  expect_cost("weeks: 3",
              budget("over: horizon, at_least: 40000", "quantity: generation_mwh, of: Turbine"),
              3 * kTownMwh * 20 + 40'000 * 40);
  expect_column("budgets", "shadow_price_per_unit", {40, 40, 40});
}

TEST_F(WorkedAccounts, ABudgetThatCannotBeMetIsNamed) {
  write_case("weeks: 2", budget("over: horizon, at_least: 1e6"));
  EXPECT_THAT([&] { written().lower_bound(5); },
              ::testing::ThrowsMessage<base::SolveError>(
                  ::testing::HasSubstr("running total of constraint Cap")));
}

/// A month of coal costs 20 a MWh, or 10 if it is bought in December. The pile holds a month of it,
/// the contract gives two months of gas at 40 a MWh, and the budget allows three months of coal.
std::string monthly_mix() {
  return base::concat("calendar: months\n", kTwoFuels,
                      R"(    price_per_gj: {months: {12: 1}, otherwise: 2}
    stock: {initial_gj: 0, max_gj: 730000}
contracts: {Field: {fuel: Gas, price_per_gj: 5, min_gj: 1168000, max_gj: 1168000}}
constraints:
  Cap: {terms: [{quantity: co2_tonnes}], over: year, at_most: 547500, so_far: 219000})");
}

// The cycle runs from April. Discounting puts the contract first, and coal in January to March;
// but the coal of December is cheap enough to be worth a month of the budget, in place of March.
TEST_F(WorkedAccounts, AllThreeGoRoundASteadyState) {
  const double month = std::pow(0.9, 1.0 / 12);
  const auto cycle_cost = [&](double december, double march) {
    const std::array<double, 12> per_mwh{40, 40, 60,   60, 60, 60, 60, 60, december + 10,
                                         0,  20, march};
    double cost = 0;
    for (int t = 0; t < 12; ++t) cost += 73'000 * per_mwh[t] * std::pow(month, t);
    return cost;
  };
  // The first year's budget is already down to gas alone.
  const double cost = cycle_cost(60, 60) + 0.9 / (1 - 0.9) * cycle_cost(10, 60);
  write_case("start_month: 4, months: 12, steady_state: true, annual_discount: 0.9", monthly_mix());
  EXPECT_NEAR(train_up_to(written().study(), cost * (1 - 1e-7), 3200), cost, 1e-7 * cost);
}

TEST_F(WorkedAccounts, ATerminalPolicyTakesOverAllThatIsStillOpen) {
  std::string plant = monthly_mix();
  plant.replace(plant.find("219000"), 6, "0");
  plant.replace(plant.find("at_most: 547500"), 15, "at_most: 146000");
  // Each year's three months have room for one of coal, which is bought in December.
  const double cost = 73'000 * (2 * 10 + 2 * 40 + 2 * 60);
  expect_cost("start_month: 10, months: 6", plant, cost);
  const io::Override later{"horizon.terminal_policy", written().path_of("out")};
  for (const char* months : {"1", "3", "4"}) {
    const std::vector<io::Override> shorter{
        {"horizon.months", months}, later, {"output", written().path_of("short")}};
    EXPECT_NEAR(written().lower_bound(30, shorter), cost, 0.01) << months;
    EXPECT_FALSE(is_warned("cuts the total", shorter)) << months;
  }
}

TEST_F(WorkedAccounts, ATermEndsWithTheHorizonUnlessTheTerminalPolicyHasItOpen) {
  const std::string horizon = "months: 12, annual_discount: 0.5";
  const std::string plant =
      "calendar: months\n" + contract("price_per_gj: 5, min_gj: 1e7, max_gj: 2e7");
  // A month takes 584,000 GJ, so each year ends with a shortfall.
  double year = (1e7 - 12 * 584'000) * 5 * std::pow(0.5, 11.0 / 12);
  for (int t = 0; t < 12; ++t) year += 584'000 * 5 * std::pow(0.5, t / 12.0);
  write_case(horizon, plant);
  const io::Override later{"horizon.terminal_policy", written().path_of("steady")};
  EXPECT_NEAR(
      written().lower_bound(150, {{"horizon.steady_state", "true"}, {"output", later.value}}),
      2 * year, 1e-6 * year);
  EXPECT_NEAR(written().lower_bound(50, {later}), 2 * year, 1e-6 * year);

  written().write("system.yaml", base::concat(kDryTown, "calendar: months\n", kGasAtTwelve));
  EXPECT_TRUE(is_warned("has the state left_gj_Field and this system does not", {later}));
  written().write("system.yaml",
                  base::concat(kDryTown, "calendar: months\n", budget("over: year, at_most: 1e9")));
  EXPECT_TRUE(is_warned("does not know the margin of constraint Cap", {later}));
}

}  // namespace
}  // namespace drsddp::testing
