#include "store/policy_record.hpp"
#include "support/small_town.hpp"
#include "text/names.hpp"

namespace drsddp::testing {
namespace {

using ::testing::HasSubstr;

constexpr const char* kTwoTowns = R"(
nodes: {North: {demand_mw: 150}, South: {demand_mw: 20}}
lines: [{from: South, to: North, capacity_mw: 60, losses: 0.02}]
reservoirs: {Lake: {initial_mm3: 60, max_mm3: 300, min_mm3: 10, below_min_penalty_per_mm3: 5}}
hydro_stations: {Dam: {from: Lake, to: SEA, node: South, capacity_mw: 200, mw_per_cumec: 1, spillway_max_cumecs: 500}}
fuels: {Methane: {price_per_gj: 8}}
thermal_stations:
  Gas: {node: North, capacity_mw: 50, fuel: Methane, heat_rate_gj_per_mwh: 10}
  Diesel: {node: North, capacity_mw: 100, om_cost_per_mwh: 140}
shedding: [{name: homes, node: North, price_per_mwh: 10000}]
inflows_cumecs: {Lake: {years: {2001: 30, 2002: 90}}}
)";

io::PolicyRecord record_of(const workflow::Study& study) {
  return io::record_of(study.load().study_case);
}

TEST(Changes, GiveTheSystemThatEditingItsFileWould) {
  struct Edit {
    io::Override change;
    const char* before;
    const char* after;
  };
  for (const auto& [change, before, after] : std::vector<Edit>{
           {{"changes.thermal_stations.gas.capacity_mw", "0"}, "capacity_mw: 50", "capacity_mw: 0"},
           {{"changes.thermal_stations.Diesel", "null"},
            "  Diesel: {node: North, capacity_mw: 100, om_cost_per_mwh: 140}\n",
            ""},
           {{"changes.hydro_stations.Dam.spillway_max_cumecs", "null"},
            ", spillway_max_cumecs: 500",
            ""},
           {{"changes.reservoirs.Lake.min_mm3", "null"}, "min_mm3: 10, ", ""},
           {{"changes.nodes.North.demand_mw", "{weeks: {2: 90}, otherwise: 100}"},
            "demand_mw: 150",
            "demand_mw: {weeks: {2: 90}, otherwise: 100}"},
           {{"changes.lines.South to North.capacity_mw", "90"},
            "capacity_mw: 60",
            "capacity_mw: 90"},
           {{"changes.lines", "[{from: South, to: North, capacity_mw: 60}]"}, ", losses: 0.02", ""},
           {{"changes.shedding.homes.max_mw", "70"}, "name: homes,", "name: homes, max_mw: 70,"},
           {{"changes.fuels.Methane.stock", "{initial_gj: 5e4, max_gj: 9e4}"},
            "price_per_gj: 8",
            "price_per_gj: 8, stock: {initial_gj: 5e4, max_gj: 9e4}"},
           {{"changes.fixed_stations.Wind", "{node: south, output_mw: 9}"},
            "fuels:",
            "fixed_stations: {Wind: {node: South, output_mw: 9}}\nfuels:"},
           {{"changes.constraints.Floor",
             "{terms: [{quantity: storage_mm3, of: Lake}], at_least: 20}"},
            "fuels:",
            "constraints: {Floor: {terms: [{quantity: storage_mm3, of: Lake}], at_least: "
            "20}}\nfuels:"},
           {{"changes",
             "{reserves: {Spare: {mw: 5, penalty_per_mwh: 900}}, "
             "nodes: {North: {reserve_area: Spare}}}"},
            "nodes: {North: {",
            "reserves: {Spare: {mw: 5, penalty_per_mwh: 900}}\n"
            "nodes: {North: {reserve_area: Spare, "},
           {{"changes.reservoir_groups.All",
             "{members: [{reservoir: Lake}], min_share: 0.2, below_min_penalty_per_mwh: 9}"},
            "fuels:",
            "reservoir_groups: {All: {members: [{reservoir: Lake}], min_share: 0.2, "
            "below_min_penalty_per_mwh: 9}}\nfuels:"},
           {{"changes.inflows_cumecs.Lake", "{years: {2001: 30, 2002: 70}}"},
            "2002: 90",
            "2002: 70"}}) {
    WrittenCase changed(kTwoTowns, kTwoWeeks);
    WrittenCase edited(io::replaced(kTwoTowns, before, after), kTwoWeeks);
    const io::PolicyRecord wanted = record_of(edited.study());
    EXPECT_FALSE(io::differences(record_of(changed.study()), wanted, io::Fit::run).empty())
        << change.key;
    EXPECT_THAT(io::differences(record_of(changed.study({change})), wanted, io::Fit::run),
                ::testing::IsEmpty())
        << change.key;
  }
}

TEST(Changes, AreStoredWithThePolicyAndSoIsTodaysStorage) {
  WrittenCase written(kTwoTowns, R"(
horizon: {start_year: 2025, weeks: 2, initial_storage: today.csv}
inflows: {years: 2001-2002}
changes:
  - thermal_stations: {Diesel: null}
  - nodes: {North: {demand_mw: demand.csv}}
    thermal_stations: {"No. 2: oil": {node: North, capacity_mw: 80, om_cost_per_mwh: 1e2}}
)");
  written.write("demand.csv", "year,week,North\n2025,1,140\n2025,2,120\n");
  written.write("today.csv", "reservoir,storage_percent\nlake,25\n");
  const io::Override more{"changes.fuels.Methane.price_per_gj", "9"};
  const io::PolicyRecord trained = record_of(written.study({more}));
  EXPECT_EQ(trained.trained_on.at(io::Fit::start).at("reservoir Lake").at("initial_mm3"), "75");
  written.lower_bound(3, {more});
  written.write("today.csv", "reservoir,storage_percent\nlake,90\n");
  Listener listener;
  const workflow::Study stored{written.path_of("out/config.yaml"), {}, listener};
  EXPECT_THAT(io::differences(trained, record_of(stored), io::Fit::risk), ::testing::IsEmpty());
}

TEST(Changes, EachSlipIsAnError) {
  WrittenCase written(kTwoTowns, kTwoWeeks);
  for (const auto& [change, words] : std::vector<std::pair<io::Override, std::string>>{
           {{"changes.thermal_stations.Gass.capacity_mw", "0"},
            "has no 'Gass' in thermal_stations, and this is not a whole new one. Did you mean "
            "'Gas'"},
           {{"changes.thermal_stations.Gass", "null"},
            "has no 'Gass' in thermal_stations to remove"},
           {{"changes.nodes.Nort.demand_mw", "5"},
            "nothing would use a new one. Did you mean 'North'"},
           {{"changes.fuels.Methan.price_per_gj", "5"}, "Did you mean 'Methane'"},
           {{"changes.lines.South to Nort.capacity_mw", "5"}, "Did you mean 'South to North'"},
           {{"changes.thermal_station.Gas.capacity_mw", "0"}, "thermal_stations"},
           {{"changes.thermal_stations.Gas.capacity", "0"}, "capacity_mw"},
           {{"changes.thermal_stations.Gas.capacity_mw", "null"}, "has no default"},
           {{"changes.thermal_stations.Gas.capacity_mw", "-1"}, "--set: "},
           {{"changes.fuels.Methane", "null"}, "Methane"},
           {{"changes.blocks", "[a, b]"}, "cannot be changed"},
           {{"changes", "7"}, "must be a group of keys"},
           {{"cases.High.changes.nodes.Nort.demand_mw", "5"}, "In the case 'High': "},
           {{"cases.High.risks.radius", "1"}, "In the case 'High': "},
           {{"cases.Base.risk.radius", "1"}, "needs another name"},
           {{"horizon.initial_storage", "{}"}, "gives no storage"},
           {{"horizon.initial_storage.Lak", "5"}, "Did you mean 'Lake'"},
           {{"horizon.initial_storage.Lake", "60e6"}, "Give it in Mm3, from 0 to 300"},
           {{"horizon.initial_storage.Lake", "20 GWh"}, "Lake is not measured in GWh"},
           {{"horizon.initial_storage.Lake", "0.65"}, "looks like another unit"}}) {
    EXPECT_THAT(words_of(written.errors({change})), HasSubstr(words)) << change.key;
  }
  EXPECT_EQ(words_of(written.errors({{"horizon.initial_storage.Lake", "0.65 Mm3"}})), "");
  EXPECT_EQ(words_of(written.errors({{"changes.thermal_stations.Deisel",
                                      "{node: North, capacity_mw: 1, om_cost_per_mwh: 1}"}})),
            "");
  EXPECT_THAT(words_of(written.warnings()), HasSubstr("so it is added. Did you mean 'Diesel'"));
}

// With no gas, diesel makes 20 MW in week 1, and 120 in a dry week 2 unless 20 of those are moved
// into week 1 to avoid shedding.
TEST(Compare, GivesPairedDifferencesWorkedByHand) {
  WrittenCase written(kSmallTown, base::concat(kTwoWeeks, R"(
training: {iterations: 20}
changes:
  fuels: {Oil: {price_per_gj: 14, co2_tonnes_per_gj: 0.07}}
  thermal_stations: {Diesel: {fuel: Oil, heat_rate_gj_per_mwh: 10, om_cost_per_mwh: 0}}
cases:
  No gas: {changes: {thermal_stations: {Gas: null}}}
  no/gas: {changes: {thermal_stations: {Gas: null, Diesel: {capacity_mw: 60}}}}
  Careful: {risk: {radius: 0.2}}
)"));
  written.study().compare();
  const ResultTable table = written.results("compare.csv");
  ASSERT_EQ(table.size(), 4U);
  EXPECT_EQ(table[0].text("case"), "base");
  EXPECT_NEAR(table[0]["mean_cost"], small_town_cost(0.5), 0.01);
  EXPECT_NEAR(table[0]["mean_co2_tonnes"], 0.5 * 70 * kWeekHours * 0.7, 1e-6);
  EXPECT_NEAR(table[1]["mean_cost_difference"],
              kWeekHours * 140 * (40 + 0.5 * 100) - small_town_cost(0.5), 0.01);
  EXPECT_NEAR(table[1]["co2_tonnes_difference"], (90 - 35) * kWeekHours * 0.7, 1e-6);
  EXPECT_EQ(table[1]["shortage_probability_difference"], 0);
  EXPECT_EQ(table[2]["shortage_probability_difference"], 0.5);
  EXPECT_NE(table[1].text("folder"), table[2].text("folder"));
  EXPECT_NEAR(table[3]["lower_bound"], small_town_cost(0.5 + 0.2 / std::sqrt(2)), 0.01);
  EXPECT_TRUE(written.has_results("report.html"));
  EXPECT_THAT(
      [&] {
        written.study({{"cases.Long.horizon.weeks", "3"}}).compare();
      },
      ::testing::ThrowsMessage<base::InputError>(HasSubstr("cannot be paired")));
}

TEST(SlowCompare, ACaseThatChangesNothingDiffersByNothingEvenUnsettled) {
  const ScratchDir output;
  Listener listener;
  const workflow::Study study{source_dir() / "configs/nz.yaml",
                              {{"output", output.path()},
                               {"horizon.weeks", "12"},
                               {"training.iterations", "6"},
                               {"cases", "{Same: {}, Seed: {training: {seed: 2}}}"}},
                              listener};
  const workflow::Comparison compared = study.compare();
  EXPECT_EQ(compared.rows[1].results.mean_cost_difference.estimate, 0);
  EXPECT_EQ(read_bytes(output.path() / "compare/case-same/cuts.csv"),
            read_bytes(output.path() / "compare/base/cuts.csv"));
  EXPECT_NE(compared.rows[2].results.mean_cost_difference.estimate, 0);
}

// The brook misses 10 cumecs, at 500 a MWh of the lake's water, which makes 1 MW a cumec. The new
// lake is empty, but its water would make 3.
TEST(Compare, DefaultPenaltiesStayAtTheBases) {
  WrittenCase written(kSmallTown, base::concat(kTwoWeeks, R"(
training: {iterations: 20}
changes: {arcs: [{from: Brook, to: SEA, min_cumecs: 10}], inflows_cumecs: {Brook: {years: {2001-2002: 0}}}}
cases:
  Tarn:
    changes:
      reservoirs: {Tarn: {initial_mm3: 0, max_mm3: 9}}
      hydro_stations: {Fall: {from: Tarn, to: SEA, capacity_mw: 9, mw_per_cumec: 3}}
)"));
  const workflow::Comparison compared = written.study().compare();
  const double cost = small_town_cost(0.5) + 2 * kWeekHours * 10 * 500;
  EXPECT_NEAR(compared.rows[0].results.total_cost.mean, cost, 0.01);
  EXPECT_NEAR(compared.rows[1].results.total_cost.mean, cost, 0.01);
  Listener listener;
  const workflow::Study stored{written.path_of("out/compare/case-tarn/config.yaml"), {}, listener};
  EXPECT_NEAR(stored.simulate().total_cost.mean, cost, 0.01);
}

}  // namespace
}  // namespace drsddp::testing
