#include <gtest/gtest.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <nlohmann/json.hpp>
#include <regex>
#include <sstream>

#include "base/text.hpp"
#include "report/saved_table.hpp"
#include "store/summary.hpp"
#include "support/program.hpp"
#include "text/names.hpp"

namespace drsddp::testing {
namespace {

namespace fs = std::filesystem;

constexpr const char* kMarkupName = "<script>";
constexpr const char* kBreakoutName = "</script><img src=absent.png>";

std::string find_chromium() {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    for (const char* name : {"chromium", "chromium-browser"}) {
      if (fs::exists(fs::path(folder) / name)) return fs::path(folder) / name;
    }
  }
  return "";
}

// NOLINTNEXTLINE(bugprone-exception-escape): the json destructor allocates as it unwinds.
struct ShownPage {
  nlohmann::json record;  ///< From report_probe.js.
  std::vector<std::string> console;

  bool says(const std::string& words) const {
    return record.at("text").get<std::string>().find(words) != std::string::npos;
  }
  const nlohmann::json& series(const std::string& chart, const std::string& label) const {
    return record.at("charts").at(chart).at("series").at(label);
  }
};

class SlowReport : public ::testing::Test {
 protected:
  void SetUp() override {
    if (find_chromium().empty()) {
      ASSERT_EQ(std::getenv("CI"), nullptr) << "CI must have chromium on PATH";
      GTEST_SKIP() << "This test needs chromium";
    }
    std::string inflows = base::concat("year,week,", kMarkupName, ',', kBreakoutName, '\n');
    for (int year = 2000; year < 2008; ++year) {
      for (int week = 1; week <= 52; ++week) {
        inflows += base::concat(year, ',', week, ',', 10 + 9 * (year * 3 % 8) + week % 3, ",5\n");
      }
    }
    scratch_.write("inflows.csv", inflows);
    scratch_.write("system.yaml", R"(
nodes: {Manapōuri: {demand_mw: 300}}
reservoirs:
  "<script>": {initial_mm3: 60, max_mm3: 150}
  "</script><img src=absent.png>": {initial_mm3: 10, max_mm3: 40}
hydro_stations:
  Upper: {from: "<script>", to: "</script><img src=absent.png>", capacity_mw: 150, mw_per_cumec: 1}
  Lower: {from: "</script><img src=absent.png>", to: SEA, capacity_mw: 150, mw_per_cumec: 1}
thermal_stations:
  Base: {capacity_mw: 120, om_cost_per_mwh: 60}
  Peaker: {capacity_mw: 60, om_cost_per_mwh: 200}
shedding: [{price_per_mwh: 2000}]
terminal_value: [{up_to_gwh: 20, value_per_mwh: 150}]
inflows_cumecs: inflows.csv
)");
    scratch_.write("config.yaml", R"(
system: system.yaml
horizon: {start_year: 2030, start_week: 10, weeks: 6}
inflows: {years: 2000-2003}
risk: {radius: 0.2}
training: {iterations: 20, threads: 1}
simulation: {years: 2004-2007}
output: out
)");
  }

  void drsddp(const std::vector<std::string>& arguments) const {
    const ProgramRun run = run_drsddp(arguments, scratch_.path());
    ASSERT_EQ(run.exit_code, 0) << run;
  }

  /// Opens a copy of the report, alone in its folder, at the least width that Chromium allows.
  ShownPage show_report(const std::string& extra_html = "") const {
    drsddp({"report", "out"});
    const ScratchDir alone;
    const fs::path page = alone.write(
        "page.html",
        base::concat(read_bytes(scratch_.path() / "out/report.html"), extra_html, "<script>",
                     read_bytes(source_dir() / "tests/program/report_probe.js"), "</script>"));
    std::vector<std::string> command{find_chromium(),
                                     "--headless",
                                     "--disable-gpu",
                                     "--disable-quic",
                                     "--no-first-run",
                                     "--disable-background-networking",
                                     "--disable-component-update",
                                     "--disable-sync",
                                     "--host-resolver-rules=MAP * ~NOTFOUND",
                                     "--user-data-dir=" + (alone.path() / "profile").string(),
                                     "--enable-logging=stderr",
                                     "--window-size=500,900",
                                     "--dump-dom",
                                     "file://" + page.string()};
    if (geteuid() == 0) command.emplace_back("--no-sandbox");  // It will not start as root with it.
    const ProgramRun run = Process({command}).wait();
    const std::size_t start = run.out.find("<html lang=\"en\">{");
    if (start == std::string::npos) throw std::runtime_error("The page did not finish: " + run.err);
    const std::size_t brace = run.out.find('{', start);
    ShownPage shown;
    shown.record = nlohmann::json::parse(run.out.substr(brace, run.out.rfind('}') + 1 - brace));
    std::istringstream log(run.err);
    for (std::string line; std::getline(log, line);) {
      if (line.find(":CONSOLE") != std::string::npos) shown.console.push_back(line);
    }
    return shown;
  }

