// Thirteen small cases of plant physics. Their figures and optima are those of the deterministic
// examples of Cobre (https://github.com/cobre-rs/cobre), by Rogério J. M. Alves and contributors.
#include <cmath>

#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

/// The first case. The others say only how they differ from it.
struct OneLake {
  int months = 2;
  double load_mw = 80;
  std::string thermal = "capacity_mw: 100, om_cost_per_mwh: 50";
  double deficit_per_mwh = 1000;
  std::string lake = "initial_mm3: 100, max_mm3: 200";
  double turbine = 50;  ///< In MW, and in cumecs.
  std::string station = "mw_per_cumec: 1";
  std::string inflows = "{months: {1: 40}, otherwise: 10}";
  std::string more;
  std::string horizon;
};

/// The cases price a cumec for an hour.
std::string per_1000m3(double per_cumec_hour) { return base::concat(per_cumec_hour / 3.6); }

std::string dam(const std::string& ends, double turbine, const std::string& keys) {
  return base::concat("{", ends, ", capacity_mw: ", turbine, ", max_release_cumecs: ", turbine,
                      ", spill_cost_per_1000m3: ", per_1000m3(0.01), ", ", keys, "}");
}

std::string one_bus(const OneLake& the) {
  return base::concat("calendar: months\nnodes: {Bus: {demand_mw: ", the.load_mw,
                      ", surplus_cost_per_mwh: 0.01}}\nthermal_stations: {Plant: {", the.thermal,
                      "}}\nshedding: [{price_per_mwh: ", the.deficit_per_mwh, "}]\n", the.more,
                      "\n");
}

std::string system_of(const OneLake& the) {
  return base::concat(one_bus(the), "reservoirs: {Lake: {", the.lake, "}}\nhydro_stations: {Dam: ",
                      dam("from: Lake, to: SEA", the.turbine, the.station),
                      "}\ninflows_cumecs: {Lake: {years: {2001: ", the.inflows, "}}}\n");
}

std::string config_of(const OneLake& the) {
  return base::concat("horizon: {start_year: 2002, months: ", the.months, the.horizon,
                      "}\ninflows: {years: 2001}\n");
}

class OneFeature : public ::testing::TestWithParam<bool> {
 protected:
  static void expect_optimum(WrittenCase& written, double optimum,
                             std::vector<io::Override> overrides = {}) {
    overrides.push_back({"solver.kernel", GetParam() ? "true" : "false"});
    EXPECT_NEAR(written.lower_bound(10, overrides), optimum, 1e-9 * optimum);
    overrides.push_back({"simulation.samples", "2"});
    EXPECT_NEAR(written.study(overrides).simulate().total_cost.mean, optimum, 1e-9 * optimum);
  }

  static void expect_optimum(const OneLake& the, double optimum) {
    WrittenCase written(system_of(the), config_of(the));
    expect_optimum(written, optimum);
  }
};

TEST_P(OneFeature, OneReservoir) { expect_optimum({}, 23635000.0 / 9); }

TEST_P(OneFeature, HeadByPlanes) {
  expect_optimum({.station = "mw_per_cumec: 1, head_planes: [{mw_per_mm3: 0.002, mw_per_cumec: "
                             "0.8}, {mw_per_mm3: 0.001, mw_per_cumec: 0.95}]"},
                 732952154.0 / 225);
}

TEST_P(OneFeature, Evaporation) {
  expect_optimum({.lake = "initial_mm3: 100, max_mm3: 200, evaporation_mm: 100, area_km2: 0.5, "
                          "area_km2_per_mm3: 0.005"},
                 94644561875.0 / 36009);
}

TEST_P(OneFeature, Withdrawal) {
  expect_optimum({.thermal = "capacity_mw: 100, om_cost_per_mwh: 100",
                  .deficit_per_mwh = 50'000,
                  .inflows = "30",
                  .more = "withdrawals: {Farms: {from: Lake, cumecs: 10}}"},
                 3930320000.0 / 657);
}

TEST_P(OneFeature, NegativeInflow) {
  expect_optimum({.inflows = "{months: {1: 40}, otherwise: -5}"}, 28562500.0 / 9);
}

