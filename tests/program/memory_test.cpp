// Inflows with memory, as a user meets them.
#include "base/text.hpp"
#include "store/policy_folder.hpp"
#include "support/result_table.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

class InflowMemory : public TrainingFixture {
 protected:
  InflowMemory() {
    write_inflows();
    folder.edit("config.yaml", "2001-2012}", "2001-2012, model: memory}");
  }

  /// Made-up inflows with long dry spells. Those of `halved_year` are halved.
  void write_inflows(int halved_year = 0, bool reversed = false) const {
    std::string text = reversed ? "year,week,Taupo,Pūkaki\n" : "year,week,Pūkaki,Taupo\n";
    base::Random random({7});
    std::array<double, 2> last{80, 60};
    for (int stage = 0; stage < 15 * 52; ++stage) {
      for (double& cumecs : last)
        cumecs = std::round((20 + 0.7 * cumecs) * random.uniform(0.5, 1.5));
      const double share = 2001 + stage / 52 == halved_year ? 0.5 : 1;
      text +=
          base::concat(2001 + stage / 52, ',', stage % 52 + 1, ',', share * last[reversed ? 1 : 0],
                       ',', share * last[reversed ? 0 : 1], '\n');
    }
    folder.write("inflows.csv", text);
  }

  ResultTable results(const std::string& name) const { return read_results(folder.path() / name); }

  double bound_with(const Words& options) const {
    EXPECT_TRUE(ended_with(train(joined({"--force"}, options)), 0));
    return summary().lower_bound;
  }
};

TEST_F(InflowMemory, ResumesAndThreadsGiveTheSameCuts) {
  for (const char* model : {"inflows.model=memory", "inflows.model=par"}) {
    const Words set{"--set", model};
    ASSERT_TRUE(
        ended_with(train(joined(set, {"--iterations", "7", "--threads", "1", "--force"})), 0));
    ASSERT_TRUE(ended_with(train(joined(set, {"--resume"})), 0, "going on after iteration 7"));
    EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts(joined(set, {"--threads", "2"})));
    EXPECT_NE(folder.read("out/cuts.csv").find("slope_per_wetness_Taupo"), std::string::npos);
  }
}

TEST_F(InflowMemory, AKilledRunGoesOnBesideAnOlderIndependentPolicy) {
  ASSERT_TRUE(ended_with(train({"--set", "inflows.model=independent"}), 0));
  {
    const Process killed(training(joined(endless, {"--force"})));
    await_checkpoint();
  }
  const std::size_t reached = io::read_checkpoint(folder.path() / "out").log.size();
  const Words further{"--iterations", base::concat(reached + 5)};
  ASSERT_TRUE(ended_with(train(joined(further, {"--resume"})), 0));
  EXPECT_EQ(folder.read("out/cuts.csv"), unbroken_cuts(further));
}

TEST_F(InflowMemory, APolicyKeepsItsOwnFitWhateverTheConfigSays) {
  ASSERT_TRUE(ended_with(train(), 0));
  ASSERT_TRUE(ended_with(run({"simulate"}), 0));
  const ResultTable own = results("out/simulation/costs.csv");
  folder.write_system(true);
  write_inflows(0, true);
  for (const char* change :
       {"risk.radius=1/m", "inflows.model=independent", "inflows.years=2001-2005"}) {
    ASSERT_TRUE(ended_with(run({"simulate", "--set", change}), 0));
    const ResultTable costs = results("out/simulation/costs.csv");
    for (std::size_t row = 0; row < own.size(); ++row) {
      EXPECT_NEAR(costs.at(row)["total_cost"] / own[row]["total_cost"], 1, 1e-6) << change;
    }
  }
  EXPECT_TRUE(
      ended_with(train({"--resume", "--iterations", "22"}), 0, "going on after iteration 20"));
  EXPECT_TRUE(ended_with(run({"water-values", "--set", "inflows.model=par"}), 2, "model"));
  folder.edit("out/policy.json", "\"constant\": -", "\"constant\": ");
  EXPECT_TRUE(ended_with(run({"simulate"}), 2, "inflow model has changed"));
}

TEST_F(InflowMemory, ItStartsFromTheLatestInflows) {
  EXPECT_TRUE(ended_with(run({"validate"}), 0, "the memory starts from a usual year"));
  const double usual = bound_with({});
  const Words latest{"--set", "inflows.latest=latest.csv"};
  folder.write("latest.csv", "year,week,Taupo,Pūkaki\n2025,18,20,20\n2025,19,15,15\n");
  const double dry = bound_with(latest);
  EXPECT_GT(dry, 1.1 * usual);
  EXPECT_TRUE(ended_with(train(), 2, "its first value"));
  // The same weeks in the record are as good as the file.
  const Words in_2014{"--set", "horizon.start_year=2014"};
  const double wetter = bound_with(in_2014);
  write_inflows(2014);
  EXPECT_GT(bound_with(in_2014), 1.05 * wetter);
  folder.write("latest.csv", "year,week,Taupo,Pūkaki\n2025,18,20,20\n");
  EXPECT_TRUE(ended_with(train(latest), 2, "latest.csv:1: there is no row for 2025 week 19"));
  folder.write("latest.csv", "year,week,Taupo,Pūkaki\n2025,19,-9999,20\n");
  EXPECT_TRUE(ended_with(train(latest), 2, "missing-value code"));
}

