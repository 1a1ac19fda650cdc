#include "yaml/system_file.hpp"

#include <array>
#include <cmath>

#include "base/random.hpp"
#include "base/text.hpp"
#include "checks/checks.hpp"
#include "jade/folder.hpp"
#include "support/same_values.hpp"
#include "yaml/support.hpp"

namespace drsddp::testing {
namespace {

using hydro::Series;

class SystemFile : public ::testing::Test {
 protected:
  hydro::System read(const std::string& yaml, const std::string& csv) {
    found = {};
    scratch.write("demand.csv", csv);
    return io::read_system_file(scratch.write("system.yaml", yaml), found);
  }

  hydro::System written_and_read(const hydro::System& system) {
    found = {};
    io::write_system_file(system, scratch.path() / "copy.yaml", "Two\nlines: [");
    return io::read_system_file(scratch.path() / "copy.yaml", found);
  }

  const std::string sample_yaml = read_bytes(yaml_sample("system.yaml"));
  const std::string sample_csv = read_bytes(yaml_sample("demand.csv"));
  ScratchDir scratch;
  base::Diagnostics found;
};

TEST_F(SystemFile, ReadsEachFormOfSeries) {
  const hydro::System system = read(sample_yaml, sample_csv);
  ASSERT_TRUE(says(found.errors, {}));
  EXPECT_EQ(system.hours.values, (std::vector<double>{48, 120}));
  EXPECT_TRUE((system.nodes[0].demand_mw ==
               Series{Series::Kind::dated, {2025, 1}, 2, {140.5, 100, 141, 101.25, 142, 102}}));
  EXPECT_EQ(system.nodes[1].demand_mw.at({1999, 7}, 1), 60);
  EXPECT_TRUE(system.nodes[2].demand_mw == Series::constant(0));
  EXPECT_EQ(system.fixed_stations[0].output_mw.at({2025, 3}, 0), 16);
  EXPECT_EQ(system.lines[0].outage_mw.at({2030, 12}), 50);
  EXPECT_EQ(system.lines[0].outage_mw.at({2030, 13}), 0);
  EXPECT_EQ(system.reservoirs[0].max_storage.at({2025, 44}), 320);
  EXPECT_EQ(system.reservoirs[0].max_storage.at({2025, 45}), 300);
  EXPECT_EQ(system.hydro_stations[0].outage_mw.values, (std::vector<double>{0, 0, 10, 20, 0, 0}));
  EXPECT_EQ(system.fuels[0].price_per_gj.at({2025, 52}), 8);
  EXPECT_EQ(system.fuels[0].price_per_gj.at({2026, 1}), 9);
  EXPECT_EQ(system.catchments[0].inflow.at({2002, 27}), 70);
  EXPECT_EQ(system.catchments[0].inflow.at({2003, 17}), 17);
}

TEST_F(SystemFile, ReadsEachThingWithNamesSpeltAsDefined) {
  const hydro::System system = read(sample_yaml, sample_csv);
  hydro::check_system(system, found);
  ASSERT_TRUE(says(found.errors, {}));
  EXPECT_TRUE((system.arcs[0] ==
               hydro::Arc{"Canal", "SEA", Series::constant(2), Series::constant(500), 30, 3}));
  EXPECT_TRUE((system.lines[0] == hydro::Line{"South",
                                              "North",
                                              Series::constant(300),
                                              {{100, 0.01}, {300, 0.04}},
                                              {},
                                              system.lines[0].outage_mw}));
  EXPECT_EQ(system.lines[1].resistance, 0.002);
  EXPECT_TRUE((system.hydro_stations[0] ==
               hydro::HydroStation{"Dam", "Pūkaki", "Canal", "South", Series::constant(200),
                                   Series::constant(1.25), 400, 4, 1.5,
                                   system.hydro_stations[0].outage_mw}));
  EXPECT_TRUE((system.thermal_stations[1] ==
               hydro::ThermalStation{"Twin", "North", "Gas", Series::constant(120), 7.5,
                                     Series::constant(5), hydro::Date{2025, 2},
                                     hydro::Date{2030, 52}, Series::constant(5)}));
  EXPECT_TRUE((system.reservoirs[0].contingent[0] ==
               hydro::ContingentTranche{Series::constant(-20), Series::constant(1000)}));
  EXPECT_TRUE((system.shedding[1] == hydro::SheddingTranche{"tranche 2", "North", "all", true,
                                                            Series::constant(0.5),
                                                            Series::constant(10000)}));
  EXPECT_TRUE((system.energy_limits[0] == hydro::EnergyTranche{"Contract",
                                                               "South",
                                                               "Industry",
                                                               {"peak"},
                                                               false,
                                                               Series::constant(1),
                                                               Series::constant(10),
                                                               system.energy_limits[0].applies}));
  EXPECT_TRUE((system.decision_rules[0] == hydro::DecisionRule{"Dam",
                                                               "Pūkaki",
                                                               hydro::DecisionRule::Flow::combined,
                                                               hydro::DecisionRule::Sense::at_most,
                                                               20000,
                                                               10,
                                                               {1, 2, 40}}));
  EXPECT_TRUE((system.terminal_value[1] == hydro::TerminalTranche{100, 20}));
  EXPECT_EQ(system.catchments[0].name, "Pūkaki");
  EXPECT_EQ(system.fuels[0].co2_tonnes_per_gj, 0.053);
  EXPECT_TRUE(system.carbon_price_per_tonne == Series::constant(60));
  EXPECT_EQ(system.arcs[0].origin.line, 22);
}

TEST_F(SystemFile, OneSlipGivesOneErrorAtItsLine) {
  const std::vector<std::array<std::string, 3>> cases{
      {"capacity_mw: 200", "capacity: 200",
       "system.yaml:33: unknown key 'capacity' in hydro_stations.Dam. Did you mean 'capacity_mw'?"},
      {"    node: South\n", "", "system.yaml:29: hydro_stations.Dam has no 'node'"},
      {"mw_per_cumec: 1.25", "mw_per_cumec: .NaN",
       "system.yaml:34: hydro_stations.Dam.mw_per_cumec is '.NaN'"},
      {"reservoirs:", "reservoir:", "Did you mean 'reservoirs'?"},
      {"[80, 60]", "[80,5, 60,5]", "has 4 values"},
      {"[80, 60]", "{peak: 80}", "leaves out a block"},
      {"[80, 60]", "{peak: 80, offpaek: 60}", "Did you mean 'offpeak'?"},
      {"[80, 60]", "{weeks: {1-52: 1}, csv: demand.csv}", "exactly one form"},
      {"11-44", "11-40", "leaves out weeks 41-44"},
      {"11-44", "10-44", "week 10 a second value"},
      {"2026: 9", "2027: 9", "leaves out 2026"},
      {"2026: 9", "next: 9", "not a whole number"},
      {"2026: 9", "2025-2026: 9", "2025 a second value"},
      {"{years: {2026: 9, 2025: 8}}", "{2026: 9, 2025: 8}", "under `years:`"},
      {"{weeks: {1-26: 90}, otherwise: 70}", "{1-26: 90, 27-52: 70}", "under `weeks:`"},
      {"max_cumecs: 500", "max_cumecs: na", "for no limit or the default, leave the key out"},
      {"max_cumecs: 500", "max_cumecs: 500\n    mix_cumecs: 1", "the keys here are"},
      {"start: 2025-1", "start: 2025-53", "a year and a week"},
      {"start: 2025-1, ", "", "has no 'start'"},
      {"per_tonne: 60", "per_tonne: [60, 50]", "cannot differ by block"},
      {"column: breeze", "column: breze", "Did you mean 'Breeze'?"},
      {"mw: demand.csv", "mw: load.csv", "load.csv, which does not exist"},
      {"max_share: 0.5", "max_share: 0.5, max_mw: 1", "as well as max_share"},
      {"[peak, offpeak]", "{peak: 48, offpeak: 120}", "hours_per_block: [48, 120]"},
      {"version: 1", "version: 2", "is newer"}};
  for (const auto& [right, wrong, message] : cases) {
    read(edited(sample_yaml, right, wrong), sample_csv);
    EXPECT_TRUE(says(found.errors, {message})) << wrong;
  }
}

TEST_F(SystemFile, FaultsOfFormatDoNotHideThoseOfMeaning) {
  read(edited(edited(sample_yaml, "mw_per_cumec: 1.25", "mw_per_cumec: x"), "to: Hub", "to: Hbu"),
       sample_csv);
  EXPECT_TRUE(says(found.errors, {"system.yaml:15: The node \"Hbu\"", "system.yaml:34"}));
}

TEST_F(SystemFile, ATableReadsAsItsCleanTwinHoweverItWasSaved) {
  const hydro::System clean = read(sample_yaml, sample_csv);
  const hydro::System messy = read(
      sample_yaml,
      "\xEF\xBB\xBF"
      "Demand forecast;;;;\r\n\r\nBREEZE;Week;\"north\";Block;YEAR\r\n17;3;102;OffPeak;2025\r\n"
      ";;;;\r\n12;1;140,5;peak;2025\r\n15;2;\"101,25\";offpeak;2025\r\n13;1;100;offpeak;2025\r\n"
      "14;2;141;PEAK;2025\r\n16;3;142;peak;2025");
  EXPECT_TRUE(says(found.errors, {}));
  EXPECT_TRUE(messy == clean);
}

TEST_F(SystemFile, AFaultInATableIsReportedOnceAtItsLine) {
  const std::vector<std::array<std::string, 3>> cases{
      {"2025,2,peak,141,14\n", "", "demand.csv:5: there is no row for 2025 week 2, block 'peak'"},
      {"2025,2,peak", "2025,1,peak",
       "demand.csv:4: 2025 week 1, block 'peak' was already given on line 2"},
      {"2025,3,peak", "2025,53,peak", "demand.csv:6"},
      {"2025,3,peak", "2025,3,paek", "Did you mean 'peak'?"},
      {"141,14", "NaN,14", "demand.csv:4"},
      {"141,14", ",14", "demand.csv:4"},
      {"week", "wk", "'week' is missing"}};
  for (const auto& [right, wrong, message] : cases) {
    read(sample_yaml, edited(sample_csv, right, wrong));
    EXPECT_TRUE(says(found.errors, {message})) << wrong;
  }
}

TEST_F(SystemFile, OneLossFractionCoversTheWholeLine) {
  const hydro::System system =
      read(edited(sample_yaml, "resistance: 0.002", "losses: 0.03"), sample_csv);
  EXPECT_TRUE((system.lines[1].losses == std::vector<hydro::LossTranche>{{100, 0.03}}));
}

TEST_F(SystemFile, ARangeOfYearsSharesAValueUpToALimit) {
  const hydro::System system = read(edited(sample_yaml, "2026: 9", "2026-2030: 9"), sample_csv);
  EXPECT_EQ(system.fuels[0].price_per_gj.rows(), 6 * 52);
  EXPECT_EQ(system.fuels[0].price_per_gj.at({2030, 52}), 9);
  std::vector<std::string> numbers;
  for (int block = 1; block <= 40; ++block) numbers.push_back(std::to_string(block));
  const std::string list = base::concat('[', base::join(numbers, ", "), ']');
  read(base::concat("blocks: ", list, "\nhours_per_block: {years: {1-9999: ", list,
                    "}}\nnodes:\nreservoirs:\ninflows_cumecs:"),
       "");
  EXPECT_TRUE(says(found.errors, {"limit of 20000000 values"}));
}

TEST_F(SystemFile, WarnsOfAColumnThatNothingReads) {
  read(edited(sample_yaml, "{csv: demand.csv, column: breeze}", "12"), sample_csv);
  EXPECT_TRUE(says(found.warnings, {"nothing in the system reads the column 'Breeze'"}));
}

TEST_F(SystemFile, OneFileCanHoldEveryCatchment) {
  const hydro::System system = read(
      "nodes: {A: }\nreservoirs: {Lake: {initial_mm3: 1, max_mm3: 2}}\ninflows_cumecs: demand.csv",
      "year,week,LAKE,Creek\n2001,52,1,2\n2002,1,3,4\n");
  ASSERT_EQ(system.catchments.size(), 2U);
  EXPECT_TRUE((system.catchments[0] ==
               hydro::Catchment{"Lake", {Series::Kind::dated, {2001, 52}, 1, {1, 3}}}));
  EXPECT_EQ(system.catchments[1].name, "Creek");
  EXPECT_TRUE(system.hours == Series::constant(168));
}

TEST_F(SystemFile, WritingAndReadingGivesTheSameSystem) {
  const hydro::System system = read(sample_yaml, sample_csv);
  EXPECT_TRUE(written_and_read(system) == system);
  EXPECT_TRUE(says(found.errors, {}));
  EXPECT_TRUE(says(found.warnings, {}));
}

TEST_F(SystemFile, StocksContractsAndBudgetsAreWrittenWhole) {
  const hydro::System system = io::read_system_file(yaml_sample("fuel.yaml"), found);
  ASSERT_EQ(system.fuels.at(0).stock.at(0).offers.size(), 2U);
  EXPECT_TRUE(written_and_read(system) == system);
  EXPECT_TRUE(says(found.errors, {}));
}

TEST_F(SystemFile, TheCalendarSetsTheLengthOfAYearAndOfAStage) {
  const auto read_twelve = [&](const std::filesystem::path& file) {
    found = {};
    return io::read_system_file(file, found);
  };
  const std::string text =
      "calendar: months\n"
      "nodes: {Town: {demand_mw: [11, 22, 33, 44, 55, 66, 77, 88, 99, 100, 110, 120]}}\n"
      "reservoirs: {Lake: {initial_mm3: 1, max_mm3: {months: {1-3: 5}, otherwise: 7}}}\n"
      "hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 9, mw_per_cumec: 1}}\n"
      "thermal_stations: {Gas: {capacity_mw: 9, om_cost_per_mwh: 8, last_month: 2030-12}}\n"
      "decision_rules: [{station: Dam, reservoir: Lake, sense: equal}]\n"
      "inflows_cumecs: {Lake: {years: {2001: 3, 2002: 4}}}\n";
  const hydro::System system = read_twelve(scratch.write("system.yaml", text));
  hydro::check_system(system, found);
  ASSERT_TRUE(says(found.errors, {}));
  EXPECT_EQ(system.hours.values, std::vector{730.0});
  EXPECT_EQ(system.nodes[0].demand_mw.at(hydro::kMonthly.first_of(2025) + 13), 22);
  EXPECT_EQ(system.reservoirs[0].max_storage.rows(), 12);
  EXPECT_EQ(system.decision_rules[0].seasons.back(), 12);
  EXPECT_EQ(system.catchments[0].inflow.at(hydro::kMonthly.first_of(2001) + 12), 4);
  io::write_system_file(system, scratch.path() / "copy.yaml");
  EXPECT_TRUE(read_twelve(scratch.path() / "copy.yaml") == system);
  read_twelve(scratch.write("system.yaml", edited(text, "2030-12", "2030-13")));
  EXPECT_TRUE(says(found.errors, {"last_month must be"}));
}

Series random_series(base::Random& random, int blocks) {
  Series series{.kind = static_cast<Series::Kind>(random.below(3)),
                .width = random.below(2) == 0 ? 1 : blocks};
  int rows = series.kind == Series::Kind::yearly ? hydro::kWeekly.seasons : 1;
  if (series.kind == Series::Kind::dated) {
    series.first = {2000, 51 + random.below(2)};
    rows = 1 + random.below(3);
  }
  const bool is_flat = random.below(2) == 0;
  series.values.assign(rows * series.width, 1.234);
  for (double& value : series.values) {
    if (!is_flat) value = std::ldexp(random.uniform(-1, 1), random.below(2060) - 1060);
  }
  return series;
}

TEST_F(SystemFile, AwkwardNamesAndNumbersSurviveExactly) {
  const std::vector<std::string> names{
      "Pūkaki", "<script>", "=x",   "no",    "1e3",       "null",  "~",     "<<",   "a: b", "#1",
      "%x",     "-",        "@a",   "'q'",   "say \"x\"", "a,b",   "a;b",   "a\\b", "[x]",  "*x",
      "a\tb",   "week",     "Year", "notes", "csv",       "weeks", "x.csv", "a b",  "a_b",  "1,5"};
  for (int seed = 0; seed < 20; ++seed) {
    base::Random random = base::Random::keyed(seed);
    hydro::System system;
    system.blocks = {names[seed + 9], names[seed + 10], names[seed]};
    system.hours = random_series(random, 3);
    for (const std::string& name : names) {
      system.nodes.push_back({name, random_series(random, 3)});
      system.reservoirs.push_back({name, random.normal(), random_series(random, 1)});
      system.catchments.push_back({name, random_series(random, 1)});
      system.arcs.push_back({name, names[0], Series::constant(-0.0)});
      system.shedding.push_back({"same", name, name, false, random_series(random, 3)});
    }
    const hydro::System copy = written_and_read(system);
    ASSERT_TRUE(says(found.errors, {})) << seed;
    ASSERT_TRUE(copy == system) << seed;
    EXPECT_TRUE(std::signbit(copy.arcs[0].min_cumecs.values[0]));
  }
}

using SlowSystemFile = SystemFile;

TEST_F(SlowSystemFile, JadeFoldersSurviveExactly) {
  REQUIRE_DATA("nz-2008", "nz-2019", "nz-2019-selectors");
  for (const char* name : {"nz-2008", "nz-2019", "nz-2019-selectors"}) {
    const hydro::System system = io::read_jade_folder(data_dir() / name, {}, found);
    ASSERT_TRUE(says(found.errors, {}));
    EXPECT_TRUE(written_and_read(system) == system) << name;
    EXPECT_TRUE(says(found.errors, {}));
  }
}

}  // namespace
}  // namespace drsddp::testing
