#include "records/user_sequences.hpp"

#include <gtest/gtest.h>

#include "support/files.hpp"
#include "support/valley.hpp"

namespace drsddp::io {
namespace {

class UserSequencesFile : public ::testing::Test {
 protected:
  std::vector<hydro::UserSequence> read(std::string_view text) {
    diagnostics = {};
    return read_user_sequences(scratch.write("own.csv", text), testing::valley_system(), 2,
                               diagnostics);
  }

  void expect_clean_result(std::string_view text) {
    const std::vector<hydro::UserSequence> sequences = read(text);
    ASSERT_TRUE(diagnostics.errors.empty()) << base::describe(diagnostics.errors.front());
    ASSERT_EQ(sequences.size(), 1U);
    EXPECT_EQ(sequences[0].name, "Pūkaki dry");
    EXPECT_EQ(sequences[0].steps, (std::vector<hydro::Inflows>{{1.5, 2}, {3, -4}}));
  }

  void expect_error(std::string_view text, int line, const std::string& words) {
    read(text);
    ASSERT_FALSE(diagnostics.errors.empty()) << text;
    const base::Diagnostic& error = diagnostics.errors.front();
    EXPECT_EQ(error.where.line, line) << base::describe(error);
    EXPECT_NE(base::describe(error).find(words), std::string::npos) << base::describe(error);
  }

  testing::ScratchDir scratch;
  base::Diagnostics diagnostics;
};

TEST_F(UserSequencesFile, ReadsTheSameHoweverItWasSaved) {
  expect_clean_result("sequence,step,Upper,Lower\nPūkaki dry,1,1.5,2\nPūkaki dry,2,3,-4\n");
  expect_clean_result(
      "\xEF\xBB\xBFMy droughts\r\n\r\nLOWER;Step;upper;Sequence\r\n-4;2;3;\"Pūkaki dry\"\r\n;;;\r\n"
      "2;1;1,5;PŪKAKI DRY\r\n");
  expect_clean_result(
      "sequence,step,year,week,catchment,inflow_cumecs\nPūkaki dry,1,2010,20,Lower,2\n"
      "Pūkaki dry,1,2010,20,Upper,1.5\nPūkaki dry,2,2010,21,Upper,3\n"
      "Pūkaki dry,2,2010,21,Lower,-4\n");
}

TEST_F(UserSequencesFile, NotesStepsBeyondTheHorizon) {
  expect_clean_result(
      "sequence,step,Upper,Lower\nPūkaki dry,1,1.5,2\nPūkaki dry,2,3,-4\nPūkaki dry,3,5,6\n");
  EXPECT_EQ(diagnostics.notes.size(), 1U);
}

TEST_F(UserSequencesFile, NamesEachFaultAndItsLine) {
  const std::string header = "sequence,step,Upper,Lower\n";
  expect_error(header, 1, "no sequences");
  expect_error("sequence,step,Upper\na,1,1\n", 1, "no column is headed 'Lower'");
  expect_error("sequence,step,Upper,Lowr\na,1,1,2\n", 1, "Did you mean 'Lower'");
  expect_error("sequence,step,Upper,catchment\na,1,1,Lower\n", 1, "two layouts");
  expect_error(header + "a,1,1,2\na,2,1,2\nb,2,1,2\n", 4,
               "'b' has no inflow for 'Upper' in step 1");
  expect_error(header + "a,1,1,2\na,1,3,4\n", 3, "already given on line 2");
  expect_error(header + "a,1,1,2\n,2,3,4\n", 3, "no name");
  expect_error(header + "a,1,1,nan\n", 2, "nan");
  expect_error(header + "a,1,,2\n", 2, "Upper");
  expect_error(header + "a,0,1,2\n", 2, "step");
  expect_error(header + "a,1,1e30,2\n", 2, "cumecs");
}

}  // namespace
}  // namespace drsddp::io
