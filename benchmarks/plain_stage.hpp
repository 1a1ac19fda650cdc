#pragma once

#include <ClpSimplex.hpp>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"

namespace drsddp::benchmark {

/// A stage as one CLP model with default settings. Money is in millions inside, which suits CLP's
/// tolerances, and in the problem's units outside. The future cost is taken to be at least 0.
class PlainStage {
 public:
  explicit PlainStage(const model::Stage& stage);

  void add_cut(const model::Plane& cut);
  /// By their order among the cuts now held.
  void remove_cuts(std::vector<int> cuts);
  void set_inputs(std::span<const double> state, std::span<const double> noise);

  /// Each returns its number of pivots, and throws if CLP finds no optimum.
  int solve_warm();
  int solve_with_presolve();

  double cost() const;
  std::vector<double> slopes() const;
  std::vector<double> outgoing_state() const;
  ClpSimplex& clp() { return model_; }

 private:
  int finish_solve();

  const model::Stage* stage_;
  ClpSimplex model_;
};

}  // namespace drsddp::benchmark
