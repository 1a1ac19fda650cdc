#include "workflow/inputs.hpp"

#include "base/text.hpp"
#include "support/same_values.hpp"
#include "yaml/support.hpp"

namespace drsddp::testing {
namespace {

constexpr const char* kLeastConfig =
    "system: system.yaml\n"
    "horizon: {start_year: 2025}\n"
    "inflows: {years: 2001-2002}\n";

class ConfigReading : public ::testing::Test {
 protected:
  ConfigReading() { scratch.write("system.yaml", system_text); }

  io::Config read(const std::string& text, const std::vector<io::Override>& overrides = {}) {
    found = {};
    return io::read_inputs(scratch.write("config.yaml", text), overrides, found).config;
  }
  io::Config read_with(const std::string& more, const std::vector<io::Override>& overrides = {}) {
    return read(kLeastConfig + more, overrides);
  }

  const std::string system_text = read_bytes(source_dir() / "data/two-reservoirs.yaml");
  ScratchDir scratch;
  base::Diagnostics found;
};

TEST_F(ConfigReading, FillsInTheDefaults) {
  const io::Config config = read_with("risk:\n");
  EXPECT_TRUE(says(found.errors, {}));
  EXPECT_TRUE(says(found.warnings, {}));
  study::Settings expected;
  expected.horizon.start = {2025, 1};
  expected.inflows.years = expected.simulation.years = {2001, 2002};
  EXPECT_TRUE(config.settings == expected);
  EXPECT_EQ(config.output, scratch.path() / "results");
}

TEST_F(ConfigReading, ReadsEveryKey) {
  const auto [config, system] = io::read_inputs(yaml_sample("config.yaml"), {}, found);
  ASSERT_TRUE(says(found.errors, {}));
  const study::Settings& settings = config.settings;
  EXPECT_TRUE((settings.horizon ==
               hydro::Horizon{{2025, 2}, 2, true, false, 0.9, hydro::Discounting::year_end}));
  hydro::InflowModel inflows{{2001, 2002}, {{2001, 0.5}, {2002, 3}}, false, 3, true};
  inflows.openings = 20;
  EXPECT_TRUE(settings.inflows == inflows);
  EXPECT_TRUE(
      (settings.risk == study::RiskSettings{ambiguity::Measure::total_variation,
                                            {1.0 / 30},
                                            {{3, {0.2, true}}, {4, {0.2, true}}, {9, {0}}}}));
  EXPECT_TRUE((settings.training ==
               study::TrainingSettings{{7, 60, 0.001, 5, 0.0001}, UINT64_MAX, 2, 3, 4}));
  EXPECT_TRUE((settings.simulation ==
               study::SimulationSettings{{2003},
                                         50,
                                         true,
                                         9,
                                         2,
                                         {{"all", 0.9}, {"Pūkaki", 0.8}},
                                         0.25,
                                         study::SimulationSettings::Detail::stages}));
  EXPECT_TRUE((settings.solver == sddp::SolverOptions{2, false}));
  EXPECT_EQ(config.initial_cuts, yaml_sample("earlier/cuts.json"));
  EXPECT_EQ(config.sequences, yaml_sample("sequences.csv"));
  EXPECT_EQ(config.output, yaml_sample("out/first"));
  EXPECT_TRUE((system.flow_penalties == hydro::FlowPenalties{400, 45}));
}

TEST_F(ConfigReading, WrittenTextReadsBackTheSameFromAnotherFolder) {
  const std::vector<std::vector<io::Override>> variants{
      {},
      {{"risk", "{measure: cvar, weight: 0.5, tail: 0.1}"}, {"horizon.terminal_policy", "'a: #b'"}},
      {{"inflows.years", "[2001, 2003]"}, {"output", "'no'"}, {"horizon.terminal_value", "off"}}};
  for (const std::vector<io::Override>& overrides : variants) {
    const io::Config first = io::read_inputs(yaml_sample("config.yaml"), overrides, found).config;
    const std::filesystem::path folder = scratch.path() / "deep/er";
    const io::Config second =
        io::read_inputs(scratch.write(folder / "config.yaml", io::config_text(first, folder)), {},
                        found)
            .config;
    ASSERT_TRUE(says(found.errors, {}));
    EXPECT_TRUE(first.settings == second.settings);
    EXPECT_EQ(first.above_max_penalty_per_mwh, second.above_max_penalty_per_mwh);
    for (const auto path : {&io::Config::system, &io::Config::output, &io::Config::sequences,
                            &io::Config::initial_cuts, &io::Config::terminal_policy}) {
      const auto whole = [&](const io::Config& config) {
        return weakly_canonical(std::filesystem::current_path() / (config.*path));
      };
      EXPECT_EQ(whole(first), whole(second));
    }
  }
}

TEST_F(ConfigReading, FollowsDotDotThroughALinkedFolder) {
  scratch.write("real/config.yaml", edited(kLeastConfig, "system.yaml", "../system.yaml"));
  std::filesystem::create_directory(scratch.path() / "elsewhere");
  std::filesystem::create_directory_symlink("../real", scratch.path() / "elsewhere/link");
  io::read_inputs(scratch.path() / "elsewhere/link/config.yaml", {}, found);
  EXPECT_TRUE(says(found.errors, {}));
}

TEST_F(ConfigReading, ReadsAsItsCleanTwinHoweverItWasSaved) {
  const std::string clean = base::concat(kLeastConfig, "risk:\n  radius: 0.25\noutput: café\n");
  const io::Config expected = read(clean);
  const std::string latin = edited(clean, "é", "\xE9");
  std::string crlf;
  std::string utf16 = "\xFF\xFE";
  for (const char c : clean) crlf += c == '\n' ? std::string("\r\n") : std::string(1, c);
  for (const char c : latin) utf16 += {c, '\0'};
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + clean, crlf, utf16, latin, edited(clean, "0.25", "0,25"),
        edited(clean, "0.25", "\"0.25\""), edited(clean, "  radius", "\tRADIUS"),
        edited(clean, "start_year", "'Start Year'"), "# Title\n\n---\n" + clean,
        "output: café\n\n\n" + edited(clean, "output: café\n", "")}) {
    const io::Config config = read(variant);
    EXPECT_TRUE(says(found.errors, {})) << variant;
    EXPECT_TRUE(config.settings == expected.settings) << variant;
    EXPECT_EQ(config.output, expected.output);
  }
}

