#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sddp/approximation.hpp"

namespace drsddp::sddp {

/// What a forward pass inherits besides the cuts. It steers the search, and no bound rests on it.
struct Steering {
  std::vector<lp::Basis> bases;  ///< By stage.
  /// By stage, the latest worst-case weights in 255ths of the largest; empty if not yet known.
  std::vector<std::vector<std::uint8_t>> worst_case_weights;
  std::vector<std::vector<double>> cycle_end_states;  ///< By path, in a cyclic problem.

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.bases, self.worst_case_weights, self.cycle_end_states);
  }
};

/// Enough to draw the paths of an unfinished round again, which is far less than the paths.
struct RoundStart {
  int iteration = 0;  ///< 0 between rounds.
  int last = 0;
  std::vector<int> cuts;  ///< How many each stage had.
  Steering steering;

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.iteration, self.last, self.cuts, self.steering);
  }
};

struct WarmStart {
  Steering steering;
  RoundStart round;
};

std::string pack(const WarmStart& warm);
/// A cold start, unless the bytes are from `pack` and fit the approximation.
WarmStart unpack_warm_start(const std::string& bytes, const Approximation& approximation);

void remember_worst_case(Steering& steering, int stage, std::span<const double> weights);

/// With no risk, the nominal weights. Otherwise a mix of the worst-case ones, which lead to the
/// states that the robust cost depends on, and equal ones, since even a rare outcome may be the
/// worst.
std::vector<double> sampling_weights(const Steering& steering, int stage,
                                     const OutcomeSet& outcomes);

}  // namespace drsddp::sddp
