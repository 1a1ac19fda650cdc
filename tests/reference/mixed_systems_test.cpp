#include <map>

#include "reference/mixed_system.hpp"
#include "support/written_case.hpp"

namespace drsddp::reference {
namespace {

using testing::ResultRow;
using testing::WrittenCase;

void expect_to_reach(const workflow::Study& study, double optimum) {
  const double tolerance = 1e-7 * optimum;
  EXPECT_NEAR(testing::train_up_to(study, optimum - tolerance, 6400), optimum, tolerance);
}

TEST(SlowMixedSystems, HaveTheWholeTreesOptimumBetweenTheirBounds) {
  // 57 and 91 have a single head plane through the origin, and a reason not to spill.
  for (const int seed : {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 57, 91}) {
    SCOPED_TRACE(seed);
    const MixedSystem mixed(seed);
    const double optimum = whole_tree_cost(mixed).value();
    WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
    const io::Override kernel{"solver.kernel", seed % 4 == 3 ? "false" : "true"};
    expect_to_reach(written.study({kernel}), optimum);
    const double upper_bound = written.study().bound(200).found.value;
    EXPECT_GE(upper_bound, optimum * (1 - 1e-9));
    EXPECT_LE(upper_bound, optimum * 1.01);
    // With fewer points than corners, the bound leans on the proven cost of surplus water.
    EXPECT_GE(written.study().bound(1).found.value, optimum * (1 - 1e-9));
  }
}

TEST(SlowMixedSystems, HaveTheWholeTreesOptimumUnderEveryOtherMeasure) {
  using enum ambiguity::Measure;
  int seed = 500;
  for (const ambiguity::Measure measure : {cvar, wasserstein, total_variation, worst_case}) {
    MixedSystem mixed(++seed);
    while (mixed.pile_gj == 0 || mixed.contract_min_gj == 0 || mixed.co2_budget_tonnes == 0)
      mixed = MixedSystem(++seed);
    SCOPED_TRACE(seed);
    mixed.risk = {measure, 0.15, 0.4, 0.5};
    WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
    expect_to_reach(written.study(), whole_tree_cost(mixed).value());
  }
}

TEST(SlowMixedSystems, HaveTheWholeTreesOptimumWithCvarByDateAndAStageAfterTheStudy) {
  for (const int seed : {600, 601}) {
    MixedSystem mixed(seed);
    mixed.risk = {ambiguity::Measure::cvar, 0, 0.2, 0.7};
    const double if_constant = whole_tree_cost(mixed).value();
    mixed.later_risk = {ambiguity::Measure::cvar, 0, 0.8, 0.4};
    const double optimum = whole_tree_cost(mixed).value();
    EXPECT_GT(optimum, 1.001 * if_constant);
    WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
    const std::string stages = mixed.monthly ? "months" : "weeks";
    expect_to_reach(
        written.study({{"horizon." + stages, "2"}, {"horizon.post_study_" + stages, "1"}}),
        optimum);
  }
}

TEST(SlowMixedSystems, HaveTheWholeTreesOptimumUnderParpWithItsAnnualTerm) {
  MixedSystem mixed(701);
  // The tree has no rule for a negative inflow, so the rivers vary little.
  for (ByYearAndStage& record : mixed.inflows) {
    for (ByStage& year : record) {
      for (double& inflow : year) inflow = 25 + inflow / 10;
    }
  }
  WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
  const std::vector<io::Override> model{{"inflows.model", "parp"}, {"inflows.annual_term", "true"}};
  const study::Case loaded = written.study(model).load().study_case;
  ASSERT_EQ(loaded.memory.states.size(), 4 * 12);
  expect_to_reach(written.study(model),
                  whole_tree_cost(mixed, &loaded.formulation.problem).value());
}

TEST(SlowMixedSystems, HaveTheWholeTreesOptimumWithAMemory) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const MixedSystem mixed(1000 + seed);
    WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
    const io::Override model{"inflows.model", seed % 3 == 2 ? "par" : "memory"};
    const study::Case loaded = written.study({model}).load().study_case;
    ASSERT_FALSE(loaded.memory.states.empty());
    const double optimum = whole_tree_cost(mixed, &loaded.formulation.problem).value();
    expect_to_reach(written.study({model}), optimum);
  }
}

/// Sums of the results by sequence, step, block and place, which must all come to 0.
class Ledger {
 public:
  explicit Ledger(const WrittenCase& written) : written_(written) {}

  testing::ResultTable rows(const std::string& name) const {
    const std::string file = base::concat("simulation/", name, ".csv");
    return written_.has_results(file) ? written_.results(file) : testing::ResultTable{};
  }
  double& of_sequence(const ResultRow& row, const std::string& account) {
    return sums_[base::concat(row.text("sequence"), ' ', account)];
  }
  double& of_stage(const ResultRow& row, const std::string& account) {
    return of_sequence(row, base::concat(row.text("step"), ' ', account));
  }
  double& of_block(const ResultRow& row, const std::string& column) {
    return of_stage(row, base::concat(row.text(column), ' ', row.text("block")));
  }
  void expect_closed(double tolerance) const {
    EXPECT_FALSE(sums_.empty());
    for (const auto& [account, sum] : sums_) EXPECT_NEAR(sum, 0, tolerance) << account;
  }

 private:
  const WrittenCase& written_;
  std::map<std::string, double> sums_;
};

double or_zero(const ResultRow& row, const std::string& column) {
  return row.cells.contains(column) && !row.text(column).empty() ? row[column] : 0;
}

