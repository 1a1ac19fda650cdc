#pragma once

#include <string>
#include <vector>

#include "system/horizon.hpp"
#include "system/system.hpp"

namespace drsddp::hydro {

/// How closely one stage's blocks follow a total of the system through its hours.
struct BlockFit {
  Date date;
  std::string quantity;  ///< "net load", "demand", "wind", "solar" or "other renewables".
  double hours = 0;
  double mean_mw = 0;
  double spread_mw = 0;  ///< The root mean square about the mean: the error of a single block.
  double error_mw = 0;   ///< The root mean square of an hour less its block.
  double peak_mw = 0;
  double block_peak_mw = 0;
};

struct CoarseSystem {
  System system;  ///< Its series by block cover the horizon alone.
  std::vector<BlockFit> fits;
};

/// Every series gets its mean over the same hours, so that demand, wind and sun stay together.
CoarseSystem coarse_system(const System& hourly, const Horizon& horizon);

}  // namespace drsddp::hydro
