#pragma once

#include <span>
#include <string>

#include "drsddp/model/solution.hpp"
#include "sddp/approximation.hpp"

namespace drsddp::sddp {

/// One LP over all the steps of a sequence, which knows its noise from the start.
class Foresight {
 public:
  Foresight(const Approximation& approximation, int steps);

  /// The least cost from the start and under the noise that these visits had. Safe on any thread.
  /// Throws base::SolveError if no answer earns a certificate.
  double cost(std::span<const model::StageSolution> visits, const std::string& name) const;

 private:
  bool cyclic_;
  /// Its parameters are the first state, each step's noise, the least last state of a cycle, and
  /// the last memory.
  lp::ScaledProgram program_;
  lp::CutPool final_cost_;
};

}  // namespace drsddp::sddp
