#pragma once

#include <utility>
#include <vector>

#include "system/grid.hpp"

/// DC power flow, stated without angles: round every loop, the angle differences add up to 0.
namespace drsddp::hydro {

bool has_reactances(const System& system);
/// Under the voltage law it never is, as power dumped at a node would relieve lines for nothing.
bool has_free_surplus(const System& system, int node);

/// A line's angle difference is its phase shift, plus so much for each MW that it carries.
double radians_per_mw(const System& system, const Line& line);
double radians(double degrees);

/// The least and the most MW that a line's angle limits allow. Either may be without limit.
std::pair<double, double> flows_within_angles(const System& system, const Line& line);

/// By line, whether it has any capacity in that block. One that has none is open, and ties no
/// angles.
std::vector<bool> closed_lines(const System& system, Date date, int block);

/// A line of a loop, with 1 if the loop runs its way and -1 if against it.
struct Leg {
  int line = 0;
  int sense = 1;
};

/// Loops of closed lines with reactances, from which all others follow. They are kept short, and
/// the first leg of each is in no loop before it.
std::vector<std::vector<Leg>> independent_loops(const System& system,
                                                const std::vector<Link>& links,
                                                const std::vector<bool>& is_closed);

/// By node, the first of the nodes that closed lines of any kind join it to.
std::vector<int> islands(const System& system, const std::vector<Link>& links,
                         const std::vector<bool>& is_closed);

}  // namespace drsddp::hydro
