#include "store/policy_folder.hpp"
#include "support/result_table.hpp"
#include "training_fixture.hpp"

// tests/samples holds files as each release wrote them. They are never regenerated: a failure here
// means that users' saved work no longer opens, or no longer means what it did.
namespace drsddp::testing {
namespace {

class FrozenSample : public TrainingFixture {
 protected:
  void SetUp() override {
    std::filesystem::copy(source_dir() / "tests/samples/1.0.0", folder.path(),
                          std::filesystem::copy_options::recursive |
                              std::filesystem::copy_options::overwrite_existing);
  }

  /// Copies a later sample beside the first, and gives the arguments that run it.
  Words copy_of(const std::string& name) const {
    std::filesystem::copy(source_dir() / "tests/samples" / name, folder.path() / name,
                          std::filesystem::copy_options::recursive);
    return {name + "/config.yaml", "--quiet"};
  }
};

TEST_F(FrozenSample, SimulatesToTheSameCosts) {
  const ResultTable frozen = read_results(folder.path() / "costs.csv");
  ASSERT_EQ(frozen.size(), 2U);
  for (const Words& config :
       {Words{"config.yaml"}, Words{"policy/config.yaml", "--set", "solver.kernel=false"}}) {
    const ProgramRun simulated =
        run(joined({"simulate", "--policy", "policy", "--output", "out", "--quiet", "--set",
                    "penalties.energy_content=richest_lake"},
                   config));
    ASSERT_TRUE(ended_with(simulated, 0));
    EXPECT_EQ(simulated.err, "") << "no difference from what the policy was trained on";
    const ResultTable costs = read_results(folder.path() / "out/simulation/costs.csv");
    ASSERT_EQ(costs.size(), frozen.size());
    for (std::size_t row = 0; row < costs.size(); ++row) {
      EXPECT_EQ(costs[row].text("sequence"), frozen[row].text("sequence"));
      EXPECT_NEAR(costs[row]["total_cost"], frozen[row]["total_cost"],
                  1e-6 * frozen[row]["total_cost"]);
    }
  }
}

TEST_F(FrozenSample, ItsPolicyTrainsFurther) {
  const io::RunSummary frozen = summary("policy");
  ASSERT_TRUE(frozen.upper_bound);
  EXPECT_NE(io::read_finished_run(folder.path() / "policy").state.warm_start, "");
  ASSERT_TRUE(
      ended_with(train({"--resume", "--iterations", "60"}), 0, "going on after iteration 30"));
  EXPECT_GE(summary("policy").lower_bound, frozen.lower_bound);
  EXPECT_LE(summary("policy").lower_bound,
            (1 + 1e-9) * frozen.upper_bound.value_or(io::CertifiedBound{}).value);
  EXPECT_FALSE(folder.has("policy/config.resolved.yaml"));
}

// Twin units, with the summed energy content stated, make the very record that release 1.0.0 kept.
TEST_F(FrozenSample, APolicyOfACorrectedModelOpensWithAWarning) {
  const auto write_system = [&](const std::string& content) {
    folder.write("twins.yaml", R"(
nodes: {Town: {demand_mw: 30}}
hydro_stations:
  A: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 0.9}
  B: {from: Lake, to: SEA, capacity_mw: 60, mw_per_cumec: 0.9}
thermal_stations: {Gas: {capacity_mw: 40, om_cost_per_mwh: 50}}
inflows_cumecs: {Lake: {years: {2001: 0}}}
terminal_value: [{up_to_gwh: 100, value_per_mwh: 40}]
reservoirs: {Lake: {initial_mm3: 30, max_mm3: 60)" +
                                   content + "}}");
  };
  folder.write("config.yaml", R"({system: twins.yaml, output: out, inflows: {years: 2001},
    horizon: {start_year: 2025, weeks: 2}, training: {iterations: 5}})");
  write_system(", energy_mwh_per_mm3: 500");
  ASSERT_TRUE(ended_with(train(), 0));
  ASSERT_TRUE(ended_with(run({"bound"}), 0));
  write_system("");
  EXPECT_TRUE(ended_with(run({"simulate"}), 0, "the energy content of Lake is now 250"));
  EXPECT_TRUE(ended_with(train({"--resume", "--iterations", "9"}), 0, "has been corrected"));
  EXPECT_FALSE(summary().lower_bound_certified);
  EXPECT_FALSE(summary().upper_bound);
  write_system(", energy_mwh_per_mm3: 500");
  EXPECT_TRUE(ended_with(run({"simulate"}), 2, "energy content of lake"));
}

TEST_F(FrozenSample, APolicyWithAMemorySimulatesToTheSameCostsAndTrainsFurther) {
  const Words config = joined(copy_of("policy-2"), {"--set", "system=system.yaml"});
  ASSERT_TRUE(ended_with(run(joined({"simulate"}, config)), 0));
  const ResultTable frozen = read_results(folder.path() / "policy-2/costs.csv");
  const ResultTable costs = read_results(folder.path() / "policy-2/policy/simulation/costs.csv");
  ASSERT_EQ(costs.size(), 2U);
  for (std::size_t row = 0; row < costs.size(); ++row) {
    EXPECT_NEAR(costs[row]["total_cost"] / frozen.at(row)["total_cost"], 1, 1e-6);
  }
  // Its bound had settled, so it moves only if the stored model has changed its meaning.
  const double bound = summary("policy-2/policy").lower_bound;
  ASSERT_TRUE(ended_with(train(joined(config, {"--resume", "--iterations", "180"})), 0));
  EXPECT_NEAR(summary("policy-2/policy").lower_bound / bound, 1, 1e-6);
}

// The water that ends in transit will make 0.6 MW per cumec, and is now worth 110 a MWh.
TEST_F(FrozenSample, AMonthlyPolicyCostsLessByTheValueOfItsWaterInTransit) {
  const Words config = copy_of("policy-3");
  const ProgramRun simulated = run(joined({"simulate"}, config));
  ASSERT_TRUE(ended_with(simulated, 0, "the terminal value now counts water that is on its way"));
  const ResultTable frozen = read_results(folder.path() / "policy-3/costs.csv");
  const ResultTable costs = read_results(folder.path() / "policy-3/policy/simulation/costs.csv");
  const ResultTable months = read_results(folder.path() / "policy-3/policy/simulation/monthly.csv");
  for (std::size_t row = 0; row < frozen.size(); ++row) {
    const ResultRow& last = months.at(2 * row + 1);
    const double worth = last["discount_factor"] * last["in_transit_mm3"] * 0.6 / 0.0036 * 110;
    EXPECT_NEAR(costs.at(row)["total_cost"], frozen[row]["total_cost"] - worth, 0.01);
  }
  EXPECT_TRUE(
      ended_with(train(joined(config, {"--resume", "--iterations", "180"})), 0, "corrected"));
  EXPECT_FALSE(summary("policy-3/policy").lower_bound_certified);
}

TEST_F(FrozenSample, APolicyOfVersion4SimulatesToTheSameCostsAndTrainsFurther) {
  for (const std::string name : {"policy-4", "policy-4-parp", "policy-hourly"}) {
    const Words config = copy_of(name);
    ASSERT_TRUE(ended_with(run(joined({"simulate"}, config)), 0));
    const ResultTable frozen = read_results(folder.path() / name / "costs.csv");
    const ResultTable costs = read_results(folder.path() / name / "policy/simulation/costs.csv");
    ASSERT_EQ(costs.size(), 2U);
    for (std::size_t row = 0; row < costs.size(); ++row)
      EXPECT_NEAR(costs[row]["total_cost"] / frozen.at(row)["total_cost"], 1, 1e-6);
    const double bound = summary(name + "/policy").lower_bound;
    ASSERT_TRUE(ended_with(train(joined(config, {"--resume", "--iterations", "120"})), 0));
    EXPECT_NEAR(summary(name + "/policy").lower_bound / bound, 1, 1e-6);
  }
}

TEST_F(FrozenSample, APolicyAndResultsThatNeedManyCorrectionsOpenWithOneWarning) {
  const Words config = copy_of("corrected");
  EXPECT_TRUE(ended_with(run({"report", "corrected/policy"}), 0));
  for (const Words& command : {Words{"simulate"}, Words{"water-values"},
                               Words{"train", "--resume", "--iterations", "30"}}) {
    const ProgramRun ran = run(joined(command, config));
    for (const char* change : {"price of evaporation", "minimum release", "each stage's own hours",
                               "negative inflow", "keeps its own fit"}) {
      EXPECT_TRUE(ended_with(ran, 0, change));
    }
    EXPECT_EQ(ran.err.find("has been corrected"), ran.err.rfind("has been corrected")) << ran;
  }
  EXPECT_EQ(summary("corrected/policy").iterations, 30);
}

// Without the round's start, the second iteration would be a round of its own and cut every week.
TEST_F(FrozenSample, ARunThatWasStoppedWithinARoundFinishesIt) {
  std::filesystem::copy(source_dir() / "tests/samples/warm-start-2", folder.path() / "round",
                        std::filesystem::copy_options::recursive);
  ASSERT_TRUE(ended_with(train({"round/config.yaml", "--set", "system=system.yaml", "--resume"}), 0,
                         "going on after iteration 201"));
  const sddp::Policy policy = io::read_policy(folder.path() / "round/policy").policy;
  EXPECT_EQ(policy.cuts.at(0).size(), 202U);
  EXPECT_EQ(policy.cuts.at(1).size(), 202U);
}

// Its second round of two was on the merged problem, and had cut only the later half of the weeks.
TEST_F(FrozenSample, ARunThatWasStoppedOnARelaxationFinishesItsRound) {
  ASSERT_TRUE(ended_with(train(joined(copy_of("warm-start-3"), {"--resume"})), 0));
  const sddp::Policy policy = io::read_policy(folder.path() / "warm-start-3/policy").policy;
  EXPECT_EQ(policy.cuts.at(0).size(), 10U);
  EXPECT_EQ(policy.cuts.at(18).size(), 10U);
}

TEST_F(FrozenSample, ItsCheckpointHoldsTheFirstCutsOfItsPolicy) {
  const io::SavedRun killed = io::read_checkpoint(folder.path() / "killed");
  const io::SavedPolicy finished = io::read_policy(folder.path() / "policy");
  ASSERT_FALSE(killed.log.empty());
  std::vector<sddp::Cut> first_cuts = finished.policy.cuts[0];
  std::erase_if(first_cuts,
                [&](const sddp::Cut& cut) { return cut.iteration > std::ssize(killed.log); });
  EXPECT_TRUE(killed.state.policy.cuts[0] == first_cuts);
  EXPECT_TRUE(ended_with(train({"--resume", "--output", "killed"}), 0, "going on after iteration"));
}

}  // namespace
}  // namespace drsddp::testing