TEST_F(InflowMemory, LastWeeksPolicySeedsThisWeeks) {
  ASSERT_TRUE(ended_with(train({"--output", "last", "--iterations", "60"}), 0));
  folder.edit("config.yaml", "start_week: 20", "start_week: 21");
  folder.edit("system.yaml", "initial_mm3: 200", "initial_mm3: 170");
  const double settled = bound_with({"--iterations", "600"});
  const double cold = bound_with({"--iterations", "2"});
  const double seeded = bound_with({"--iterations", "2", "--set", "training.initial_cuts=last"});
  EXPECT_TRUE(summary().lower_bound_certified);
  EXPECT_LT(settled - seeded, 0.25 * (settled - cold));
  EXPECT_LT(seeded, settled);
}

TEST_F(InflowMemory, WaterIsDearerAfterADrySpellAndHindsightIsNeverDearer) {
  ASSERT_TRUE(ended_with(train({"--iterations", "60"}), 0));
  ASSERT_TRUE(ended_with(run({"water-values", "--points", "5"}), 0, "if dry"));
  const ResultRow low = results("out/water-values/national.csv").at(1);
  EXPECT_GT(low["dry_water_value_per_mwh"], low["usual_water_value_per_mwh"]);
  EXPECT_GT(low["usual_water_value_per_mwh"], low["wet_water_value_per_mwh"]);

  ASSERT_TRUE(
      ended_with(run({"simulate", "--set", "simulation.foresight=true"}), 0, "Mean regret"));
  for (const ResultRow& row : results("out/simulation/costs.csv")) {
    // A policy trained on that year alone has foresight too.
    const double known = bound_with(
        {"--set", "inflows={years: " + row.text("sequence") + "}", "--iterations", "80"});
    EXPECT_NEAR(row["foresight_cost"], known, 1e-6 * known);
    EXPECT_NEAR(row["regret"], row["total_cost"] - known, 1e-6 * known);
    EXPECT_GE(row["regret"], -1e-6 * known);
  }
}

TEST_F(InflowMemory, SamplesOfTheModelAverageToTheBound) {
  folder.edit("config.yaml", "weeks: 8", "weeks: 3");
  folder.edit("config.yaml", "{years: 2013-2015}", "{samples: 1500, detail: costs}");
  folder.edit("system.yaml", "initial_mm3: 200", "initial_mm3: 30");
  const double bound = bound_with({"--radius", "0", "--iterations", "300"});
  ASSERT_TRUE(ended_with(run({"simulate", "--radius", "0"}), 0));
  const ResultRow cost = results("out/simulation/summary.csv").at(0);
  EXPECT_NEAR(cost["mean"], bound, 3 * cost["standard_error"]);
}

TEST_F(InflowMemory, WhatItCannotDoIsSaid) {
  ASSERT_TRUE(ended_with(train(), 0));
  EXPECT_TRUE(ended_with(run({"bound"}), 2, "no upper bound can be certified for inflows with"));
  EXPECT_TRUE(ended_with(run({"export-cuts", "--to", "cuts.json"}), 2, "JADE's cuts cannot hold"));
  EXPECT_TRUE(ended_with(run({"validate", "--set", "inflows.dia_window=4"}), 2, "Remove one"));
  EXPECT_TRUE(ended_with(run({"validate", "--set", "inflows.years=2001"}), 0, "few years"));
  EXPECT_TRUE(ended_with(train({"--output", "short", "--set", "horizon.weeks=3", "--set",
                                "horizon.terminal_policy=out"}),
                         0, "as after usual inflows"));
}

TEST_F(InflowMemory, TuneChoosesAModelAndNoFoldSeesItsOwnYears) {
  // The horizon starts in a held-out year, so its first memory must not be that year's.
  const Words tune{"tune",
                   "--models",
                   "memory,independent",
                   "--radii",
                   "0,2/m",
                   "--folds",
                   "2",
                   "--iterations",
                   "6",
                   "--set",
                   "horizon.start_year=2003"};
  ASSERT_TRUE(ended_with(run(tune), 0, "tuned.yaml"));
  const ResultTable scores = results("out/tune/radii.csv");
  ASSERT_EQ(scores.size(), 4U);
  const ResultRow best =
      std::ranges::min(scores, {}, [](const ResultRow& row) { return row["score"]; });
  ASSERT_TRUE(ended_with(run({"train", "out/tuned.yaml"}), 0));
  const io::PolicyRecord tuned = io::read_manifest(folder.path() / "out/tuned").record;
  EXPECT_EQ(tuned.risk[0].radius, best["radius"]);
  EXPECT_EQ(tuned.memory.states.empty(), best.text("model") == "independent");

  const std::string without = folder.read("out/tune/folds/1/memory/radius-0/cuts.csv");
  const std::string with = folder.read("out/tune/folds/2/memory/radius-0/cuts.csv");
  write_inflows(2003);
  ASSERT_TRUE(ended_with(run(tune), 0));
  EXPECT_EQ(folder.read("out/tune/folds/1/memory/radius-0/cuts.csv"), without);
  EXPECT_NE(folder.read("out/tune/folds/2/memory/radius-0/cuts.csv"), with);
  EXPECT_TRUE(ended_with(run({"tune", "--models", "memroy"}), 2, "Did you mean 'memory'?"));
}

