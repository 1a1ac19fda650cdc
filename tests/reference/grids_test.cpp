// Costs and prices that HiGHS found for published grids, and optima of made-up ones. docs/grid.md
// credits the data.
#include <regex>

#include "reference/mixed_grid.hpp"
#include "support/program.hpp"
#include "support/small_town.hpp"
#include "support/written_case.hpp"

namespace drsddp::testing {
namespace {

TEST(SlowMixedGrids, HaveTheWholeTreesOptimumAndPassTheAudit) {
  for (int seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const reference::MixedGrid grid(seed);
    const double optimum = grid.whole_tree_cost();
    WrittenCase written(grid.system_yaml(),
                        "horizon: {start_year: 2025, weeks: 2}\ninflows: {years: 2001-2002}\n");
    const workflow::Study study =
        written.study({{"solver.kernel", seed % 5 == 4 ? "false" : "true"}});
    EXPECT_NEAR(train_up_to(study, optimum * (1 - 1e-7), 1600), optimum, 1e-7 * optimum);
    EXPECT_GE(written.study().bound(1).found.value, optimum * (1 - 1e-9));
    written.simulated_cost();
    for (const ResultRow& finding : written.results("simulation/audit.csv")) {
      // Only the user can limit a lake's cycles, and an LP cannot forbid a battery to waste power.
      const bool is_free_to_cycle =
          grid.order == reference::MixedGrid::Order::none && grid.pond_cycles == 0;
      if (is_free_to_cycle && finding.text("name") == "Pond") continue;
      EXPECT_EQ(finding.text("kind"), "a battery charges and discharges at once");
    }
  }
}

class SlowGrids : public ::testing::Test {
 protected:
  void convert(const std::string& name, std::vector<std::string> options) {
    std::filesystem::remove_all(folder.path());
    options.insert(options.begin(),
                   {source_dir() / "scripts/grids", data_dir() / name, folder.path()});
    const ProgramRun run = Process({options}).wait();
    ASSERT_EQ(run.exit_code, 0) << run;
  }

  workflow::Study study(std::vector<io::Override> overrides = {}) {
    overrides.push_back({"output", (folder.path() / "out").string()});
    return {folder.path() / "config.yaml", std::move(overrides), observer};
  }

  double bound() { return study().train({.force = true}).summary.lower_bound; }

  void fill_lakes_to_a_tenth() {
    std::string system = read_bytes(folder.path() / "system.yaml");
    for (const ResultRow& lake : read_results(data_dir() / "bolivia/hydro.csv")) {
      system = std::regex_replace(
          system, std::regex(base::concat("  ", lake.text("name"), R"(: \{initial_mm3: [0-9.]+)")),
          base::concat("  ", lake.text("name"),
                       ": {initial_mm3: ", base::exact_text(lake["max_storage_hm3"] / 10)));
    }
    folder.write("system.yaml", system);
  }

