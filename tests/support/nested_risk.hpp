#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "support/worst_case_oracle.hpp"

namespace drsddp::testing {

/// The worst cases of a scenario tree that is held in one LP. Each node's risk is at least
/// p . (its children's costs) for each p found so far, and worst-case p are added until none is
/// violated.
class NestedRisk {
 public:
  /// `risk` and `child_costs` are columns.
  struct Branching {
    int risk = 0;
    std::vector<int> child_costs;
    Numbers nominal;
    std::vector<Numbers> noises;
    std::optional<ambiguity::Set> own_set;  ///< If not the tree's.
  };

  explicit NestedRisk(PlainLp& lp) : lp_(lp) {}

  void add(const Branching& branching) {
    add_weights(branching, branching.nominal);
    branchings_.push_back(branching);
  }

  /// Nothing if the LP is infeasible.
  std::optional<double> minimise(const ambiguity::Set& set) {
    while (true) {
      const std::optional<double> cost = lp_.minimise();
      if (!cost || !add_violated_weights(set)) return cost;
    }
  }

 private:
  void add_weights(const Branching& branching, const Numbers& weights) {
    PlainLp::Terms terms{{branching.risk, 1}};
    for (std::size_t i = 0; i < weights.size(); ++i) terms[branching.child_costs[i]] = -weights[i];
    lp_.add_row(0, HUGE_VAL, terms);
  }

  bool add_violated_weights(const ambiguity::Set& set) {
    std::vector<std::pair<const Branching*, Numbers>> violated;
    for (const Branching& branching : branchings_) {
      Numbers costs;
      for (const int column : branching.child_costs) costs.push_back(lp_.value(column));
      const Numbers weights = oracle_weights(branching.own_set.value_or(set), branching.nominal,
                                             costs, ambiguity::outcome_distances(branching.noises));
      double excess = -lp_.value(branching.risk);
      for (std::size_t i = 0; i < costs.size(); ++i) excess += weights[i] * costs[i];
      if (excess > 1e-8 + 1e-9 * std::abs(lp_.value(branching.risk))) {
        violated.emplace_back(&branching, weights);
      }
    }
    for (const auto& [branching, weights] : violated) add_weights(*branching, weights);
    return !violated.empty();
  }

  PlainLp& lp_;
  std::vector<Branching> branchings_;
};

}  // namespace drsddp::testing
