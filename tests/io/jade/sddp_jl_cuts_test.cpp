#include "drsddp/io/policy/sddp_jl_cuts.hpp"

#include <gtest/gtest.h>

#include "drsddp/io/config.hpp"
#include "io/jade/small_folder.hpp"
#include "io/text/mentions.hpp"

namespace drsddp::io {
namespace {

// Nodes and states come in no order, as from Julia's dictionaries. The cut is
// 100 - 2 (Léman - 10) - 3 (Pūkaki - 20) = 180 - 2 Léman - 3 Pūkaki.
constexpr const char* kJuliaCuts = R"([
{"node":"3","single_cuts":[],"multi_cuts":[],"risk_set_cuts":[]},
{"node":"1","single_cuts":[{"intercept":100.0,
  "coefficients":{"reslevel[PŪKAKI]":-3.0,"reslevel[LAC_LÉMAN]":-2.0},
  "state":{"reslevel[LAC_LÉMAN]":10.0,"reslevel[PŪKAKI]":20.0}}],"multi_cuts":[],"risk_set_cuts":[]},
{"node":"2","single_cuts":[],"multi_cuts":[],"risk_set_cuts":[]}])";

constexpr const char* kJuliaRunData = R"({"start_yr":2020,"start_wk":1,"number_of_wks":3,
"sample_years":[2000,2001],"dialength":2,"penalty_lb":400.5,"penalty_ub":40.0,"discount":0.0,
"weekly_discounting":true,"scale_reservoirs":10.0,"scale_objective":1000.0,
"use_terminal_mwvs":false,"steady_state":false})";

class SddpJlCuts : public ::testing::Test {
 protected:
  SddpJlCuts() {
    Inputs inputs = read_inputs(folder.path() / "run.csv", {}, found);
    small = study::make_case(std::move(inputs.system), inputs.config.settings);
  }

  sddp::Policy read() { return read_sddp_jl_cuts(file, small, found); }

  ::testing::AssertionResult refuses(const char* from, const char* to, const char* message) {
    folder.write("cuts.json", kJuliaCuts);
    folder.edit("cuts.json", from, to);
    found = {};
    read();
    return testing::mentions(found.errors, message);
  }

  testing::SmallFolder folder;
  std::filesystem::path file = folder.write("cuts.json", kJuliaCuts);
  base::Diagnostics found;
  study::Case small;
};

TEST_F(SddpJlCuts, TheInterceptIsTheHeightAtTheState) {
  EXPECT_EQ(read(), (sddp::Policy{{{{{180, {-2, -3}}, {10, 20}}}, {}, {}}}));
  EXPECT_TRUE(testing::mentions(found.warnings, "cannot be verified"));
}

TEST_F(SddpJlCuts, JadesScalingIsUndone) {
  folder.write("rundata.json", kJuliaRunData);
  EXPECT_EQ(read().cuts.at(0).at(0), (sddp::Cut{{180'000, {-200, -300}}, {100, 200}}));
  EXPECT_TRUE(found.errors.empty());
}

TEST_F(SddpJlCuts, OtherSettingsAreRefused) {
  folder.write("rundata.json", kJuliaRunData);
  folder.edit("rundata.json", "2001", "2002");
  read();
  EXPECT_TRUE(
      testing::mentions(found.errors, "sample_years is [2000,2002] there and [2000,2001] here"));
}

TEST_F(SddpJlCuts, TheirCutsIncludeTheDiscount) {
  small.formulation.problem.stages[0].discount = 0.5;
  sddp::Policy policy = read();
  EXPECT_EQ(policy.cuts.at(0).at(0).plane, (model::Plane{360, {-4, -6}}));

  policy.cuts[1].push_back({.plane = {1, {1, 1}}, .trial_state = {0, 0}, .feasibility = true});
  write_sddp_jl_cuts(file, small, policy, found);
  EXPECT_EQ(testing::read_bytes(file),
            "[\n"
            R"({"node":"1","single_cuts":[{"coefficients":{"reslevel[LAC_LÉMAN]":-2.0,)"
            R"("reslevel[PŪKAKI]":-3.0},"intercept":100.0,"state":{"reslevel[LAC_LÉMAN]":10.0,)"
            R"("reslevel[PŪKAKI]":20.0}}],"multi_cuts":[],"risk_set_cuts":[]},)"
            "\n"
            R"({"node":"2","single_cuts":[],"multi_cuts":[],"risk_set_cuts":[]},)"
            "\n"
            R"({"node":"3","single_cuts":[],"multi_cuts":[],"risk_set_cuts":[]})"
            "\n]\n");
  EXPECT_TRUE(testing::mentions(found.warnings, "feasibility cuts are left out"));
}

TEST_F(SddpJlCuts, EndOfHorizonNodesAreWeeksOfTheYear) {
  folder.write("year.rdt", kJuliaRunData);
  const auto planes = read_end_of_horizon_cuts(folder.write("year.eoh", kJuliaCuts), small.system,
                                               {.start = {2020, 51}, .weeks = 3}, found);
  EXPECT_EQ(planes, (std::vector<model::Plane>{{180'000, {-200, -300}}, {0, {0, 0}}}));
}

TEST_F(SddpJlCuts, FaultsAreNamed) {
  EXPECT_TRUE(refuses("100.0", "NaN", "cuts.json:3: this is not valid JSON"));
  EXPECT_TRUE(refuses("100.0", "1e999", "too large to be finite"));
  EXPECT_TRUE(refuses("100.0", "null", "node 1, cut 1: 'intercept' is missing"));
  EXPECT_TRUE(refuses("100.0", R"(1,"intercept":2)", "duplicate key 'intercept'"));
  EXPECT_TRUE(refuses("PŪKAKI", "TEKAPO", "'reslevel[TEKAPO]' is not a reservoir"));
  EXPECT_TRUE(refuses(R"("reslevel[PŪKAKI]":-3.0,)", "", "'Pūkaki' has no value"));
  EXPECT_TRUE(refuses(R"("3")", R"("4")", "needs those from 1 to 3"));
  EXPECT_TRUE(refuses(R"("3")", R"("2")", "'2' is a duplicate"));
  EXPECT_TRUE(refuses(R"("multi_cuts":[])", R"("multi_cuts":[{}])", "multi_cuts"));
  EXPECT_TRUE(refuses("100.0", std::string(100'000, '[').c_str(), "nested"));
}

TEST_F(SddpJlCuts, AFiniteHorizonHasNoCutsInItsLastWeek) {
  folder.edit("cuts.json", R"("1")", R"("3.0")");
  folder.edit("cuts.json", R"("3")", R"("1")");
  read();
  EXPECT_TRUE(testing::mentions(found.errors, "the last week has cuts"));
}

}  // namespace
}  // namespace drsddp::io
