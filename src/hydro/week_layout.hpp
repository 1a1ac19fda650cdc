#pragma once

#include "drsddp/hydro/series.hpp"

namespace drsddp::hydro {

/// Where each physical quantity sits in a week's LP.
struct WeekLayout {
  Week week;
};

}  // namespace drsddp::hydro
