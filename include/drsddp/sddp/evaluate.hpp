#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "drsddp/model/problem.hpp"
#include "drsddp/sddp/options.hpp"
#include "drsddp/sddp/policy.hpp"

namespace drsddp::sddp {

/// A state at the start of a stage, before its outcome is seen.
struct StatePoint {
  int stage = 0;
  std::vector<double> incoming_state;
  bool opening = false;  ///< The first visit to stage 0, which uses the opening outcomes if any.
  /// At a kink, the slopes are those towards more of this state, or else of all together.
  std::optional<int> rising_state = {};
};

/// The risk-adjusted cost from a point on, in that stage's money.
struct Valuation {
  double cost = 0;
  std::vector<double> slopes;   ///< Of `cost`, by state.
  std::vector<double> weights;  ///< The worst-case distribution, by outcome.
};

/// The cut that a valuation gives at the state where it was made.
model::Plane plane_through(std::span<const double> state, const Valuation& valuation);

/// Solves the stage for all its outcomes at each point, with the policy's cuts for what follows.
/// A point from which some outcome is infeasible has no valuation.
std::vector<std::optional<Valuation>> evaluate(const model::MultistageProblem& problem,
                                               const Policy& policy, const Risk& risk,
                                               std::span<const StatePoint> points,
                                               const SolverOptions& solver = {});

/// `evaluate` for many calls, between which cuts may be added. `problem` must outlive it.
class Evaluator {
 public:
  Evaluator(const model::MultistageProblem& problem, const Policy& policy, const Risk& risk,
            const SolverOptions& solver = {});
  ~Evaluator();

  std::vector<std::optional<Valuation>> evaluate(std::span<const StatePoint> points);
  /// The plane must lie under the cost-to-go after that stage.
  void add_cut(int stage, const Cut& cut);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Cuts of this problem, made from the last stage to the first at these outgoing states, which are
/// by stage. They are valid wherever the states came from: an earlier policy's trial states make a
/// good start. A state is moved within its bounds, and left out if some outcome is infeasible
/// there.
Policy cuts_at(const model::MultistageProblem& problem, const Risk& risk,
               const std::vector<std::vector<std::vector<double>>>& states,
               const SolverOptions& solver = {});

}  // namespace drsddp::sddp