  ScratchDir folder;
  Listener observer;
};

TEST_F(SlowGrids, BoliviaHasItsCostsWithAndWithoutTheVoltageLaw) {
  REQUIRE_DATA("bolivia");
  const auto expect_cost = [&](const char* years, const char* week, const char* weeks,
                               double cost) {
    const workflow::Study own =
        study({{"inflows.years", years}, {"horizon.start_week", week}, {"horizon.weeks", weeks}});
    EXPECT_NEAR(train_up_to(own, cost * (1 - 1e-7), 3200), cost, 1e-7 * cost) << years;
  };
  for (const bool has_law : {true, false}) {
    convert("bolivia", {"--step", has_law ? "2" : "1"});
    expect_cost("2006", "1", "48", has_law ? 65'132'444.74 : 63'434'673.08);
    expect_cost("2014", "1", "48", has_law ? 51'083'798.93 : 50'829'557.49);
    expect_cost("[2003, 2006, 2014]", "9", "3", has_law ? 2'702'396.75 : 2'641'132.88);
    fill_lakes_to_a_tenth();
    expect_cost("[2003, 2006, 2014]", "25", "3", has_law ? 4'366'450.74 : 4'103'518.83);
  }
}

struct RtsWeek {
  const char* week;
  std::array<double, 6> costs;
  std::vector<std::tuple<int, const char*, double>> prices;  ///< By hour and bus.
};

TEST_F(SlowGrids, RtsGmlcHasItsCostsAtEachStepAndItsPrices) {
  REQUIRE_DATA("rts-gmlc");
  const RtsWeek windy{
      "4",
      {2'826'010.83, 3'497'816.90, 3'474'389.24, 3'475'142.59, 3'475'142.59, 3'540'779.59},
      {{42, "101", 24.3668},
       {42, "223", 23.2781},
       {42, "303", 0},
       {42, "309", 37.9256},
       {42, "313", 29.4216},
       {83, "101", 10.8361},
       {83, "223", 15.8936},
       {83, "303", 0},
       {83, "309", 0.5283},
       {83, "313", 0.9367},
       {83, "318", -1.8860}}};
  const RtsWeek peak{
      "30",
      {17'279'170.09, 17'317'356.77, 17'317'087.10, 17'317'942.73, 17'317'942.73, 17'343'108.35},
      {{63, "101", 29.5674},
       {63, "223", 29.5674},
       {63, "303", 29.5674},
       {63, "309", 29.5674},
       {63, "313", 29.5674},
       {142, "101", 28.3855},
       {142, "223", 27.1172},
       {142, "303", 0},
       {142, "309", 44.1804},
       {142, "313", 34.2738}}};
  for (const auto& [week, costs, prices] : {windy, peak}) {
    for (int step = 1; step <= 6; ++step) {
      convert("rts-gmlc", {"--week", week, "--step", base::concat(step)});
      EXPECT_NEAR(bound(), costs[step - 1], 0.02) << week << ' ' << step;
    }
    study().simulate();
    const ResultTable nodes = read_results(folder.path() / "out/simulation/nodes.csv");
    for (const auto& [hour, bus, price] : prices) {
      const ResultRow row = row_with(nodes, {{"block", base::concat('b', hour)}, {"node", bus}});
      EXPECT_NEAR(row["price_per_mwh"], price, 5.1e-5) << hour << ' ' << bus;
    }
  }
}

TEST_F(SlowGrids, TypicalDaysGiveTheSameCutsOnAnyThreadsAndNeedNoRescue) {
  REQUIRE_DATA("rts-gmlc");
  convert("rts-gmlc", {"--blocks", "typical_days", "2"});
  const auto cuts_on = [&](const char* threads) {
    const auto summary = study({{"horizon.weeks", "3"},
                                {"training.iterations", "6"},
                                {"training.gap_paths", "0"},
                                {"training.threads", threads}})
                             .train({.force = true})
                             .summary;
    EXPECT_EQ(summary.counts.clp_solves, 0);
    return read_bytes(folder.path() / "out/cuts.csv");
  };
  EXPECT_EQ(cuts_on("1"), cuts_on("3"));
}

TEST_F(SlowGrids, MatpowerCasesHaveTheirCostsInBothConventions) {
  REQUIRE_DATA("pglib");
  const auto cost_per_hour = [&](const std::string& name, const char* dc) {
    const std::filesystem::path file = data_dir() / "pglib" / ("pglib_opf_" + name + ".m");
    workflow::import_folder({.folder = file, .dc = dc}, folder.path(), /*force=*/true, observer);
    return bound() / 168;
  };
  for (const auto& [name, series, plain] : {std::tuple{"case5_pjm", 17'479.8969, 17'479.8969},
                                            {"case89_pegase", 105'044.2742, 104'939.2871},
                                            {"case300_ieee", 517'851.0752, 517'585.5349},
                                            {"case588_sdet", 310'125.5213, 310'092.8430},
                                            {"case1354_pegase", 1'218'182.0361, 1'218'096.8558}}) {
    EXPECT_NEAR(cost_per_hour(name, "series"), series, 1e-8 * series) << name;
    EXPECT_NEAR(cost_per_hour(name, "plain"), plain, 1e-8 * plain) << name;
  }
  EXPECT_NEAR(cost_per_hour("case39_epri__sad", "series"), 150'669.9001, 1e-3);
  EXPECT_THROW(cost_per_hour("case39_epri__sad", "plain"), base::SolveError);
}

}  // namespace
}  // namespace drsddp::testing
