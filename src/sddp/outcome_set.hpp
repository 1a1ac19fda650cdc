#pragma once

#include <span>
#include <vector>

#include "drsddp/ambiguity/ambiguity.hpp"
#include "drsddp/model/problem.hpp"

namespace drsddp::sddp {

/// A stage's outcomes, with the order to solve them in and the ambiguity about their weights.
class OutcomeSet {
 public:
  /// `outcomes` must outlive the set.
  OutcomeSet(const std::vector<model::Outcome>& outcomes, const ambiguity::Set& ambiguity);

  int size() const { return static_cast<int>(nominal_.size()); }
  const model::Outcome& operator[](int outcome) const { return (*outcomes_)[outcome]; }
  const std::vector<double>& nominal() const { return nominal_; }
  bool is_risk_neutral() const { return ambiguity::is_risk_neutral(ambiguity_); }
  std::vector<double> worst_case_weights(std::span<const double> costs) const {
    return ambiguity::worst_case_weights_by(ambiguity_, nominal_, costs, distance_);
  }

  /// The outcomes of positive weight, each near the one before, so that warm starts are short.
  std::span<const int> tour() const { return tour_; }
  const model::Outcome& middling() const { return (*this)[tour_[tour_.size() / 2]]; }
  /// Into how many chains to cut the tour, given the user's wish or 0.
  int chain_count(int wanted) const;
  std::span<const int> chain(int index, int chains) const;

 private:
  const std::vector<model::Outcome>* outcomes_;
  ambiguity::Set ambiguity_;
  std::vector<double> nominal_;
  ambiguity::Distance distance_;
  std::vector<int> tour_;
};

}  // namespace drsddp::sddp
