#pragma once

#include <map>
#include <string>
#include <vector>

#include "drsddp/hydro/series.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/study/case.hpp"

namespace drsddp::io {

/// How closely a policy must match a case. Each level includes those before it.
enum class Fit {
  system,   ///< The system and the horizon: enough to follow the policy along any inflows.
  inflows,  ///< The weeks' outcomes and the initial storage: its cuts value this case's water.
  risk,     ///< The ambiguity sets: its lower bound is this case's.
  method,   ///< The seed and the shape of an iteration: training can go on.
  run       ///< The stopping rules and every other setting of training.
};

/// Named things ("thermal station Huntly") and their named values ("capacity_mw").
using Part = std::map<std::string, std::string>;
using Parts = std::map<std::string, Part>;

/// policy.json: what a policy was trained on. It holds meanings, so it depends neither on the order
/// in which things were listed nor on the format that they came from.
struct PolicyRecord {
  std::vector<std::string> reservoirs;
  hydro::Week start;
  bool cyclic = false;
  std::vector<double> discounts;  ///< By stage.
  sddp::Risk risk;                ///< By stage.
  std::map<Fit, Parts> trained_on;
  bool has_foreign_cuts = false;  ///< Some came from another program, and may not be valid.
};

PolicyRecord record_of(const study::Case& study_case);

/// A sentence for each way in which `wanted` differs from `saved` at levels `first` to `last`.
std::vector<std::string> differences(const PolicyRecord& saved, const PolicyRecord& wanted,
                                     Fit last, Fit first = Fit::system);

}  // namespace drsddp::io
