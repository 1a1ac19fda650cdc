#include "checks/checks.hpp"

#include <gtest/gtest.h>

#include <functional>
#include <limits>

#include "components/small_system.hpp"

namespace drsddp::hydro {
namespace {

/// A change to the small case, and words that the one finding about it must hold.
struct Slip {
  std::string words;
  std::function<void(SmallCase&, System&)> make;
};

base::Diagnostics findings_after(const Slip& slip) {
  SmallCase small;
  small.system.hours = Series::constant(168);
  small.record_years({30});
  slip.make(small, small.system);
  base::Diagnostics found;
  check_system(small.system, found);
  check_horizon(small.system, small.horizon, small.inflows, found);
  if (found.errors.empty()) warn_of_likely_slips(small.system, small.horizon, found);
  return found;
}

void expect_one_finding(const Slip& slip, const std::vector<base::Diagnostic>& findings) {
  std::string text;
  for (const base::Diagnostic& finding : findings) text += describe(finding) + '\n';
  ASSERT_EQ(findings.size(), 1U) << slip.words << '\n' << text;
  EXPECT_NE(text.find(slip.words), std::string::npos) << text;
  EXPECT_FALSE(findings[0].remedy.empty()) << text;
}

void expect_errors(const std::vector<Slip>& slips) {
  for (const Slip& slip : slips) expect_one_finding(slip, findings_after(slip).errors);
}

void expect_warnings(const std::vector<Slip>& slips) {
  for (const Slip& slip : slips) expect_one_finding(slip, findings_after(slip).warnings);
}

void add_farm(System& system, const Line& line) {
  system.nodes.push_back({"Farm", Series::constant(0)});
  system.lines.push_back(line);
}

TEST(Checks, ASoundCaseHasNoFindings) {
  const base::Diagnostics found = findings_after({"", [](SmallCase&, System&) {}});
  EXPECT_TRUE(found.errors.empty());
  EXPECT_TRUE(found.warnings.empty());
}

TEST(Checks, AllErrorsComeInOneRunEachWithItsPlace) {
  const base::Diagnostics found = findings_after({"", [](SmallCase& small, System& s) {
                                                    s.hydro_stations[0].origin = {"s.yaml", 4};
                                                    s.hydro_stations[0].capacity_mw.values = {-1};
                                                    s.thermal_stations[0].node = "Nowhere";
                                                    small.inflows.years = {1950};
                                                  }});
  ASSERT_EQ(found.errors.size(), 3U);
  EXPECT_EQ(describe(found.errors[1]), "s.yaml:4: The capacity of Dam is -1. Give 0 or more.");
}

TEST(Checks, NamesMustBeDefinedOnce) {
  expect_errors({
      {"Did you mean Town?", [](auto&, System& s) { s.hydro_stations[0].node = "Twon"; }},
      {"already a station named Dam", [](auto&, System& s) { s.thermal_stations[0].name = "Dam"; }},
      {"already a reservoir", [](auto&, System& s) { s.reservoirs.push_back(s.reservoirs[0]); }},
      {"fuel \"oil\" of Gas", [](auto&, System& s) { s.thermal_stations[0].fuel = "oil"; }},
      {"no fuel", [](auto&, System& s) { s.thermal_stations[0].heat_rate_gj_per_mwh = 7; }},
      {"hydro station \"Gas\"",
       [](auto&, System& s) {
         s.decision_rules = {{"Gas", "Lake"}};
       }},
      {"block \"x\"",
       [](auto&, System& s) {
         s.energy_limits = {{"e", "Town", "homes", {"x"}}};
       }},
  });
}

TEST(Checks, NumbersMustBeFiniteAndInRange) {
  using Limits = std::numeric_limits<double>;
  expect_errors({
      {"finite",
       [](auto&, System& s) { s.hydro_stations[0].specific_power.values[0] = Limits::infinity(); }},
      {"inflow of Lake is nan in 2000 week 3",
       [](auto&, System& s) { s.catchments[0].inflow.values[2] = Limits::quiet_NaN(); }},
      {"to the capacity, 60 MW",
       [](auto&, System& s) { s.hydro_stations[0].outage_mw = Series::constant(61); }},
      {"0.05 for 5%", [](auto&, System& s) { s.shedding[0].limit = Series::constant(5); }},
      {"wrong number of values",
       [](auto&, System& s) {
         s.nodes[0].demand_mw = by_block({1, 2});
       }},
      {"have no hours", [](auto&, System& s) { s.hours = Series::constant(0); }},
      {"Lake starts at 361 Mm3, above its maximum of 360",
       [](auto&, System& s) { s.reservoirs[0].initial_storage = 361; }},
      {"below its lowest level", [](auto&, System& s) { s.reservoirs[0].initial_storage = -1; }},
  });
}

TEST(Checks, TranchesAndLimitsMustBeInOrder) {
  expect_errors({
      {"Terminal tranche 2",
       [](auto&, System& s) {
         s.terminal_value = {{1, 10}, {2, 20}};
       }},
      {"loss tranches",
       [](auto&, System& s) {
         add_farm(s, {"Town", "Farm", Series::constant(9), {{5, 0.2}, {9, 0.1}}});
       }},
      {"Both loss",
       [](auto&, System& s) {
         add_farm(s, {"Town", "Farm", Series::constant(9), {{9, 0.1}}, 0.1});
       }},
      {"to itself",
       [](auto&, System& s) {
         add_farm(s, {"Town", "Town", Series::constant(9)});
       }},
      {"above its maximum",
       [](auto&, System& s) {
         s.arcs = {{"Lake", kSea, Series::constant(5), Series::constant(4)}};
       }},
      {"contingent tranches of Lake",
       [](auto&, System& s) {
         s.reservoirs[0].contingent = {{Series::constant(-1), Series::constant(9)},
                                       {Series::constant(-2), Series::constant(8)}};
       }},
  });
}

TEST(Checks, RiversMustRunDownToTheSea) {
  expect_errors({
      {"cycle: A to B to A",
       [](auto&, System& s) {
         s.arcs = {{"A", "B"}, {"B", "A"}, {"B", "Lake"}};
       }},
      {"cycle: Lake to Lake",
       [](auto&, System& s) {
         s.arcs = {{"Lake", "Lake"}};
       }},
      {"cannot leave Laek",
       [](auto&, System& s) {
         s.arcs = {{"Lake", "Laek"}};
       }},
      {"cannot leave Lake", [](auto&, System& s) { s.hydro_stations.clear(); }},
  });
}

TEST(Checks, TheHorizonMustHaveDataAndMakeSense) {
  expect_errors({
      {"demand of Town runs from 2020 week 1 to 2020 week 2",
       [](SmallCase& c, System& s) {
         s.nodes[0].demand_mw = by_week({1, 1});
         c.horizon.stages = 3;
       }},
      {"does not cover 2001-2002",
       [](SmallCase& c, auto&) {
         c.inflows.years = {2000, 2001, 2002};
       }},
      {"does not cover 2020 week 1",
       [](SmallCase& c, auto&) { c.inflows.first_stage_known = true; }},
      {"is too large", [](SmallCase& c, auto&) { c.horizon.stages = 2'000'000'000; }},
      {"0 inflow years", [](SmallCase& c, auto&) { c.inflows.years.clear(); }},
      {"weight 0",
       [](SmallCase& c, auto&) {
         c.inflows.year_weights = {{2000, 0}};
       }},
      {"no table", [](SmallCase& c, auto&) { c.horizon.terminal_value = true; }},
      {"no finite cost",
       [](SmallCase& c, auto&) {
         c.horizon = {{2020, 1}, 52, false, true};
       }},
      {"52 weeks, not 9",
       [](SmallCase& c, auto&) {
         c.horizon = {{2020, 1}, 9, false, true, 0.9};
       }},
  });
}

TEST(Checks, WhatIsLegalButProbablyWrongIsAWarning) {
  expect_warnings({
      {"only shedding can meet it",
       [](auto&, System& s) { s.nodes[0].demand_mw = Series::constant(261); }},
      {"has no solution",
       [](auto&, System& s) {
         s.thermal_stations.clear();
         s.shedding.clear();
       }},
      {"Lak feeds nothing", [](auto&, System& s) { s.catchments.push_back({"Lak"}); }},
      {"no station lies below",
       [](auto&, System& s) {
         s.catchments.push_back({"Creek"});
         s.arcs = {{"Creek", kSea}};
       }},
      {"No water ever flows into Creek",
       [](auto&, System& s) {
         s.arcs = {{"Creek", "Lake"}};
       }},
      {"end at 5 MW",
       [](auto&, System& s) {
         add_farm(s, {"Town", "Farm", Series::constant(9), {{5, 0.1}}});
       }},
      {"add up to 24 hours", [](auto&, System& s) { s.hours = Series::constant(24); }},
      {"limits nothing",
       [](auto&, System& s) {
         s.energy_limits = {{"e", "Town", "x", {"all"}}};
       }},
      {"must release the excess",
       [](auto&, System& s) {
         s.reservoirs[0].max_storage = by_week({9, 99});
       }},
  });
}

TEST(Checks, AUnitOffBy1000IsAWarning) {
  const std::string words = "off by 1000";
  expect_warnings({
      {words, [](auto&, System& s) { s.nodes[0].demand_mw = Series::constant(100'000); }},
      {words, [](auto&, System& s) { s.thermal_stations[0].capacity_mw.values[0] *= 1000; }},
      {words, [](auto&, System& s) { s.thermal_stations[0].om_cost_per_mwh.values[0] *= 1000; }},
      {words, [](auto&, System& s) { s.hydro_stations[0].specific_power.values[0] *= 1000; }},
      {words, [](auto&, System& s) { s.hydro_stations[0].specific_power.values[0] /= 1000; }},
      {words, [](auto&, System& s) { s.reservoirs[0].max_storage = Series::constant(360'000); }},
      {words, [](SmallCase& c, auto&) { c.record_years({30'000}); }},
      {words,
       [](SmallCase& c, System& s) {
         c.horizon.terminal_value = true;
         s.terminal_value = {{100'000, 50}};
       }},
  });
}

}  // namespace
}  // namespace drsddp::hydro
