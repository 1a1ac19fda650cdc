#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sddp/approximation.hpp"
#include "sddp/stopping.hpp"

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

/// Those of a stage's cuts that it had before the round; between rounds, all.
std::span<const Cut> cuts_before(const RoundStart& round, std::span<const Cut> cuts);

struct WarmStart {
  Steering steering;
  RoundStart round;
  /// By stage, while the other bases are those of the merged problem; otherwise empty.
  std::vector<lp::Basis> whole_bases;
  LatestGap latest_gap;
};

WarmStart cold_start(int stages);
std::string pack(const WarmStart& warm);
/// A cold start, unless the bytes are from `pack`.
WarmStart unpack_warm_start(const std::string& bytes, int stages);
/// `solved` is what the passes solve, which may be the whole problem.
bool warm_start_fits(const WarmStart& warm, const Approximation& solved,
                     const Approximation& whole);

void remember_worst_case(Steering& steering, int stage, std::span<const double> weights);

/// With no risk, the nominal weights. Otherwise a mix of the worst-case ones, which lead to the
/// states that the robust cost depends on, and equal ones, since even a rare outcome may be the
/// worst. The equal ones decide about two stages of a long path.
std::vector<double> sampling_weights(const Steering& steering, int stage,
                                     const OutcomeSet& outcomes);

}  // namespace drsddp::sddp