  /// The page's security policy turns any attempt at a request into a console error.
  ShownPage show_clean_report() const {
    ShownPage shown = show_report();
    EXPECT_EQ(shown.console, std::vector<std::string>{});
    EXPECT_EQ(shown.record.at("requests"), nlohmann::json::array());
    EXPECT_EQ(shown.record.at("overflow"), 0);
    EXPECT_FALSE(shown.says("NaN") || shown.says("undefined")) << shown.record.at("text");
    for (const auto& [title, chart] : shown.record.at("charts").items()) {
      EXPECT_TRUE(chart.at("axes")[1].get<std::string>().ends_with(')')) << title << " has no unit";
    }
    return shown;
  }

  /// A column of a result file, in the rows whose columns hold the given texts.
  std::vector<double> column(const std::string& file, const std::string& name, double unit = 1,
                             const std::map<std::string, std::string>& where = {}) const {
    io::report::Columns columns{{name}};
    for (const auto& filter : where) columns.texts.push_back(filter.first);
    const io::report::SavedTable table(scratch_.path() / "out" / file, columns);
    std::vector<double> values;
    for (int row = 0; row < table.rows; ++row) {
      const auto matches = [&](const auto& filter) {
        return table.cells<io::ResultColumn::Texts>(filter.first)[row] == filter.second;
      };
      if (!std::ranges::all_of(where, matches)) continue;
      values.push_back(table.cells<io::ResultColumn::Numbers>(name)[row].value_or(NAN) / unit);
    }
    EXPECT_FALSE(values.empty()) << file << ' ' << name;
    return values;
  }

  ScratchDir scratch_;
};

std::vector<double> coordinates(const nlohmann::json& points, const char* axis) {
  std::vector<double> values;
  for (const nlohmann::json& point : points) values.push_back(point.at(axis));
  return values;
}

TEST_F(SlowReport, ChartsTheLevelAndShadowPriceOfEachStockContractAndBudget) {
  scratch_.write("system.yaml", read_bytes(source_dir() / "tests/yaml/samples/fuel.yaml"));
  scratch_.write("config.yaml", R"({system: system.yaml, output: out, inflows: {years: 2001-2002},
    horizon: {start_year: 2025, weeks: 3}})");
  for (const char* command : {"train", "simulate"}) drsddp({command});
  const ShownPage page = show_clean_report();
  for (const auto& [chart, quantity] :
       {std::pair{"Stock of Coal", "stock_gj"},
        {"Shadow price of the stock of Coal", "stock_shadow_price_per_gj"},
        {"Taken so far under contract Field", "contract_total_gj"},
        {"Shadow price of contract Field", "contract_shadow_price_per_gj"},
        {"Running total of Carbon", "budget_total"},
        {"Shadow price of Carbon", "budget_shadow_price_per_unit"}}) {
    EXPECT_EQ(page.series(chart, "Median"),
              column("simulation/weekly_summary.csv", "p50", 1, {{"quantity", quantity}}));
  }
}

