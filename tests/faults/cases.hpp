#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>

#include "support/written_case.hpp"
#include "text/mentions.hpp"

/// Small made-up cases that once gave a plausible wrong number, each with the right one worked by
/// hand. A week has 168 hours and a month 730, and a cumec for an hour is 0.0036 Mm3.
namespace drsddp::testing {

inline constexpr double kCent = 0.01;

/// Gas at $50 a MWh, and shedding at $1,000.
inline const std::string kGas = R"(
thermal_stations: {Gas: {capacity_mw: 200, om_cost_per_mwh: 50}}
shedding: [{price_per_mwh: 1000}]
)";
inline const std::string kTown = "nodes: {Town: {demand_mw: 100}}" + kGas;
inline const std::string kDam =
    "hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 100, mw_per_cumec: 1}}\n";
inline const std::string kLake = "reservoirs: {Lake: {initial_mm3: 300, max_mm3: 600}}\n";

/// From the start of 2025, on the inflows of `years`.
inline std::string config_of(const std::string& horizon, const std::string& years = "2001") {
  return base::concat("horizon: {start_year: 2025, ", horizon, "}\ninflows: {years: ", years,
                      "}\n");
}

/// A record of Lake.
inline std::string record_csv(const hydro::Calendar& calendar, int first_year, int last_year,
                              const std::function<double(hydro::Date)>& cumecs) {
  std::string text = base::concat("year,", calendar.stage_word, ",Lake\n");
  for (hydro::Date date = calendar.first_of(first_year); date.year <= last_year; date = date + 1) {
    text += base::concat(date.year, ',', date.season, ',', cumecs(date), '\n');
  }
  return text;
}

inline ::testing::AssertionResult is_quiet(const std::vector<base::Diagnostic>& findings) {
  if (findings.empty()) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << base::InputError(findings).what();
}

}  // namespace drsddp::testing
