#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "study/case.hpp"
#include "support/result_table.hpp"
#include "training_fixture.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::testing {
namespace {

/// A town of 100 MW, so 73 GWh a month, with 30 GWh in store. Gas costs 20 a MWh up to March and 50
/// after. Nothing flows in, but for 100 MW in April 2002.
class Monthly : public TrainingFixture {
 protected:
  void SetUp() override {
    folder.write("system.yaml", R"(calendar: months
currency: BRL
nodes: {Town: {demand_mw: 100}}
reservoirs: {Lake: {initial_gwh: 30, max_gwh: 500}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100}}
fuels: {gas: {price_per_gj: {months: {1-3: 20}, otherwise: 50}}}
thermal_stations: {Gas: {capacity_mw: 100, fuel: gas, heat_rate_gj_per_mwh: 1}}
inflows_mw: {Lake: {years: {2001: 0, 2002: {months: {4: 100}, otherwise: 0}}}}
)");
    folder.write("config.yaml", R"(system: system.yaml
horizon: {start_year: 2025, start_month: 1, months: 6}
inflows: {years: 2001-2002}
training: {iterations: 20, threads: 1}
output: out
)");
  }

  double bound_with(const Words& changes) const {
    Words options{"--force"};
    for (const std::string& change : changes) options = joined(options, {"--set", change});
    EXPECT_TRUE(ended_with(train(options), 0));
    return summary().lower_bound;
  }

  /// The same by week, with gas at 20.
  void write_weekly_case() const {
    folder.write("weekly.yaml", R"(currency: BRL
nodes: {Town: {demand_mw: 100}}
reservoirs: {Lake: {initial_gwh: 30, max_gwh: 500}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100}}
thermal_stations: {Gas: {capacity_mw: 100, om_cost_per_mwh: 20}}
inflows_mw: {Lake: {years: {2001: 0}}}
)");
    folder.write("short.yaml", R"(system: weekly.yaml
horizon: {start_year: 2025, start_week: 12, weeks: 2, annual_discount: 0.5}
inflows: {years: 2001}
training: {iterations: 5, threads: 1}
output: short
)");
  }

  ResultTable simulated(const std::string& file) const {
    return read_results(folder.path() / "out/simulation" / file);
  }
};