TEST_F(SlowReport, ChartsGroupsOfReservoirsAndSetsTheStudysOwnCostApart) {
  scratch_.write("system.yaml",
                 read_bytes(scratch_.path() / "system.yaml") +
                     "reservoir_groups: {Hills: {members: [{reservoir: <script>}]}}");
  scratch_.write("config.yaml", io::replaced(read_bytes(scratch_.path() / "config.yaml"),
                                             "weeks: 6", "weeks: 6, post_study_weeks: 9"));
  drsddp({"train"});
  EXPECT_NE(run_drsddp({"simulate"}, scratch_.path()).out.find("study's own"), std::string::npos);
  const ShownPage page = show_clean_report();
  EXPECT_EQ(
      page.series("Stored energy of Hills", "Median"),
      column("simulation/weekly_summary.csv", "p50", 1, {{"quantity", "group_stored_percent"}}));
  EXPECT_TRUE(page.says("is spent in the weeks simulated"));
  EXPECT_FALSE(page.says("Fuel and limits"));
}

TEST_F(SlowReport, OfAnOutlookLeadsWithTodayAndDrawsTheRiskCurvesUnderTheFan) {
  const std::string later = "--set=horizon.start_week=11";
  drsddp({"outlook", "--set", "simulation.samples=50"});
  drsddp({"outlook", "--set", "simulation.samples=50", later, "--from", "out"});
  drsddp({"risk-curves", later, "--levels", "0.3", "--paths", "50"});
  const ShownPage page = show_clean_report();
  EXPECT_TRUE(page.record.at("lead").get<std::string>().starts_with(
      "In 2030 week 11, stored water is worth $"));
  EXPECT_TRUE(page.says("What has changed"));
  EXPECT_TRUE(page.says(kBreakoutName));
  const char* const chart = "Stored energy and risk curves";
  EXPECT_EQ(page.series(chart, "30% risk"), column("risk-curves/curves.csv", "stored_gwh"));
  EXPECT_NEAR(page.series(chart, "5th percentile").at(0),
              column("simulation/about.csv", "initial_stored_gwh").at(0), 1e-9);
  EXPECT_EQ(page.series(chart, "Median").at(1),
            column("simulation/weekly_summary.csv", "p50", 1, {{"quantity", "stored_gwh"}}).at(0));
  drsddp({"simulate", later});
  EXPECT_TRUE(show_clean_report().says("The charts below are of a later simulation"));
}

TEST_F(SlowReport, OfAComparisonSetsTheCasesSideBySide) {
  drsddp({"compare", "--set",
          "cases={Same: {}, '<b>No base</b>': {changes: {thermal_stations: {Base: null}}}}"});
  const ShownPage page = show_clean_report();
  EXPECT_TRUE(page.says("Same costs the same as the base. <b>No base</b> adds $"));
  const std::vector<double> changes = column("compare.csv", "mean_cost_difference", 1e6);
  EXPECT_EQ(page.series("Change in mean cost", "Change"),
            std::vector(changes.begin() + 1, changes.end()));
  EXPECT_EQ(page.series("Mean price", "Base"), column("compare/base/simulation/weekly_summary.csv",
                                                      "mean", 1, {{"quantity", "price_per_mwh"}}));
}

TEST_F(SlowReport, OfAMemoryShowsItsFitItsWaterValuesAndTheRegret) {
  for (const char* command : {"train", "simulate", "water-values"}) {
    drsddp({command, "--set", "inflows.model=memory", "--set", "simulation.foresight=true"});
  }
  const ShownPage page = show_clean_report();
  EXPECT_EQ(page.series("Cost by inflow year", "With foresight"),
            column("simulation/costs.csv", "foresight_cost", 1e6));
  EXPECT_EQ(page.series("Spread of inflow", "Model"),
            column("inflow_fit.csv", "model", 1, {{"statistic", "spread_gwh"}}));
  EXPECT_EQ(
      coordinates(page.series("Value after a dry or a wet spell, in 2030 week 10", "Dry"), "y"),
      column("water-values/national.csv", "dry_water_value_per_mwh", 1, {{"step", "1"}}));
  EXPECT_TRUE(page.says("Driest 13 weeks") && page.says("Mean regret"));
}