TEST_F(InflowMemory, GivenOutcomesWithNoCoefficientsAreIndependent) {
  std::string text = "week,outcome,catchment,constant_cumecs,lag_1\n";
  for (const ResultRow& row : results("inflows.csv")) {
    for (const char* name : {"Taupo", "Pūkaki"}) {
      if (row["year"] > 2012) continue;
      text += base::concat(row.text("week"), ',', row.text("year"), ',', name, ',', row.text(name),
                           ",0\n");
    }
  }
  folder.write("given.csv", text);
  EXPECT_EQ(bound_with({"--set", "inflows.model=given", "--set", "inflows.outcomes=given.csv"}),
            bound_with({"--set", "inflows.model=independent"}));
}

class GivenInflows : public TrainingFixture {
 protected:
  GivenInflows() {
    folder.write("system.yaml", R"(
nodes: {Town: {demand_mw: 200}}
reservoirs: {Lake: {initial_mm3: 0, max_mm3: 0}}
arcs: [{from: Creek, to: SEA}]
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 200, mw_per_cumec: 1}}
thermal_stations: {Gas: {capacity_mw: 200, om_cost_per_mwh: 50}}
inflows_cumecs: {Lake: {years: {2001: 77}}, Creek: {years: {2001: 5}}})");
    folder.write("config.yaml", R"({system: system.yaml, output: out, training: {iterations: 5},
      horizon: {start_year: 2025, weeks: 3},
      inflows: {years: 2001, model: given, outcomes: given.csv, latest: latest.csv}})");
    folder.write("latest.csv", "year,week,Lake,Creek\n2024,51,0,30\n2024,52,200,10\n");
  }

  double mean_gas_mw(const std::string& given) const {
    folder.write("given.csv", given);
    EXPECT_TRUE(ended_with(train({"--force"}), 0));
    return summary().lower_bound / (50 * 168 * 3);
  }
};

TEST_F(GivenInflows, FollowTheirRecursion) {
  // The lake gets 150, 125 and 112.5.
  EXPECT_NEAR(mean_gas_mw("catchment,constant_cumecs,lag_1\nLake,50,0.5\nCreek,0,\n"),
              (50 + 75 + 87.5) / 3, 1e-7);
  // The lake gets twice what the creek had two weeks before: 60, 20 and 8.
  EXPECT_NEAR(mean_gas_mw("catchment,constant_cumecs,lag_2_of_Creek\nLake,0,2\nCreek,4,\n"),
              200 - 88.0 / 3, 1e-7);
  // A date comes before its week, and that before the rest: 10, then 20 or 60, then 30.
  EXPECT_NEAR(mean_gas_mw("year,week,outcome,weight,catchment,constant_cumecs\n"
                          ",,,,Lake,10\n,,,,Creek,0\n"
                          ",2,dry,3,Lake,20\n,2,dry,3,Creek,0\n,2,wet,1,Lake,60\n,2,wet,1,Creek,0\n"
                          ",3,,,Lake,99\n,3,,,Creek,0\n2025,3,,,Lake,30\n2025,3,,,Creek,0\n"),
              200 - 70.0 / 3, 1e-7);
}

TEST_F(GivenInflows, ThatExplodeAreRefused) {
  folder.write("given.csv", "catchment,constant_cumecs,lag_1\nLake,50,9\nCreek,0,\n");
  EXPECT_TRUE(ended_with(train({"--set", "horizon.weeks=52"}), 2, "grows without limit"));
}

TEST_F(GivenInflows, FaultsAreNamedByLine) {
  for (const auto& [given, message] : std::vector<std::pair<std::string, std::string>>{
           {"catchment,constant_cumecs\nLake,1\n",
            "given.csv:2: this outcome has no row for 'Creek'"},
           {"catchment,constant_cumecs\nLake,1\nCreek,1\nLake,2\n",
            "given.csv:4: this outcome already"},
           {"catchment,constant_cumecs,lag_0\nLake,1,1\nCreek,1,1\n",
            "given.csv:1: 'lag_0' is not"},
           {"catchment,constant_cumecs\nLaek,1\n", "Did you mean 'Lake'?"},
           {"weight,catchment,constant_cumecs\n0,Lake,1\n0,Creek,1\n", "has weight 0"},
           {"week,catchment,constant_cumecs\n1,Lake,1\n1,Creek,1\n", "none for 2025 week 2"}}) {
    folder.write("given.csv", given);
    EXPECT_TRUE(ended_with(run({"validate"}), 2, message));
  }
}

}  // namespace
}  // namespace drsddp::testing
