#include "support/program.hpp"
#include "text/names.hpp"
#include "yaml/support.hpp"

namespace drsddp::testing {
namespace {

class ValidateCommand : public ::testing::Test {
 protected:
  ProgramRun validate(const std::string& system, std::vector<std::string> arguments = {}) {
    scratch.write("system.yaml", system);
    scratch.write("config.yaml",
                  "system: system.yaml\nhorizon: {start_year: 2025, weeks: 2}\n"
                  "inflows: {years: 2001-2002}\n");
    arguments.insert(arguments.begin(), "validate");
    return run_drsddp(arguments, scratch.path());
  }

  static ::testing::AssertionResult shows(const std::string& text, const std::string& part) {
    if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure() << "no '" << part << "' in:\n" << text;
  }

  static void expect_warning(const ProgramRun& run, const std::string& part) {
    EXPECT_EQ(run.exit_code, 0) << run;
    EXPECT_TRUE(shows(run.err, part));
    EXPECT_TRUE(shows(run.out, "is valid, with"));
  }

  const std::string lakes = read_bytes(source_dir() / "data/two-reservoirs.yaml");
  ScratchDir scratch;
};

TEST_F(ValidateCommand, SumsUpASoundCaseAndWritesNothing) {
  const ProgramRun run = validate(lakes);
  EXPECT_EQ(run.exit_code, 0) << run;
  EXPECT_EQ(run.err, "");
  EXPECT_TRUE(shows(run.out, "50.4 GWh over the horizon, 150 MW at peak"));  // 150 MW for 336 h.
  EXPECT_TRUE(shows(run.out, "2 stations, 250 MW"));
  EXPECT_TRUE(shows(run.out, " 16.8 "));  // The lakes hold 100 MW for 168 h.
  EXPECT_TRUE(shows(run.out, "config.yaml is valid."));
  EXPECT_FALSE(std::filesystem::exists(scratch.path() / "results"));
}

TEST_F(ValidateCommand, ShortensAVeryLongName) {
  const ProgramRun run = validate(io::replaced(lakes, "Lower", std::string(300, 'L')));
  EXPECT_EQ(run.exit_code, 0) << run;
  EXPECT_TRUE(shows(run.out, '\n' + std::string(57, 'L') + "... "));
}

TEST_F(ValidateCommand, ReportsAllErrorsInOneRun) {
  const ProgramRun run =
      validate(edited(edited(lakes, "demand_mw", "demand"), "to: SEA", "to: Upper"),
               {"--set", "risk.raduis=1", "--set", "training.initial_cuts=gone"});
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_EQ(run.out, "");
  for (const char* part : {"Did you mean 'radius'?", "system.yaml:10: unknown key 'demand'",
                           "cycle", "gone, which does not exist"}) {
    EXPECT_TRUE(shows(run.err, part));
  }
}

TEST_F(ValidateCommand, NamesAReservoirThatStartsOverfull) {
  const ProgramRun run = validate(edited(lakes, "12.096", "61"));
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_TRUE(shows(run.err, "system.yaml:14: Lower starts at 61"));
}

TEST_F(ValidateCommand, ChecksWhatOnlySimulateUses) {
  const ProgramRun run = validate(lakes, {"--set", "simulation.inflow_scale.Uper=0.5"});
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_TRUE(shows(run.err, "Uper"));
  expect_warning(validate(lakes, {"--set", "horizon.start_week=52", "--set", "inflows.years=2004"}),
                 "cannot use the training years");
}

TEST_F(ValidateCommand, WarnsOfYearsThatOverlap) {
  expect_warning(validate(lakes, {"--set", "simulation.years=2002-2003"}), "overlap in 2002");
}

// The corners of the simplex of two outcomes are sqrt(1/2) = 0.7071 from its middle.
TEST_F(ValidateCommand, WarnsOfARadiusThatReachesACorner) {
  expect_warning(validate(lakes, {"--radius", "0.71"}), "one outcome takes all the weight");
  EXPECT_EQ(validate(lakes, {"--radius", "0.70"}).err, "");
}

TEST_F(ValidateCommand, WarnsOfDemandThatOnlySheddingCanMeet) {
  expect_warning(validate(edited(lakes, "demand_mw: 150", "demand_mw: 401")),
                 "only shedding can meet");
  EXPECT_EQ(validate(edited(lakes, "demand_mw: 150", "demand_mw: 400")).err, "");
}

TEST_F(ValidateCommand, WarnsOfAUnitOffByAThousand) {
  for (const auto& [right, wrong] : {std::pair{"demand_mw: 150", "demand_mw: 150000"},
                                     {"demand_mw: 150", "demand_mw: 0.15"},
                                     {"capacity_mw: 50", "capacity_mw: 50000"},
                                     {"max_mm3: 120", "max_mm3: 120000"},
                                     {"mw_per_cumec: 0.5", "mw_per_cumec: 500"},
                                     {"mw_per_cumec: 0.5", "mw_per_cumec: 0.0005"}}) {
    SCOPED_TRACE(wrong);
    expect_warning(validate(edited(lakes, right, wrong)), "off by 1000");
  }
}

TEST_F(ValidateCommand, WarnsOfACatchmentThatFeedsNothing) {
  expect_warning(validate(lakes + "  Lowre: 5\n"), "Lowre feeds nothing");
}

TEST_F(ValidateCommand, PointsToInitWhenThereIsNoConfig) {
  for (const char* command : {"validate", "train"}) {
    const ProgramRun run = run_drsddp({command}, scratch.path());
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_TRUE(shows(run.err, "drsddp init"));
  }
}

}  // namespace
}  // namespace drsddp::testing