TEST_F(SlowReport, OfARunShowsTheFiguresOfItsFilesAndNamesAsText) {
  for (const char* command : {"train", "bound", "simulate", "water-values"}) drsddp({command});
  const ShownPage page = show_clean_report();
  const std::string weekly = "simulation/weekly_summary.csv";
  EXPECT_EQ(page.series("Cost by inflow year", "Operating"),
            column("simulation/costs.csv", "operating_cost", 1e6));
  EXPECT_EQ(page.series("Stored energy", "95th percentile"),
            column(weekly, "p95", 1, {{"quantity", "stored_gwh"}}));
  // 2006 has the least inflow of the simulated years.
  EXPECT_EQ(page.series("Stored energy", "2006 (driest)"),
            column("simulation/weekly.csv", "stored_gwh", 1, {{"sequence", "2006"}}));
  EXPECT_EQ(page.series("Generation by source", "Thermal"),
            column(weekly, "mean", 1000, {{"quantity", "thermal_mwh"}}));
  EXPECT_EQ(page.series("Price at Manapōuri", "Median"),
            column(weekly, "p50", 1, {{"quantity", "node_price_per_mwh"}}));
  EXPECT_EQ(coordinates(page.series("Value of stored energy", "2030 week 10"), "y"),
            column("water-values/national.csv", "water_value_per_mwh", 1, {{"step", "1"}}));
  EXPECT_EQ(coordinates(page.series("Bound by iteration", "Lower bound"), "y"),
            column("log.csv", "lower_bound", 1e6));
  for (const std::string name : {kMarkupName, kBreakoutName}) {
    EXPECT_TRUE(page.says(name)) << name;
    EXPECT_EQ(page.series("Storage in " + name, "Median"),
              column(weekly, "p50", 1, {{"name", name}}));
  }
  const double mean_millions =
      column("simulation/summary.csv", "mean", 1e6, {{"quantity", "total_cost"}}).at(0);
  const std::string lead = page.record.at("lead");
  const std::string opening = "Over 4 inflow years that training never saw, this policy costs $";
  ASSERT_TRUE(lead.starts_with(opening)) << lead;
  EXPECT_NEAR(std::stod(lead.substr(opening.size())), mean_millions, 0.05) << lead;
  EXPECT_TRUE(page.says("Certified gap"));
  EXPECT_EQ(page.record.at("hovers")[0],
            base::concat("Operating: ",
                         base::rounded_text(page.series("Cost by inflow year", "Operating")[0], 5),
                         " $M"));
}

TEST_F(SlowReport, OfAMonthlySystemHasItsUnitsItsLimitsItsHeadAndItsLargestLakeFirst) {
  scratch_.write("system.yaml", R"(
calendar: months
currency: "<b>kr"
nodes: {North: {demand_mw: 100}, South: {demand_mw: 100}}
reservoirs:
  Tarn: {initial_mm3: 20, max_mm3: 90, levels: [{storage_mm3: 0, level_m: 90}, {storage_mm3: 90, level_m: 120}]}
  Hills: {initial_gwh: 50, max_gwh: 400, min_gwh: 300, below_min_penalty_per_gwh: 10}
hydro_stations:
  Dam: {from: Tarn, to: SEA, node: North, capacity_mw: 60, mw_per_cumec: 0.9, max_release_cumecs: 60, tailwater_m: 5}
  Ridge: {from: Hills, to: SEA, node: South, capacity_mw: 90}
thermal_stations:
  Gas: {node: North, capacity_mw: 100, om_cost_per_mwh: 60}
  Oil: {node: South, capacity_mw: 100, om_cost_per_mwh: 200}
inflows_cumecs: {Tarn: {years: {2000-2003: 30, 2004-2007: 20}}}
inflows_mw: {Hills: {years: {2000-2001: 20, 2002-2007: 50}}}
)");
  for (const char* command : {"train", "simulate", "water-values"}) {
    drsddp({command, "--set", "horizon={start_year: 2030, start_month: 9, months: 4}", "--set",
            "inflows.model=memory"});
  }
  const ShownPage page = show_clean_report();
  const std::string monthly = "simulation/monthly_summary.csv";
  const nlohmann::json& charts = page.record.at("charts");
  EXPECT_EQ(charts.at("Storage in Hills").at("axes"),
            nlohmann::json::array({"Month of 2030", "Storage (GWh)"}));
  EXPECT_EQ(charts.at("Storage in Tarn").at("axes")[1], "Storage (Mm³)");
  EXPECT_EQ(charts.at("Storage in Tarn").at("labels")[0], "Sep");
  EXPECT_EQ(page.series("Stored energy at South", "Median"),
            column(monthly, "p50", 1, {{"name", "Hills"}}));
  EXPECT_EQ(page.series("Generation by node", "Thermal"),
            column("simulation/stations_summary.csv", "mean_mw", 1, {{"kind", "thermal"}}));
  EXPECT_EQ(coordinates(page.series("Value of water in Hills", "Sep 2030"), "y"),
            column("water-values/reservoirs.csv", "water_value_per_mwh", 1,
                   {{"step", "1"}, {"reservoir", "Hills"}}));
  EXPECT_EQ(charts.at("System price").at("axes")[1], "Price (<b>kr/MWh)");
  for (const char* words : {"this policy costs <b>kr", "Hills: minimum storage",
                            "depends on head at 1 station", "Driest 3 months", "Hills\nTarn"}) {
    EXPECT_TRUE(page.says(words)) << words;
  }
  EXPECT_FALSE(page.says("eek") || page.says("$") ||
               charts.dump().find("eek") != std::string::npos);
}

