#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/cut_pool.hpp"
#include "lp/scaled_program.hpp"

namespace drsddp::lp {

/// How near to feasible a program can be brought.
struct Violation {
  /// A weighted total. Wherever the program is feasible, total + slopes . (p' - p) <= 0.
  double total = 0;
  std::vector<double> slopes;
  /// The rows that miss their limits, and by how much in their original units, worst first.
  std::vector<Entry> rows;
  /// The feasibility cut that has most to do with it, or -1.
  int cut = -1;
};

/// Nothing if the program is feasible after all, or if even this cannot be solved.
std::optional<Violation> least_violation(const ScaledProgram& program, const CutPool& cuts,
                                         std::span<const double> parameters);

}  // namespace drsddp::lp
