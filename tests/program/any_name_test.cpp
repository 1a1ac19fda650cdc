#include "base/count.hpp"
#include "report/saved_table.hpp"
#include "store/policy_folder.hpp"
#include "support/same_values.hpp"
#include "text/csv_writer.hpp"
#include "text/names.hpp"
#include "training_fixture.hpp"
#include "yaml/system_file.hpp"

namespace drsddp::testing {
namespace {

struct NamePiece {
  std::string_view text;
  const char* escaped = nullptr;  ///< Between double quotes in YAML, if it differs.
};

const std::vector<NamePiece>& name_pieces() {
  static const std::vector<NamePiece> pieces{{"\"", "\\\""},
                                             {"\\", "\\\\"},
                                             {"\n", "\\n"},
                                             {"\r", "\\r"},
                                             {"\r\n", "\\r\\n"},
                                             {"\t", "\\t"},
                                             {{"\0", 1}, "\\0"},
                                             {"\x04", "\\x04"},
                                             {"\x1A", "\\x1a"},
                                             {"\x1B", "\\e"},
                                             {"\x7F", "\\x7f"},
                                             {"\u00A0", "\\_"},
                                             {"\xC2\x85", "\\N"},
                                             {"\u2028", "\\L"},
                                             {"\u00A0"},
                                             {"\uFEFF"},
                                             {"'"},
                                             {","},
                                             {";"},
                                             {"|"},
                                             {"%"},
                                             {" % "},
                                             {"#"},
                                             {":"},
                                             {" "},
                                             {"="},
                                             {"+"},
                                             {"-"},
                                             {"@"},
                                             {"<"},
                                             {"."},
                                             {"5"},
                                             {"1,500"},
                                             {"na"},
                                             {"Remarks"},
                                             {"week"},
                                             {"ū"},
                                             {"U\u0304"},
                                             {"湖"},
                                             {"💧"}};
  return pieces;
}

struct OddName {
  std::string text;
  std::string yaml;
};

/// Names that the program tells apart.
std::vector<OddName> odd_names(base::Random& random, int count) {
  std::vector<OddName> names;
  for (io::NameIndex seen; base::count(names) < count;) {
    OddName name;
    for (int left = 1 + random.below(3); left > 0; --left) {
      const NamePiece& piece = name_pieces()[random.below(name_pieces().size())];
      name.text += piece.text;
      name.yaml += piece.escaped != nullptr ? piece.escaped : piece.text;
    }
    name.yaml = base::concat('"', name.yaml, '"');
    if (seen.add(name.text) == base::count(names)) names.push_back(name);
  }
  return names;
}

/// Each name is that of a block, a node, a lake, its catchment and dam, a fuel and a tranche.
std::string system_named(const std::vector<OddName>& names) {
  std::string text = base::concat("blocks: [", names[0].yaml, ", ", names[1].yaml, "]\n",
                                  "hours_per_block: [68, 100]\n");
  for (const char* section :
       {"nodes:\n  N: {demand_mw: {years: {2025: [90, 60]}}}",
        "reservoirs:\n  N: {initial_mm3: 20, max_mm3: 60}",
        "hydro_stations:\n  N: {from: N, to: SEA, node: N, capacity_mw: 80, mw_per_cumec: 1}",
        "fuels:\n  N: {price_per_gj: {years: {2025: 8}}}",
        "shedding:\n  - {name: N, sector: N, node: N, price_per_mwh: 500}",
        "inflows_cumecs:\n  N: {years: {2001: 20, 2002: 70}}"}) {
    const std::string_view whole = section;
    const std::size_t entry = whole.find('\n');
    text += whole.substr(0, entry);
    for (const OddName& name : names)
      text += io::replaced(whole.substr(entry), " N", ' ' + name.yaml);
    text += '\n';
  }
  return text;
}

class AnyName : public TrainingFixture {
 protected:
  /// The different names in a column of a result, each as it is matched.
  Words keys_in(const std::string& file, const std::string& column) const {
    const io::report::SavedTable table(folder.path() / "out" / file, {{}, {column}});
    io::NameIndex keys;
    for (const std::string& name : table.cells<Words>(column)) keys.add(io::name_key(name));
    return keys.names();
  }
};

TEST_F(AnyName, SurvivesTheSystemFileAndItsTables) {
  for (int seed = 0; seed < 60; ++seed) {
    base::Random random = base::Random::keyed(seed);
    const std::vector<OddName> names = odd_names(random, 8);
    SCOPED_TRACE(system_named(names));
    base::Diagnostics found;
    const hydro::System system =
        io::read_system_file(folder.write("system.yaml", system_named(names)), found);
    ASSERT_NO_THROW(found.throw_if_errors());
    for (int i = 0; i < base::count(names); ++i) ASSERT_EQ(system.nodes[i].name, names[i].text);
    io::write_system_file(system, folder.path() / "copy.yaml");
    const hydro::System copy = io::read_system_file(folder.path() / "copy.yaml", found);
    ASSERT_NO_THROW(found.throw_if_errors());
    ASSERT_TRUE(copy == system);
  }
}

TEST_F(AnyName, SurvivesEveryCommand) {
  folder.write("config.yaml",
               "system: system.yaml\nhorizon: {start_year: 2025, weeks: 2}\noutput: out\n"
               "inflows: {years: 2001-2002}\ntraining: {iterations: 2, gap_paths: 2, threads: 1}\n"
               "simulation: {sequences: sequences.csv}\n");
  for (int seed = 0; seed < 6; ++seed) {
    base::Random random = base::Random::keyed(seed);
    std::vector<OddName> names = odd_names(random, 30);
    // A sequence needs a name that can be seen.
    std::erase_if(names, [](const OddName& name) { return io::trimmed(name.text).empty(); });
    SCOPED_TRACE(system_named(names));
    folder.write("system.yaml", system_named(names));
    Words texts;
    Words keys;
    std::string sequences = "sequence,step,catchment,inflow_cumecs\n";
    for (const OddName& name : names) {
      texts.push_back(name.text);
      keys.push_back(io::name_key(name.text));
      for (const OddName& catchment : names) {
        for (const int step : {1, 2})
          sequences += io::csv_line(name.text, step, catchment.text, 40);
      }
    }
    folder.write("sequences.csv", sequences);
    ASSERT_TRUE(ended_with(train({"--force"}), 0));
    ASSERT_TRUE(ended_with(train({"--resume", "--iterations", "3"}), 0, "after iteration 2"));
    EXPECT_EQ(io::read_policy(folder.path() / "out").record.reservoirs(), texts);
    ASSERT_TRUE(ended_with(run({"simulate"}), 0));
    ASSERT_TRUE(ended_with(run({"water-values", "--points", "2"}), 0));
    ASSERT_TRUE(ended_with(run({"report", "out"}), 0));
    EXPECT_EQ(keys_in("simulation/costs.csv", "sequence"), keys);
    EXPECT_EQ(keys_in("water-values/reservoirs.csv", "reservoir"), keys);
  }
}

}  // namespace
}  // namespace drsddp::testing
