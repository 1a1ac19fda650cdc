#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"

namespace drsddp::sddp {

/// The ambiguity set over each stage's outcomes: none (the plain mean), one for every stage, or
/// one per stage.
using Risk = std::vector<ambiguity::Set>;

struct SolverOptions {
  int threads = 0;     ///< 0 is every core. No result depends on it.
  bool kernel = true;  ///< Try the fast re-solve kernel before CLP.
  bool operator==(const SolverOptions&) const = default;
};

struct SolveCounts {
  std::int64_t kernel_solves = 0;      ///< Answered by the kernel and certified.
  std::int64_t clp_solves = 0;         ///< Answered by CLP and certified.
  std::int64_t kernel_rejections = 0;  ///< Of those, the ones that the kernel tried first.
  std::int64_t clp_retries = 0;        ///< Steps taken down the retry ladder.
  std::int64_t pivots = 0;

  std::int64_t lp_solves() const { return kernel_solves + clp_solves; }
  SolveCounts& operator+=(const SolveCounts& other);
};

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