TEST_F(Monthly, AStageIsDiscountedByATwelfthOfAYear) {
  folder.edit("system.yaml", "initial_gwh: 30", "initial_gwh: 0");
  const Words dry{"inflows.years=2001", "horizon.annual_discount=0.5"};
  double year = 0;
  for (int t = 1; t <= 12; ++t) year += 73'000 * (t <= 3 ? 20 : 50) * std::pow(0.5, (t - 1) / 12.0);
  EXPECT_NEAR(bound_with(joined(dry, {"horizon.months=13"})), year + 0.5 * 73'000 * 20, 1e-3);
  EXPECT_NEAR(bound_with(joined(dry, {"horizon.months=13", "horizon.discounting=year_end"})),
              73'000 * (3 * 20 + 9 * 50 + 0.5 * 20), 1e-3);
  EXPECT_NEAR(bound_with(joined(dry, {"horizon.months=null", "horizon.steady_state=true",
                                      "training.iterations=40"})),
              year / (1 - 0.5), 1e-6 * year);
}

// The 30 GWh wait for April. If that is dry it burns 43 GWh of gas, and then 73 a month. If it is
// wet it burns none, and May burns 43. Week 13 ends with March, and the two weeks keep the water
// too.
TEST_F(Monthly, APolicyIsTheTerminalValueOfAWeeklyRun) {
  const double month = std::pow(0.5, 1.0 / 12);
  const double week = std::pow(0.5, 1.0 / 52);
  const double from_april = 50'000 * ((43 + 73 * month) / 2 + 43 * month / 2 + 73 * month * month);
  EXPECT_NEAR(bound_with({"horizon.annual_discount=0.5"}),
              73'000 * 20 * (1 + month + month * month) + std::pow(month, 3) * from_april, 1e-3);
  write_weekly_case();
  const Words chained{"short.yaml", "--set", "horizon.terminal_policy=out", "--force", "--quiet"};
  const ProgramRun trained = train(chained);
  ASSERT_TRUE(ended_with(trained, 0));
  EXPECT_EQ(trained.err, "");
  EXPECT_NEAR(summary("short").lower_bound, 16'800 * 20 * (1 + week) + week * week * from_april,
              1e-3);

  EXPECT_TRUE(ended_with(train(joined(chained, {"--set", "horizon.weeks=3"})), 0,
                         "End the horizon with 2025 week 13"));
  EXPECT_TRUE(ended_with(train(joined(chained, {"--set", "horizon.start_week=30"})), 2,
                         "no cuts for the end of month 7"));
  folder.edit("weekly.yaml", "BRL", "USD");
  EXPECT_TRUE(ended_with(train(chained), 0, "no cost is converted"));
}

TEST_F(Monthly, APolicySeedsALaterStartOfEitherCalendar) {
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_TRUE(ended_with(train({"--set", "horizon.start_month=2", "--set",
                                "training.initial_cuts=out", "--output", "next"}),
                         0, "this policy starts in 2025 month 1"));
  // From February to July: 36.5 GWh of inflow on average and 30 in store replace gas at 50.
  EXPECT_NEAR(summary("next").lower_bound, 73'000 * (2 * 20 + 4 * 50) - 50 * (30'000 + 36'500),
              1e-3);
  write_weekly_case();
  EXPECT_TRUE(ended_with(train({"short.yaml", "--set", "training.initial_cuts=out"}), 0));
  EXPECT_NEAR(summary("short").lower_bound, 20 * 3'600 * std::pow(0.5, 1.0 / 52), 1e-3);
}

TEST_F(Monthly, TheOtherCalendarsWordIsRefusedAtItsLineWithARemedy) {
  struct Slip {
    const char* file;
    const char* from;
    const char* to;
    const char* place;
    const char* remedy;
  };
  for (const auto& [file, from, to, place, remedy] : std::vector<Slip>{
           {"config.yaml", "start_month", "start_week", "config.yaml:2", "so use 'start_month'"},
           {"config.yaml", "months: 6", "weeks: 6", "config.yaml:2", "so use 'months'"},
           {"config.yaml", "months: 6", "months: 6, discounting: weekly", "config.yaml:2",
            "so use 'monthly'"},
           {"config.yaml", "start_month: 1", "start_month: 13", "config.yaml:2", "from 1 to 12"},
           {"config.yaml", "2002}", "2002, first_week_known: true}", "config.yaml:3",
            "so use 'first_month_known'"},
           {"config.yaml", "output: out", "risk: {radius_by_week: {1: 0}}", "config.yaml:5",
            "so use 'radius_by_month'"},
           {"system.yaml", "{months: {1-3", "{weeks: {1-3", "system.yaml:6", "so use 'months'"},
           {"system.yaml", "fuel: gas", "fuel: gas, last_month: 2025-W03", "system.yaml:7",
            "a year and a month"},
           {"system.yaml", "demand_mw: 100", "demand_mw: weekly.csv", "weekly.csv:1",
            "so use 'month'"},
           {"system.yaml", "calendar: months", "calendar: monhts", "system.yaml:1",
            "Did you mean 'months'"}}) {
    SetUp();
    folder.write("weekly.csv", "week,Town\n1,100\n");
    folder.edit(file, from, to);
    const ProgramRun refused = run({"validate", "--quiet"});
    EXPECT_TRUE(ended_with(refused, 2, place));
    EXPECT_TRUE(ended_with(refused, 2, remedy));
    EXPECT_EQ(std::ranges::count(refused.err, '\n'), 1) << refused;
  }
  write_weekly_case();
  EXPECT_TRUE(ended_with(run({"validate", "short.yaml", "--set", "horizon.months=2"}), 2,
                         "plans by week, so use 'weeks'"));
}

// 40 MW in January, and half of that in February, save 43.8 GWh of gas. The store saves 30 more.
TEST_F(Monthly, GivenOutcomesAreInTheUnitOfTheirCatchment) {
  const Words given{"horizon.months=2", "inflows.model=given", "inflows.outcomes=given.csv"};
  folder.write("given.csv", "month,catchment,constant_mw,lag_1\n1,Lake,40,\n2,Lake,0,0.5\n");
  EXPECT_NEAR(bound_with(given), 20 * (146'000 - 43'800 - 30'000), 1e-3);
  EXPECT_NE(folder.read("out/cuts.csv").find("slope_per_gwh_Lake,slope_per_mw_Lake_lag_1"),
            std::string::npos);
  const Words validate{"validate", "--set", given[1], "--set", given[2]};
  folder.write("given.csv", "catchment,constant_cumecs\nLake,40\n");
  EXPECT_TRUE(ended_with(run(validate), 2, "given.csv:2: the inflow of 'Lake' is in MW"));
  folder.write("given.csv", "week,catchment,constant_mw\n1,Lake,40\n");
  EXPECT_TRUE(ended_with(run(validate), 2, "so use 'month'"));
}

TEST_F(Monthly, ASimulationsInflowsServeAsTheUsersOwn) {
  ASSERT_TRUE(ended_with(train(), 0));
  ASSERT_TRUE(ended_with(run({"simulate"}), 0));
  folder.write("own.csv", folder.read("out/simulation/inflows.csv"));
  const Words own{"simulate", "--set", "simulation.sequences=own.csv"};
  ASSERT_TRUE(ended_with(run(own), 0, "2 user-supplied sequences of 6 months"));
  const double dry = 73'000 * (3 * 20 + 3 * 50) - 50 * 30'000;
  EXPECT_NEAR(simulated("costs.csv").at(0)["total_cost"], dry, 1e-3);
  EXPECT_NEAR(simulated("costs.csv").at(1)["total_cost"], dry - 50 * 73'000, 1e-3);
  EXPECT_NEAR(simulated("costs.csv").at(1)["inflow_gwh"], 73, 1e-9);
  folder.edit("own.csv", "inflow_mw", "inflow_cumecs");
  EXPECT_TRUE(ended_with(run(own), 2, "own.csv:2: the inflow of 'Lake' is in MW"));
}

// The floor of 40 GWh is missed by 10 from
// January to March; then 2001 stays at 30 to the end, and 2002 rises to 40 and gives 63 GWh.
TEST_F(Monthly, TheSummariesAddUpEachStationReservoirAndMissedLimit) {
  folder.edit("system.yaml", "max_gwh: 500",
              "max_gwh: 500, min_gwh: 40, below_min_penalty_per_gwh: 90000");
  ASSERT_TRUE(ended_with(train(), 0));
  ASSERT_TRUE(ended_with(run({"simulate", "--set", "simulation.detail=costs"}), 0,
                         "missed_limits_summary.csv"));
  const ResultRow limit = simulated("missed_limits_summary.csv").at(0);
  EXPECT_EQ(limit.text("name") + limit.text("unit"), "LakeGWh");
  EXPECT_EQ(limit["sequences"], 2);
  EXPECT_EQ(limit["steps"], 6 + 3);
  EXPECT_NEAR(limit["worst_miss"], 10, 1e-6);
  EXPECT_NEAR(limit["mean_cost"], 9 * 10 * 90'000 / 2.0, 1e-3);
  const ResultTable stations = simulated("stations_summary.csv");
  const double hydro_mw = 63'000 / (12 * 730.0);
  EXPECT_NEAR(stations.at(0)["mean_mw"], hydro_mw, 1e-6);
  EXPECT_NEAR(stations.at(1)["mean_mw"], 100 - hydro_mw, 1e-6);
  const ResultRow lake = simulated("reservoirs_summary.csv").at(0);
  EXPECT_EQ(lake["max_gwh"], 500);
  EXPECT_NEAR(lake["lowest_gwh"], 30, 1e-6);
  EXPECT_NEAR(lake["mean_end_gwh"], 35, 1e-6);
}

TEST_F(Monthly, StoredEnergyCountsAtTheNodeOfItsFirstStation) {
  folder.write("system.yaml", R"(calendar: months
nodes: {North: {demand_mw: 0}, South: {demand_mw: 0}}
reservoirs: {Tarn: {initial_mm3: 36, max_mm3: 50}, Pond: {initial_mm3: 72, max_mm3: 90}}
arcs: [{from: Tarn, to: Intake}]
hydro_stations:
  Top: {from: Intake, to: Pond, node: North, capacity_mw: 10, mw_per_cumec: 1}
  Bottom: {from: Pond, to: SEA, node: South, capacity_mw: 90, mw_per_cumec: 2}
terminal_value: [{up_to_gwh: 500, value_per_mwh: 10}]
inflows_cumecs: {Tarn: {years: {2001-2002: 0}}}
)");
  ASSERT_TRUE(ended_with(train(), 0));
  ASSERT_TRUE(ended_with(run({"simulate"}), 0));
  std::map<std::string, double> stored_gwh;
  for (const ResultRow& row : simulated("monthly_summary.csv")) {
    if (row.text("quantity") == "node_stored_gwh") stored_gwh[row.text("name")] = row["mean"];
  }
  // 3.6 Mm3 make 1 GWh at 1 MW per cumec.
  EXPECT_NEAR(stored_gwh.at("North"), 10 * (1 + 2), 1e-6);
  EXPECT_NEAR(stored_gwh.at("South"), 20 * 2, 1e-6);
}

TEST_F(Monthly, JadesCutsRefuseMonthsEnergyAndTransit) {
  write_weekly_case();
  folder.write("transit.yaml", R"(nodes: {Town: {demand_mw: 0}}
reservoirs: {A: {initial_mm3: 1, max_mm3: 9}, B: {initial_mm3: 1, max_mm3: 9}}
hydro_stations:
  Top: {from: A, to: B, capacity_mw: 9, mw_per_cumec: 1, travel_hours: 20}
  Bottom: {from: B, to: SEA, capacity_mw: 9, mw_per_cumec: 1}
inflows_cumecs: {A: {years: {2001: 1}}}
)");
  folder.write("theirs.json", "[]");
  for (const auto& [config, reason] : std::vector<std::pair<Words, std::string>>{
           {{"config.yaml"}, "monthly stages"},
           {{"short.yaml"}, "reservoirs measured in energy"},
           {{"short.yaml", "--set", "system=transit.yaml", "--output", "transit"},
            "water in transit"}}) {
    ASSERT_TRUE(ended_with(train(config), 0));
    EXPECT_TRUE(ended_with(run(joined({"export-cuts", "--to", "cuts.json"}, config)), 2, reason));
    EXPECT_FALSE(folder.has("cuts.json"));
    for (const char* key :
         {"training.initial_cuts=theirs.json", "horizon.terminal_policy=theirs.json"}) {
      EXPECT_TRUE(ended_with(run(joined({"validate", "--set", key}, config)), 2, reason));
    }
  }
}

class MonthlyExample : public TrainingFixture {
 protected:
  void SetUp() override {
    ASSERT_TRUE(ended_with(run({"init", "case", "--example", "monthly"}), 0));
  }

  ProgramRun on_case(const Words& words) const {
    return run(joined(words, {"case/config.yaml", "--threads", "1"}));
  }
};

TEST_F(MonthlyExample, NoCommandAndNoFileSaysWeekOrDollar) {
  folder.edit("case/system.yaml", "R$", "EUR");
  folder.edit("case/config.yaml", "gap: 0.02", "iterations: 2");
  folder.edit("case/config.yaml", "months: 24", "months: 3");
  folder.write("latest.csv", "year,month,Highlands,Coast\n2024,12,1500,400\n");
  const auto expect_monthly = [](const std::string& text, const std::string& source) {
    for (const char* word : {"eek", "$", "cumec", "m3"}) {
      EXPECT_EQ(text.find(word), std::string::npos) << source << " says " << word << ":\n"
                                                    << text.substr(0, 2000);
    }
  };
  const Words plain{"--set", "inflows.model=independent", "--output", "case/results/plain"};
  for (const Words& command : std::vector<Words>{
           {"validate", "--set", "inflows.latest=latest.csv", "--set",
            "inflows.memory_start=observed", "--set", "risk.radius_by_month={2: 1}"},
           {"train"},
           {"train", "--resume", "--iterations", "3"},
           {"simulate", "--set", "simulation.foresight=true"},
           {"simulate", "--set", "simulation.samples=3", "--set", "simulation.detail=monthly"},
           {"water-values", "--points", "2"},
           joined({"train"}, plain),
           joined({"bound", "--points", "5"}, plain),
           {"sweep", "--radii", "0,1/m", "--output", "case/results/sweep", "--set",
            "risk.radius_by_month={2: 0}"},
           {"tune", "--radii", "0", "--models", "memory,par", "--folds", "2"}}) {
    const ProgramRun done = on_case(command);
    ASSERT_TRUE(ended_with(done, 0)) << command.front();
    expect_monthly(done.out + done.err, command.front());
  }
  EXPECT_TRUE(
      ended_with(train({"case/results/tuned.yaml", "--threads", "1"}), 0, "Lower bound    EUR "));
  EXPECT_TRUE(ended_with(train({"case/results/config.yaml", "--resume"}), 0, "already finished"));
  const std::filesystem::path results = folder.path() / "case/results";
  for (const auto& entry : std::filesystem::recursive_directory_iterator(results)) {
    const std::string name = entry.path().lexically_relative(results);
    if (!entry.is_regular_file() || name.ends_with(".bin") || name.ends_with("arcs.csv")) continue;
    expect_monthly(name + read_bytes(entry.path()), name);
  }
}

TEST_F(MonthlyExample, OnlyAUseOfTheMissingYearIsAnError) {
  for (const char* use :
       {"inflows.years=2001-2004", "simulation.years=2002", "simulation.years=2003"}) {
    EXPECT_TRUE(ended_with(on_case({"validate", "--set", use}), 2, "without 2003")) << use;
  }
  EXPECT_TRUE(ended_with(on_case({"validate", "--set", "simulation.years=[2001, 2004]"}), 0));
  // The month before this horizon is in the hole, and December 2002 must not stand in for it.
  EXPECT_TRUE(ended_with(on_case({"validate", "--set", "horizon.start_year=2004", "--set",
                                  "inflows.memory_start=observed"}),
                         0, "starting at 100% of usual"));
  ASSERT_TRUE(
      ended_with(on_case({"tune", "--radii", "0,1/m", "--folds", "2", "--iterations", "1"}), 0));
  const ResultTable scored = read_results(folder.path() / "case/results/tune/years.csv");
  EXPECT_EQ(scored.size(), 2U * 18);  // All but 2002 and 2011, whose next years are not there.
  for (const ResultRow& row : scored) EXPECT_NE(row["year"], 2002);
}

// What nothing runs across cannot matter, so the years before the hole may as well come after it.
TEST_F(MonthlyExample, NoFitOrAdjustmentRunsAcrossTheHole) {
  const ResultTable record = read_results(folder.write(
      "record.csv",
      folder.read("case/inflows.csv").substr(folder.read("case/inflows.csv").find("year,"))));
  const auto outcomes = [&](const io::Override& model, int early_shift, const char* years) {
    std::string text = "year,month,Highlands,Coast\n";
    for (const ResultRow& row : record) {
      if (row["year"] > 2011) continue;
      text += base::concat(row["year"] + (row["year"] < 2003 ? early_shift : 0), ',', row["month"],
                           ',', row["Highlands"], ',', row["Coast"], '\n');
    }
    folder.write("case/inflows.csv", text);
    base::Diagnostics found;
    const io::Inputs inputs = io::read_inputs(
        folder.path() / "case/config.yaml",
        {{"inflows", base::concat("{years: ", years, '}')}, model, {"simulation.years", "null"}},
        found);
    found.throw_if_errors();
    const study::Case made = study::make_case(inputs.system, inputs.config.settings);
    std::vector<double> sums;
    for (const model::Stage& stage : made.formulation.problem.stages) {
      double& squares = sums.emplace_back();
      for (const model::Outcome& outcome : stage.outcomes) {
        for (const double mw :
             model::noise_of(outcome, inflows::Memory(made.memory.states.size(), 0.2)))
          squares += mw * mw;
      }
    }
    return sums;
  };
  const auto distance = [](const std::vector<double>& a, const std::vector<double>& b) {
    double largest = 0;
    for (std::size_t t = 0; t < a.size(); ++t)
      largest = std::max(largest, std::abs(a[t] / b[t] - 1));
    return largest;
  };
  for (const io::Override& model : std::vector<io::Override>{
           {"inflows.model", "memory"}, {"inflows.model", "par"}, {"inflows.dia_window", "3"}}) {
    const std::vector<double> as_given = outcomes(model, 0, "[1991-2002, 2004-2011]");
    EXPECT_LT(distance(as_given, outcomes(model, 22, "[2004-2011, 2013-2024]")), 1e-9)
        << model.value;
    EXPECT_GT(distance(as_given, outcomes(model, 1, "1992-2011")), 1e-5) << model.value;
  }
}

TEST_F(MonthlyExample, TheBacktestTrainsOnNoYearThatItsSequencesRead) {
  const ProgramRun done = Process({{"env",
                                    "DRSDDP=" + program_path().string(),
                                    source_dir() / "scripts/backtest",
                                    "case/system.yaml",
                                    "2025",
                                    "1999",
                                    "2008",
                                    "independent:0",
                                    "--without",
                                    "2003",
                                    "--start-month",
                                    "11",
                                    "--months",
                                    "3",
                                    "--folds",
                                    "2",
                                    "--seeds",
                                    "1",
                                    "--iterations",
                                    "1",
                                    "--output",
                                    "backtest"},
                                   folder.path()})
                              .wait();
  ASSERT_TRUE(ended_with(done, 0, "| independent, r = 0 |"));
  const auto config = nlohmann::json::parse(folder.read(
      "backtest/system.yaml-month-11-for-3/independent-0/seed-1-from-1999/config.yaml"));
  EXPECT_EQ(config["simulation"]["years"], (std::vector{1999, 2000, 2001, 2004}));
  EXPECT_EQ(config["inflows"]["years"], (std::vector{2006, 2007, 2008}));
}

}  // namespace
}  // namespace drsddp::testing
