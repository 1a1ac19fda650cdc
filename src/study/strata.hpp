#pragma once

#include <span>
#include <vector>

#include "study/sequences.hpp"
#include "study/statistics.hpp"

namespace drsddp::study {

/// A pool of sampled sequences, split by dryness. The first of each stratum are simulated, so that
/// rare droughts are met often, and each stratum then counts by its share of the pool.
struct Strata {
  std::vector<double> shares{1};
  std::vector<int> by_sequence;  ///< Of the whole pool. Empty if there is one stratum.
  std::vector<int> further;  ///< To simulate after the plain sample, which comes first in the pool.

  int of(int sequence) const { return by_sequence.empty() ? 0 : by_sequence[sequence]; }
};

/// Ranks sampled sequences by how low they would leave all the reservoirs as one. That needs no LP.
/// A poor ranking widens an interval, and biases nothing.
class DryRanking {
 public:
  /// Sequences that are too few, too many, or not sampled, stay as one stratum.
  DryRanking(const Case& study_case, const Sequences& sequences);

  /// By what so many steps do to the energy that is stored before the first of them.
  Strata stratify(int first_step, int steps, double stored_gwh) const;

 private:
  int plain_;
  double capacity_gwh_ = 0;
  std::vector<std::vector<float>> gain_gwh_;  ///< By sequence and step.
};

/// An amount that is usually 0, over the simulated sequences of one stratum.
struct Tally {
  int sequences = 0;
  int events = 0;
  double sum = 0;
  double squares = 0;

  void add(double amount, bool is_event);
};

/// The chance of an event, from a tally for each stratum. Its interval joins the strata's Wilson
/// intervals (Zou and Donner 2008), so it allows for a stratum in which none was seen.
Difference chance_of(const Strata& strata, std::span<const Tally> tallies);

/// The mean amount. It has an interval if it was above 0 at least twice.
Difference mean_amount(const Strata& strata, std::span<const Tally> tallies);

}  // namespace drsddp::study
