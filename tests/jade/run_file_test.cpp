#include "jade/run_file.hpp"

#include <gtest/gtest.h>

#include "jade/small_folder.hpp"
#include "support/same_values.hpp"
#include "text/mentions.hpp"

namespace drsddp::io {
namespace {

struct EditedRun {
  EditedRun(const std::string& from, const std::string& to) {
    folder.edit("run.csv", from, to);
    config = read_run_file(folder.path() / "run.csv", found);
  }

  testing::SmallFolder folder;
  base::Diagnostics found;
  Config config;
};

TEST(RunFile, GivesItsSettingsAndJadesDefaults) {
  const EditedRun run("", "");
  const study::Settings& settings = run.config.settings;
  EXPECT_TRUE(run.found.errors.empty() && run.found.warnings.empty());
  EXPECT_EQ(run.config.system, run.folder.path());
  EXPECT_EQ(run.config.output, "results/small");
  EXPECT_EQ(run.config.below_min_penalty_per_mwh, 400.5);
  EXPECT_EQ(run.config.folder.loss_model, FolderOptions::LossModel::piecewise);
  EXPECT_EQ(settings.horizon,
            (hydro::Horizon{.start = {2020, 1}, .stages = 3, .terminal_value = true}));
  EXPECT_EQ(settings.inflows,
            (hydro::InflowModel{.years = {2000, 2001}, .dia_window = 2, .dia_all_years = true}));
  EXPECT_EQ(settings.training.stop.iterations, 15);
  EXPECT_EQ(settings.training.seed, 7);
  EXPECT_EQ(settings.simulation.samples, 4);
  EXPECT_TRUE(testing::mentions(run.found.notes, "assumes terminal_water_value.csv"));
}

TEST(RunFile, QuotesThatASpreadsheetHasDoubledAreDropped) {
  const EditedRun run(R"( "piecewise")", R"(" ""none""")"
                                         "\nScenario,\" \"\"\"\"\"");
  EXPECT_EQ(run.config.folder, (FolderOptions{FolderOptions::LossModel::none, ""}));
  EXPECT_TRUE(run.found.errors.empty());
}

TEST(RunFile, ARemarkIsNotAValue) {
  const EditedRun run("", "Scenario,,not decided\n");
  EXPECT_EQ(run.config.folder.scenario, "");
  EXPECT_TRUE(testing::mentions(run.found.warnings, ":15: 'not decided' is not read"));
}

TEST(RunFile, SteadyStateIsTheDiscountFactor) {
  const hydro::Horizon horizon = EditedRun("", "Steady state,0.9\n").config.settings.horizon;
  EXPECT_TRUE(horizon.steady_state);
  EXPECT_FALSE(horizon.terminal_value);
  EXPECT_EQ(horizon.annual_discount, 0.9);
}

// JADE's define_JADE_solve_options passes 1 - lambda as SDDP.jl's weight of the mean.
TEST(RunFile, LambdaIsTheWeightOfCvar) {
  EXPECT_EQ(EditedRun("", "Risk lambda,0.7\nRisk beta,0.1\n").config.settings.risk,
            (study::RiskSettings{.measure = ambiguity::Measure::cvar, .weight = 0.7, .tail = 0.1}));
  for (const auto& [lambda, beta] : {std::pair{"0", "0.1"},
                                     {"0", "0"},
                                     {"1", "0.1"},
                                     {"1", "0"},
                                     {"0.99999999", "0.1"},
                                     {"0.5", "1"}}) {
    const EditedRun run("", std::string("Risk lambda,") + lambda + "\nRisk beta," + beta + '\n');
    EXPECT_EQ(run.config.settings.risk, study::RiskSettings{}) << lambda << ' ' << beta;
    EXPECT_TRUE(run.found.errors.empty() && run.found.warnings.empty());
  }
  EXPECT_TRUE(testing::mentions(EditedRun("", "Risk lambda,0.5\nRisk beta,0\n").found.errors,
                                ":16: Risk beta cannot be 0"));
}

TEST(RunFile, WarnsWhereJadeSimulatesOtherwise) {
  EXPECT_TRUE(testing::mentions(EditedRun("Monte Carlo", "historical").found.warnings,
                                ":11: the simulation runs each historical year once"));
  EXPECT_TRUE(testing::mentions(EditedRun("", "Steady state,0.9\n").found.warnings,
                                "JADE carries storage on"));
  EXPECT_TRUE(EditedRun("", "Steady state,0.9\nReset initial simulation state,true\n")
                  .found.warnings.empty());
}

TEST(RunFile, HistoricalYearsDefaultToTheSample) {
  const EditedRun run("\"Monte Carlo\"", "Historical\nSimulation start year,2001");
  EXPECT_EQ(run.config.settings.simulation.years, std::vector{2001});
  EXPECT_FALSE(run.config.settings.simulation.samples);
}

TEST(RunFile, OutputStaysUnderResults) {
  EXPECT_EQ(EditedRun("small", "/a/../../b").config.output, "results/_a_.._.._b");
  EXPECT_EQ(EditedRun("small", "..").config.output, "results/policy");
}

TEST(RunFile, EndOfHorizonCutsReplaceTheTable) {
  const EditedRun run("", "Load EOH cuts file,year\n");
  EXPECT_EQ(run.config.terminal_policy, run.folder.path() / "EOH/year.eoh");
  EXPECT_FALSE(run.config.settings.horizon.terminal_value);
}

// JADE's optimize_policy! loads no end-of-horizon file when it starts from saved cuts.
TEST(RunFile, SavedCutsAreWhereJadeKeepsThemAndGiveTheEndValue) {
  const testing::ScratchDir jade;
  const auto run =
      jade.write("Input/case/run.csv",
                 "Use saved cuts from,case/old\nLoad EOH cuts file,year\nNumber of weeks,1\n");
  base::Diagnostics found;
  const auto read = [&](const std::string& last_cuts, const std::string& has_table) {
    jade.write("Output/case/old/cuts.json", R"([{"node":"1","single_cuts":)" + last_cuts + "}]");
    jade.write(
        "Output/case/old/rundata.json",
        R"({"scale_objective":1,"scale_reservoirs":1,"use_terminal_mwvs":)" + has_table + '}');
    return read_run_file(run, found);
  };
  const Config with_cuts = read("[{}]", "false");
  EXPECT_TRUE(std::filesystem::equivalent(with_cuts.initial_cuts,
                                          jade.path() / "Output/case/old/cuts.json"));
  EXPECT_EQ(with_cuts.terminal_policy, with_cuts.initial_cuts);
  EXPECT_FALSE(with_cuts.settings.horizon.terminal_value);
  EXPECT_TRUE(testing::mentions(found.warnings, ":2: as in JADE, this is not used"));
  for (const bool has_table : {true, false}) {
    const Config config = read("[]", has_table ? "true" : "false");
    EXPECT_EQ(config.terminal_policy, "");
    EXPECT_EQ(config.settings.horizon.terminal_value, has_table);
  }
}

TEST(RunFile, NamesWhatItDoesNotHonour) {
  const EditedRun run("",
                      "Scale objective,1000\nColour,blue\nUse saved cuts from,absent\n"
                      "Fraction of forward passes using Monte Carlo inflow sequences,0.5\n");
  EXPECT_TRUE(run.found.errors.empty());
  EXPECT_TRUE(testing::mentions(run.found.notes, ":15: 'Scale objective' is not used"));
  EXPECT_TRUE(testing::mentions(run.found.warnings, ":16: unknown setting 'Colour'"));
  EXPECT_TRUE(testing::mentions(run.found.warnings, ":17: training starts with no cuts"));
  EXPECT_TRUE(testing::mentions(run.found.warnings, ":18: custom inflow sequences are not used"));
}

TEST(RunFile, AMistypedKeyOrValueIsAnError) {
  const auto refused = [](const char* from, const char* to, const char* message) {
    return testing::mentions(EditedRun(from, to).found.errors, message);
  };
  EXPECT_TRUE(refused("", "Stedy state,0.9\n", "Did you mean 'Steady state'?"));
  EXPECT_TRUE(refused("", "Steady state,0,9\n", ":15: 'Steady state' has several values"));
  EXPECT_TRUE(refused("", "Steady state,1\n", ":15: a steady state needs a discount"));
  EXPECT_TRUE(refused("", "random seed,8\n", ":15: 'Random seed' is a duplicate of line 12"));
  EXPECT_TRUE(refused("piecewise", "picewise", ":9: Loss model cannot be 'picewise'"));
  EXPECT_TRUE(refused("weeks, 3", "weeks, 3.5", ":4: Number of weeks cannot be '3.5'"));
  EXPECT_TRUE(refused("Number of weeks", "%", "'Number of weeks' is missing"));
  EXPECT_TRUE(refused("2001", "1999", "is after the end year 1999"));
}

}  // namespace
}  // namespace drsddp::io
