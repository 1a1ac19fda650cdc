#include "drsddp/io/jade/run_file.hpp"

#include <gtest/gtest.h>

#include "io/jade/small_folder.hpp"
#include "io/text/mentions.hpp"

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
  EXPECT_EQ(settings.horizon, (hydro::Horizon{.start = {2020, 1}, .weeks = 3}));
  EXPECT_EQ(settings.inflows,
            (hydro::InflowModel{.years = {2000, 2001}, .dia_window = 2, .dia_all_years = true}));
  EXPECT_EQ(settings.training.stop.iterations, 15);
  EXPECT_EQ(settings.training.seed, 7);
  EXPECT_EQ(settings.simulation.samples, 4);
  EXPECT_TRUE(testing::mentions(run.found.notes, "no terminal value, first week not known"));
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
  EXPECT_EQ(horizon.annual_discount, 0.9);
}

TEST(RunFile, LambdaIsTheWeightOfTheMean) {
  const EditedRun run("", "Risk lambda,0.7\nRisk beta,0.1\n");
  EXPECT_EQ(run.config.settings.risk,
            (study::RiskSettings{.measure = ambiguity::Measure::cvar, .weight = 0.3, .tail = 0.1}));
  EXPECT_TRUE(testing::mentions(run.found.warnings, "--set risk.weight=0.7"));
  for (const char* neutral : {"Risk lambda,1\nRisk beta,0.1\n", "Risk lambda,0.5\nRisk beta,1\n"}) {
    EXPECT_EQ(EditedRun("", neutral).config.settings.risk, study::RiskSettings{});
  }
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

TEST(RunFile, FindsSavedCutsWhereJadeKeepsThem) {
  const testing::ScratchDir jade;
  const auto cuts = jade.write("Output/case/old/cuts.json", "[]");
  const auto run =
      jade.write("Input/case/run.csv", "Use saved cuts from,case/old\nLoad EOH cuts file,year\n");
  base::Diagnostics found;
  const Config config = read_run_file(run, found);
  EXPECT_TRUE(std::filesystem::equivalent(config.initial_cuts, cuts));
  EXPECT_EQ(config.terminal_policy, jade.path() / "Input/case/EOH/year.eoh");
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