TEST_F(ConfigReading, AMistypedValueIsNeverADefault) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"training: {iterations: 1O0}", "config.yaml:4: training.iterations must be a whole number"},
      {"training: {iterations: 1.000}", "must be a whole number"},
      {"training: {iterations: }", "not empty"},
      {"training: {time_limit: 10 min}", "is not a number"},
      {"training: {time_limit: .inf}", "is not a finite number"},
      {"training: {time_limit: 1e999}", "training.time_limit"},
      {"training: {gap: .nan}", "is not a finite number"},
      {"training: {gap: 5}", "at most 1"},
      {"training: {gap: 0,01}", "write decimals with a point"},
      {"training: {seed: -1}", "training.seed"},
      {"training: {threads: 1025}", "from 0 to 1024"},
      {"training: {gap: 0.1, gap_paths: 0}", "needs a gap estimate"},
      {"training: 300", "must be a group of keys"},
      {"training:\n  time_limit: 1,500", "ambiguous"},
      {"training: {time_limit: 1, time-limit: 2}", "twice"},
      {"solver: {kernel: flase}", "true or false"},
      {"risk: {radius: 1/n}", "must be a radius"},
      {"risk: {radius: 1/0}", "must be a radius"},
      {"risk: {radius: -0.1}", "must be a radius"},
      {"risk: {measure: cvra}", "Did you mean 'cvar'?"},
      {"risk: {measure: cvar, weight: 0.5}", "has no 'tail'"},
      {"risk: {weight: 0.5}", "has no effect under the measure euclidean"},
      {"risk: {radius_by_week: {1-5: 0, 5: 1}}", "week 5 a second radius"},
      {"risk: {raduis: 1}", "unknown key 'raduis' in risk. Did you mean 'radius'?"},
      {"risk: {radius:1}", "Put a space after the colon"},
      {"simulation: {years: 2004-2003}", "rising range"},
      {"simulation: {years: [2003-2004, 2004]}", "has 2004 twice"},
      {"simulation: {years: []}", "empty list"},
      {"jade: {loss_model: none}", "only when the system is a JADE folder"},
      {"radius: 0.1", "It belongs under risk"},
      {"output: [a]", "must be text"},
      {"version: 2\nnew_key: 1", "version 2 is newer"}};
  for (const auto& [more, message] : cases) {
    read_with(more);
    EXPECT_TRUE(says(found.errors, {message})) << more;
  }
}

TEST_F(ConfigReading, LimitsWeeksAndOutcomes) {
  read_with("", {{"horizon.weeks", "5201"}, {"inflows.years", "1-2000000000"}});
  EXPECT_TRUE(says(found.errors, {"from 1 to 5200", "within 1-9999"}));
  read_with("", {{"horizon.weeks", "5200"}, {"inflows.years", "1-9999"}});
  EXPECT_TRUE(says(found.errors, {"too large"}));
}

TEST_F(ConfigReading, ErrorsInEitherFileDoNotHideThoseInTheOther) {
  scratch.write("system.yaml", "nodes: [");
  read(edited(kLeastConfig, "2025", "2025, steady_state: true") + "risk: {radius: x}\nouput: a\n");
  EXPECT_TRUE(
      says(found.errors, {"config.yaml:4", "config.yaml:5", "system.yaml:1", "no finite cost"}));
  scratch.write("system.yaml", edited(system_text, "capacity_mw: 150", "capacity_mw: -150"));
  read(edited(kLeastConfig, "start_year", "strat_year"));
  EXPECT_TRUE(says(found.errors, {"Did you mean 'start_year'?", "is -150"}));
}

