#pragma once

#include <memory>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "plain_model.hpp"

namespace drsddp::benchmark {

/// A stage as one model of a general solver. Money is in millions inside, which suits their
/// tolerances, and in the problem's units outside. Each outgoing memory is a fixed column.
class PlainStage {
 public:
  PlainStage(const model::Stage& stage, ModelMaker make_model, double future_floor);

  void add_cut(const model::Plane& cut);
  /// By their order among the cuts now held.
  void remove_cuts(std::vector<int> cuts);
  /// Returns the number of pivots, and throws if the solver finds no optimum.
  int solve(std::span<const double> state, const model::Outcome& outcome);

  double cost() const;
  /// By incoming state, after solving for this outcome.
  std::vector<double> slopes(const model::Outcome& outcome) const;
  std::vector<double> outgoing_state() const;

 private:
  int memory_column(int memory) const;

  const model::Stage* stage_;
  std::unique_ptr<PlainModel> model_;
  std::vector<double> row_lower_, row_upper_;
  PlainModel::Solution solution_;
};

/// By stage, the least that the later stages can cost. No final cost may be negative.
std::vector<double> future_floors(const model::MultistageProblem& problem);

}  // namespace drsddp::benchmark
