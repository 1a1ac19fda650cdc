#include "results/table.hpp"

#include <gtest/gtest.h>

#include "support/files.hpp"

namespace drsddp::io {
namespace {

struct Lake {
  std::string name;
  std::optional<double> value;
};

ResultTable lake_table(const std::vector<Lake>& lakes, int step, hydro::Date date) {
  ResultTable table{"lakes", static_cast<int>(lakes.size())};
  table.add_step(step, date);
  table.add("lake", lakes, &Lake::name);
  table.add("value", lakes, [](const Lake& lake) { return lake.value; });
  return table;
}

std::string csv_of(const std::vector<ResultTable>& pieces) {
  const testing::ScratchDir scratch;
  TableFile file(scratch.path() / "table.csv");
  for (const ResultTable& piece : pieces) file.append(piece);
  file.commit();
  return testing::read_bytes(scratch.path() / "table.csv");
}

TEST(ResultTable, PiecesFollowEachOtherUnderOneHeader) {
  EXPECT_EQ(csv_of({lake_table({{"a,b", 0.5}, {"=c", std::nullopt}}, 0, {2008, 52}),
                    lake_table({}, 1, {2009, 1}), lake_table({{"d", -2}}, 2, {2009, 2})}),
            "step,year,week,lake,value\n"
            "1,2008,52,\"a,b\",0.5\n"
            "1,2008,52,'=c,\n"
            "3,2009,2,d,-2\n");
}

TEST(ResultTable, ColumnsHaveNamesAndTypesWithNoRows) {
  const ResultTable empty = lake_table({}, 0, {2008, 1});
  EXPECT_EQ(csv_of({empty}), "step,year,week,lake,value\n");
  EXPECT_TRUE(empty.cells<ResultColumn::Integers>("year").empty());
  EXPECT_TRUE(empty.cells<ResultColumn::Texts>("lake").empty());
  EXPECT_TRUE(empty.cells<ResultColumn::Numbers>("value").empty());
}

TEST(ResultTable, TheCalendarNamesTheSeason) {
  const hydro::Calendar monthly = hydro::kMonthly;
  EXPECT_EQ(csv_of({lake_table({{"a", 1}}, 0, monthly.last_of(2008))}),
            "step,year,month,lake,value\n1,2008,12,a,1\n");
}

TEST(ResultTable, ADifferenceLeavesEmptyWhatItLacks) {
  ResultTable row{"differences"};
  row.add_difference("a", study::Difference{1, study::Interval{-2, 3}});
  row.add_difference("b", study::Difference{4, std::nullopt});
  row.add_difference("c", std::nullopt);
  EXPECT_EQ(csv_of({row}), "a,a_low,a_high,b,b_low,b_high,c,c_low,c_high\n1,-2,3,4,,,,,\n");
}

TEST(ResultTable, APieceThatDoesNotFitIsNeverWritten) {
  const ResultTable first = lake_table({{"a", 1}}, 0, {2008, 1});
  ResultTable wider = first;
  wider.add("more", 1);
  EXPECT_THROW(csv_of({first, wider}), std::logic_error);
  ResultTable longer = first;
  ++longer.rows;
  EXPECT_THROW(csv_of({longer}), std::logic_error);
}

}  // namespace
}  // namespace drsddp::io
