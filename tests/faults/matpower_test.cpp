// MATPOWER cases of two buses, worked by hand.
#include "faults/cases.hpp"

namespace drsddp::testing {
namespace {

class Matpower : public ::testing::Test {
 protected:
  /// Bus 2 takes 60 MW and 5 more in its shunt. The branch has no rating.
  static std::string case_text(const std::string& generators, const std::string& costs,
                               const std::string& more = "") {
    return "function mpc = two\nmpc.version = '2'; % a comment; with [marks]\r\nmpc.baseMVA = "
           "100;\n"
           "mpc.bus = [1 3 0 0 0; 2, 1, 60, 0, ...\n 5\n 3 4 99 0 0];\n"
           "mpc.branch = [1 2 0 0.1 0 0 0 0 0 0 1 0 0; 1 2 0 0 0 9 0 0 0 0 0 0 0];\n"
           "mpc.bus_name = {'a % b'; 'c'};\nmpc.gen = [" +
           generators + "];\nmpc.gencost = [" + costs + "];\n" + more;
  }

  double cost_per_hour(const std::string& text) {
    folder.write("case.m", text);
    const std::filesystem::path config = workflow::import_folder(
        {folder.path() / "case.m"}, folder.path(), /*force=*/true, observer);
    return workflow::Study{config, {}, observer}.train({.force = true}).summary.lower_bound / 168;
  }

  std::vector<base::Diagnostic> errors(const std::string& text) {
    try {
      cost_per_hour(text);
    } catch (const base::InputError& error) {
      return error.errors();
    }
    return {};
  }

  const std::string generator = "1 0 0 0 0 1 100 1 120 20";
  ScratchDir folder;
  Listener observer;
};

TEST_F(Matpower, TurnsACurvedCostIntoTranchesAndStatesTheirError) {
  // 65 MW is the middle of a tranche of 10, where the chord lies 0.1 * 10^2 / 4 above the curve.
  EXPECT_NEAR(cost_per_hour(case_text(generator, "2 0 0 3 0.1 7 40")), 422.5 + 455 + 40 + 2.5,
              1e-6);
  EXPECT_TRUE(mentions(observer.notes, "by at most 2.5 an hour"));
  EXPECT_TRUE(
      mentions(observer.notes,
               "branches out of service (1); isolated buses, with their load (1); mpc.bus_name"));
}

TEST_F(Matpower, KeepsAPiecewiseCostAndALoadThatIsBidFor) {
  EXPECT_NEAR(cost_per_hour(case_text(generator, "1 0 0 3 0 100 50 600 200 3600")), 600 + 15 * 20,
              1e-6);
  // The load draws from 10 to 50 MW. It pays 25 for the first 30, and 5 for the rest.
  EXPECT_NEAR(cost_per_hour(case_text(generator + "; 2 0 0 0 0 1 100 1 -10 -50",
                                      "2 0 0 2 10 0; 1 0 0 3 -50 -850 -30 -750 0 0")),
              95 * 10 - 750, 1e-6);
}

TEST_F(Matpower, RefusesWhatItWouldMisread) {
  const std::string cost = "2 0 0 2 10 0";
  EXPECT_TRUE(mentions(errors(case_text(generator, cost, "mpc.bus(:, 3) = mpc.bus(:, 3) / 1e3;")),
                       "case.m:11: this line is code"));
  EXPECT_TRUE(
      mentions(errors(case_text(generator, cost, "mpc.baseMVA = 50 * 2;")), "this line is code"));
  EXPECT_TRUE(mentions(errors(case_text(generator, "2 0 0 3 -0.1 70 0")),
                       "case.m:10: this cost per MWh falls"));
  EXPECT_TRUE(mentions(errors(case_text("7" + generator, cost)), "case.m:9: there is no bus 71"));
  EXPECT_TRUE(mentions(errors(case_text(generator, "")), "0 costs for 1 generators"));
  EXPECT_TRUE(mentions(errors(case_text(generator, cost, "mpc.branch = [1 2 0 0 0 9 0 0 0 0 1];")),
                       "has a reactance of 0"));
  EXPECT_TRUE(mentions(errors(case_text(generator, cost, "mpc.dcline = [1 2")), "has no end"));
}

}  // namespace
}  // namespace drsddp::testing
