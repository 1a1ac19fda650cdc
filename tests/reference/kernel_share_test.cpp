// CLP answers whatever the kernel cannot, so a broken kernel would show only in how often it does.
#include "support/program.hpp"
#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

void expect_kernel_to_answer(const std::filesystem::path& config,
                             std::vector<io::Override> overrides) {
  const ScratchDir folder;
  Listener observer;
  overrides.insert(overrides.end(), {{"output", folder.path() / "out"},
                                     {"training", "{iterations: 12, gap_paths: 0, threads: 1}"}});
  const sddp::SolveCounts counts =
      workflow::Study{config, std::move(overrides), observer}.train({}).summary.counts;
  EXPECT_GT(counts.kernel_solves, 1000);
  EXPECT_LE(100 * counts.clp_solves, counts.kernel_solves + counts.clp_solves);
}

TEST(SlowKernelShare, AtMostOneNewZealandLpInAHundredFallsBackOnClp) {
  REQUIRE_DATA("nz-tight");
  expect_kernel_to_answer(data_dir() / "nz-tight/config.yaml", {});
}

TEST(SlowKernelShare, AtMostOneBrazilianLpInAHundredFallsBackOnClp) {
  REQUIRE_DATA("brazil-154");
  const ScratchDir folder;
  const ProgramRun run = Process({{source_dir() / "scripts/brazil", data_dir() / "brazil-154",
                                   folder.path(), "--head", "--blocks"}})
                             .wait();
  ASSERT_EQ(run.exit_code, 0) << run;
  expect_kernel_to_answer(folder.path() / "config.yaml",
                          {{"horizon.months", "8"}, {"inflows.years", "2002-2021"}});
}

}  // namespace
}  // namespace drsddp::testing
