#include "support/small_town.hpp"

namespace drsddp::testing {
namespace {

// South's coal sends the line's 50 MW, of which 1 is lost at each end, and oil makes North's other
// 41. So the prices are 20 and 100.
TEST(Money, RevenuesRentsAndPaymentsAreThoseWorkedByHand) {
  WrittenCase written(R"(
nodes: {North: {demand_mw: 100}, South: {demand_mw: 30}}
lines: [{from: South, to: North, capacity_mw: 50, losses: 0.04}]
reservoirs: {Pond: {initial_mm3: 0, max_mm3: 0}}
hydro_stations: {Weir: {from: Pond, to: SEA, node: South, capacity_mw: 5, mw_per_cumec: 1, owner: Acme}}
thermal_stations:
  Coal: {node: South, capacity_mw: 200, om_cost_per_mwh: 20}
  Oil: {node: North, capacity_mw: 200, om_cost_per_mwh: 100}
  Planned: {node: North, capacity_mw: 0, om_cost_per_mwh: 60}
  Late: {node: North, capacity_mw: 0, om_cost_per_mwh: 60, first_week: 2030-1}
  Bound: {node: South, capacity_mw: 9, outage_mw: 9, min_mw: 5, om_cost_per_mwh: 50}
fixed_stations: {Wind: {node: North, output_mw: 10, owner: acme}}
inflows_cumecs: {Pond: {years: {2001: 8}}}
)",
                      "horizon: {start_year: 2025, start_week: 13, weeks: 2, annual_discount: "
                      "0.5}\ninflows: {years: 2001}\n");
  written.lower_bound(3);
  written.simulated_cost();
  const double hours = kWeekHours * (1 + std::pow(0.5, 1.0 / 52));
  const ResultTable revenues = written.results("simulation/revenues.csv");
  for (const auto& [name, per_hour] :
       std::map<std::string, double>{{"Weir", 5 * 20},
                                     {"Coal", 76 * 20},
                                     {"Oil", 41 * 100},
                                     {"Wind", 10 * 100},
                                     {"South to North", 49 * 100 - 51 * 20},
                                     {"North", -100 * 100},
                                     {"South", -30 * 20}}) {
    EXPECT_NEAR(row_with(revenues, {{"name", name}})["revenue"], per_hour * hours, 1e-4) << name;
  }
  const ResultRow owner = written.results("simulation/owners.csv").at(0);
  EXPECT_NEAR(owner["energy_mwh"], 15 * 2 * kWeekHours, 1e-6);
  EXPECT_NEAR(owner["capture_price_per_mwh"], 1100.0 / 15, 1e-9);

  const ResultTable values = written.results("simulation/capacity_values.csv");
  for (const auto& [name, per_hour] :
       std::map<std::string, double>{{"Weir", 20},
                                     {"Coal", 0},
                                     {"Planned", 40},
                                     {"Late", 0},
                                     {"Bound", -30},
                                     {"South to North", 0.98 * 100 - 1.02 * 20}}) {
    EXPECT_NEAR(row_with(values, {{"name", name}})["value_per_mw"], per_hour * hours, 1e-6) << name;
  }
}

// Weeks 13 and 14 run from 26 March to 8 April.
TEST(Money, AWeekCountsInEachMonthByItsDays) {
  WrittenCase written(kSmallTown, R"(
horizon: {start_year: 2025, start_week: 13, weeks: 2, initial_storage: {Lake: 0}}
inflows: {years: 2001}
changes: {nodes: {Town: {demand_mw: {weeks: {13: 150}, otherwise: 60}}}}
)");
  written.lower_bound(5);
  written.simulated_cost();
  const ResultTable prices = written.results("simulation/prices.csv");
  for (const auto& [span, number, price] : {std::tuple{"month", "3", 140.0},
                                            {"month", "4", (140 + 7 * 80) / 8.0},
                                            {"quarter", "2", (140 + 7 * 80) / 8.0},
                                            {"year", "1", 110.0}}) {
    EXPECT_NEAR(
        row_with(prices,
                 {{"span", span}, {"number", number}, {"node", "Town"}})["mean_price_per_mwh"],
        price, 1e-9);
  }
}

// The four sequences are the whole tree, so their mean is the expectation.
TEST(Money, TheValueOfCapacityIsTheSlopeOfTheOptimalCost) {
  WrittenCase written(R"(
blocks: [peak, night]
hours_per_block: [60, 108]
nodes: {North: {demand_mw: [171, 93]}, South: {demand_mw: [33, 21]}}
lines: [{from: South, to: North, capacity_mw: 83, losses: [{up_to_mw: 40, fraction: 0.01}, {up_to_mw: 83, fraction: 0.05}]}]
reservoirs: {Lake: {initial_mm3: 31, max_mm3: 57}}
hydro_stations: {Dam: {from: Lake, to: SEA, node: South, capacity_mw: 104, mw_per_cumec: 0.9}}
fuels: {Coal: {price_per_gj: 3, co2_tonnes_per_gj: 0.1}}
thermal_stations:
  Steam: {node: South, capacity_mw: 17, fuel: Coal, heat_rate_gj_per_mwh: 10}
  Gas: {node: North, capacity_mw: 47, om_cost_per_mwh: 81}
  Diesel: {node: North, capacity_mw: 100, om_cost_per_mwh: 143}
constraints: {Smoke: {terms: [{quantity: co2_tonnes}], at_most: 2000, penalty_per_unit: 11}}
shedding: [{node: North, price_per_mwh: 5000}, {node: South, price_per_mwh: 5000}]
inflows_cumecs: {Lake: {years: {2001: {weeks: {1: 37}, otherwise: 19}, 2002: {weeks: {1: 121}, otherwise: 167}}}}
)",
                      "horizon: {start_year: 2025, weeks: 2, annual_discount: 0.3}\ninflows: "
                      "{years: 2001-2002}\nsimulation: {sequences: tree.csv}\n");
  written.write(
      "tree.csv",
      "sequence,step,Lake\na,1,37\na,2,19\nb,1,37\nb,2,167\nc,1,121\nc,2,19\nd,1,121\nd,2,167\n");
  const double cost = written.lower_bound(60);
  ASSERT_NEAR(written.simulated_cost(), cost, 1e-8 * cost);
  const ResultTable values = written.results("simulation/capacity_values.csv");
  constexpr double kMoreMw = 0.01;
  for (const auto& [section, name, mw] : {std::tuple{"hydro_stations", "Dam", 104},
                                          {"thermal_stations", "Steam", 17},
                                          {"thermal_stations", "Gas", 47},
                                          {"lines", "South to North", 83}}) {
    const io::Override larger{base::concat("changes.", section, '.', name, ".capacity_mw"),
                              base::concat(mw + kMoreMw)};
    const double slope = (cost - written.lower_bound(60, {larger})) / kMoreMw;
    EXPECT_NEAR(row_with(values, {{"name", name}})["value_per_mw"], slope, 1e-4 * slope + 1e-3)
        << name;
  }
}

}  // namespace
}  // namespace drsddp::testing
