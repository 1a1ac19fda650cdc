#include "yaml/document.hpp"

#include "base/random.hpp"
#include "base/text.hpp"
#include "yaml/config_reader.hpp"
#include "yaml/support.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::testing {
namespace {

std::vector<base::Diagnostic> syntax_errors(const std::string& text) {
  base::Diagnostics diagnostics;
  io::yaml::parse(text, "f", diagnostics);
  return diagnostics.errors;
}

std::string outline(const io::yaml::Node& node) {
  std::string text = node.key.empty() ? "" : base::concat(node.key, '@', node.where.line, '=');
  text += node.text;
  for (const io::yaml::Node& child : node.children) text += base::concat('(', outline(child), ')');
  return text;
}

std::string outline(const std::string& text) {
  base::Diagnostics diagnostics;
  const std::optional<io::yaml::Node> root = io::yaml::parse(text, "f", diagnostics);
  return root && diagnostics.errors.empty() ? outline(*root) : described(diagnostics.errors);
}

TEST(YamlDocument, KeepsOrderAndLines) {
  EXPECT_EQ(outline("# title\nb: 1\n\na:\n  - x\n  - {c: no}\n"), "(b@2=1)(a@4=(x)((c@6=no)))");
}

TEST(YamlDocument, ExpandsAliasesAndLetsOwnKeysBeatMergedOnes) {
  EXPECT_EQ(outline("a: &x {p: 1, q: 2}\nb: {<<: *x, Q: 3}\nc: *x"),
            "(a@1=(p@1=1)(q@1=2))(b@2=(Q@2=3)(p@1=1))(c@3=(p@1=1)(q@1=2))");
}

TEST(YamlDocument, ReadsTabsAsIndentationUnlessTheyAreMixedWithSpaces) {
  EXPECT_EQ(outline("a:\n\t- b:\t1\n\t  c: 2\n\t- d: 3\t\n"),
            outline("a:\n  - b: 1\n    c: 2\n  - d: 3\n"));
  EXPECT_TRUE(
      says(syntax_errors("a:\n    b: 1\n\tc: 2\n"), {"f:3: this line is indented with a tab"}));
}

TEST(YamlDocument, ReportsEveryRepeatedKey) {
  EXPECT_TRUE(says(syntax_errors("a: 1\nA: 2\nb: {Ōhau: 1, ōhau: 2}"),
                   {"f:2: the key 'A' was already given on line 1", "f:3: the key 'ōhau'"}));
}

TEST(YamlDocument, NamesTheCauseOfBadSyntax) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"My study\nsystem: a\n", "f:1: this line is not of the form"},
      {"a: 1\noutput: \"results\nrisk: {radius: 1}\n", "f:2: a quote on this line is never closed"},
      {"a: 'results\nrisk: 1\n\n# end\n", "f:1: a quote on this line is never closed"},
      {"a: \"C:\\data\"\n", "Write paths with /"},
      {"a: [1, 2\nb: 3\n", "Close the ["},
      {"a:\n  b: 1\n   c: 2\n", "f:3: this is not valid YAML"},
      {"a: 1\n---\na: 2\n", "f:3: there is text here that is no part"},
      {", a: 1", "no part of the first YAML document"},
      {"a: !include b\n", "tag '!include'"},
      {"[a]: 1\n", "not plain text"},
      {"a: &x [*x]\n", "alias is inside"},
      {"a: {<<: 1}\n", "can be merged"}};
  for (const auto& [text, message] : cases)
    EXPECT_TRUE(says(syntax_errors(text), {message})) << text;
  EXPECT_EQ(outline("---\na: 1\n---\n"), "(a@2=1)");
}

TEST(YamlDocument, LimitsNesting) {
  const auto nested = [](int depth) { return std::string(depth, '[') + std::string(depth, ']'); };
  EXPECT_TRUE(says(syntax_errors(nested(32)), {}));
  EXPECT_TRUE(says(syntax_errors(nested(33)), {"limit of 32"}));
  EXPECT_TRUE(says(syntax_errors(nested(2'000'000)), {"limit of 32"}));
  EXPECT_TRUE(says(syntax_errors(base::concat("- &a ", nested(31), "\n- [*a]")),
                   {"f:2: values are nested"}));
}

TEST(YamlDocument, LimitsWhatAliasesCopy) {
  std::string text = "a0: &a0 [x]\n";
  for (int level = 1; level < 12; ++level) {
    const std::vector<std::string> copies(10, base::concat("*a", level - 1));
    text += base::concat('a', level, ": &a", level, " [", base::join(copies, ", "), "]\n");
  }
  EXPECT_TRUE(says(syntax_errors(text), {"limit of 200000 values"}));
  const std::vector<std::string> copies(1000, "*a");
  EXPECT_TRUE(says(syntax_errors(base::concat("[&a ", std::string(64'000, 'x'), ", ",
                                              base::join(copies, ", "), ']')),
                   {"limit of 200000 values"}));
}

TEST(YamlDocument, LimitsFileSize) {
  const ScratchDir scratch;
  base::Diagnostics diagnostics;
  EXPECT_FALSE(io::yaml::load(scratch.write("big.yaml", std::string(io::yaml::kMaxBytes + 1, '#')),
                              diagnostics));
  EXPECT_TRUE(says(diagnostics.errors, {"8 M"}));
}

std::string mutated_yaml(std::string text, base::Random& random) {
  const std::vector<std::string> pieces{"",      "[",    "]",  "{",        "}",          ": ", ",",
                                        "\n",    "\"",   "- ", "*turbine", "\t",         "-",  "0",
                                        "1e999", "null", "[]", "{}",       "99999999999"};
  for (int edits = 1 + random.below(3); edits > 0; --edits) {
    text.replace(random.below(static_cast<int>(text.size())), random.below(6),
                 pieces[random.below(static_cast<int>(pieces.size()))]);
  }
  return text;
}

TEST(YamlDocument, DamagedFilesGiveErrorsThatNameAFileAndARemedy) {
  int refused = 0;
  for (const std::string name : {"config.yaml", "system.yaml"}) {
    const std::filesystem::path file = yaml_sample(name);
    const std::string sound = read_bytes(file);
    for (int seed = 0; seed < 200; ++seed) {
      base::Random random = base::Random::keyed(seed);
      base::Diagnostics found;
      if (const auto root = io::yaml::parse(mutated_yaml(sound, random), file.string(), found)) {
        if (name == "config.yaml") io::yaml::read_config(*root, file, found);
        if (name == "system.yaml") io::read_system(*root, file, found);
      }
      refused += found.errors.empty() ? 0 : 1;
      for (const base::Diagnostic& error : found.errors) {
        EXPECT_FALSE(error.where.file.empty() || error.remedy.empty()) << describe(error);
      }
    }
  }
  EXPECT_GT(refused, 200);
}

}  // namespace
}  // namespace drsddp::testing
