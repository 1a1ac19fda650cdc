#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "study/case.hpp"

namespace drsddp::study {

struct CurvesWanted {
  std::vector<double> levels;  ///< Chances of shortage, ascending.
  std::vector<int> nodes;      ///< Whose shortage and whose reservoirs count. Empty for all.
  std::optional<int> window;   ///< In steps. By default the rest of the horizon, or one cycle.
  bool saves_water = false;    ///< In place of the policy, all is done to avoid a shortage.
  int paths = 500;             ///< Sampled as usual. Dry ones are added.
};

/// The least stored energy at the start of a step from which the chance of any shortage is at most
/// the level. There is none if even full reservoirs are not enough.
struct CurvePoint {
  int step = 0;
  double level = 0;
  int window = 0;                    ///< The steps that it really covers.
  std::optional<double> share_full;  ///< The same for each reservoir.
  std::optional<double> stored_gwh;
  std::optional<double> stored_gwh_low;  ///< The ends of its 95% interval.
  std::optional<double> stored_gwh_high;
};

/// By step and level. Inflows are sampled from the case's model, from the start of the horizon, and
/// the policy gains cuts at low storage first. `on_progress` may throw to end the work.
std::vector<CurvePoint> risk_curves(Case study_case, const sddp::Policy& policy,
                                    const CurvesWanted& wanted,
                                    const std::function<void(int done, int total)>& on_progress);

}  // namespace drsddp::study
