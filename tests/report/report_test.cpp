#include "report/report.hpp"

#include <gtest/gtest.h>

#include "base/text.hpp"
#include "report/saved_table.hpp"
#include "support/files.hpp"

namespace drsddp::io {
namespace {

using testing::ScratchDir;

void write_about(const ScratchDir& folder, int version) {
  folder.write(
      "simulation/about.csv",
      base::concat("format_version,source,sequences,steps,held_out_sequences,inflows_scaled,"
                   "tail_share,policy_fingerprint\n",
                   version, ",user,1,2,,0,0.1,abc\n"));
}

void write_cost_row(const ScratchDir& folder, const std::string& row) {
  folder.write("simulation/costs.csv",
               "sequence,total_cost,operating_cost,terminal_cost,shed_mwh,inflow_gwh,"
               "min_stored_gwh\n" +
                   row);
}

std::string refusal_of(const std::filesystem::path& folder) {
  try {
    base::Diagnostics diagnostics;
    report_html(folder, diagnostics);
  } catch (const base::InputError& error) {
    return error.what();
  }
  return "";
}

bool holds_text(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

TEST(ReportPage, AFolderWithNoResultsIsRefused) {
  const ScratchDir folder;
  EXPECT_PRED2(holds_text, refusal_of(folder.path()), "no results here");
  EXPECT_PRED2(holds_text, refusal_of(folder.path() / "absent"), "no such folder");
}

TEST(ReportPage, ADamagedOrNewerFileIsRefusedByNameAndLine) {
  const ScratchDir folder;
  write_about(folder, 2);
  EXPECT_PRED2(holds_text, refusal_of(folder.path()), "about.csv:2: Its format_version is 2");
  write_about(folder, 1);
  write_cost_row(folder, "dry,1,1,0,0,5,5\nwet,much,1,0,0,5,5\n");
  EXPECT_PRED2(holds_text, refusal_of(folder.path()), "costs.csv:3: The file is damaged");
  folder.write("simulation/costs.csv", "sequence\n");
  EXPECT_PRED2(holds_text, refusal_of(folder.path()), "no column total_cost");
}

TEST(ReportPage, NoNameReachesThePageAsMarkup) {
  const ScratchDir folder;
  write_about(folder, 1);
  write_cost_row(folder, "</script><!--Pūkaki,1,1,0,0,5,5\n");
  base::Diagnostics diagnostics;
  const std::string page = report_html(folder.path(), diagnostics);
  EXPECT_PRED2(holds_text, page, "\\u003c/script>\\u003c!--Pūkaki");
  EXPECT_FALSE(holds_text(page, "<!--"));
  EXPECT_PRED2(holds_text, page, "Chart.js Contributors\n * Released under the MIT License");
  ASSERT_EQ(diagnostics.notes.size(), 1U);
  EXPECT_PRED2(holds_text, diagnostics.notes[0].problem, "drsddp water-values");
}

TEST(ReportPage, ThinningKeepsBothEndsAndEvenSteps) {
  EXPECT_EQ(report::thinned_rows(101, 101).size(), 101U);
  EXPECT_EQ(report::thinned_rows(101, 3), (std::vector{0, 50, 100}));
  EXPECT_EQ(report::thinned_rows(3, 101), (std::vector{0, 1, 2}));
  EXPECT_EQ(report::thinned_rows(1, 3), std::vector{0});
}

}  // namespace
}  // namespace drsddp::io
