#pragma once

#include "matpower/case_file.hpp"
#include "system/system.hpp"

namespace drsddp::io::matpower {

/// A curved cost becomes so many tranches of equal width.
inline constexpr int kCostTranches = 10;

/// A generator as thermal stations, one for each straight stretch of its cost.
struct Generator {
  std::vector<hydro::ThermalStation> stations;
  double least_draw_mw = 0;   ///< Of one that can only draw power. It counts as demand.
  double error_per_hour = 0;  ///< The most that its tranches lie above a curve.
};

Generator generator_of(const std::string& name, const Row& generator, const Row& cost,
                       base::Diagnostics& diagnostics);

}  // namespace drsddp::io::matpower
