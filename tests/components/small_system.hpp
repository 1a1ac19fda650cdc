#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "components/formulation.hpp"
#include "stage/result.hpp"

namespace drsddp::hydro {

/// A week of 100 hours keeps the arithmetic short: 1 cumec moves 0.36 Mm3, and 1 MW is 100 MWh.
inline constexpr double kMm3PerCumec = 0.36;

/// Town needs 100 MW. Lake holds 36 of 360 Mm3 and has no inflow; its Dam makes 1 MW per cumec, up
/// to 60 MW. Gas makes up to 200 MW at $50/MWh, and any load can be shed at $1000/MWh.
/// So 1 Mm3 is 1 / 0.0036 MWh, and the one week from 2020 week 1 costs 40 * 100 * 50 = $200,000.
struct SmallCase {
  SmallCase();

  System system;
  Horizon horizon;
  InflowModel inflows;

  Formulation formulation() const;
  /// Gives Lake a record from 2000, with one constant inflow for each year, and trains on them all.
  void record_years(const std::vector<double>& cumecs);
  /// Two blocks in place of one: peak of 40 hours and night of 60.
  void split_blocks(double peak_mw, double night_mw);
};

/// The same values in every week, one for each block.
Series by_block(std::vector<double> values);
/// A value for each week from 2020 week 1.
Series by_week(std::vector<double> values);

struct Solved {
  double cost = 0;                  ///< The trained bound.
  std::vector<StageResult> stages;  ///< Along the first training year.
};

/// Trains and simulates a case that must pass the checks.
Solved train_and_simulate(const SmallCase& small, int iterations = 10);

/// The same for a case with no losses or travel times, where every week must close its balances.
Solved solve(const SmallCase& small, int iterations = 10);

/// Checks the water and power balances from the result alone, to 1e-6.
void expect_balances_close(const System& system, const StageResult& week);

}  // namespace drsddp::hydro

/// Equal to 1e-7 of the expected value, or of 1.
#define EXPECT_CLOSE(actual, expected) \
  EXPECT_NEAR(actual, expected, 1e-7 * std::max(1.0, std::abs(static_cast<double>(expected))))
