#include <regex>

#include "reference/mixed_system.hpp"
#include "support/written_case.hpp"

namespace drsddp::reference {
namespace {

/// The system whose every year is the last year of this one.
MixedSystem with_last_year_alone(MixedSystem mixed) {
  for (ByYearAndStage& record : mixed.inflows) record.fill(record.back());
  mixed.cold.fill(mixed.cold.back());
  mixed.wind.fill(mixed.wind.back());
  return mixed;
}

/// Trained on two years, and simulated on the third, which is `times` the first.
void expect_held_out_cost(MixedSystem mixed, double times, const char* column) {
  for (ByYearAndStage& record : mixed.inflows) {
    for (int t = 0; t < kMixedStages; ++t) record.back()[t] = times * record.front()[t];
  }
  const double optimum = whole_tree_cost(with_last_year_alone(mixed)).value();
  testing::WrittenCase written(mixed.system_yaml(), mixed.config_yaml());
  const std::vector<io::Override> years{{"inflows.years", "2001-2002"},
                                        {"simulation.years", "2003"},
                                        {"simulation.foresight", "true"}};
  written.lower_bound(5, years);
  written.study(years).simulate();
  const testing::ResultRow costs = written.results("simulation/costs.csv").at(0);
  EXPECT_NEAR(costs[column], optimum, 1e-6 * optimum);
  EXPECT_GE(costs["total_cost"], optimum * (1 - 1e-9));
}

TEST(MixedSystems, CostWhatTheIndependentLpDoesOnAnyHeldOutInflows) {
  int seed = 3000;
  for (const double times : {0.0, 0.1, 1.0, 3.0, 9.0, 11.0, 30.0, 100.0}) {
    for (int draw = 0; draw < 3; ++draw) {
      MixedSystem mixed(++seed);
      SCOPED_TRACE(base::concat("seed ", seed, ", ", times, " times"));
      expect_held_out_cost(mixed, times, "foresight_cost");
      // Over one stage the policy itself is optimal, where the LP's rules are the true ones.
      mixed.stages = 1;
      mixed.evaporation_mm = mixed.weir_evaporation_mm = 0;
      mixed.high_planes.clear();
      expect_held_out_cost(mixed, times, "total_cost");
    }
  }
}

/// With every penalty on a flow, and the price of evaporation, left to its default.
std::string with_default_prices(const std::string& system) {
  return std::regex_replace(system, std::regex(R"(, \w+_penalty_per_1000m3: \d+)"), "");
}

/// An island with no demand, dear power, and a river whose water is richer than any other.
std::string with_idle_island(std::string system, int seed) {
  const auto add = [&](const std::string& section, const std::string& entry) {
    system.insert(system.find(section + ":\n") + section.size() + 2, "  " + entry + '\n');
  };
  add("nodes", "Isle: {demand_mw: 0}");
  add("reservoirs", base::concat("Tarn: {initial_mm3: ", seed % 7, ", max_mm3: 10}"));
  add("hydro_stations",
      base::concat("Alp: {from: Tarn, to: SEA, node: Isle, capacity_mw: 5, mw_per_cumec: ",
                   3 + seed % 11, '}'));
  add("thermal_stations", "Diesel: {node: Isle, capacity_mw: 5, om_cost_per_mwh: 9000}");
  add("shedding", base::concat("- {node: Isle, price_per_mwh: ", 10'000 * (1 + seed % 5), '}'));
  return system;
}

/// The least that each year could cost.
std::vector<double> optima_of(const std::string& system, const MixedSystem& mixed,
                              const char* energy_content) {
  testing::WrittenCase written(system, mixed.config_yaml());
  const std::vector<io::Override> settings{{"penalties.energy_content", energy_content},
                                           {"simulation.foresight", "true"}};
  written.lower_bound(1, settings);
  written.study(settings).simulate();
  std::vector<double> costs;
  for (const testing::ResultRow& row : written.results("simulation/costs.csv")) {
    costs.push_back(row["foresight_cost"]);
  }
  return costs;
}

TEST(MixedSystems, CostTheSameBesideAnIdleIslandIfEachRiverSetsItsOwnPenalties) {
  int changed_by_richest_lake = 0;
  for (int seed = 4000; seed < 4012; ++seed) {
    SCOPED_TRACE(seed);
    const MixedSystem mixed(seed);
    const std::string alone = with_default_prices(mixed.system_yaml());
    const std::string beside = with_idle_island(alone, seed);
    const std::vector<double> expected = optima_of(alone, mixed, "own_river");
    const std::vector<double> found = optima_of(beside, mixed, "own_river");
    ASSERT_EQ(found.size(), std::size_t{kMixedYears});
    for (int year = 0; year < kMixedYears; ++year) {
      EXPECT_NEAR(found[year], expected.at(year), 1e-7 * expected.at(year));
    }
    if (optima_of(beside, mixed, "richest_lake").at(0) > 1.001 * expected[0]) {
      ++changed_by_richest_lake;
    }
  }
  EXPECT_GT(changed_by_richest_lake, 0)
      << "the default penalties must be paid for this to test them";
}

}  // namespace
}  // namespace drsddp::reference
