#include <algorithm>
#include <cctype>
#include <sstream>

#include "base/text.hpp"
#include "support/program.hpp"
#include "text/names.hpp"

namespace drsddp::testing {
namespace {

/// The contents of a page's fenced blocks in one language.
std::vector<std::string> fenced_blocks(const std::string& page, const std::string& language) {
  std::istringstream text(read_bytes(source_dir() / page));
  std::vector<std::string> blocks;
  bool inside = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) {
      inside = line.substr(3) == language;
      if (inside) blocks.emplace_back();
    } else if (inside) {
      blocks.back() += line + '\n';
    }
  }
  return blocks;
}

/// Runs `commands` in one shell that stops at the first failure, with drsddp on its PATH.
ProgramRun run_in_bash(const std::string& commands, const std::filesystem::path& directory) {
  return Process({{"bash", "-euo", "pipefail", "-c", "PATH=$1:$PATH\n" + commands, "bash",
                   program_path().parent_path().string()},
                  directory})
      .wait();
}

/// The words alone. Times differ from run to run, and so may the width of a table's columns.
std::string without_figures(std::string text) {
  std::erase_if(text, [](unsigned char letter) { return std::isalpha(letter) == 0; });
  return text;
}

std::vector<std::string> completions_of(const std::string& typed) {
  const ProgramRun run = run_in_bash(
      base::concat(
          "source packaging/drsddp.bash\nCOMP_WORDS=(", typed,
          ")\nCOMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n",
          R"(_drsddp drsddp "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}")"),
      source_dir());
  EXPECT_EQ(run.exit_code, 0) << run;
  std::istringstream text(run.out);
  std::vector<std::string> words;
  for (std::string word; text >> word;) words.push_back(word);
  return words;
}

// The bounds are derived in configs/two-reservoirs.yaml. With g MW of gas in week 1, the very dry
// year costs 168 (80 g + 80 * 50 + 140 (105 - g)) and the wet one 168 * 80 g, for g = 20 and 50.
TEST(SlowManual, EveryCommandOfTheTutorialRunsAndGivesItsFigures) {
  const ScratchDir scratch;
  const ProgramRun run =
      run_in_bash(base::join(fenced_blocks("docs/tutorial.md", "sh"), ""), scratch.path());
  ASSERT_EQ(run.exit_code, 0) << run;
  for (const char* bound : {"$1,428,000", "$1,706,484"}) {
    EXPECT_NE(run.out.find(bound), std::string::npos) << run;
  }
  std::vector<double> costs;
  std::istringstream lines(run.out);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("2003,") || line.starts_with("2004,"))
      costs.push_back(std::stod(line.substr(5)));
  }
  const std::vector<double> derived{2'940'000, 268'800, 2'637'600, 672'000};
  ASSERT_EQ(costs.size(), derived.size()) << run;
  for (std::size_t i = 0; i < costs.size(); ++i) EXPECT_NEAR(costs[i], derived[i], 0.01);
  EXPECT_TRUE(std::filesystem::exists(scratch.path() / "nz/results/report.html"));
}

/// Runs a how-to's commands, and looks for the words of its sample output in what they printed.
class SlowHowTo : public ::testing::Test {
 protected:
  void follow(const std::string& name, std::initializer_list<const char*> files) {
    const std::string page = "docs/how-to/" + name + ".md";
    const ProgramRun run = run_in_bash(base::join(fenced_blocks(page, "sh"), ""), scratch.path());
    ASSERT_EQ(run.exit_code, 0) << run;
    for (const char* file : files)
      EXPECT_TRUE(std::filesystem::exists(scratch.path() / file)) << file;
    const std::string printed = without_figures(run.out + run.err);
    std::istringstream samples(base::join(fenced_blocks(page, "text"), ""));
    for (std::string line; std::getline(samples, line);) {
      EXPECT_NE(printed.find(without_figures(line)), std::string::npos) << line << '\n' << run;
    }
  }

  ScratchDir scratch;
};

TEST_F(SlowHowTo, AWeeklyOutlook) {
  follow("weekly-outlook", {"lakes/week-2/outlook/water_values.csv", "lakes/week-2/report.html"});
}

TEST_F(SlowHowTo, TheRiskOfShortage) {
  follow("risk-of-shortage", {"lakes/results/risk-curves/curves.csv", "lakes/results/report.html"});
}

TEST_F(SlowHowTo, ComparingCases) {
  follow("compare-cases", {"lakes/what-if/compare.csv", "lakes/owned/simulation/owners.csv"});
}

TEST_F(SlowHowTo, ChoosingARadius) {
  follow("choose-a-radius", {"regions/with-memory/sweep.csv", "regions/tuning/tuned.yaml"});
}

TEST_F(SlowHowTo, AnInfeasibleStage) { follow("infeasible-stage", {}); }

