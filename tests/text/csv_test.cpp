#include <gtest/gtest.h>

#include <bit>
#include <cmath>

#include "base/random.hpp"
#include "text/csv_table.hpp"
#include "text/csv_writer.hpp"
#include "text/mentions.hpp"

namespace drsddp::io {
namespace {

using Cells = std::vector<std::string>;

// Each row as "name=level".
Cells levels_in(const std::string& text, base::Diagnostics& found) {
  const CsvColumns columns{{"name", "level"}, {"penalty"}};
  std::optional<CsvFile> file = parse_csv_file(text, "f", columns.known(), found);
  const auto table = file ? make_csv_table(*file, columns, found) : std::nullopt;
  if (!table) return {};
  Cells levels;
  for (const CsvRow& row : table->rows) {
    levels.push_back(base::concat(row.cell(table->column("name")), '=',
                                  table->number(row, table->column("level"), found).value_or(0)));
  }
  return levels;
}

TEST(CsvTable, ReadsEachFormOfOneTable) {
  for (const char* text : {"name,level\n1;2;3;4,1.5", "sep=;\nname;level\n\"1;2;3;4\";1,5\n",
                           "Levels, by lake\n\n LEVEL \t Name\n\t\n1,5\t1;2;3;4\t\n",
                           "% a \"comment\nname,level % units\n1;2;3;4,1.5% more, \"words\n",
                           "\"% saved, again\",,\nname,level\n1;2;3;4,\"1.5  % and, this\"\n",
                           "name,level,Notes\n1;2;3;4,1.5,\"two\nlines\"\nname,level,notes\n"}) {
    base::Diagnostics found;
    EXPECT_EQ(levels_in(text, found), Cells{"1;2;3;4=1.5"}) << text;
    EXPECT_TRUE(found.errors.empty()) << text;
  }
}

TEST(CsvTable, ARowCommentedOutStaysSoAndWarnsOnlyInQuotes) {
  base::Diagnostics found;
  EXPECT_EQ(levels_in("name,level\na,1 % was 3, 4\n% b,2\n", found), Cells{"a=1"});
  EXPECT_TRUE(found.warnings.empty());
  EXPECT_EQ(levels_in("name,level\n\"% b\",2\n\"'% c\",3\n", found), Cells{"% c=3"});
  EXPECT_TRUE(testing::mentions(found.warnings, "f:2: % starts a comment"));
}

TEST(CsvTable, NamesEachFaultAndItsLine) {
  const std::vector<std::pair<std::string, const char*>> faults{
      {"", "f: the file is empty"},
      {"a,1\n", "f:1: no header was found"},
      {"name,level,penalti\n", "f:1: unknown column 'penalti'. Did you mean 'penalty'?"},
      {"name,level,LEVEL\n", "f:1: two columns are headed"},
      {"name\n", "f:1: the column 'level' is missing"},
      {"a,1\nname,level\n", "f:1: this looks like data"},
      {"name,level\n\"a\nb\",1\n\nc,nan\n", "f:5: level 'nan' is not a finite number"},
      {"name,level\na,1\nA,1\n", "f:3: this row is a duplicate of line 2"},
      {"name,level\na,1,5\n", "f:2: '5' is in column 3"},
      {"name,level\na\n", "f:2: level is empty"},
      {"name,level\na,5%\n", "f:2: level '5%' could be a percentage"},
      {"name;level\na;1.500\n", "f:2: level '1.500' is ambiguous"},
      {"name,level\n\"a,1\nb,2\n", "f:2: a quotation mark opens a cell and never closes"},
      {"name,level\n" + std::string(kMaxCsvColumns, ','), "f:2: the row has more than the limit"}};
  for (const auto& [text, message] : faults) {
    base::Diagnostics found;
    levels_in(text, found);
    EXPECT_TRUE(testing::mentions(found.errors, message));
  }
}

TEST(CsvTable, OneFileCannotBuryTheOthersErrors) {
  std::string text = "name,level\n";
  for (int row = 0; row < 1000; ++row) text += base::concat(row, ",x\n");
  base::Diagnostics found;
  levels_in(text, found);
  EXPECT_EQ(found.errors.size(), 26);
  EXPECT_TRUE(testing::mentions(found.errors, "more errors"));
}

TEST(CsvWriter, NamesStayTextAndNumbersStayNumbers) {
  EXPECT_EQ(csv_line("=1+1", "+a", "-a", "@a", -1.5, 7, "Pūkaki"),
            "'=1+1,'+a,'-a,'@a,-1.5,7,Pūkaki\n");
  EXPECT_EQ(csv_line("a,\"b\"", std::optional<double>(), std::vector{0.1, 2.0}),
            "\"a,\"\"b\"\"\",,0.1,2\n");
}

TEST(CsvWriter, AnyNameAndNumberReadBackExactly) {
  constexpr std::string_view kAwkward = "=+-@'\"%,; \n5a";
  base::Random random({1});
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string name;
    for (int length = 1 + random.below(6); length > 0; --length)
      name += kAwkward[random.below(kAwkward.size())];
    const auto number = std::bit_cast<double>(random.bits());
    if (name.ends_with(' ') || name.ends_with('\n') || !std::isfinite(number)) continue;
    const std::string line = csv_line(name, number);
    CsvRow row;
    ASSERT_TRUE(CsvScanner(line).next(row)) << line;
    ASSERT_EQ(row.cell(0), name) << line;
    ASSERT_EQ(parse_number(row.cell(1)), number) << line;
  }
}

}  // namespace
}  // namespace drsddp::io
