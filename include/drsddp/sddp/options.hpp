#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/base/solve_counts.hpp"

namespace drsddp::sddp {

/// The ambiguity set over each stage's outcomes: none (the plain mean), one for every stage, or
/// one per stage.
using Risk = std::vector<ambiguity::Set>;

struct SolverOptions {
  int threads = 0;     ///< 0 is every core. No result depends on it.
  bool kernel = true;  ///< Try the fast re-solve kernel before CLP.
  bool operator==(const SolverOptions&) const = default;
};

using SolveCounts = base::SolveCounts;

/// Processes that train one policy together. Each calls `train` with the same arguments.
class Cluster {
 public:
  virtual ~Cluster() = default;
  virtual int rank() const = 0;
  virtual int size() const = 0;
  /// Every process gives its bytes and receives everyone's, in rank order.
  virtual std::vector<std::string> all_gather(const std::string& bytes) = 0;
};

}  // namespace drsddp::sddp
