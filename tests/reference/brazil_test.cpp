// Optima of the three Brazilian cases, each found by other programs on the whole scenario tree.
// docs/study.md credits the data.
#include <regex>

#include "base/text.hpp"
#include "support/program.hpp"
#include "support/written_case.hpp"
#include "text/mentions.hpp"

namespace drsddp::testing {
namespace {

constexpr double kTolerance = 1e-7;

using Overrides = std::vector<io::Override>;

class SlowBrazil : public ::testing::Test {
 protected:
  static ProgramRun run_script(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), source_dir() / "scripts/brazil");
    return Process({arguments}).wait();
  }

  void convert(const std::string& name, std::vector<std::string> options = {}) {
    std::filesystem::remove_all(folder.path());
    options.insert(options.end(), {data_dir() / name, folder.path()});
    const ProgramRun run = run_script(options);
    ASSERT_EQ(run.exit_code, 0) << run;
  }

  void edit(const std::string& file, const std::string& pattern, const std::string& replacement) {
    const std::string before = read_bytes(folder.path() / file);
    const std::string after = std::regex_replace(before, std::regex(pattern), replacement);
    ASSERT_NE(before, after) << pattern;
    folder.write(file, after);
  }

  void fill_reservoirs(double share) {
    const std::string system = read_bytes(folder.path() / "system.yaml");
    const std::regex most("max_gwh: ([0-9.]+)");
    for (std::sregex_iterator at(system.begin(), system.end(), most), end; at != end; ++at) {
      edit("system.yaml", "initial_gwh: [0-9.]+, " + at->str(),
           base::concat("initial_gwh: ", share * std::stod(at->str(1)), ", ", at->str()));
    }
  }

  workflow::Study study(Overrides overrides) {
    overrides.push_back({"training.threads", "1"});
    return {folder.path() / "config.yaml", std::move(overrides), observer};
  }

  void expect_optimum(double optimum, const Overrides& overrides = {}) {
    expect_same(train_up_to(study(overrides), (1 - kTolerance) * optimum, 25'600), optimum);
  }

  double foresight_cost(int year, int months, Overrides overrides = {}) {
    overrides.insert(overrides.end(),
                     {{"horizon.months", base::concat(months)},
                      {"simulation", base::concat("{years: ", year, ", foresight: true}")},
                      {"training", "{iterations: 1, gap_paths: 0}"}});
    study(overrides).train({.force = true});
    return study(overrides).simulate().totals.at(0).foresight_cost;
  }

  static void expect_same(double found, double optimum) {
    EXPECT_NEAR(found, optimum, kTolerance * optimum);
  }

  ScratchDir folder;
  Listener observer;
};

TEST_F(SlowBrazil, FourReservoirsHaveThePublishedOptimum) {
  REQUIRE_DATA("brazil-4");
  convert("brazil-4");
  expect_optimum(782'309.058192);
  expect_optimum(490'099.327862, {{"horizon.months", "2"}});
}

TEST_F(SlowBrazil, ParIsWarnedOfWhereItMissesTheYearlySpread) {
  REQUIRE_DATA("brazil-154");
  convert("brazil-154");
  study({{"inflows.model", "memory"}}).validate();
  EXPECT_FALSE(mentions(observer.warnings, "misses its record"));
  study({{"inflows.model", "par"}}).validate();
  EXPECT_TRUE(mentions(observer.warnings, "and 77510 on record"));
}

TEST_F(SlowBrazil, FourReservoirsShortOfWaterHaveTheTreesOptimaWithEachChange) {
  REQUIRE_DATA("brazil-4");
  struct Change {
    std::string file, pattern, replacement;
    double tree, record;
  };
  for (const auto& [file, pattern, replacement, tree, record] : std::vector<Change>{
           {"", "", "", 49'047'257.9821, 221'788'960.1758},
           {"system.yaml", "min_mw: [0-9.]+", "min_mw: 0", 48'927'875.3022, 220'358'245.6926},
           {"system.yaml", "price_per_mwh: [0-9.]+", base::concat("price_per_mwh: ", 1142.8 / 730),
            33'833'028.4701, 118'613'167.4102},
           {"system.yaml", "capacity_mw: [0-9.]+, cost", "capacity_mw: 999999, cost",
            46'442'847.5794, 220'530'711.3468},
           {"config.yaml", "discount: [0-9.]+", "discount: 1", 49'788'369.9115, 229'499'105.3303},
           {"system.yaml", ", (spill_)?cost_per_mwh: [-0-9.e]+", "", 49'047'229.8241,
            221'788'844.7876}}) {
    SCOPED_TRACE(pattern);
    convert("brazil-4");
    if (!file.empty()) edit(file, pattern, replacement);
    fill_reservoirs(0.2);
    expect_optimum(tree, {{"horizon.start_year", "1953"},
                          {"horizon.start_month", "8"},
                          {"horizon.months", "5"},
                          {"inflows.years", "[1953, 1971, 1982, 1992]"}});
    fill_reservoirs(0.15);
    expect_same(
        foresight_cost(1971, 24, {{"horizon.start_year", "1971"}, {"horizon.start_month", "7"}}),
        record);
  }
}

TEST_F(SlowBrazil, AutoregressiveInflowsHaveTheirExactOptima) {
  REQUIRE_DATA("brazil-4-ar1");
  convert("brazil-4-ar1");
  edit("outcomes.csv", "\n[0-9]+,[0-9]+,([4-9]|[0-9]{2,}),.*", "");
  expect_optimum(245'095.4786, {{"horizon.months", "1"}});
  fill_reservoirs(0.05);
  expect_optimum(3'624'729.9331, {{"horizon.months", "6"}});
  edit("outcomes.csv", "\n[0-9]+,[0-9]+,3,.*", "");
  fill_reservoirs(0.1);
  expect_optimum(14'623'493.1438, {{"horizon.months", "9"}});
}

TEST_F(SlowBrazil, AllPlantsHaveTheirCostsWithForesight) {
  REQUIRE_DATA("brazil-154");
  convert("brazil-154");
  expect_same(foresight_cost(2020, 12), 24'215.5439e6);
  expect_same(foresight_cost(1951, 60), 195'026.5449e6);
  convert("brazil-154", {"--demand-factor", "1"});
  expect_same(foresight_cost(2020, 12), 6'297.8139e6);
  expect_same(foresight_cost(1951, 60), 31'489.0696e6);
}

TEST_F(SlowBrazil, TheScriptNamesAFaultAndReplacesNothing) {
  REQUIRE_DATA("brazil-4", "brazil-154");
  convert("brazil-4");
  const ScratchDir copy;
  std::filesystem::copy(data_dir() / "brazil-4", copy.path());
  const std::string config = read_bytes(folder.path() / "config.yaml");
  const auto expect_refusal = [&](const std::filesystem::path& source, const std::string& words) {
    const ProgramRun run = run_script({source, folder.path()});
    EXPECT_EQ(run.exit_code, 2);
    EXPECT_NE(run.err.find(words), std::string::npos) << run;
    EXPECT_EQ(read_bytes(folder.path() / "config.yaml"), config);
  };
  expect_refusal(data_dir() / "brazil-154", "config.yaml: it has other contents");
  expect_refusal(data_dir(), "Give the folder brazil-4");
  std::filesystem::remove(copy.path() / "deficit.csv");
  copy.write("deficit.csv", "tier,depth_fraction_of_demand,cost_per_mwmonth\n1,1,nan\n");
  expect_refusal(copy.path(), "deficit.csv:2: cost_per_mwmonth is 'nan'");
}

}  // namespace
}  // namespace drsddp::testing
