#include "jade/sddp_jl_cuts.hpp"

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "jade/small_folder.hpp"
#include "text/mentions.hpp"
#include "workflow/inputs.hpp"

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

// The fields of JADE's RunData, for the small folder.
constexpr const char* kJuliaRunData = R"({"start_yr":2020,"start_wk":1,"number_of_wks":3,
"sample_years":[2000,2001],"dialength":2,"penalty_lb":400.5,"penalty_ub":40.0,"discount":0.0,
"weekly_discounting":true,"scale_reservoirs":10.0,"scale_objective":1000.0,
"use_terminal_mwvs":true,"steady_state":false,"losses":"piecewise","first_week_known":false,
"data_dir":"case","policy_dir":"small","scenario_dir":"","nscenarios":2,
"decision_rules":[{"slope":100.5,"intercept":9000,"boundtype":"upper","station":"UPPER",
"reservoir":"PŪKAKI","flowtype":"generation","weeks":[1,2,52]}]})";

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
  for (const auto& [from, to, message] :
       {std::tuple{"2001", "2002", "sample_years is [2000,2002] there and [2000,2001] here"},
        {"piecewise", "none", R"(losses is "none" there and "piecewise" here)"},
        {R"(known":false)", R"(known":true)", "first_week_known is true there and false here"},
        {"9000", "9001", "decision_rules is"},
        {"[1,2,52]", "[1,2]", "decision_rules is"}}) {
    folder.write("rundata.json", kJuliaRunData);
    folder.edit("rundata.json", from, to);
    found = {};
    read();
    EXPECT_TRUE(testing::mentions(found.errors, message));
  }
}

TEST_F(SddpJlCuts, JadesCutsDoNotFitOutcomesThatJadeCannotHave) {
  folder.write("rundata.json", kJuliaRunData);
  small.settings.inflows.year_weights[2000] = 3;
  small.settings.inflows.dia_all_years = false;
  read();
  EXPECT_TRUE(testing::mentions(found.errors, "inflows.year_weights"));
  EXPECT_TRUE(testing::mentions(found.errors, "inflows.dia_years"));
}

TEST_F(SddpJlCuts, ExportWritesTheRunDataThatJadeWould) {
  write_sddp_jl_cuts(file, small, read(), found);
  auto expected = nlohmann::json::parse(kJuliaRunData);
  expected.update({{"scale_objective", 1},
                   {"scale_reservoirs", 1},
                   {"data_dir", ""},
                   {"policy_dir", ""},
                   {"not_in_jade", nullptr}});
  EXPECT_EQ(nlohmann::json::parse(testing::read_bytes(folder.path() / "rundata.json")), expected);
}

TEST_F(SddpJlCuts, ExportKeepsTheScalingOfJadesOwnCuts) {
  const auto run_data = folder.write("rundata.json", kJuliaRunData);
  EXPECT_THROW(write_sddp_jl_cuts(folder.path() / "mine.json", small, read(), found),
               base::InputError);
  EXPECT_EQ(testing::read_bytes(run_data), kJuliaRunData);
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
  const auto eoh = folder.write("year.eoh", kJuliaCuts);
  small.settings.horizon.start = {2020, 51};
  EXPECT_EQ(read_end_of_horizon_cuts(eoh, small, found),
            (std::vector<model::Plane>{{180'000, {-200, -300}}, {0, {0, 0}}}));
  // The cuts hold the discount already, and the engine applies it again.
  small.formulation.problem.stages.back().discount = 0.5;
  EXPECT_EQ(read_end_of_horizon_cuts(eoh, small, found).at(0).intercept, 360'000);
}

TEST_F(SddpJlCuts, AnExportedEndOfHorizonFileIsByWeekOfTheYear) {
  const std::filesystem::path eoh = folder.path() / "year.eoh";
  const sddp::Policy policy = read();
  EXPECT_THROW(write_sddp_jl_cuts(eoh, small, policy, found), base::InputError);
  small.settings.horizon = {.start = {2020, 52}, .stages = 3, .steady_state = true};
  write_sddp_jl_cuts(eoh, small, policy, found);
  const auto nodes = nlohmann::json::parse(testing::read_bytes(eoh));
  EXPECT_EQ(nodes.at(0).at("node"), "52");
  EXPECT_EQ(nodes.at(1).at("node"), "1");
  EXPECT_TRUE(std::filesystem::exists(folder.path() / "year.rdt"));
}

TEST_F(SddpJlCuts, TheNodesOfSavedCutsCountFromTheirOwnStart) {
  folder.write("rundata.json", kJuliaRunData);
  folder.edit("rundata.json", R"("start_wk":1)", R"("start_wk":3)");
  EXPECT_EQ(read_end_of_horizon_cuts(file, small, found).at(0).intercept, 180'000);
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

TEST_F(SddpJlCuts, TheLastWeeksCutsMustBeTheCasesFinalCost) {
  folder.edit("cuts.json", R"("1")", R"("3.0")");
  folder.edit("cuts.json", R"("3")", R"("1")");
  for (const auto& other : {std::vector<model::Plane>{}, {model::Plane{170, {-2, -3}}}}) {
    small.formulation.problem.final_cost = other;
    read();
    EXPECT_TRUE(testing::mentions(std::exchange(found, {}).errors, "the last week has cuts"));
  }
  small.formulation.problem.final_cost = {{180, {-2, -3}}};
  EXPECT_TRUE(read().cuts.at(2).empty());
  EXPECT_TRUE(found.errors.empty());
}

}  // namespace
}  // namespace drsddp::io