void expect_power_to_balance(Ledger ledger) {
  for (const ResultRow& row : ledger.rows("nodes")) {
    ledger.of_block(row, "node") +=
        row["fixed_mw"] + row["shed_mw"] - row["demand_mw"] - row["surplus_mw"];
  }
  for (const char* stations : {"hydro_stations", "thermal_stations"}) {
    for (const ResultRow& row : ledger.rows(stations)) {
      ledger.of_block(row, "node") += row["generation_mw"];
    }
  }
  for (const ResultRow& row : ledger.rows("pumps")) ledger.of_block(row, "node") -= row["load_mw"];
  for (const ResultRow& row : ledger.rows("lines")) {
    ledger.of_block(row, "from") -= row["sent_mw"];
    ledger.of_block(row, "to") += row["received_mw"];
  }
  ledger.expect_closed(1e-6);
}

void expect_upper_lake_to_balance(Ledger ledger) {
  for (const ResultRow& row : ledger.rows("reservoirs")) {
    if (row.text("reservoir") != "Upper") continue;
    ledger.of_stage(row, "") +=
        row["start_mm3"] + row["inflow_mm3"] - row["evaporation_mm3"] - row["end_mm3"];
  }
  for (const char* ways : {"hydro_stations", "arcs", "pumps"}) {
    for (const ResultRow& row : ledger.rows(ways)) {
      const double cumecs = or_zero(row, "flow_cumecs") + or_zero(row, "release_cumecs") +
                            or_zero(row, "spill_cumecs");
      if (row.text("from") == "Upper") ledger.of_stage(row, "") -= 0.0036 * row["hours"] * cumecs;
      if (row.text("to") == "Upper") ledger.of_stage(row, "") += 0.0036 * row["hours"] * cumecs;
    }
  }
  ledger.expect_closed(1e-6);
}

/// What the stations burn is what the pile gives, and what the running totals add up.
void expect_fuel_to_balance(const MixedSystem& mixed, Ledger ledger) {
  for (const ResultRow& row : ledger.rows("thermal_stations")) {
    const bool is_coal = row.text("fuel") == "Coal";
    const double mwh = row["hours"] * row["generation_mw"];
    ledger.of_stage(row, "burnt") += is_coal && mixed.pile_gj > 0 ? 10 * mwh : 0;
    if (mixed.co2_budget_tonnes > 0) ledger.of_sequence(row, "co2") += (is_coal ? 0.9 : 0.4) * mwh;
  }
  for (const ResultRow& row : ledger.rows("fuel_stocks")) {
    ledger.of_stage(row, "burnt") -= row["burnt_gj"];
    ledger.of_stage(row, "pile") +=
        row["start_gj"] + row["delivered_gj"] - row["burnt_gj"] - row["end_gj"];
  }
  for (const ResultRow& row : ledger.rows("budgets")) {
    if (row.text("constraint") == "Budget" && row["step"] == kMixedStages)
      ledger.of_sequence(row, "co2") -= row["running_total"];
  }
  ledger.expect_closed(1e-4);
}

/// The costs that the results state are those of the flows that they state.
void expect_costs_to_follow(const MixedSystem& mixed, Ledger ledger) {
  const testing::ResultTable stages = ledger.rows(mixed.monthly ? "monthly" : "weekly");
  const auto take = [&](const ResultRow& row, const char* account, double cost) {
    ledger.of_sequence(row, account) -=
        stages.at(std::stoi(row.text("step")) - 1)["discount_factor"] * cost;
  };
  for (const ResultRow& row : ledger.rows("costs")) {
    ledger.of_sequence(row, "limits") +=
        row["flow_penalty_cost"] + or_zero(row, "limit_penalty_cost");
    ledger.of_sequence(row, "surplus") += or_zero(row, "surplus_cost");
    ledger.of_sequence(row, "lines") += or_zero(row, "line_cost");
  }
  for (const ResultRow& row : ledger.rows("missed_limits")) take(row, "limits", row["cost"]);
  for (const ResultRow& row : ledger.rows("nodes")) {
    const double per_mwh = mixed.surplus_per_mwh[row.text("node") == "North" ? 0 : 1];
    take(row, "surplus", row["hours"] * row["surplus_mw"] * per_mwh);
  }
  for (const ResultRow& row : ledger.rows("lines")) {
    const double per_mwh = mixed.line_per_mwh[row.text("name") == "Old" ? 0 : 1];
    take(row, "lines", row["hours"] * (row["sent_mw"] + row["received_mw"]) / 2 * per_mwh);
  }
  ledger.expect_closed(0.01);
}

void expect_payments_to_balance(const Ledger& ledger) {
  double sum = 0;
  double turnover = 0;
  for (const ResultRow& row : ledger.rows("revenues")) {
    sum += row["revenue"];
    turnover += std::abs(row["revenue"]);
  }
  EXPECT_GT(turnover, 0);
  EXPECT_NEAR(sum, 0, 1e-9 * turnover);
}

TEST(MixedSystems, HaveResultsThatAddUp) {
  for (int seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    const MixedSystem mixed(2000 + seed);
    WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
    written.lower_bound(4);
    written.study().simulate();
    expect_power_to_balance(Ledger(written));
    expect_upper_lake_to_balance(Ledger(written));
    expect_costs_to_follow(mixed, Ledger(written));
    expect_fuel_to_balance(mixed, Ledger(written));
    expect_payments_to_balance(Ledger(written));
  }
}

}  // namespace
}  // namespace drsddp::reference
