#pragma once

#include <cstdint>
#include <vector>

#include "lp/program.hpp"
#include "lp/simd.hpp"

namespace drsddp::lp {

/// What a simplex method claims, in scaled units. Nothing here is trusted until certified.
struct Answer {
  AlignedVector values;          ///< By column, padded with zeros.
  AlignedVector row_duals;       ///< Padded with zeros.
  std::vector<Entry> cut_duals;  ///< By index in the pool.
};

enum class Position : std::uint8_t { basic, at_lower, at_upper };

/// All that one solve hands to the next. Empty means a cold start.
struct Basis {
  std::vector<Position> positions;  ///< The columns', then the rows'.
  std::vector<int> binding_cuts;

  template <typename Self, typename Archive>
  static void fields(Self& self, Archive& archive) {
    archive(self.positions, self.binding_cuts);
  }
};

}  // namespace drsddp::lp
