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
/// older ones. Those of one pass do not dominate each other, so on a large tree one wide pass lifts
/// the bound more than many narrow ones. But the new policy then goes where no path went. So each
/// wide round begins a series, whose narrow rounds follow the policy and cut where it goes.
class Rounds {
 public:
  /// The last series ends on the limit.
  Rounds(const model::MultistageProblem& problem, int limit_on_iterations);

  /// Whether any round has more than one iteration.
  bool are_pooled() const { return longest_ > 1; }
  /// The last iteration of the round that holds an iteration, counted from 1.
  int last(int iteration) const;
  bool is_in_wide_round(int iteration) const;

  struct Series {
    int first = 0;
    int last = 0;
    int length() const { return last - first + 1; }
  };
  Series series(int iteration) const;
  bool ends_series(int iteration) const { return series(iteration).last == iteration; }

 private:
  int length_after(int iterations) const;

  int longest_;
  int limit_;
};

}  // namespace drsddp::sddp
