#pragma once

#include <gmock/gmock.h>

#include "support/written_case.hpp"

/// Made-up systems for the tests of a planner's jobs.
namespace drsddp::testing {

inline constexpr double kWeekHours = 168;

/// The lake holds 100 MW for a week, and the town needs 150. With g MW of gas in week 1 and a dry
/// week 2 of probability p, two weeks cost 168 (80 g + p (80 * 50 + 140 (90 - g))), for g from 20
/// to 50. So g is 20 unless p is above 4/7.
inline constexpr const char* kSmallTown = R"(
nodes: {Town: {demand_mw: 150}}
reservoirs: {Lake: {initial_mm3: 60.48, max_mm3: 300}}
hydro_stations: {Dam: {from: Lake, to: SEA, capacity_mw: 200, mw_per_cumec: 1}}
thermal_stations:
  Gas: {capacity_mw: 50, om_cost_per_mwh: 80}
  Diesel: {capacity_mw: 100, om_cost_per_mwh: 140}
shedding: [{price_per_mwh: 10000}]
inflows_cumecs: {Lake: {years: {2001: 30, 2002: {weeks: {1: 30}, otherwise: 180}}}}
)";
inline constexpr const char* kTwoWeeks =
    "horizon: {start_year: 2025, weeks: 2}\ninflows: {years: 2001-2002}\n";

inline double small_town_cost(double dry_weight) {
  const auto with_gas = [&](double mw) {
    return kWeekHours * (80 * mw + dry_weight * (80 * 50 + 140 * (90 - mw)));
  };
  return std::min(with_gas(20), with_gas(50));
}

/// The first row that has those texts.
inline ResultRow row_with(const ResultTable& table,
                          const std::map<std::string, std::string>& texts) {
  for (const ResultRow& row : table) {
    if (std::ranges::all_of(texts,
                            [&](const auto& cell) { return row.text(cell.first) == cell.second; }))
      return row;
  }
  throw std::runtime_error("no row has " + ::testing::PrintToString(texts));
}

/// All of them as users see them, a line each.
inline std::string words_of(const std::vector<base::Diagnostic>& found) {
  std::string words;
  for (const base::Diagnostic& each : found) words += base::describe(each) + '\n';
  return words;
}

}  // namespace drsddp::testing
