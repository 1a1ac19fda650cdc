#pragma once

#include <vector>

#include "lp/program.hpp"

namespace drsddp::lp {

/// Finite bounds for each column that every feasible point keeps, for all parameters in range: its
/// own where it has them, and otherwise ones that the rows imply. Throws base::InputError if a
/// column has neither. No row may list a column twice.
std::vector<Interval> implied_bounds(const Program& program);

/// The least and greatest value of a row's left-hand side over those bounds.
Interval activity_range(const Program& program, const Row& row,
                        const std::vector<Interval>& bounds);

/// The same for cost . x.
Interval cost_range(const Program& program, const std::vector<Interval>& bounds);

}  // namespace drsddp::lp