TEST_F(SlowReport, OfASweepComparesTheRadiiEvenWithAFolderGone) {
  drsddp({"sweep", "--radii", "0,0.1,2/m"});
  fs::remove_all(scratch_.path() / "out/radius-0.1");
  const ShownPage page = show_clean_report();
  const std::map<std::string, std::string> widest{{"radius_label", "2/m"}};
  const nlohmann::json& point = page.series("Mean against tail cost", "Radius 2/m");
  EXPECT_EQ(coordinates(point, "x"), column("sweep.csv", "mean_cost", 1e6, widest));
  EXPECT_EQ(coordinates(point, "y"), column("sweep.csv", "tail_cost", 1e6, widest));
  EXPECT_EQ(page.series("Total cost by inflow year", "Radius 2/m"),
            column("radius-2-over-m/simulation/costs.csv", "total_cost", 1e6));
  EXPECT_TRUE(page.says("Its folder is missing"));
}

TEST_F(SlowReport, OfASweepClaimsOnlyWhatTheIntervalsBearOut) {
  const auto lead_for = [&](const std::string& differences) {
    scratch_.write("out/sweep.csv",
                   "radius,radius_label,measure,folder,lower_bound,sequences,tail_share,mean_cost,"
                   "tail_cost,worst_cost,worst_sequence,mean_shed_mwh,mean_cost_difference,"
                   "mean_cost_difference_low,mean_cost_difference_high,tail_cost_difference,"
                   "tail_cost_difference_low,tail_cost_difference_high\n"
                   "0,0,euclidean,a,1,20,0.1,500,900,990,3,0,0,0,0,0,0,0\n"
                   "0.1,0.1,euclidean,b,2,20,0.1,490,800,890,3,0," +
                       differences + '\n');
    return show_clean_report().record.at("lead");
  };
  EXPECT_EQ(lead_for("-10,-19,-1,-100,,"),
            "Over 20 sequences, radius 0.1 saves $10 on average against radius 0.");
  EXPECT_EQ(lead_for("-10,-21,1,-100,,"),
            "Over 20 sequences, no radius is clearly better than 0; radius 0.1 has the lowest mean "
            "cost, $490.");
}

TEST_F(SlowReport, SaysWhatIsMissingOrOutOfDate) {
  drsddp({"train"});
  EXPECT_TRUE(show_clean_report().says("run drsddp simulate"));
  drsddp({"train", "--radius", "0", "--output", "other"});
  drsddp({"simulate", "--policy", "other", "--set", "simulation.samples=1200"});
  const ShownPage page = show_clean_report();
  EXPECT_TRUE(page.says("come from another policy"));
  EXPECT_EQ(coordinates(page.series("Spread of cost", "Total cost"), "y").back(),
            std::ranges::max(column("simulation/costs.csv", "total_cost", 1e6)));
}