TEST_F(ConfigReading, OverridesReplaceAddAndRemove) {
  const io::Config config = read_with("Risk: {Radius: 0.1}\ntraining: {iterations: 5, gap: 0.1}\n",
                                      {{"risk.radius", "0.2"},
                                       {"risk.radius", "2/m", "--radius"},
                                       {"training.gap", "null"},
                                       {"simulation.inflow_scale.upper", "0.5"},
                                       {"output", "here/"}});
  EXPECT_TRUE(says(found.errors, {}));
  EXPECT_TRUE((config.settings.risk.radius == study::Radius{2, true}));
  EXPECT_TRUE(config.settings.training.stop == sddp::StoppingRules{5});
  EXPECT_EQ(config.settings.simulation.inflow_scale.at("Upper"), 0.5);
  EXPECT_EQ(config.output, "here");
}

TEST_F(ConfigReading, AFaultyOverrideNamesItsOption) {
  const std::vector<std::pair<io::Override, std::string>> cases{
      {{"risk.radius", "big", "--radius"}, "--radius: risk.radius must be a radius"},
      {{"risk.radius", ""}, "--set: 'risk.radius' is given no value"},
      {{"risk.raduis", "null"}, "Did you mean 'radius'?"},
      {{"trainnig.seed", "1"}, "--set: unknown key 'trainnig'"},
      {{"system.path", "a"}, "system is not a group of keys"},
      {{"inflows.years", "[2001"}, "--set: in the value of inflows.years"}};
  for (const auto& [change, message] : cases) {
    read_with("", {change});
    EXPECT_TRUE(says(found.errors, {message}));
  }
}

TEST_F(ConfigReading, AnotherStoppingRuleLiftsTheDefaultIterations) {
  EXPECT_EQ(read_with("training: {time_limit: 5}").settings.training.stop.iterations, 1'000'000);
}

TEST_F(ConfigReading, TheTerminalTableIsUsedUnlessSomethingElseEndsTheHorizon) {
  scratch.write("system.yaml", system_text + "terminal_value: [{up_to_gwh: 50, value_per_mwh: 9}]");
  EXPECT_TRUE(read_with("").settings.horizon.terminal_value);
  EXPECT_FALSE(read_with("", {{"horizon.steady_state", "true"}}).settings.horizon.terminal_value);
  EXPECT_FALSE(read_with("", {{"horizon.terminal_policy", "p"}}).settings.horizon.terminal_value);
  read_with("", {{"horizon.terminal_policy", "p"}, {"horizon.terminal_value", "true"}});
  EXPECT_TRUE(says(found.errors, {"both say what follows the last week"}));
}

TEST_F(ConfigReading, SaysWhenItIsGivenSomethingElse) {
  io::read_inputs(scratch.path() / "missing.yaml", {}, found);
  io::read_inputs(scratch.path(), {}, found);
  io::read_inputs(scratch.path() / "system.yaml", {}, found);
  EXPECT_TRUE(says(found.errors, {"drsddp init", "is a folder", "is a system file"}));
  read(edited(kLeastConfig, "system.yaml", "config.yaml"));
  EXPECT_TRUE(says(found.errors, {"this is a config, not a system file"}));
  read("");
  EXPECT_TRUE(says(found.errors, {"no 'horizon'", "no 'inflows'", "no 'system'"}));
}

using SlowConfigReading = ConfigReading;

TEST_F(SlowConfigReading, AFolderReportsFaultsOfFormatAndOfMeaningTogether) {
  REQUIRE_DATA("nz-2008");
  for (const auto& file : std::filesystem::directory_iterator(data_dir() / "nz-2008")) {
    scratch.write(file.path().filename(), read_bytes(file.path()));
  }
  const std::string stations = read_bytes(scratch.path() / "hydro_stations.csv");
  scratch.write("hydro_stations.csv",
                edited(edited(stations, "NI,196.7", "NI,x"), "NI,84,", "NI,-84,"));
  io::read_inputs(scratch.path() / "run.csv", {{"risk.radius", "x"}}, found);
  EXPECT_TRUE(
      says(found.errors, {"--set: risk.radius", "hydro_stations.csv:7", "hydro_stations.csv:9"}));
}

TEST_F(SlowConfigReading, OverridesApplyToARunFile) {
  REQUIRE_DATA("nz-2008");
  const std::filesystem::path run = data_dir() / "nz-2008/run.csv";
  const io::Config plain = io::read_inputs(run, {}, found).config;
  const auto [config, system] = io::read_inputs(
      run, {{"horizon.terminal_value", "false"}, {"penalties.below_min_flow_per_mwh", "7"}}, found);
  ASSERT_TRUE(says(found.errors, {}));
  study::Settings expected = plain.settings;
  EXPECT_TRUE(std::exchange(expected.horizon.terminal_value, false));
  EXPECT_TRUE(config.settings == expected);
  EXPECT_EQ(system.flow_penalties.below_min_per_mwh, 7);
}

}  // namespace
}  // namespace drsddp::testing
