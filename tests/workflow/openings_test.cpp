#include <gtest/gtest.h>

#include "support/written_case.hpp"
#include "text/mentions.hpp"

namespace drsddp::testing {
namespace {

/// Two openings are 20 and 80 cumecs. Gas makes the rest at 50 a MWh, up to 60 MW, then oil at 200.
WrittenCase four_years() {
  return {R"(
nodes: {Town: {demand_mw: 100}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}
thermal_stations:
  Gas: {capacity_mw: 60, om_cost_per_mwh: 50}
  Oil: {capacity_mw: 60, om_cost_per_mwh: 200}
inflows_cumecs: {Lake: {years: {2001: 90, 2002: 10, 2003: 70, 2004: 30}}}
)",
          "horizon: {start_year: 2025, weeks: 1}\ninflows: {years: 2001-2004, openings: 2}\n"};
}

TEST(ACaseWithOpenings, HasTheirNumberForM) {
  const double dry = 168 * (60 * 50 + 20 * 200);
  const double wet = 168 * 20 * 50;
  const double shift = 0.25 / std::sqrt(2);
  WrittenCase written = four_years();
  EXPECT_NEAR(written.lower_bound(2), (dry + wet) / 2, 0.01);
  EXPECT_NEAR(written.lower_bound(2, {{"risk.radius", "0.5/m"}}),
              (0.5 + shift) * dry + (0.5 - shift) * wet, 0.01);
  EXPECT_NE(read_bytes(written.path_of("out/summary.json")).find("a problem of 2 openings"),
            std::string::npos);
}

TEST(ACaseWithOpenings, SimulatesTheYearsAsRecorded) {
  WrittenCase written = four_years();
  written.lower_bound(2);
  written.simulated_cost();
  EXPECT_NEAR(written.results("simulation/costs.csv").at(1)["total_cost"],
              168 * (60 * 50 + 30 * 200), 0.01);
  written.simulated_cost({{"inflows.openings", "3"}});
  EXPECT_TRUE(mentions(written.warnings(), "openings is 3 here, and 2 in the policy"));
}

TEST(ACaseWithOpenings, SaysWhenTheyCannotBeUsed) {
  WrittenCase written = four_years();
  EXPECT_TRUE(written.errors({{"inflows.openings", "4"}}).empty());
  EXPECT_TRUE(mentions(written.notes(), "inflows.openings changes nothing"));
  written.write("given.csv", "catchment,constant_cumecs\nLake,1\n");
  EXPECT_TRUE(mentions(written.errors({{"inflows.model", "given"},
                                       {"inflows.outcomes", written.path_of("given.csv")}}),
                       "Remove inflows.openings"));
}

}  // namespace
}  // namespace drsddp::testing
