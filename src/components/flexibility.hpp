#pragma once

#include "components/component.hpp"

/// What hydro and thermal stations share: limits on ramping, and the reserve that they hold.
namespace drsddp::hydro {

Rows flexibility_rows(Flexibility& flexibility);

/// A station's output in one block.
struct OutputRange {
  std::string name;  ///< For the LP.
  int block = 0;
  int capacity = 0;  ///< In StageLayout::capacities, or -1 if something else sets the most.
  double least_mw = 0;
  double most_mw = 0;
};

/// Whether anything depends on what the station holds in reserve.
bool holds_reserve(const System& system, const Flexibility& flexibility, const std::string& node);

/// The output of a station that holds reserve, which is added to its area's.
Expression output_with_reserve(StageBuilder& builder, const Flexibility& flexibility,
                               const std::string& node, const OutputRange& range);

void limit_ramps(StageBuilder& builder, const Flexibility& flexibility, const std::string& station,
                 const Rate& mw);

}  // namespace drsddp::hydro
