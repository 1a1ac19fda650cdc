#include "study/case.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "synthetic/synthetic.hpp"

namespace drsddp::study {
namespace {

/// Four weeks across the new year, trained on four of the six years on record.
Settings new_year_settings() {
  Settings settings;
  settings.horizon = {{2030, 51}, 4};
  settings.inflows.years = {2001, 2002, 2003, 2004};
  settings.simulation.years = {2000};
  settings.simulation.origin = {"config.yaml", 9};
  return settings;
}

hydro::System six_year_system() { return synthetic::synthetic_system(2, {2000, 6, 1}); }

std::string case_findings(const Settings& settings) {
  base::Diagnostics found;
  check_case(six_year_system(), settings, found);
  std::string text;
  for (const base::Diagnostic& error : found.errors) text += "error: " + describe(error);
  for (const base::Diagnostic& warning : found.warnings) text += "warning: " + describe(warning);
  return text;
}

void expect_case_finding(const Settings& settings, const std::string& start) {
  EXPECT_EQ(case_findings(settings).substr(0, start.size()), start);
}

TEST(CaseRisk, EachWeekHasTheRadiusOfItsWeekOfTheYear) {
  Settings settings = new_year_settings();
  settings.risk.radius = {1, true};
  settings.risk.radius_by_season = {{1, {0.1}}, {52, {2, true}}};
  std::vector<double> radii;
  for (const ambiguity::Set& set : make_case(six_year_system(), settings).risk) {
    radii.push_back(set.radius);
  }
  EXPECT_EQ(radii, (std::vector<double>{0.25, 0.5, 0.1, 0.25}));
}

TEST(CaseRisk, ARadiusThatReachesEveryCornerIsAWarning) {
  Settings settings = new_year_settings();
  settings.risk.radius = {std::sqrt(0.75) - 1e-6};
  EXPECT_EQ(case_findings(settings), "");
  settings.risk.radius = {std::sqrt(0.75)};
  expect_case_finding(settings, "warning: The radius is so large that one outcome takes all");
  settings.inflows.years = {2001};
  EXPECT_EQ(case_findings(settings), "");
  settings.risk = {.radius = {-1}, .origin = {"config.yaml", 3}};
  expect_case_finding(settings, "error: config.yaml:3: ");
}

TEST(CaseYears, OverlapIsAWarning) {
  Settings settings = new_year_settings();
  settings.simulation.years = {2000, 2001, 2002};
  expect_case_finding(
      settings, "warning: config.yaml:9: The training and simulation years overlap in 2001-2002");
}

TEST(CaseYears, ASequenceOffTheRecordIsRefusedOnlyWhereItWasAskedFor) {
  Settings settings = new_year_settings();
  settings.simulation.years = {2005};
  expect_case_finding(settings, "error: config.yaml:9: The sequence of 2005 runs off");
  settings.simulation.samples = 10;
  EXPECT_EQ(case_findings(settings), "");
  settings.simulation.years = {2006};
  expect_case_finding(settings, "error: config.yaml:9: The inflow record");
  settings.inflows.years = {2004, 2005};
  settings.simulation = {.years = settings.inflows.years};
  EXPECT_EQ(case_findings(settings), "");
}

}  // namespace
}  // namespace drsddp::study
