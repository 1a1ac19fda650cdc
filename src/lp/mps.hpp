#pragma once

#include <span>
#include <string>

#include "lp/cut_pool.hpp"
#include "lp/scaled_program.hpp"

namespace drsddp::lp {

/// The program at these parameters, with all its cuts, in its original units, as free-format MPS.
std::string to_mps(const ScaledProgram& program, const CutPool& cuts,
                   std::span<const double> parameters);

}  // namespace drsddp::lp
