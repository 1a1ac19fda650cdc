#pragma once

#include <vector>

#include "lp/answer.hpp"
#include "lp/cut_pool.hpp"
#include "lp/scaled_program.hpp"

namespace drsddp::lp {

/// Checks a solver's answer against the program's own data, sharing no arithmetic with the solver.
/// Everything is in scaled units.
class Certificate {
 public:
  static constexpr double kResidualTolerance = 2e-8;
  static constexpr double kRelativeGapTolerance = 1e-9;
  static constexpr double kAbsoluteGapTolerance = 1e-8;

  /// Moves the answer's values inside their bounds and finds the cuts' value there. Returns a cut
  /// that the answer violates, or -1.
  int find_violated_cut(const ScaledProgram& program, const CutPool& cuts,
                        std::span<const double> carried, Answer& answer);

  /// After `find_violated_cut`: whether the values satisfy every row and cut, and cost no more
  /// than the bound that the duals prove. May shrink the cuts' duals to keep that bound valid.
  bool accepts(const ScaledProgram& program, const CutPool& cuts, const AlignedVector& row_shifts,
               Answer& answer);

  /// After `accepts` refuses: whether the values are feasible and the gap is within 100 times its
  /// tolerance. Both costs are as valid as ever, only further apart.
  bool nearly_accepts() const;

  /// The cost of the values, with the future cost that the whole pool gives them.
  double primal_cost() const { return primal_cost_; }
  /// The Lagrangian at the duals: under the optimum, whatever they are.
  double lower_bound() const { return lower_bound_; }
  double future_cost() const { return future_cost_; }

 private:
  bool rows_hold(const ScaledProgram& program, const AlignedVector& row_shifts,
                 const Answer& answer) const;
  double cut_terms(const ScaledProgram& program, const CutPool& cuts, Answer& answer);

  std::vector<double> state_;
  AlignedVector reduced_cost_;
  AlignedVector activity_;
  double future_cost_ = 0;
  double feasibility_violation_ = 0;
  bool feasible_ = false;
  double allowed_gap_ = 0;
  double primal_cost_ = 0;
  double lower_bound_ = 0;
};

}  // namespace drsddp::lp
