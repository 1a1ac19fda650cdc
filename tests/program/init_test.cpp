#include <algorithm>
#include <cmath>

#include "drsddp/sddp/train.hpp"
#include "study/case.hpp"
#include "support/program.hpp"
#include "support/same_values.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::testing {
namespace {

io::Inputs sound_inputs(const std::filesystem::path& config,
                        const std::vector<io::Override>& overrides = {}) {
  base::Diagnostics found;
  io::Inputs inputs = io::read_inputs(config, overrides, found);
  found.throw_if_errors();
  EXPECT_TRUE(found.warnings.empty());
  return inputs;
}

TEST(InitCommand, WritesEachShippedCase) {
  const ScratchDir scratch;
  ASSERT_EQ(run_drsddp({"init", "nz"}, scratch.path()).exit_code, 0);
  for (const std::string name : {"nz", "two-reservoirs", "monthly"}) {
    ASSERT_EQ(run_drsddp({"init", name, "--example", name}, scratch.path()).exit_code, 0);
    const io::Inputs written = sound_inputs(scratch.path() / name / "config.yaml");
    const io::Inputs shipped = sound_inputs(source_dir() / "configs" / (name + ".yaml"));
    EXPECT_TRUE(written.system == shipped.system);
    EXPECT_TRUE(written.config.settings == shipped.config.settings);
    EXPECT_EQ(written.system.flow_penalties.energy_content, hydro::PenaltyContent::own_river);
    EXPECT_EQ(written.config.system, scratch.path() / name / "system.yaml");
    EXPECT_EQ(written.config.output, scratch.path() / name / "results");
  }
}

TEST(SlowInitCommand, WritesCasesInWhichTheAuditFindsNothing) {
  for (const char* name : {"nz", "two-reservoirs", "monthly"}) {
    const ScratchDir scratch;
    ASSERT_EQ(run_drsddp({"init", ".", "--example", name}, scratch.path()).exit_code, 0);
    for (const char* command : {"train", "simulate"}) {
      const ProgramRun run = run_drsddp({command, "--iterations", "40", "--quiet"}, scratch.path());
      EXPECT_EQ(run.exit_code, 0) << run;
      EXPECT_EQ(run.err.find("true physics"), std::string::npos) << run;
    }
    const std::string audit = read_bytes(scratch.path() / "results/simulation/audit.csv");
    EXPECT_EQ(std::ranges::count(audit, '\n'), 1) << audit;
  }
}

TEST(InitCommand, WritesNothingIfAFileOfTheUsersIsInTheWay) {
  const ScratchDir scratch;
  const std::filesystem::path own = scratch.write("system.yaml", "mine");
  const ProgramRun run = run_drsddp({"init", "."}, scratch.path());
  EXPECT_EQ(run.exit_code, 2) << run;
  EXPECT_EQ(read_bytes(own), "mine");
  EXPECT_FALSE(std::filesystem::exists(scratch.path() / "config.yaml"));
  EXPECT_EQ(run_drsddp({"init", "system.yaml"}, scratch.path()).exit_code, 2);
}

TEST(InitCommand, MayBeRepeatedAndSuggestsAnExample) {
  const ScratchDir scratch;
  EXPECT_EQ(run_drsddp({"init", "a"}, scratch.path()).exit_code, 0);
  EXPECT_EQ(run_drsddp({"init", "a"}, scratch.path()).exit_code, 0);
  const ProgramRun run = run_drsddp({"init", "b", "--example", "two-reservoir"}, scratch.path());
  EXPECT_EQ(run.exit_code, 2);
  EXPECT_NE(run.err.find("'two-reservoirs'"), std::string::npos) << run;
}

// In MW for a week: the lakes hold 90 + 10 and week 1 brings 30, against a demand of 150. So week 1
// burns g >= 20 of gas at 80 $/MWh, and g - 20 of water is left. A wet week 2 brings 180 and costs
// nothing. A dry one brings 30 and is 140 - g short: 50 of gas, and 90 - g of diesel at 140 $/MWh.
// The cost is linear in g up to the gas station's 50 MW, beyond which diesel replaces diesel, so
// the best g is 20 or 50. The ball gives the dry week a weight of 1/2 + r / sqrt(2), up to 1.
TEST(TwoReservoirCase, TrainsToTheOptimumDerivedByHand) {
  for (const double radius : {0.0, 0.1, 0.2, 0.6}) {
    const double dry = 0.5 + radius / std::sqrt(2);
    const auto cost = [&](double gas) {
      return 168 * (80 * gas + dry * (80 * 50 + 140 * (90 - gas)));
    };
    const io::Inputs inputs = sound_inputs(source_dir() / "configs/two-reservoirs.yaml",
                                           {{"risk.radius", std::to_string(radius)}});
    const study::Case lakes = study::make_case(inputs.system, inputs.config.settings);
    EXPECT_NEAR(sddp::train(lakes.formulation.problem, study::training_options(lakes)).lower_bound,
                std::min(cost(20), cost(50)), 0.01)
        << radius;
  }
}

}  // namespace
}  // namespace drsddp::testing
