#pragma once

#include <functional>
#include <vector>

#include "study/simulation.hpp"
#include "study/strata.hpp"

namespace drsddp::study {

/// The chance and the size of a shortage by step, by year and over the horizon.
class Shortage {
 public:
  enum class Span { step, year, horizon };
  struct Risk {
    Span span = Span::step;
    int first_step = 0;
    int node = -1;  ///< Or any.
    Difference chance;
    Difference unserved_mwh;
  };

  /// Both must outlive it.
  Shortage(const Case& study_case, const Sequences& sequences);

  /// In order. One that is passed over had no solution, which counts as a shortage of the horizon.
  void add(const SimulatedSequence& sequence);
  /// After the last of those, follows the policy along further dry sequences, if they can be drawn.
  void add_drier(const sddp::Policy& policy,
                 const std::function<void(int done, int total)>& on_progress);

  /// The horizon's come first, and of those, that of any node.
  std::vector<Risk> risks() const;

 private:
  struct Period {
    Span span = Span::step;
    int first_step = 0;
    int steps = 1;
    std::vector<std::vector<Tally>> tallies;  ///< For any node and then for each, by stratum.
  };

  /// `mwh` is by step and node.
  void tally(int sequence, const std::vector<std::vector<double>>& mwh);
  void tally_failure(int sequence);

  const Case& case_;
  const Sequences& sequences_;
  Strata strata_;
  std::vector<Period> periods_;
  int next_sequence_ = 0;
};

}  // namespace drsddp::study