TEST_F(SlowReport, OfAnEarlierReleasesFilesIsInDollarsAndWarnsOfAWideGap) {
  for (const char* command : {"train", "simulate"}) drsddp({command});
  for (const char* added : {"stations_summary.csv", "reservoirs_summary.csv"}) {
    ASSERT_TRUE(fs::remove(scratch_.path() / "out/simulation" / added));
  }
  const std::string about = read_bytes(scratch_.path() / "out/simulation/about.csv");
  scratch_.write("out/simulation/about.csv",
                 io::replaced(io::replaced(about, ",currency", ""), ",$", ""));
  nlohmann::json summary = nlohmann::json::parse(read_bytes(scratch_.path() / "out/summary.json"));
  summary.erase("currency");
  for (const char* added : {"converged", "gap_target", "water_value_shift"}) summary.erase(added);
  summary["gap_estimate"] = summary["lower_bound"].get<double>() / 2;
  summary["gap_margin_95"] = 0;
  scratch_.write("out/summary.json", summary.dump());
  const ShownPage page = show_clean_report();
  EXPECT_TRUE(page.says("this policy costs $") && page.says("as wide as 50% of the bound"));
  EXPECT_FALSE(page.says("is missing"));
}

TEST_F(SlowReport, AdvisesCommandsThatWorkAsPrinted) {
  drsddp({"train", "--radius", "0.1"});
  nlohmann::json summary = nlohmann::json::parse(read_bytes(scratch_.path() / "out/summary.json"));
  summary["gap_estimate"] = summary["lower_bound"];
  scratch_.write("out/summary.json", summary.dump());
  const std::string text = show_clean_report().record.at("text");
  const std::regex advice("run:? drsddp (.*?)( and report again|\n)");
  int commands = 0;
  for (std::sregex_iterator found(text.begin(), text.end(), advice), end; found != end; ++found) {
    const std::string command = base::concat(R"("$0" )", found->str(1));
    const ProgramRun run = Process({{"sh", "-c", command, program_path()}, "/"}).wait();
    EXPECT_EQ(run.exit_code, 0) << command << run;
    ++commands;
  }
  EXPECT_EQ(commands, 3);
  EXPECT_EQ(io::read_summary(scratch_.path() / "out").stop_reason, sddp::StopReason::gap);
  EXPECT_FALSE(show_clean_report().says("run drsddp"));
}

TEST_F(SlowReport, OfSeveralCyclesHasABarForEachYear) {
  for (const char* command : {"train", "simulate"}) {
    drsddp({command, "--set",
            "horizon={start_year: 2030, steady_state: true, annual_discount: 0.5}", "--set",
            "simulation={years: 2004, cycles: 4}"});
  }
  const ShownPage page = show_clean_report();
  const std::vector<double> millions = column("simulation/cycles.csv", "operating_cost", 1e6);
  EXPECT_EQ(page.record.at("charts").at("Cost by inflow year").at("labels"),
            nlohmann::json::array({"2004", "2005", "2006", "2007"}));
  EXPECT_EQ(page.series("Cost by inflow year", "Operating"), millions);
  EXPECT_NEAR(millions.at(0) + millions.at(1) / 2 + millions.at(2) / 4 + millions.at(3) / 8,
              column("simulation/costs.csv", "operating_cost", 1e6).at(0), 1e-6);
  EXPECT_TRUE(page.says("Over 1 run of 4 years in a row") && page.says("a year on average"));
}

TEST_F(SlowReport, ShowsTheAuditAndSaysWhyABoundExceedsACost) {
  scratch_.write("system.yaml",
                 io::replaced(read_bytes(scratch_.path() / "system.yaml"), "max_mm3: 150",
                              "max_mm3: 150, area_km2: 9, evaporation_mm: 20, "
                              "evaporation_penalty_per_1000m3: 1"));
  drsddp({"train"});
  drsddp({"simulate", "--set", "simulation.inflow_scale=2"});
  const ShownPage page = show_clean_report();
  for (const char* words : {"departs from the true physics", "<script>: evaporation is skipped",
                            "The bound is above the mean cost because"}) {
    EXPECT_TRUE(page.says(words)) << words;
  }
}

TEST_F(SlowReport, TheseTestsWouldSeeAnErrorOrARequest) {
  drsddp({"train"});
  const ShownPage page = show_report("<script>absent()</script><script src=absent.js></script>");
  EXPECT_GE(page.console.size(), 2U);
}

}  // namespace
}  // namespace drsddp::testing
