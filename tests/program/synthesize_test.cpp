#include <gtest/gtest.h>

#include "support/program.hpp"
#include "support/same_values.hpp"
#include "synthetic/synthetic.hpp"
#include "workflow/inputs.hpp"

namespace drsddp::testing {
namespace {

ProgramRun run_synthesize(std::vector<std::string> arguments, const ScratchDir& scratch) {
  arguments.insert(arguments.begin(), program_path().parent_path() / "drsddp-synthesize");
  return Process({arguments, scratch.path()}).wait();
}

io::Inputs read_without_a_warning(const std::filesystem::path& config) {
  base::Diagnostics found;
  io::Inputs inputs = io::read_inputs(config, {}, found);
  found.throw_if_errors();
  for (const base::Diagnostic& warning : found.warnings) ADD_FAILURE() << describe(warning);
  return inputs;
}

TEST(Synthesize, RegeneratesTheDefaultCaseByteForByte) {
  const ScratchDir scratch;
  const ProgramRun run = run_synthesize({"nz", "--output", "."}, scratch);
  ASSERT_EQ(run.exit_code, 0) << run;
  for (const char* file : {"inflows.csv", "demand.csv"}) {
    EXPECT_TRUE(read_bytes(scratch.path() / file) == read_bytes(source_dir() / "data/nz" / file))
        << file;
  }
}

TEST(Synthesize, TheDefaultCaseIsOfRealSizeAndDrawsNoWarning) {
  const hydro::System system = read_without_a_warning(source_dir() / "configs/nz.yaml").system;
  EXPECT_EQ(system.reservoirs.size(), 7U);
  EXPECT_EQ(system.hydro_stations.size(), 25U);
  EXPECT_EQ(system.thermal_stations.size(), 12U);
  EXPECT_EQ(system.catchments.at(0).inflow.rows(), 45 * 52);
  EXPECT_EQ(system.hours, synthetic::synthetic_hours());
}

TEST(Synthesize, WritesASystemOfAnySizeWithAConfig) {
  const ScratchDir scratch;
  const ProgramRun run = run_synthesize(
      {"system", "--reservoirs", "9", "--years", "3", "--seed", "4", "--output", "big"}, scratch);
  ASSERT_EQ(run.exit_code, 0) << run;
  const io::Inputs inputs = read_without_a_warning(scratch.path() / "big/config.yaml");
  EXPECT_TRUE(inputs.system == synthetic::synthetic_system(9, {1980, 3, 4}));
  EXPECT_EQ(inputs.config.settings.simulation.years, std::vector<int>{1982});
}

TEST(Synthesize, RefusesBadUsage) {
  const ScratchDir scratch;
  EXPECT_EQ(run_synthesize({"system", "--reservoirs", "0", "--output", "."}, scratch).exit_code, 2);
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path()));
}

}  // namespace
}  // namespace drsddp::testing
