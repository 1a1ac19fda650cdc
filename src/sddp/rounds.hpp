#pragma once

#include "drsddp/model/problem.hpp"

namespace drsddp::sddp {

/// Whether paths are so many that they seldom meet, and the cuts can never be exact. Otherwise the
/// plain method is best, with its many passes. So it is in a cycle, where each pass carries the
/// cost-to-go only once round.
bool has_large_tree(const model::MultistageProblem& problem);

/// Groups iterations into rounds, each of which shares one forward and one backward pass.
///
/// Every pass lifts the cost-to-go by what all later stages have gained, so its cuts dominate most
/// older ones. Those of one pass do not dominate each other, so on a large tree a few wide passes
/// do far more than many narrow ones.
class Rounds {
 public:
  explicit Rounds(const model::MultistageProblem& problem);

  /// Whether any round has more than one iteration.
  bool are_pooled() const { return longest_ > 1; }
  /// Of the round that holds an iteration, counted from 1.
  int first(int iteration) const;
  int length(int iteration) const { return length_after(first(iteration) - 1); }
  int last(int iteration) const { return first(iteration) + length(iteration) - 1; }
  bool ends_one(int iteration) const { return last(iteration) == iteration; }

 private:
  int length_after(int iterations) const;

  int longest_;
};

}  // namespace drsddp::sddp
