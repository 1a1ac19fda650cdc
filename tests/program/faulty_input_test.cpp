#include <algorithm>

#include "jade/small_folder.hpp"
#include "text/csv_file.hpp"
#include "text/names.hpp"
#include "training_fixture.hpp"

namespace drsddp::testing {
namespace {

class FaultyInput : public TrainingFixture {
 protected:
  ProgramRun validate() const { return run({"validate"}); }

  /// Gives Pūkaki this inflow in the record's third week, which is on line 4.
  void set_third_inflow(const std::string& cumecs) const {
    std::string text = three_lakes::inflows_text();
    const std::size_t start = text.find("2001,3,") + 7;
    folder.write("inflows.csv", text.replace(start, text.find(',', start) - start, cumecs));
  }
};
using FaultyInputSlow = FaultyInput;

TEST_F(FaultyInput, AMissingValueCodeIsNamedWithItsLine) {
  for (const std::string code : {"-999", "-9999", "-99.9", "-99", "999.9", "9999", "99999"}) {
    set_third_inflow(code);
    EXPECT_TRUE(ended_with(
        validate(), 0, "inflows.csv:4: " + code + " in the column 'Pūkaki' looks like a missing"));
  }
  for (const char* ordinary : {"-9", "-0.99", "99", "99.9", "1999"}) {
    set_third_inflow(ordinary);
    EXPECT_TRUE(ended_with(validate(), 0, "is valid.")) << ordinary;
  }
  folder.edit("system.yaml", "{peak: 200, night: 160}", "{weeks: {3: -999}, otherwise: 180}");
  folder.edit("system.yaml", "price_per_mwh: 5000", "price_per_mwh: 9999");
  const ProgramRun typed = validate();
  EXPECT_TRUE(ended_with(typed, 0, "system.yaml:6: -999 in nodes.South.demand_mw looks like"));
  EXPECT_TRUE(ended_with(typed, 0, "with 1 warning"));
}

TEST(FaultyJadeInput, AMissingValueCodeIsFoundInEachTable) {
  for (const std::string file :
       {"inflows.csv", "demand.csv", "thermal_fuel_costs.csv", "fixed_generation.csv"}) {
    const SmallFolder folder;
    std::string text = read_bytes(folder.path() / file);
    folder.write(file, text.replace(text.rfind(',') + 1, std::string::npos, "-999\n"));
    const std::string warnings = base::InputError(folder.findings().warnings).what();
    const std::string finding =
        base::concat(file, ':', std::ranges::count(text, '\n'), ": -999 in");
    EXPECT_NE(warnings.find(finding), std::string::npos) << finding << '\n' << warnings;
  }
}

TEST_F(FaultyInput, APercentSignIsPartOfANameOrIsReported) {
  ASSERT_TRUE(ended_with(train(), 0));
  const auto simulate = [&](const std::string& header, const std::string& name) {
    std::string text = header + ",step,Pūkaki,Taupo\n";
    for (int step = 1; step <= 8; ++step) {
      text += base::concat("wet,", step, ",90,90\n", name, ',', step, ",20,20\n");
    }
    folder.write("own.csv", text);
    return run(
        {"simulate", "--set", "simulation.years=null", "--set", "simulation.sequences=own.csv"});
  };
  for (const std::string name : {"%5 driest", "5 % driest", "5% driest"}) {
    EXPECT_TRUE(ended_with(simulate("sequence", '"' + name + '"'), 0, "in sequence " + name));
  }
  // A spreadsheet that quotes all text saves a row that was commented out in just this way.
  EXPECT_TRUE(ended_with(simulate("\"sequence\"", "\"%5 driest\""), 0, "own.csv:3: % starts a"));
  EXPECT_TRUE(ended_with(simulate("sequence", "5% driest"), 2, "own.csv:3: % starts a comment"));
}

TEST_F(FaultyInput, PastedSpacesAreNamedAndPastedDashesRead) {
  const std::string plain = validate().out;
  folder.edit("config.yaml", "2001-2012", "2001\u20132012");
  EXPECT_EQ(validate().out, plain);
  for (const std::string key : {"system:", "weeks:"}) {
    folder.write("config.yaml", three_lakes::kConfig);
    folder.edit("config.yaml", key + ' ', key + "\u00A0");
    EXPECT_TRUE(ended_with(validate(), 2,
                           base::concat("config.yaml:", key == "system:" ? 1 : 2,
                                        ": this line has a no-break space")));
  }
}

TEST_F(FaultyInput, AHeaderTooFarDownAndWeek53GetAdviceThatWorks) {
  std::string titles;
  for (int row = 0; row < 101; ++row) titles += "A title\n";
  folder.write("inflows.csv", titles + three_lakes::inflows_text());
  EXPECT_TRUE(ended_with(validate(), 2, "Only the first 100 rows are searched"));
  folder.write("inflows.csv", three_lakes::inflows_text() + "2004,53,50,50\n");
  EXPECT_TRUE(ended_with(validate(), 2, "leave week 53 out"));
  folder.write_system(false);
  folder.edit("system.yaml", "{peak: 200, night: 160}", "{weeks: {1-53: 180}}");
  EXPECT_TRUE(ended_with(validate(), 2, "leave week 53 out"));
}

TEST_F(FaultyInput, AFloodOfWarningsIsCountedAndALongNameShortened) {
  std::string headings = ',' + std::string(100'000, 'x');
  std::string cells = ",5";
  for (int column = 1; column < 150; ++column) {
    headings += base::concat(",gauge ", column);
    cells += ",5";
  }
  const std::string text = three_lakes::inflows_text();
  const std::size_t end = text.find('\n');
  folder.write("inflows.csv", base::concat(text.substr(0, end), headings, '\n',
                                           io::replaced(text.substr(end + 1), "\n", cells + '\n')));
  const ProgramRun flooded = validate();
  EXPECT_TRUE(ended_with(flooded, 0, "inflows.csv: and 140 more, not listed"));
  EXPECT_TRUE(ended_with(flooded, 0, "with 150 warnings"));
  EXPECT_LT(flooded.err.size() + flooded.out.size(), 5'000U);
}

TEST_F(FaultyInputSlow, TooManyCellsAreRefusedBeforeTheyAreStored) {
  std::string text = "year,week,Lake\n";
  for (std::size_t row = 0; row < io::kMaxCsvCells; ++row) text += "1\n";
  folder.write("inflows.csv", text);
  const ProgramRun refused = validate();
  EXPECT_TRUE(ended_with(refused, 2, "inflows.csv:19999999: the file has more than the limit"));
  EXPECT_LT(refused.peak_memory_mb, 1'000);
}

TEST_F(FaultyInput, AnOptionIsNeverTakenForAValue) {
  for (const Words& words : std::vector<Words>{{"train", "--output"},
                                               {"train", "--set"},
                                               {"train", "--seed"},
                                               {"simulate", "--policy"},
                                               {"export-cuts", "--to"},
                                               {"sweep", "--radii"},
                                               {"bound", "--points"},
                                               {"import", ".", "--output"}}) {
    EXPECT_TRUE(
        ended_with(run(joined(words, {"--quiet"})), 2, words.back() + ": it needs a value"));
  }
  EXPECT_FALSE(folder.has("--quiet"));
}

TEST_F(FaultyInput, NoProcessOfALauncherSkipsItsWorkInSilence) {
  const auto as_second_of_four = [&](const char* command) {
    return Process({{"env", "PMIX_RANK=1", "SLURM_STEP_NUM_TASKS=4", program_path(), command},
                    folder.path()})
        .wait();
  };
#ifdef DRSDDP_MPIEXEC
  EXPECT_TRUE(ended_with(as_second_of_four("validate"), 0, "rank 1 skips `validate`"));
#else
  EXPECT_TRUE(ended_with(as_second_of_four("train"), 0, "each process runs by itself"));
  EXPECT_TRUE(folder.has("out/policy.json"));
#endif
}

}  // namespace
}  // namespace drsddp::testing
