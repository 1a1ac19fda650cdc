#pragma once

#include <map>
#include <optional>
#include <string>

#include "newave/deck.hpp"

namespace drsddp::io::newave {

/// penalid.dat. A limit that it does not price costs as much as the dearest deficit.
class Penalties {
 public:
  /// The deck must have its shedding.
  explicit Penalties(Deck& deck);

  std::optional<double> given_per_mwh(const std::string& keyword, int ree = 0) const;
  double per_mwh(const std::string& keyword, int ree = 0) const {
    return given_per_mwh(keyword, ree).value_or(deficit_per_mwh_);
  }
  /// Unless the file prices the water itself, it is taken to make so much power.
  double per_1000m3(const std::string& keyword, int ree, double mw_per_cumec) const;

 private:
  const Line* line_for(const std::string& keyword, int ree) const;

  std::map<std::pair<std::string, int>, Line> lines_;  ///< By keyword and REE, where 0 is all.
  double deficit_per_mwh_ = 0;
};

}  // namespace drsddp::io::newave
