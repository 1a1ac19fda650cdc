#pragma once

#include "drsddp/model/problem.hpp"

namespace drsddp::sddp {

/// Groups iterations into rounds, each of which shares one forward and one backward pass.
///
/// Every pass lifts the cost-to-go by what all later stages have gained, which buries most older
/// cuts; the more stages, the sooner. Cuts of one pass stand side by side, so once the paths have
/// settled, a few wide passes do far more than many narrow ones.
class Rounds {
 public:
  explicit Rounds(const model::MultistageProblem& problem);

  /// Of the round that holds an iteration, counted from 1.
  int first(int iteration) const;
  int length(int iteration) const { return length_after(first(iteration) - 1); }
  int last(int iteration) const { return first(iteration) + length(iteration) - 1; }
  bool ends_one(int iteration) const { return last(iteration) == iteration; }

 private:
  int length_after(int iterations) const;

  int iterations_per_length_;  ///< 0 if every round is one iteration.
  int longest_;
};

}  // namespace drsddp::sddp