TEST_P(OneFeature, AUsersConstraint) {
  expect_optimum({.load_mw = 20,
                  .thermal = "capacity_mw: 30, om_cost_per_mwh: 50",
                  .lake = "initial_mm3: 0, max_mm3: 0",
                  .turbine = 0,
                  .inflows = "0",
                  .more = "constraints: {Cap: {terms: [{quantity: generation_mw, of: Plant}], "
                          "at_most: 10, penalty_per_unit: 5000}}"},
                 15'330'000);
}

TEST_P(OneFeature, AnInflowThatFollowsTheLast) {
  const OneLake the{.months = 3,
                    .load_mw = 200,
                    .thermal = "capacity_mw: 200, om_cost_per_mwh: 50",
                    .lake = "initial_mm3: 0, max_mm3: 0",
                    .turbine = 200,
                    .inflows = "{months: {12: 200}, otherwise: 100}"};
  const ScratchDir folder;
  const auto outcomes =
      folder.write("outcomes.csv", "catchment,constant_cumecs,lag_1\nLake,50,0.5\n");
  WrittenCase written(system_of(the), config_of(the));
  expect_optimum(written, 7'756'250,
                 {{"inflows.model", "given"}, {"inflows.outcomes", outcomes.string()}});
}

std::string with_minimums(const std::string& keys) {
  return base::concat("mw_per_cumec: 1, below_min_penalty_per_mwh: 5000, ",
                      "below_min_penalty_per_1000m3: ", per_1000m3(5000), ", ", keys);
}

TEST_P(OneFeature, MinimumOutflow) {
  expect_optimum({.load_mw = 20,
                  .lake = "initial_mm3: 5, max_mm3: 200",
                  .turbine = 100,
                  .station = with_minimums("min_outflow_cumecs: 50"),
                  .inflows = "10"},
                 2571445000.0 / 9);
}

TEST_P(OneFeature, MinimumOutflowInLoadBlocks) {
  expect_optimum({.load_mw = 20,
                  .thermal = "capacity_mw: 200, om_cost_per_mwh: 100",
                  .lake = "initial_mm3: 5, max_mm3: 200",
                  .turbine = 100,
                  .station = with_minimums("min_outflow_cumecs: 30"),
                  .inflows = "10",
                  .more = "blocks: [a, b, c]\nhours_per_block: [200, 300, 230]"},
                 421130000.0 / 3);
}

TEST_P(OneFeature, ThreeMinimumsAtOnce) {
  expect_optimum(
      {.thermal = "capacity_mw: 0, om_cost_per_mwh: 50",
       .lake = "initial_mm3: 10, max_mm3: 200",
       .station = with_minimums("min_outflow_cumecs: 40, min_release_cumecs: 30, min_mw: 20")},
      1761700000.0 / 9);
}

TEST_P(OneFeature, TwoReservoirsInCascade) {
  const OneLake the{.months = 3, .load_mw = 75};
  WrittenCase written(base::concat(one_bus(the), R"(
reservoirs: {Upper: {initial_mm3: 80, max_mm3: 150}, Lower: {initial_mm3: 50, max_mm3: 100}}
inflows_cumecs:
  Upper: {years: {2001: {months: {1: 25, 2: 15}, otherwise: 5}}}
  Lower: {years: {2001: {months: {1: 10, 2: 5}, otherwise: 2}}}
hydro_stations:
  High: )",
                                   dam("from: Upper, to: Lower", 30, the.station),
                                   "\n  Low: ", dam("from: Lower, to: SEA", 40, the.station)),
                      config_of(the));
  expect_optimum(written, 4171000.0 / 3);
}

TEST_P(OneFeature, ProductivityByStage) {
  expect_optimum({.station = "mw_per_cumec: {months: {1: 0.8}, otherwise: 1.2}"}, 23945000.0 / 9);
}

TEST_P(OneFeature, Discounting) {
  // A month is discounted by 12% a year over 31 days.
  expect_optimum(
      {.horizon = base::concat(", annual_discount: ", std::pow(1.12, -12 * 31 / 365.25))},
      2'611'454.5848);
}

INSTANTIATE_TEST_SUITE_P(WithAndWithoutTheKernel, OneFeature, ::testing::Bool());

}  // namespace
}  // namespace drsddp::testing