TEST_F(SlowHowTo, FromJade) {
  REQUIRE_DATA("nz-2019");
  std::filesystem::copy(data_dir() / "nz-2019", scratch.path() / "nz-2019");
  follow("from-jade", {});
}

TEST_F(SlowHowTo, FromNewave) {
  REQUIRE_DATA("newave-2023");
  std::filesystem::create_directory_symlink(data_dir() / "newave-2023",
                                            scratch.path() / "newave-2023");
  follow("from-newave", {});
}

// They run in a copy of the checkout as a build leaves it, so the steps that build are left out.
// So is scripts/test, which is what runs this. The copy's default case trains and simulates less.
TEST(SlowManual, EveryCommandOfTheReadmeRuns) {
  const ScratchDir scratch;
  for (const char* folder : {"configs", "data", "scripts"}) {
    std::filesystem::copy(source_dir() / folder, scratch.path() / folder,
                          std::filesystem::copy_options::recursive);
  }
  std::filesystem::create_directory_symlink(program_path().parent_path(), scratch.path() / "build");
  for (const char* script : {"scripts/install-packages", "scripts/test"})
    scratch.write(script, "#!/bin/sh\n");
  const std::string config = read_bytes(source_dir() / "configs/nz.yaml");
  scratch.write("configs/nz.yaml", io::replaced(io::replaced(config, "gap: 0.05", "gap: 0.9"),
                                                "years: 2010-2024", "samples: 20"));
  const ProgramRun run = run_in_bash(
      "cmake() { :; }; export -f cmake\n" + base::join(fenced_blocks("README.md", "sh"), ""),
      scratch.path());
  EXPECT_EQ(run.exit_code, 0) << run;
  for (const char* page : {"results/nz/report.html", "results/outlook/report.html"})
    EXPECT_TRUE(std::filesystem::exists(scratch.path() / page)) << page;
}

TEST(Manual, TheExampleSystemIsValid) {
  const ScratchDir scratch;
  scratch.write("system.yaml", fenced_blocks("docs/system.md", "yaml").at(0));
  scratch.write("config.yaml", fenced_blocks("docs/config.md", "yaml").at(0));
  const ProgramRun run =
      run_drsddp({"validate", "--set", "inflows.years=2001-2003"}, scratch.path());
  EXPECT_EQ(run.exit_code, 0) << run;
  EXPECT_EQ(run.err, "");
}

TEST(Manual, BashCompletesCommandsAndOptions) {
  using Words = std::vector<std::string>;
  EXPECT_EQ(completions_of("drsddp wa"), Words{"water-values"});
  EXPECT_EQ(completions_of("drsddp --v"), Words{"--version"});
  EXPECT_EQ(completions_of("drsddp train a.yaml --res"), Words{"--resume"});
  EXPECT_EQ(completions_of("drsddp init a --example t"), Words{"two-reservoirs"});
  EXPECT_EQ(completions_of("drsddp train conf"), Words{});
}

TEST(Manual, TheManPageNamesEveryCommandAndOption) {
  std::string page = read_bytes(source_dir() / "packaging/drsddp.1");
  std::erase(page, '\\');
  const std::vector<std::string> commands = completions_of("drsddp ''");
  EXPECT_GE(commands.size(), 10U);
  for (const std::string& command : commands) {
    EXPECT_NE(page.find(base::concat(".BI \"", command, ' ')), std::string::npos) << command;
    for (const std::string& option : completions_of(base::concat("drsddp ", command, " --"))) {
      EXPECT_NE(page.find(option), std::string::npos) << command << ' ' << option;
    }
  }
}

TEST(SlowManual, TheSchemasAcceptTheShippedFilesAndRefuseAnUnknownKey) {
  constexpr const char* kCheck = R"(
import json, sys, jsonschema, yaml
schema = json.load(open(f"data/schemas/{sys.argv[1]}.schema.json"))
jsonschema.Draft202012Validator.check_schema(schema)
validator = jsonschema.Draft202012Validator(schema)
for name in sys.argv[2:]:
    content = yaml.safe_load(open(name, encoding="utf-8"))
    validator.validate(content)
    assert not validator.is_valid({**content, "unknown": 1})
)";
  for (std::vector<std::string> command : std::vector<std::vector<std::string>>{
           {"config", "configs/nz.yaml", "configs/two-reservoirs.yaml", "configs/monthly.yaml",
            "tests/yaml/samples/config.yaml"},
           {"system", "data/nz/system.yaml", "data/two-reservoirs.yaml", "data/monthly/system.yaml",
            "tests/yaml/samples/system.yaml"}}) {
    command.insert(command.begin(), {"/usr/bin/python3", "-c", kCheck});
    const ProgramRun run = Process({command, source_dir()}).wait();
    EXPECT_EQ(run.exit_code, 0) << run;
  }
}

}  // namespace
}  // namespace drsddp::testing
