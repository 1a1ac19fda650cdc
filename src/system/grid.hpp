#pragma once

#include <vector>

#include "system/system.hpp"

namespace drsddp::hydro {

/// One direction of a line, by index.
struct Link {
  int line = 0;  ///< Whose capacity and outages it has, in System::lines.
  int from = 0;
  int to = 0;
  int reverse = 0;                  ///< The link that runs the other way.
  std::vector<LossTranche> losses;  ///< Never empty.
  /// Its flow bears on a cost or a constraint, so results must show it just as it was solved.
  bool is_pinned = false;
  /// Its line has one variable for both directions, which belongs to the direction that is listed.
  bool is_signed = false;
};

/// A line's own tranches, those of its resistance, or a single lossless one.
std::vector<LossTranche> loss_tranches(const Line& line);

/// The System's lines, then the reverse lines that they imply.
std::vector<Link> map_grid(const System& system);

/// "A to B", or "A to B by NAME".
std::string name_of(const System& system, const Link& link);

/// What a flow loses when the tranches fill in order. Half falls on each end.
double loss_mw(const Link& link, double flow_mw);

/// The flow that delivers `received_mw`, which the link must be able to.
double flow_that_delivers(const Link& link, double received_mw);

}  // namespace drsddp::hydro
