#pragma once

#include <string>
#include <vector>

#include "base/random.hpp"
#include "study/simulation.hpp"
#include "study/statistics.hpp"
#include "system/system.hpp"

namespace drsddp::study {

/// How each stage's quantities vary over the sequences, in memory that does not grow with their
/// number: quantiles come from a uniform random sample of them, and the rest from all.
class StageSpread {
 public:
  static constexpr int kSampleSize = 1000;

  struct Label {
    std::string quantity;
    std::string name;  ///< Empty for the whole system.
  };

  StageSpread(const hydro::System& system, const hydro::StageLayout& stage);

  void add(const SimulatedSequence& sequence);
  const std::vector<Label>& labels() const { return labels_; }
  /// At least one sequence must have been added.
  Spread at(int step, int label) const;

 private:
  /// By step, then by label.
  std::vector<double> values_of(const SimulatedSequence& sequence) const;

  std::vector<Quantity<StageTotals>> totals_;
  std::vector<Label> labels_;
  std::vector<int> named_figures_;
  std::vector<std::vector<model::Term>> gwh_by_node_;  ///< Over the reservoirs.
  std::vector<Spread> running_;
  std::vector<std::vector<double>> sample_;
  int added_ = 0;
  base::Random random_ = base::Random::keyed(kSampleSize);
};

/// The few sequences with the least inflow and the few with the highest cost.
class ExtremeSequences {
 public:
  struct Kept {
    int index = 0;
    SequenceTotals totals;
    std::vector<StageTotals> stages;
  };

  void add(const SimulatedSequence& sequence);
  /// In the order in which they were added, each once.
  const std::vector<Kept>& kept() const { return kept_; }

 private:
  std::vector<Kept> kept_;
};

}  // namespace drsddp::study
